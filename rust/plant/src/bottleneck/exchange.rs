//! Exchanges of two blocks of jobs on one machine.

use super::annealer::Annealer;
use super::scan::{Exchange, Shortlist};

/// The work of drawing a move and bounding its cost.
const BOUND_WORK: usize = 35;
/// The work of timing a job, or of estimating a place for one.
pub const JOB_WORK: usize = 3;
/// The share of the exchanges that are drawn at random, and the most jobs between their blocks.
const RANDOM_SHARE: f64 = 0.15;
const NEAR: usize = 20;
/// The chance that a scan moves several jobs, where there are changeovers to keep, and the most of them.
const BLOCK_CHANCE: f64 = 0.6;
const LONGEST_BLOCK: usize = 9;
/// The chance that such a block is taken from a family's run, where jobs share families.
const RUN_CHANCE: f64 = 0.8;
/// The chance that a single job is swapped, and not moved.
const SWAP_CHANCE: f64 = 0.65;

impl Annealer<'_> {
    /// Tries to change a machine's order, with a loss of at most `tolerance`. Returns the work.
    #[inline]
    pub(super) fn exchange_within(&mut self, unit: usize, tolerance: f64) -> usize {
        let len = self.queues[unit].len();
        if len < 3 {
            return BOUND_WORK;
        }
        let (kind, queue) = (self.random.unit(), &self.queues[unit]);
        if kind < RANDOM_SHARE {
            return self.exchange_at_random(unit, tolerance);
        }
        let changes_over = queue.machine.changeovers.is_some();
        let is_block = self.random.chance(if changes_over { BLOCK_CHANCE } else { BLOCK_CHANCE / 5.0 });
        let count = if is_block { 1 + self.random.index((len - 2).min(LONGEST_BLOCK)) } else { 1 };
        let start = 1 + self.random.index(len - count);
        let (mut block, mut shortlist) = (start..start + count, Shortlist::below(tolerance));
        if is_block && self.random.chance(RUN_CHANCE) {
            block = self
                .relaxation
                .families
                .map_or(block, |families| queue.run_around(start, families, &mut self.random));
        }
        let scanned = if !is_block && self.random.chance(SWAP_CHANCE) {
            queue.scan_swaps(start, &self.cost, &mut shortlist)
        } else {
            queue.scan_later(block.clone(), &self.cost, &mut shortlist)
                + queue.scan_earlier(block, &self.cost, &mut shortlist)
        };
        let mut work = BOUND_WORK + JOB_WORK * scanned;
        for (_, exchange) in shortlist.moves.into_iter().filter(|(_, exchange)| !exchange.first.is_empty()) {
            if self.try_exchange(unit, exchange, tolerance, &mut work) {
                break;
            }
        }
        work
    }

    /// Two short blocks near each other. Unlike a scan, this heeds releases and drifts across plateaus.
    fn exchange_at_random(&mut self, unit: usize, tolerance: f64) -> usize {
        let (queue, cost, random) = (&mut self.queues[unit], &self.cost, &mut self.random);
        let (first, second) = (1 + random.index(3), 1 + random.index(3));
        let (gap, start) = (random.index(NEAR), 1 + random.index(queue.len() - 1));
        let (first, gap, second) =
            [(first, gap, second), (first, 0, 1 + gap), (1 + gap, 0, second)][random.index(3)];
        let (first, second) = (start..start + first, start + first + gap..start + first + gap + second);
        let mut work = BOUND_WORK;
        if second.end <= queue.len() {
            let mut partial = queue.before(start);
            for stretch in [second.clone(), first.end..second.start, first.clone()] {
                queue.add_shifted(&mut partial, stretch, cost);
            }
            if queue.finish(partial, second.end, cost) <= queue.cost() + tolerance {
                self.try_exchange(unit, Exchange { first, second }, tolerance, &mut work);
            }
        }
        work
    }

    /// Swaps two random jobs of a machine, whatever that costs.
    pub(super) fn kick(&mut self, unit: usize) {
        if self.queues[unit].len() > 2 {
            let (one, other) = self.random.two_indices(self.queues[unit].len() - 1);
            let (first, second) = (1 + one.min(other), 1 + one.max(other));
            self.try_exchange(
                unit,
                Exchange { first: first..first + 1, second: second..second + 1 },
                f64::MAX,
                &mut 0,
            );
        }
    }

    /// Times an exchange, and makes it if it loses at most `tolerance`.
    fn try_exchange(
        &mut self,
        unit: usize,
        Exchange { first, second }: Exchange,
        tolerance: f64,
        work: &mut usize,
    ) -> bool {
        let (queue, places) = (&mut self.queues[unit], first.start..second.end);
        self.jobs.clear();
        for stretch in [second.clone(), first.end..second.start, first] {
            self.jobs.extend(queue.places[stretch].iter().map(|place| place.job));
        }
        let (exact, mut timed) =
            queue.cost_with(places.clone(), &self.jobs, queue.cost() + tolerance, &self.cost);
        let loss = exact - queue.cost();
        if loss <= tolerance {
            timed += 2 * queue.splice(places, &self.jobs, &self.cost);
            debug_assert!(
                (queue.cost() - exact).abs() <= 1e-6 * (1.0 + exact.abs()),
                "a move's cost was mispredicted"
            );
            timed += self.note_move(loss);
        }
        *work += JOB_WORK * timed;
        loss <= tolerance
    }
}
