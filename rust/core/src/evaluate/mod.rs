//! From a sequence to its makespan. Search methods see only [`Evaluator`], so a new way to time
//! a sequence is a change to this module alone.

mod kernel;
mod parallel;
mod reversal;
mod single;
mod timer;
mod timetable;
mod vector;

pub use kernel::Kernel;
pub(crate) use single::{append, prepend};
pub use timer::Timer;
pub(crate) use timetable::{Operation, Timetable};
pub(crate) use vector::{Lane, vectorised};

use crate::run::Run;
use crate::{Job, Shop, Time};

/// The number of sequences or moves that an evaluator is best asked about at once. It is the same
/// for every kernel, which keeps a search independent of the vector width.
pub(crate) const BATCH: usize = 16;

/// A place for a job, and the makespan with the job there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Insertion {
    pub position: usize,
    pub makespan: Time,
}

impl Insertion {
    pub(crate) const NONE: Self = Self { position: 0, makespan: Time::MAX };

    /// Fed the places from left to right, this keeps the last best one before `pivot`, or failing
    /// that the first best one.
    #[inline]
    fn consider(&mut self, position: usize, makespan: Time, pivot: usize) {
        if makespan < self.makespan || (makespan == self.makespan && position < pivot) {
            *self = Self { position, makespan };
        }
    }
}

/// The segment `left..=right` of a sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Segment {
    pub left: usize,
    pub right: usize,
}

/// Times sequences, whole or partial, and prices moves. Methods that take the run report their
/// work to it, the same amount on every kernel, and may cut the answer short once it is over.
pub(crate) trait Evaluator: Send {
    fn makespan(&mut self, sequence: &[Job]) -> Time;

    /// Times `out.len()` sequences of equal length that lie end to end.
    fn makespans(&mut self, rows: &[Job], out: &mut [Time]) {
        let len = rows.len() / out.len().max(1);
        for (index, makespan) in out.iter_mut().enumerate() {
            *makespan = self.makespan(&rows[index * len..][..len]);
        }
    }

    /// The best place for a job that is not in the sequence; see [`Insertion::consider`] for ties.
    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Insertion;

    /// For each position in `from`, the best *other* position for the job that stands there. The
    /// sequence has at least two jobs.
    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Insertion],
        run: &mut Run,
    );

    /// The first segment, counting by left then right end from `from`, whose reversal gives less
    /// than `makespan`; and what it gives.
    fn next_reversal(
        &mut self,
        sequence: &[Job],
        makespan: Time,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Time)>;
}

/// The fastest evaluator for the shop's shape and kernel.
pub(crate) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    if shop.is_parallel() {
        return Box::new(parallel::ParallelLine::new(shop));
    }
    match shop.lane_bits() {
        _ if shop.kernel().is_scalar() => Box::new(single::SingleLine::new(shop)),
        16 => Box::new(vector::VectorLine::<u16>::new(shop)),
        32 => Box::new(vector::VectorLine::<u32>::new(shop)),
        _ => Box::new(vector::VectorLine::<u64>::new(shop)),
    }
}

/// Times one sequence with nothing set up beforehand.
pub(crate) fn makespan(shop: &Shop, sequence: &[Job]) -> Time {
    if shop.is_parallel() {
        parallel::ParallelLine::new(shop).makespan(sequence)
    } else {
        single::makespan(shop, sequence)
    }
}

/// The work of timing one whole sequence as part of a batch.
pub(crate) fn timing_work(shop: &Shop) -> usize {
    let operations = shop.times().len();
    if shop.is_parallel() && !parallel::suits_lanes(shop) { 8 * operations } else { 1 + 2 * operations / 3 }
}

/// How many whole sequences can be timed together without keeping the clock waiting.
pub(crate) fn batch_size(shop: &Shop) -> usize {
    (4_000_000 / timing_work(shop)).clamp(1, BATCH)
}
