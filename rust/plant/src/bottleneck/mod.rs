//! The search on a line's bottleneck, with the other stations relaxed to heads and tails.
//!
//! On one station a move's cost is bounded in constant time, so this search tries some thirty times
//! as many moves as a sweep of the whole line. The timer then plans the rest of the line around its
//! result, and judges it.

mod annealer;
mod exchange;
mod queue;
mod rebuild;
mod relaxation;
mod scan;

use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Shop};
use flowshop_timer::Timeline;

use crate::goal::Goal;
use crate::incumbent::Incumbent;
use annealer::Annealer;
use relaxation::Relaxation;

/// A station is the bottleneck if no other has more than this share of its load.
const LIGHT: f64 = 0.7;
/// The share of the work that goes to a first cooling, which shows whether the relaxation is tight.
const TRIAL: f64 = 0.03;
/// It is tight if the rest of the line delays the jobs' ends by at most this many mean operations.
const TIGHT: f64 = 0.3;
/// The share of the work that a tight relaxation gets, unless the rest of the line delays no job at all.
const TIGHT_SHARE: f64 = 0.85;

pub struct Bottleneck<'a>(Relaxation<'a>);

impl<'a> Bottleneck<'a> {
    /// The station whose machines are by far the busiest in this list, if there is one.
    pub fn of(shop: &'a Shop, list: &[Activity], run: &mut Run) -> Option<Self> {
        let (plant, mut timeline) = (shop.plant(), Timeline::new(shop));
        timeline.extend(list).then_some(())?;
        let mut loads = vec![0.0; shop.stations()];
        for timed in timeline.timed() {
            let machine = &plant.machines[timed.machine as usize];
            let machines = plant.machines_at(machine.station).len().min(shop.jobs());
            loads[machine.station] += (timed.preparation + machine.time(timed.job)) as f64 / machines as f64;
        }
        run.spend(timeline.take_work() + 10 * list.len());
        let station = (0..loads.len()).max_by(|&one, &other| loads[one].total_cmp(&loads[other]))?;
        let rivals = loads.iter().filter(|&&load| load > LIGHT * loads[station]).count();
        (rivals == 1 && !run.is_over())
            .then(|| Self(Relaxation::new(shop, station)))
            .filter(|this| this.0.jobs.len() > 1)
    }

    /// Anneals from the best plan for up to this much work. Says whether the relaxation was tight.
    pub fn solve(
        &self,
        goal: &Goal,
        work: u64,
        threads: usize,
        random: &mut Random,
        best: &mut Incumbent,
        run: &mut Run,
    ) -> bool {
        let (relaxation, began) = (&self.0, run.work());
        let orders = relaxation.orders_in(&best.list);
        let mut annealers: Vec<_> = (0..threads)
            .map(|_| Annealer::new(relaxation, orders.clone(), goal.clone(), random.split()))
            .collect();
        let (useful, mut enough) = (annealers[0].useful_work(), run.bound());
        let mut cooling = useful.min((TRIAL * work as f64) as u64);
        loop {
            let before = annealers.iter().map(|annealer| annealer.value).min();
            run.in_parallel(&mut annealers, |annealer, run| annealer.cool(cooling, enough, run));
            let leader = annealers.iter().min_by_key(|annealer| annealer.value).expect("there is a thread");
            let delay = self.complete(leader, best, run);
            if delay > TIGHT * leader.cost.unit {
                return false;
            }
            if leader.value <= enough && before == Some(leader.value) {
                // The relaxation has met the bound, and the whole line has not.
                return delay == 0.0 && run.value() <= run.bound();
            }
            enough = run.bound();
            let share = if delay > 0.0 { TIGHT_SHARE } else { 1.0 };
            let left = (began + (share * work as f64) as u64).saturating_sub(run.work());
            if left < cooling / 4 + 1 || run.is_over() {
                return true;
            }
            cooling = left / left.div_ceil(useful);
        }
    }

    /// Offers the plans of the whole line around an annealer's best. Returns by how much the line's
    /// other stations delay the mean job.
    fn complete(&self, annealer: &Annealer, best: &mut Incumbent, run: &mut Run) -> f64 {
        let (relaxation, operations) = (&self.0, annealer.best_operations());
        let mut relaxed_ends = vec![None; relaxation.shop.jobs()];
        for &(Activity { job, .. }, _, end) in &operations {
            relaxed_ends[job as usize] = Some(end + relaxation.margins[job as usize].1);
        }
        let mut least = f64::INFINITY;
        for by_end in [false, true] {
            if by_end && (least == 0.0 || !relaxation.shop.may_overtake()) {
                break;
            }
            let Some(timeline) = relaxation.complete(&operations, by_end, run) else { continue };
            best.offer(&timeline, run);
            let lasts = timeline.timed().iter().filter(|timed| timed.is_last);
            let delays =
                lasts.filter_map(|timed| Some((timed.end - relaxed_ends[timed.job as usize]?).max(0) as f64));
            if timeline.violation() == 0 {
                least = least.min(delays.sum::<f64>() / operations.len() as f64);
            }
        }
        least
    }
}
