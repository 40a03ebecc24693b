//! Pricing moves by building each and timing it in full, where no shortcut holds.

use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop};

use super::{BATCH, Evaluator, Place, Segment, move_each};

/// A way to time sequences, whole or partial.
pub(super) trait Timing: Send {
    fn value(&mut self, sequence: &[Job]) -> Value;

    /// Times up to [`BATCH`] sequences of equal length that lie end to end, if that is quicker
    /// than one by one.
    fn batch(&mut self, _rows: &[Job], _out: &mut [Value]) -> bool {
        false
    }
}

pub(super) struct Retimed<'a> {
    shop: &'a Shop,
    timing: Box<dyn Timing + 'a>,
    rows: Vec<Job>,
}

impl<'a> Retimed<'a> {
    pub fn new(shop: &'a Shop, timing: impl Timing + 'a) -> Self {
        Self { shop, timing: Box::new(timing), rows: Vec::new() }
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
        let mut values = [0; BATCH];
        loop {
            batch.clear();
            batch.extend(moves.by_ref().take(super::batch_size(self.shop)));
            rows.clear();
            batch.iter().for_each(|&change| build(change, &mut rows));
            self.values(&rows, &mut values[..batch.len()]);
            let done =
                batch.is_empty() || batch.iter().zip(values).any(|(&change, value)| see(change, value));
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
        let see = |position, value| {
            best.consider(position, value, pivot);
            false
        };
        self.price(places, build, see, run);
        best
    }
}

impl Evaluator for Retimed<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.timing.value(sequence)
    }

    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        let len = rows.len() / out.len().max(1);
        for (index, out) in out.chunks_mut(BATCH).enumerate() {
            let rows = &rows[index * BATCH * len..][..out.len() * len];
            if !self.timing.batch(rows, out) {
                for (row, value) in out.iter_mut().enumerate() {
                    *value = self.timing.value(&rows[row * len..][..len]);
                }
            }
        }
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
        move_each(sequence, from, out, run, |rest, job, left, run| {
            self.best_place(rest, job, pivot, Some(left), run)
        });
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
