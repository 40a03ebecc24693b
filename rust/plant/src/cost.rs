//! The cost model: the aims, their limits and the broken rules as one sum that a search can descend.
//!
//! The true value ranks tiers, and some of its aims are flat almost everywhere. The cost stands in for
//! it during a search. It is a sum over operations, in ticks of delay to a job of mean weight. Plans
//! are only ever kept for their true value.

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::shop::{Job, Shop, Time};
use flowshop_timer::{Timed, Timeline};

use crate::goal::{Goal, Term};

/// A late job costs as much as a delay of this many mean operations.
const LATE_STEP: f64 = 3.0;
/// Early in a cooling that step is a ramp of this many mean operations, which ends at the due time.
const LATE_RAMP: f64 = 2.5;
/// Lateness also costs this much a tick, for this many mean operations for each job of the shop.
const LATE_SLOPE: f64 = 1.5;
const LATE_REACH: f64 = 0.13;
/// A tick by which a rule is broken costs as much as this delay to every job.
const VIOLATION: f64 = 100.0;
/// In sweeps, a largest figure is aimed this many mean operations below the plan's.
const MARGIN: f64 = 0.6;
/// The guide's cost for a tick's delay: to each job, and under the makespan to all jobs together.
const GUIDE: f64 = 0.003;
const MAKESPAN_GUIDE: f64 = 1.2;
/// On one station, a tick above the makespan's target costs as much as this much machine time.
const OVERLOAD: f64 = 3.6;

/// A cost that rises with a job's end: from when, how steeply, and up to how much.
#[derive(Debug, Clone, Copy)]
struct Ramp {
    from: f64,
    slope: f64,
    most: f64,
}

impl Ramp {
    fn endless(from: f64, slope: f64) -> Self {
        Self { from, slope, most: f64::INFINITY }
    }
}

/// How a search turns flat aims into slopes.
///
/// An aim that is a largest figure becomes the sum of what lies above a target: its limit, or `margin`
/// ticks below the figure in `reference`.
#[derive(Debug, Clone, Copy)]
pub struct Smoothing {
    reference: Measures,
    margin: f64,
    /// The part of such an aim's weight that each job above the target bears.
    peak_share: f64,
    /// The cost of a tick of machine time, for each unit of the makespan's weight.
    machine_time: f64,
    /// A small cost on every job's end, which keeps work moving where no aim presses.
    guide: f64,
    /// From 0 to 1, over which the ramps for late jobs sharpen into a step.
    progress: f64,
}

impl Smoothing {
    /// Around the plan on this timeline.
    pub fn for_sweeps(timeline: &Timeline, goal: &Goal, cost: &Cost, progress: f64) -> Self {
        let (reference, margin, jobs) =
            (timeline.measures(), 1.0 + MARGIN * cost.unit, timeline.shop().jobs() as f64);
        let is_near =
            |timed: &&Timed| timed.is_last && (reference[Aim::Makespan] - timed.end) as f64 <= margin;
        let (near, guide) = match () {
            _ if goal.minimises(Aim::Makespan) => {
                (timeline.timed().iter().filter(is_near).count(), MAKESPAN_GUIDE / jobs)
            }
            _ if goal.minimises(Aim::Changeover) => (1, GUIDE / jobs),
            _ => (1, GUIDE),
        };
        Self { reference, margin, peak_share: 1.0 / near.max(1) as f64, machine_time: 0.0, guide, progress }
    }

    /// For one station, just below the best plan's measures. There the makespan follows the total load.
    pub fn for_one_station(best: Measures, progress: f64) -> Self {
        Self { reference: best, margin: 1.0, peak_share: OVERLOAD, machine_time: 1.0, guide: 0.0, progress }
    }
}

#[derive(Clone)]
pub struct Cost {
    /// The mean time of an operation, with some of its changeover.
    pub unit: f64,
    mean_weight: f64,
    /// The same number for each job, job after job.
    ramps: Vec<Ramp>,
    per_job: usize,
    guide: f64,
    /// For each tick of changeover or setup.
    pub preparation: f64,
    /// For each tick that a machine works or is prepared.
    pub machine_time: f64,
    /// For each tick by which a rule is broken.
    violation: f64,
}

impl Cost {
    /// It prices nothing until [`Self::aim_at`].
    pub fn new(shop: &Shop) -> Self {
        let jobs = shop.jobs().max(1) as f64;
        let weights: f64 = shop.all_jobs().map(|job| shop.terms(job).weight as f64).sum();
        Self {
            unit: (shop.mean_time() + mean_preparation(shop) / 2.0).max(1.0),
            mean_weight: (weights / jobs).max(1e-9),
            ramps: Vec::new(),
            per_job: 0,
            guide: 0.0,
            preparation: 0.0,
            machine_time: 0.0,
            violation: VIOLATION * jobs,
        }
    }

    /// The cost of one unit of an aim's figure, when that aim is all that counts.
    pub fn scale(&self, aim: Aim) -> f64 {
        match aim {
            Aim::Makespan | Aim::Changeover => 1.0,
            Aim::FlowTime | Aim::Tardiness | Aim::MaxTardiness => 1.0 / self.mean_weight,
            Aim::LateJobs => LATE_STEP * self.unit / self.mean_weight,
        }
    }

    /// Prices a goal's terms.
    pub fn aim_at(&mut self, shop: &Shop, goal: &Goal, smoothing: Smoothing) {
        let terms = goal.terms(|aim| self.scale(aim));
        let weight_of =
            |aim| terms.iter().filter(|term| term.aim == aim).map(|term| term.weight).sum::<f64>();
        let flow_time = weight_of(Aim::FlowTime);
        (self.preparation, self.guide) = (weight_of(Aim::Changeover), smoothing.guide);
        self.machine_time = smoothing.machine_time * weight_of(Aim::Makespan);
        let late_reach = libm::pow(LATE_REACH * shop.jobs() as f64 + 1.0, 1.0 - smoothing.progress / 2.0);
        self.ramps.clear();
        for job in shop.all_jobs() {
            let (due, weight) = (shop.terms(job).due as f64, shop.terms(job).weight as f64);
            if self.guide + flow_time > 0.0 {
                self.ramps.push(Ramp::endless(0.0, self.guide + flow_time * weight));
            }
            terms.iter().for_each(|term| self.add_ramps(term, due, weight, &smoothing, late_reach));
        }
        self.per_job = self.ramps.len() / shop.jobs().max(1);
    }

    /// Adds a term's ramps for a job with this due time and weight.
    fn add_ramps(&mut self, term: &Term, due: f64, weight: f64, smoothing: &Smoothing, late_reach: f64) {
        let below = |margin: f64| smoothing.reference[term.aim] as f64 - margin;
        let target = |margin: f64| term.limit.map_or(below(margin), |limit| limit as f64);
        let share = if term.limit.is_some() { smoothing.peak_share.max(1.0) } else { smoothing.peak_share };
        let slope = term.weight * weight;
        match term.aim {
            Aim::FlowTime | Aim::Changeover => {}
            Aim::Makespan => self.ramps.push(Ramp::endless(target(smoothing.margin), share * term.weight)),
            Aim::Tardiness => self.ramps.push(Ramp::endless(due, slope)),
            Aim::MaxTardiness => {
                let allowed = target(smoothing.margin * self.mean_weight).max(0.0) / weight.max(1e-9);
                self.ramps.push(Ramp::endless(due + allowed, share * slope));
            }
            Aim::LateJobs => {
                // A step has no slope to follow, so a longer and gentler ramp leads down to it.
                let softness = (1.0 - smoothing.progress).max(0.0) * self.unit;
                let (ramp, gentle) =
                    (1.0 + LATE_RAMP * softness, LATE_SLOPE * slope / (LATE_STEP * self.unit));
                self.ramps.push(Ramp { from: due + 1.0 - ramp, slope: slope / ramp, most: slope });
                self.ramps.push(Ramp {
                    from: due - softness,
                    slope: gentle,
                    most: gentle * late_reach * self.unit,
                });
            }
        }
    }

    /// The cost of a job that ends then, and its slope there.
    #[inline(always)]
    pub fn of_end_with_slope(&self, job: Job, end: f64) -> (f64, f64) {
        let (mut sum, mut slope) = (0.0, 0.0);
        let mut add = |ramp: &Ramp| {
            let rise = (end - ramp.from) * ramp.slope;
            let rise = if rise > 0.0 { rise } else { 0.0 };
            sum += if rise < ramp.most { rise } else { ramp.most };
            slope += if (rise > 0.0) & (rise < ramp.most) { ramp.slope } else { 0.0 };
        };
        match self.per_job {
            1 => add(&self.ramps[job as usize]),
            count => self.ramps[job as usize * count..][..count].iter().for_each(add),
        }
        (sum, slope)
    }

    #[inline(always)]
    pub fn of_end(&self, job: Job, end: f64) -> f64 {
        self.of_end_with_slope(job, end).0
    }

    /// The mean cost of a tick's delay to a job, within `blur` ticks of this end.
    #[inline]
    pub fn mean_slope(&self, job: Job, end: f64, blur: f64) -> f64 {
        (self.of_end(job, end + blur) - self.of_end(job, end - blur)) / (2.0 * blur)
    }

    /// The cost of an operation's work, whenever that is done.
    #[inline]
    pub fn of_work(&self, preparation: Time, time: Time) -> f64 {
        self.preparation * preparation as f64 + self.machine_time * (preparation + time) as f64
    }

    /// The cost of an operation of the whole line, where machine time has no price of its own.
    #[inline]
    pub fn of(&self, timed: &Timed) -> f64 {
        let own = self.preparation * timed.preparation as f64 + self.violation * timed.violation as f64;
        own + if timed.is_last { self.of_end(timed.job, timed.end as f64) } else { 0.0 }
    }

    /// The share of a plan's jobs whose delay would cost an aim anything.
    pub fn share_under_pressure(&self, timeline: &Timeline) -> f64 {
        let lasts = timeline.timed().iter().filter(|timed| timed.is_last);
        let pressed = lasts
            .clone()
            .filter(|timed| self.of_end_with_slope(timed.job, timed.end as f64).1 > 2.0 * self.guide);
        pressed.count() as f64 / lasts.count().max(1) as f64
    }
}

/// The mean changeover and setup of a sample of operations.
fn mean_preparation(shop: &Shop) -> f64 {
    let (jobs, plant) = (shop.jobs(), shop.plant());
    let pairs = (0..jobs).step_by(1 + jobs / 200).map(|job| (job as Job, ((job + jobs / 2) % jobs) as Job));
    let machines = (0..shop.stations()).map(|station| &plant.machines[plant.machines_at(station).start]);
    let times: Vec<Time> =
        machines.flat_map(|machine| pairs.clone().map(|(from, to)| machine.preparation(from, to))).collect();
    times.iter().map(|&time| time as f64).sum::<f64>() / times.len().max(1) as f64
}
