//! The search on one busy station, with the other stations relaxed to heads and tails.
//!
//! On one station a move's cost is bounded in constant time, so this search looks at hundreds of
//! moves while a sweep of the whole line times one. The timer then plans the rest of the line around
//! its result. Where the rest is light, that is the plan. Elsewhere it is a good start for the sweeps.

mod annealer;
mod exchange;
mod queue;
mod rebuild;
mod relaxation;
mod scan;

use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Job, NO_JOB, SKIP, Shop};
use flowshop_timer::Timeline;

use crate::goal::Goal;
use crate::incumbent::{Incumbent, Rank};
use annealer::Annealer;
use relaxation::Relaxation;

/// A station is light if it has less than this share of the busiest one's load.
const LIGHT: f64 = 0.7;
/// The most busy stations that are tried.
const MOST_STATIONS: usize = 3;
/// The share of the work that their first coolings get together.
const TRIAL_SHARE: f64 = 0.12;
/// The relaxation is tight if the rest of the line delays the mean job by at most this many mean operations.
const TIGHT: f64 = 0.3;
/// The share of the work that a tight relaxation gets, unless the rest of the line delays no job at all.
const TIGHT_SHARE: f64 = 0.85;
/// Its share where the sweeps may do as well.
const SHARED: f64 = 0.35;
/// Making a move times a whole queue. The search needs this much work for each job and each place of one.
const LEAST_WORK: u64 = 20;

/// What the search on the busy stations came to.
pub enum Verdict {
    /// The rest of the line adds little to the bottleneck's plans, so it has had most of the work.
    Tight,
    /// The best list that it led to, job after job.
    Start(Vec<Activity>),
    Nothing,
}

/// The stations that are not light, the busiest first. Loads count each job's least time, and its
/// changeover on one of the station's machines after the job before it in this order.
pub fn busy_stations(shop: &Shop, order: &[Job]) -> Vec<usize> {
    let (plant, mut loads) = (shop.plant(), vec![0.0; shop.stations()]);
    for (station, load) in loads.iter_mut().enumerate() {
        let (machines, mut previous) = (&plant.machines[plant.machines_at(station)], NO_JOB);
        for (&job, machine) in
            order.iter().filter(|&&job| shop.row(job)[station] != SKIP).zip(machines.iter().cycle())
        {
            *load +=
                (shop.row(job)[station] + machine.preparation(previous, job)) as f64 / machines.len() as f64;
            previous = job;
        }
    }
    let most = loads.iter().copied().fold(0.0, f64::max);
    let mut stations: Vec<usize> =
        (0..loads.len()).filter(|&station| loads[station] > LIGHT * most).collect();
    stations.sort_by(|&one, &other| loads[other].total_cmp(&loads[one]));
    stations
}

/// The line's one busy station, if this search is far the best on it.
pub fn lone_bottleneck(shop: &Shop, order: &[Job], aim: Aim) -> Option<usize> {
    let [station] = busy_stations(shop, order)[..] else { return None };
    is_best_search(shop, station, aim).then_some(station)
}

/// Its estimates are sharp where a machine never waits and costs are convex. Between machines it
/// balances loads well, but is slow to move a job's time.
fn is_best_search(shop: &Shop, station: usize, aim: Aim) -> bool {
    let has_releases = shop.all_jobs().any(|job| shop.terms(job).release > 0);
    match aim {
        Aim::Makespan => !has_releases,
        Aim::LateJobs => false,
        _ => !has_releases && shop.plant().machines_at(station).len() == 1,
    }
}

/// Whether each station has its own best order for an aim, whatever the others do.
pub fn is_separable(shop: &Shop, aim: Aim) -> bool {
    aim == Aim::Changeover
        && shop.may_overtake()
        && !shop.looks_ahead()
        && shop.stations() > 1
        && shop.past().is_none()
}

pub struct BottleneckSearch<'a> {
    pub shop: &'a Shop,
    pub goal: &'a Goal,
    pub threads: usize,
    pub random: &'a mut Random,
    pub best: &'a mut Incumbent,
}

impl BottleneckSearch<'_> {
    /// Anneals each busy station briefly, from the best plan. A lone one whose relaxation is tight gets
    /// up to all of this work.
    pub fn run(mut self, stations: &[usize], work: u64, run: &mut Run) -> Verdict {
        let (began, is_separable) = (run.work(), is_separable(self.shop, self.goal.leading_aim));
        let (count, share) = if is_separable {
            (stations.len(), SHARED)
        } else {
            (stations.len().min(MOST_STATIONS), TRIAL_SHARE)
        };
        let mut start: Option<(Rank, Vec<Activity>)> = None;
        for &station in &stations[..count] {
            let (jobs, machines) =
                (self.shop.jobs() as u64, self.shop.plant().machines_at(station).len() as u64);
            let trial = (share * work as f64) as u64 / count as u64;
            if run.is_over() || trial < LEAST_WORK * jobs * (jobs / machines + machines) {
                continue;
            }
            let relaxation = Relaxation::new(self.shop, station);
            if relaxation.jobs.len() < 2 {
                continue;
            }
            let orders = relaxation.orders_in(&self.best.list);
            let annealer =
                |_| Annealer::new(&relaxation, orders.clone(), self.goal.clone(), self.random.split());
            let mut annealers: Vec<_> = (0..self.threads).map(annealer).collect();
            let useful = annealers[0].useful_work();
            let mut cooling = useful.min(trial);
            loop {
                let enough = match () {
                    _ if self.goal.is_tie_break => -1,
                    _ if relaxation.counts_all() => run.bound(),
                    _ => 0,
                };
                run.in_parallel(&mut annealers, |annealer, run| annealer.search(cooling, enough, run));
                let leader =
                    annealers.iter().min_by_key(|annealer| annealer.value).expect("there is a thread");
                let delay = self.complete(&relaxation, leader, &mut start, run);
                // Once the relaxation has met the bound, it has nothing more to say.
                if stations.len() > 1 || delay > TIGHT * leader.cost.unit || leader.value <= enough {
                    break;
                }
                let is_best = is_best_search(self.shop, station, self.goal.leading_aim);
                let share = if !is_best {
                    SHARED
                } else if delay > 0.0 {
                    TIGHT_SHARE
                } else {
                    1.0
                };
                let left = (began + (share * work as f64) as u64).saturating_sub(run.work());
                if left <= cooling / 4 || run.is_over() {
                    if is_best {
                        return Verdict::Tight;
                    }
                    break;
                }
                cooling = left / left.div_ceil(useful);
            }
        }
        start.map_or(Verdict::Nothing, |(_, list)| Verdict::Start(list))
    }

    /// Offers the plans of the whole line around an annealer's best, and keeps the best start. Returns by
    /// how much the line's other stations delay the mean job.
    fn complete(
        &mut self,
        relaxation: &Relaxation,
        annealer: &Annealer,
        start: &mut Option<(Rank, Vec<Activity>)>,
        run: &mut Run,
    ) -> f64 {
        let operations = annealer.best_operations();
        if is_separable(self.shop, self.goal.leading_aim)
            && let Some(timeline) = relaxation.substitute(&operations, &self.best.list)
        {
            self.best.offer(&timeline, run);
            return f64::INFINITY;
        }
        let mut relaxed_ends = vec![None; self.shop.jobs()];
        for &(Activity { job, .. }, _, end) in &operations {
            relaxed_ends[job as usize] = Some(end + relaxation.margins[job as usize].1);
        }
        let mean_delay = |timeline: &Timeline| {
            let lasts = timeline.timed().iter().filter(|timed| timed.is_last);
            let delays =
                lasts.filter_map(|timed| Some((timed.end - relaxed_ends[timed.job as usize]?).max(0) as f64));
            if timeline.violation() > 0 {
                f64::INFINITY
            } else {
                delays.sum::<f64>() / operations.len() as f64
            }
        };
        let mut least = f64::INFINITY;
        for (by_end, machine_time_weight) in [(false, 0), (true, 0), (false, 1), (false, 3)] {
            if least == 0.0
                || !self.shop.is_parallel()
                    && (machine_time_weight > 0 || by_end && !self.shop.may_overtake())
            {
                break;
            }
            let Some(timeline) = relaxation.complete(&operations, by_end, machine_time_weight, run) else {
                continue;
            };
            self.best.offer(&timeline, run);
            least = least.min(mean_delay(&timeline));
            let rank = Rank::of(&timeline);
            if !by_end && start.as_ref().is_none_or(|start| rank < start.0) {
                *start = Some((rank, timeline.activities()));
            }
        }
        least
    }
}
