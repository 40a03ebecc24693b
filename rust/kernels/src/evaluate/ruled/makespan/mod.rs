//! Heads and tails for the makespan under changeovers, setups, releases, least waits and blocking.
//!
//! Under these rules the makespan is still the longest path through a grid of operations, so
//! Taillard's acceleration (1990) holds: one pass each way prices every place for a job, or for a
//! block of successive jobs.

mod links;
mod moves;
mod table;

use std::cell::LazyCell;

use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::Run;
use flowshop_model::shop::{Feature, Job, SKIP, Shop, Support};

use crate::evaluate::{Evaluator, Place, Segment};
use crate::simd::{Lane, vectorised};
use links::Links;
use table::Table;
pub use table::{Visit, classes, visits};

const SUPPORT: Support = Support::of(
    &[Aim::Makespan],
    &[
        Feature::Skips,
        Feature::Releases,
        Feature::Changeovers,
        Feature::Setups,
        Feature::SetupNeedsJob,
        Feature::MinWait,
        Feature::Buffer,
    ],
);

/// The most operations, and the most entries in the table of changeovers.
const MOST_OPERATIONS: usize = 500_000;
const MOST_CHANGEOVERS: usize = 8_000_000;

/// Whether heads and tails can price the shop's moves.
pub fn suits(shop: &Shop) -> bool {
    let visited = |job, station| shop.row(job).get(station).is_some_and(|&time| time != SKIP);
    let keeps_a_grid = shop.rules().iter().enumerate().all(|(station, rules)| {
        let in_step = || shop.all_jobs().all(|job| visited(job, station) && visited(job, station + 1));
        !(rules.setup_needs_job && rules.changeovers.is_some())
            && rules.buffer.is_none_or(|places| places == 0 && in_step())
    });
    SUPPORT.covers(shop)
        && keeps_a_grid
        && shop.times().len() <= MOST_OPERATIONS
        && classes(shop).1.len().pow(2) * shop.stations().next_multiple_of(4) <= MOST_CHANGEOVERS
}

/// Blocks of one length in a sequence, each to be moved on its own.
#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    pub sequence: &'a [Job],
    /// The position of each block's first job.
    pub starts: &'a [usize],
    pub len: usize,
}

/// Prices the moves of blocks.
pub trait BlockMover: Send {
    /// For each block, the best *other* position for its first job; see [`Place::consider`] for
    /// ties. The blocks are shorter than the sequence.
    fn best_places(&mut self, blocks: Blocks, pivot: usize, out: &mut [Place], run: &mut Run);
}

/// For a shop that [`suits`].
pub fn block_mover(shop: &Shop) -> Box<dyn BlockMover + '_> {
    match table::lane_bits(shop) {
        16 => Box::new(Lanes::<u16>::new(shop)),
        32 => Box::new(Lanes::<u32>::new(shop)),
        _ => Box::new(Lanes::<u64>::new(shop)),
    }
}

struct Lanes<'a, T> {
    shop: &'a Shop,
    table: Table<T>,
    links: Links<T>,
}

impl<'a, T: Lane> Lanes<'a, T> {
    fn new(shop: &'a Shop) -> Self {
        Self { shop, table: Table::new(shop), links: Links::default() }
    }
}

impl<T: Lane> BlockMover for Lanes<'_, T> {
    fn best_places(&mut self, blocks: Blocks, pivot: usize, out: &mut [Place], run: &mut Run) {
        let (kernel, table) = (self.shop.kernel(), &self.table);
        self.links.lay_out(table, blocks.sequence);
        let links = &self.links;
        for (starts, out) in blocks.starts.chunks(T::LANES).zip(out.chunks_mut(T::LANES)) {
            let blocks = Blocks { starts, ..blocks };
            match (table.has_changeovers, table.blocked.contains(&true), table.has_extras) {
                (true, false, false) => {
                    vectorised!(kernel, simd => moves::best::<_, T, true, false, false>(simd, table, links, blocks, pivot, out));
                }
                (false, true, false) => {
                    vectorised!(kernel, simd => moves::best::<_, T, false, true, false>(simd, table, links, blocks, pivot, out));
                }
                _ => {
                    vectorised!(kernel, simd => moves::best::<_, T, true, true, true>(simd, table, links, blocks, pivot, out));
                }
            }
        }
        run.spend(table.work(blocks));
    }
}

/// Where the shop suits, prices insertions by heads and tails, and leaves the rest to `general`.
pub(super) fn accelerate<'a>(shop: &'a Shop, general: Box<dyn Evaluator + 'a>) -> Box<dyn Evaluator + 'a> {
    if !suits(shop) {
        return general;
    }
    Box::new(Accelerated { general, mover: LazyCell::new(move || block_mover(shop)), longer: Vec::new() })
}

struct Accelerated<'a, F> {
    general: Box<dyn Evaluator + 'a>,
    mover: LazyCell<Box<dyn BlockMover + 'a>, F>,
    longer: Vec<Job>,
}

impl<'a, F: FnOnce() -> Box<dyn BlockMover + 'a> + Send> Evaluator for Accelerated<'a, F> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.general.value(sequence)
    }

    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        self.general.values(rows, out);
    }

    /// Puts the job last, and compares that with its best move from there.
    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Place {
        let (last, mut best) = (sequence.len(), [Place::NONE]);
        self.longer.clear();
        self.longer.extend(sequence.iter().chain([&job]));
        if last > 0 {
            let blocks = Blocks { sequence: &self.longer, starts: &[last], len: 1 };
            self.mover.best_places(blocks, pivot, &mut best, run);
        }
        best[0].consider(last, self.general.value(&self.longer), pivot);
        best[0]
    }

    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Place],
        run: &mut Run,
    ) {
        self.mover.best_places(Blocks { sequence, starts: from, len: 1 }, pivot, out, run);
    }

    fn next_reversal(
        &mut self,
        sequence: &[Job],
        value: Value,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Value)> {
        self.general.next_reversal(sequence, value, from, run)
    }
}

#[cfg(test)]
mod tests;
