//! Evaluation of lines where some station has several machines.
//!
//! No shortcut prices a move here, since jobs overtake: each move is built and timed in full.

mod dispatch;
mod lanes;
mod queue;

pub(super) use dispatch::dispatch;
pub(super) use lanes::suits_lanes;

use super::{BATCH, Evaluator, Place, Segment};
use crate::objective::Value;
use crate::run::Run;
use crate::shop::{Job, Shop, Time};

pub(super) struct ParallelLine<'a> {
    shop: &'a Shop,
    queue: Option<queue::Queue<'a>>,
    lanes: lanes::LaneDispatchers<'a>,
    rows: Vec<Job>,
}

impl<'a> ParallelLine<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            queue: queue::Queue::new(shop),
            lanes: lanes::LaneDispatchers::new(shop),
            rows: Vec::new(),
        }
    }

    pub fn makespan(&mut self, sequence: &[Job]) -> Time {
        match &mut self.queue {
            Some(queue) => queue.makespan(sequence),
            None => dispatch(self.shop, sequence, |_, _, _, _| {}),
        }
    }

    /// Times the sequence that `build` adds for each move, until `see` says to stop.
    fn price<M: Copy>(
        &mut self,
        mut moves: impl Iterator<Item = M>,
        build: impl Fn(M, &mut Vec<Job>),
        mut see: impl FnMut(M, Value) -> bool,
        run: &mut Run,
    ) {
        let mut rows = std::mem::take(&mut self.rows);
        let mut batch = Vec::with_capacity(BATCH);
        let mut makespans = [0; BATCH];
        loop {
            batch.clear();
            batch.extend(moves.by_ref().take(super::batch_size(self.shop)));
            rows.clear();
            batch.iter().for_each(|&change| build(change, &mut rows));
            self.values(&rows, &mut makespans[..batch.len()]);
            let done = batch.is_empty()
                || batch.iter().zip(makespans).any(|(&change, makespan)| see(change, makespan));
            if run.spend(rows.len() * super::timing_work(self.shop) / self.shop.jobs().max(1) + 100) || done {
                break;
            }
        }
        self.rows = rows;
    }

    fn best_place(
        &mut self,
        rest: &[Job],
        job: Job,
        pivot: usize,
        barred: Option<usize>,
        run: &mut Run,
    ) -> Place {
        let mut best = Place::NONE;
        let places = (0..=rest.len()).filter(|&position| barred != Some(position));
        let build = |position: usize, rows: &mut Vec<Job>| {
            rows.extend_from_slice(&rest[..position]);
            rows.push(job);
            rows.extend_from_slice(&rest[position..]);
        };
        let see = |position, makespan| {
            best.consider(position, makespan, pivot);
            false
        };
        self.price(places, build, see, run);
        best
    }
}

impl Evaluator for ParallelLine<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.makespan(sequence).into()
    }

    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        let len = rows.len() / out.len().max(1);
        for (index, out) in out.chunks_mut(BATCH).enumerate() {
            let rows = &rows[index * BATCH * len..][..out.len() * len];
            if !self.lanes.makespans(rows, out) {
                for (row, makespan) in out.iter_mut().enumerate() {
                    *makespan = self.value(&rows[row * len..][..len]);
                }
            }
        }
    }

    fn scale(&self) -> f64 {
        self.shop.mean_time()
    }

    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Place {
        self.best_place(sequence, job, pivot, None, run)
    }

    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Place],
        run: &mut Run,
    ) {
        out.fill(Place::NONE);
        for (&position, best) in from.iter().zip(out) {
            let mut rest = sequence.to_vec();
            let job = rest.remove(position);
            *best = self.best_place(&rest, job, pivot, Some(position), run);
            if run.is_over() {
                break;
            }
        }
    }

    fn next_reversal(
        &mut self,
        sequence: &[Job],
        value: Value,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Value)> {
        let len = sequence.len();
        let segments = (from.left..len).flat_map(|left| {
            let first = if left == from.left { from.right } else { left + 1 };
            (first..len).map(move |right| Segment { left, right })
        });
        let build = |segment: Segment, rows: &mut Vec<Job>| {
            let start = rows.len();
            rows.extend_from_slice(sequence);
            rows[start..][segment.left..=segment.right].reverse();
        };
        let mut found = None;
        let see = |segment, price| {
            found = (price < value).then_some((segment, price));
            found.is_some()
        };
        self.price(segments, build, see, run);
        found
    }
}
