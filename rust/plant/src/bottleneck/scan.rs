//! Scans of one machine for the best other place for a block of jobs, or the best job to swap one with,
//! after Subramanian and Farias (2017). Each place is estimated in constant time, and only the
//! most promising is timed. Where the machine never waits for a job, the estimate is a lower bound.

use std::ops::Range;

use super::annealer::NO_LOSS;
use super::queue::Queue;
use crate::cost::Cost;

/// The most places that a scan looks at in each direction.
const REACH: usize = 100;
/// What a block may save where it arrives, in mean operations.
const SAVED_ELSEWHERE: f64 = 0.15;

/// A move as three successive stretches of a queue, of which the first and the last change places.
#[derive(Debug, Clone, Default)]
pub struct Exchange {
    pub first: Range<usize>,
    pub second: Range<usize>,
}

/// The two moves with the least estimated loss, below a limit.
pub struct Shortlist {
    pub moves: [(f64, Exchange); 2],
}

impl Shortlist {
    pub fn below(limit: f64) -> Self {
        Self { moves: [(limit, Exchange::default()), (limit, Exchange::default())] }
    }

    #[inline(always)]
    fn consider(&mut self, loss: f64, first: Range<usize>, second: Range<usize>) {
        // Moves that change nothing would otherwise crowd out all that lead uphill.
        if loss < self.moves[1].0 && loss.abs() > NO_LOSS {
            self.moves[1] = (loss, Exchange { first, second });
            if loss < self.moves[0].0 {
                self.moves.swap(0, 1);
            }
        }
    }
}

impl Queue<'_> {
    /// The cost of some places' ends after a shift, less their cost now, and its slope there.
    #[inline(always)]
    fn tangent(&self, places: Range<usize>, shift: f64, cost: &Cost) -> (f64, f64) {
        self.places[places].iter().fold((0.0, 0.0), |(rise, slope), place| {
            let (new, rate) = cost.of_end_with_slope(place.job, place.job_end + shift);
            (rise + new - place.end_cost, slope + rate)
        })
    }

    /// What it costs if the place after `last` follows this job, which ends then.
    #[inline(always)]
    fn rest_after(&self, last: usize, job: u32, end: f64, per_tick: f64) -> f64 {
        let Some(next) = self.places.get(last + 1) else { return 0.0 };
        let extra = (self.preparations.between(job, next.job) - next.preparation) as f64;
        (end - self.places[last].end as f64 + extra) * next.pressure + extra * per_tick
    }

    /// About the most that moving a block could save in changeovers. A scan ends where it loses more
    /// than that, as it then seldom gains further on.
    #[inline(always)]
    fn most_saved(&self, block: Range<usize>, cost: &Cost) -> f64 {
        let (first, next) =
            (&self.places[block.start], self.places.get(block.end).map_or(0, |next| next.preparation));
        let ticks = (first.preparation + next) as f64 + SAVED_ELSEWHERE * cost.unit;
        ticks * (first.pressure + 1.0 + cost.of_work(1, 0))
    }

    /// Estimates every move of a block to a later place.
    pub fn scan_later(&self, block: Range<usize>, cost: &Cost, shortlist: &mut Shortlist) -> usize {
        let (places, per_tick) = (&self.places[..], cost.of_work(1, 0));
        let (before, first, last) = (&places[block.start - 1], &places[block.start], &places[block.end - 1]);
        let (Some(next), end) = (places.get(block.end), self.len().min(block.end + REACH)) else { return 0 };
        let extra = self.preparations.between(before.job, next.job) - next.preparation;
        // The places that the block passes all move up by this much.
        let shift = (extra - (last.end - before.end)) as f64;
        let (near, far) = (last.slope - before.slope, (places[end - 1].end - last.end) as f64 * 0.75);
        let (far_rise, far_slope) = self.tangent(block.clone(), far, cost);
        let (mut passed, hopeless) =
            (extra as f64 * per_tick, shortlist.moves[1].0 + self.most_saved(block.clone(), cost));
        for (index, place) in places[..end].iter().enumerate().skip(block.end) {
            passed += cost.of_end(place.job, place.job_end + shift) - place.end_cost;
            let extra = (self.preparations.between(place.job, first.job) - first.preparation) as f64;
            let delay = (place.end - before.end) as f64 + shift + extra;
            let own = larger(near * delay, far_rise + far_slope * (delay - far)) + extra * per_tick;
            if passed + own > hopeless {
                return index - block.start;
            }
            let rest = self.rest_after(index, last.job, last.end as f64 + delay, per_tick);
            shortlist.consider(passed + own + rest, block.clone(), block.end..index + 1);
        }
        end - block.end + block.len()
    }

    /// Estimates every move of a block to an earlier place.
    pub fn scan_earlier(&self, block: Range<usize>, cost: &Cost, shortlist: &mut Shortlist) -> usize {
        let (places, per_tick) = (&self.places[..], cost.of_work(1, 0));
        let (before, first, last) = (&places[block.start - 1], &places[block.start], &places[block.end - 1]);
        let begin = block.start.saturating_sub(REACH).max(1);
        let (near, far) = (last.slope - before.slope, (places[begin - 1].end - before.end) as f64 * 0.75);
        let (far_rise, far_slope) = self.tangent(block.clone(), far, cost);
        // The places that the block passes move back by about this much.
        let usual = (last.end - before.end) as f64;
        let closing = self.rest_after(block.end - 1, before.job, before.end as f64 + usual, per_tick);
        let (mut passed, mut slope) = (closing, places.get(block.end).map_or(0.0, |next| next.pressure));
        let (mut index, hopeless) =
            (block.start, shortlist.moves[1].0 + self.most_saved(block.clone(), cost));
        while index > begin && places[index - 2].end >= first.head.min(before.end) - (last.end - before.end) {
            index -= 1;
            let (previous, place) = (&places[index - 1], &places[index]);
            let (new, rate) = cost.of_end_with_slope(place.job, place.job_end + usual);
            (passed, slope) = (passed + new - place.end_cost, slope + rate);
            let into = self.preparations.between(previous.job, first.job) - first.preparation;
            let out = (self.preparations.between(last.job, place.job) - place.preparation) as f64;
            let gain = (previous.end - before.end + into).max(first.head - first.start) as f64;
            let own = larger(near * gain, far_rise + far_slope * (gain - far));
            if passed + own > hopeless {
                break;
            }
            let beyond = gain + (before.end - previous.end) as f64 + out;
            shortlist.consider(
                passed + slope * beyond + own + (into as f64 + out) * per_tick,
                index..block.start,
                block.clone(),
            );
        }
        block.end - index
    }

    /// Estimates every swap of the job at a place with a later one that is not its neighbour.
    pub fn scan_swaps(&self, at: usize, cost: &Cost, shortlist: &mut Shortlist) -> usize {
        let (places, per_tick, end) = (&self.places[..], cost.of_work(1, 0), self.len().min(at + REACH));
        let (before, own) = (&places[at - 1], &places[at]);
        let Some(after) = places.get(at + 1) else { return 0 };
        for index in at + 2..end {
            let (previous, other) = (&places[index - 1], &places[index]);
            let into = self.preparations.between(before.job, other.job);
            let other_end = (before.end + into).max(other.head) + other.end - other.start;
            let out = self.preparations.between(other.job, after.job) - after.preparation;
            let shift = other_end - own.end + out;
            let back = self.preparations.between(previous.job, own.job);
            let own_end = (previous.end + shift + back + own.end - own.start) as f64;
            let loss = cost.of_end(other.job, other.job_end + (other_end - other.end) as f64)
                - other.end_cost
                + (cost.of_end(own.job, own.job_end + own_end - own.end as f64) - own.end_cost)
                + shift as f64 * (previous.slope - own.slope)
                + (into + out + back - own.preparation - other.preparation) as f64 * per_tick
                + self.rest_after(index, own.job, own_end, per_tick);
            shortlist.consider(loss, at..at + 1, index..index + 1);
        }
        2 * (end - at)
    }
}

#[inline(always)]
fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[cfg(test)]
mod tests {
    use flowshop_model::objective::{Aim, Measures};
    use flowshop_model::run::Random;
    use flowshop_model::shop::{Conditions, Job};

    use super::super::relaxation::Relaxation;
    use super::*;
    use crate::cost::Smoothing;
    use crate::goal::Goal;
    use crate::tests::one_machine;

    #[test]
    fn no_move_loses_less_than_the_best_estimate() {
        const JOBS: usize = 12;
        let mut random = Random::new(1);
        for case in 0..300 {
            let tiers = vec![vec![(Aim::Tardiness, 1), ([Aim::FlowTime, Aim::Changeover][case % 2], 2)]];
            let shop = one_machine(JOBS, Conditions { tiers, ..Conditions::default() }, &mut random);
            let (relaxation, mut cost, none) =
                (Relaxation::new(&shop, 0), Cost::new(&shop), Measures::default());
            cost.aim_at(&shop, &Goal::new(&shop, 0, &none), Smoothing::for_one_station(none, 0.0));
            let queue_of = |jobs: &[Job]| {
                let mut queue = Queue::new(&relaxation, 0);
                queue.splice(1..1, jobs, &cost);
                queue
            };
            let jobs: Vec<Job> = shop.all_jobs().collect();
            let (queue, len) = (queue_of(&jobs), 1 + random.index(4));
            let first = random.index(JOBS - len + 1);
            let (block, rest) = (&jobs[first..first + len], [&jobs[..first], &jobs[first + len..]].concat());
            let moved = (0..=rest.len())
                .filter(|&at| at != first)
                .map(|at| [&rest[..at], block, &rest[at..]].concat());
            let swapped = (first + 2..JOBS).map(|other| {
                let mut jobs = jobs.clone();
                jobs.swap(first, other);
                jobs
            });
            // A scan with a limit may end early, so each has a list of its own.
            let mut lists = [(); 3].map(|()| Shortlist::below(f64::INFINITY));
            queue.scan_later(first + 1..first + 1 + len, &cost, &mut lists[0]);
            queue.scan_earlier(first + 1..first + 1 + len, &cost, &mut lists[1]);
            queue.scan_swaps(first + 1, &cost, &mut lists[2]);
            let least = lists.iter().map(|list| list.moves[0].0).fold(0.0, f64::min);
            for loss in moved.chain(swapped).map(|jobs| queue_of(&jobs).cost() - queue.cost()) {
                // A scan passes over the moves whose estimate is 0.
                assert!(loss >= least - 1e-6, "case {case}");
            }
        }
    }
}
