//! The cost model: the aims, their limits and the broken rules as one sum that a search can descend.
//!
//! The true value ranks tiers, and some of its aims are flat almost everywhere. The cost stands in for
//! it during a search. It is a sum over operations, in ticks of delay to a job of mean weight. Plans
//! are only ever kept for their true value.

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::shop::{Job, Shop, Time};
use flowshop_timer::Timed;

use crate::goal::Goal;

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

/// How a search smooths the aims.
#[derive(Debug, Clone, Copy)]
pub struct Shape {
    pub margin: f64,
    pub peak_share: f64,
    pub machine_time: f64,
    pub guide: f64,
}

#[derive(Clone)]
pub struct Cost {
    /// The mean time of an operation, with some of its changeover.
    pub unit: f64,
    mean_weight: f64,
    /// The same number for each job, job after job.
    ramps: Vec<Ramp>,
    per_job: usize,
    /// For each tick of changeover or setup.
    pub preparation: f64,
    /// For each tick that a machine works or is prepared.
    pub machine_time: f64,
    /// For each tick by which a rule is broken.
    violation: f64,
}

impl Cost {
    pub fn new(shop: &Shop) -> Self {
        let jobs = shop.jobs().max(1) as f64;
        let weights: f64 = shop.all_jobs().map(|job| shop.terms(job).weight as f64).sum();
        let unit = (shop.mean_time() + mean_preparation(shop) / 2.0).max(1.0);
        let mean_weight = (weights / jobs).max(1e-9);
        Self {
            unit,
            mean_weight,
            ramps: Vec::new(),
            per_job: 1,
            preparation: 0.0,
            machine_time: 0.0,
            violation: 100.0 * jobs,
        }
    }

    /// The cost of one unit of an aim's figure, when that aim is all that counts.
    pub fn scale(&self, aim: Aim) -> f64 {
        match aim {
            Aim::Makespan | Aim::Changeover => 1.0,
            Aim::FlowTime | Aim::Tardiness | Aim::MaxTardiness => 1.0 / self.mean_weight,
            Aim::LateJobs => 4.0 * self.unit / self.mean_weight,
        }
    }

    /// Prices a goal's terms near a plan with these measures.
    ///
    /// An aim that is a largest figure becomes the sum of what lies above a target: its limit, or
    /// `margin` ticks below the plan's figure. `peak_share` is the part of its weight that each job has.
    pub fn aim_at(
        &mut self,
        shop: &Shop,
        goal: &Goal,
        plan: &Measures,
        Shape { margin, peak_share, machine_time, guide }: Shape,
    ) {
        let terms = goal.terms(self);
        let flow_time: f64 =
            terms.iter().filter(|term| term.aim == Aim::FlowTime).map(|term| term.weight).sum();
        self.preparation =
            terms.iter().filter(|term| term.aim == Aim::Changeover).map(|term| term.weight).sum();
        self.machine_time = machine_time
            * terms.iter().filter(|term| term.aim == Aim::Makespan).map(|term| term.weight).sum::<f64>();
        self.ramps.clear();
        for job in shop.all_jobs() {
            let (due, weight) = (shop.terms(job).due as f64, shop.terms(job).weight as f64);
            if guide + flow_time > 0.0 {
                self.ramps.push(Ramp::endless(0.0, guide + flow_time * weight));
            }
            for term in &terms {
                let target =
                    |margin: f64| term.limit.map_or(plan[term.aim] as f64 - margin, |limit| limit as f64);
                let (slope, share) =
                    (term.weight * weight, if term.limit.is_some() { 1.0 } else { peak_share });
                match term.aim {
                    Aim::FlowTime | Aim::Changeover => {}
                    Aim::Makespan => self.ramps.push(Ramp::endless(target(margin), share * term.weight)),
                    Aim::Tardiness => self.ramps.push(Ramp::endless(due, slope)),
                    Aim::MaxTardiness => {
                        let allowed = target(margin * self.mean_weight).max(0.0) / weight.max(1e-9);
                        self.ramps.push(Ramp::endless(due + allowed, share * slope));
                    }
                    Aim::LateJobs => {
                        // A step, and a gentle slope around it that leads the way.
                        let (gentle, reach) = (0.05 * slope / self.unit, 5.0 * self.unit);
                        self.ramps.push(Ramp { from: due, slope, most: slope });
                        self.ramps.push(Ramp {
                            from: due - 1.0 * reach,
                            slope: gentle,
                            most: 2.0 * reach * gentle,
                        });
                    }
                }
            }
        }
        self.per_job = self.ramps.len() / shop.jobs().max(1);
    }

    /// The cost of a job that ends then.
    #[inline(always)]
    pub fn of_end(&self, job: Job, end: f64) -> f64 {
        self.of_end_with_slope(job, end).0
    }

    /// The mean cost of a tick's delay to a job, within `blur` ticks of this end.
    #[inline]
    pub fn slope(&self, job: Job, end: f64, blur: f64) -> f64 {
        (self.of_end(job, end + blur) - self.of_end(job, end - blur)) / (2.0 * blur)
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

    /// The cost of an operation's work, whenever that is done.
    #[inline]
    pub fn of_work(&self, preparation: Time, time: Time) -> f64 {
        self.preparation * preparation as f64 + self.machine_time * (preparation + time) as f64
    }

    #[inline]
    pub fn of(&self, timed: &Timed) -> f64 {
        let own = self.preparation * timed.preparation as f64 + self.violation * timed.violation as f64;
        own + if timed.is_last { self.of_end(timed.job, timed.end as f64) } else { 0.0 }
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
