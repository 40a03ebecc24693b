//! Values and the prices of moves for any aims, with a candidate in each lane. Candidates share
//! the timing of their prefix, and are given up once all of them are too dear.

use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop};

use super::Front;
use super::lanes::Row;
use super::tally::{Tally, TallyingLanes, tallying_lanes};
use crate::evaluate::{BATCH, Evaluator, Place, Segment, move_each};

/// Rows timed between two looks at the values and the clock.
const STRIDE: usize = 16;

pub(super) struct AnyAim<'a> {
    shop: &'a Shop,
    front: Front,
    lanes: Box<dyn TallyingLanes + 'a>,
    tally: Tally,
    /// The tally of the prefix that the lanes have marked.
    marked: Tally,
}

impl<'a> AnyAim<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (tally, front) = (Tally::default(), Front::new(shop));
        Self { shop, front, lanes: tallying_lanes(shop), tally, marked: tally }
    }

    /// Appends the rows for these positions, at most [`STRIDE`], and returns the work.
    fn append(&mut self, positions: std::ops::Range<usize>, row: &impl Fn(usize) -> Row) -> usize {
        let mut rows = [[0; BATCH]; STRIDE];
        let rows = &mut rows[..positions.len()];
        rows.iter_mut().zip(positions).for_each(|(out, position)| *out = row(position));
        self.lanes.append(rows, &mut self.tally)
    }

    fn clear_prefix(&mut self) {
        self.lanes.clear();
        self.lanes.mark();
        self.marked = Tally::default();
    }

    fn rewind(&mut self) {
        self.lanes.rewind();
        self.tally = self.marked;
    }

    fn extend_prefix(&mut self, jobs: &[Job], run: &mut Run) {
        self.rewind();
        for jobs in jobs.chunks(STRIDE) {
            run.spend(self.append(0..jobs.len(), &|position| [jobs[position]; BATCH]));
        }
        self.lanes.mark();
        self.marked = self.tally;
    }

    /// The values with these rows after the prefix, unless all are above `limit` or the run ends.
    /// No row lowers a value. Without a limit, the run is not heeded, so that there is an answer.
    fn price(
        &mut self,
        positions: std::ops::Range<usize>,
        row: impl Fn(usize) -> Row,
        limit: Value,
        run: &mut Run,
    ) -> Option<[Value; BATCH]> {
        self.rewind();
        for start in positions.clone().step_by(STRIDE) {
            let over = run.spend(self.append(start..positions.end.min(start + STRIDE), &row));
            if (over && limit < Value::MAX)
                || (0..BATCH).all(|lane| self.tally.value(self.shop, lane) > limit)
            {
                return None;
            }
        }
        Some(std::array::from_fn(|lane| self.tally.value(self.shop, lane)))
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
        self.clear_prefix();
        for first in (0..=rest.len()).step_by(BATCH) {
            let last = rest.len().min(first + BATCH - 1);
            let row = |position: usize| {
                if position > last {
                    return [rest[position - 1]; BATCH];
                }
                // The lanes before this one have had the job. Spare lanes repeat the last.
                let lane = position - first;
                let mut row = [if position < last { rest[position] } else { job }; BATCH];
                row[lane] = job;
                row[..lane].iter_mut().for_each(|earlier| *earlier = rest[position - 1]);
                row
            };
            if let Some(values) = self.price(first..rest.len() + 1, row, best.value, run) {
                let places = (first..=last).zip(values).filter(|&(position, _)| barred != Some(position));
                places.for_each(|(position, value)| best.consider(position, value, pivot));
            }
            if run.is_over() || last == rest.len() {
                break;
            }
            self.extend_prefix(&rest[first..=last], run);
        }
        best
    }
}

impl Evaluator for AnyAim<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.front.clear();
        sequence.iter().for_each(|&job| _ = self.front.append(self.shop, job));
        self.front.value(self.shop)
    }

    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        let len = rows.len() / out.len().max(1);
        for (index, out) in out.chunks_mut(BATCH).enumerate() {
            let sequences: [&[Job]; BATCH] =
                std::array::from_fn(|lane| &rows[(index * BATCH + lane.min(out.len() - 1)) * len..][..len]);
            self.lanes.clear();
            self.tally = Tally::default();
            for start in (0..len).step_by(STRIDE) {
                let row = |position: usize| std::array::from_fn(|lane| sequences[lane][position]);
                self.append(start..len.min(start + STRIDE), &row);
            }
            out.iter_mut().enumerate().for_each(|(lane, value)| *value = self.tally.value(self.shop, lane));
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
        self.clear_prefix();
        self.extend_prefix(&sequence[..from.left.min(len)], run);
        for left in from.left..len {
            for first in (if left == from.left { from.right } else { left + 1 }..len).step_by(BATCH) {
                let right = |lane: usize| (first + lane).min(len - 1);
                let row = |position: usize| {
                    std::array::from_fn(|lane| {
                        sequence
                            [if position > right(lane) { position } else { left + right(lane) - position }]
                    })
                };
                let prices = self.price(left..len, row, value - 1, run).unwrap_or([value; BATCH]);
                if let Some(lane) = prices.iter().position(|&price| price < value) {
                    return Some((Segment { left, right: right(lane) }, prices[lane]));
                }
                if run.is_over() {
                    return None;
                }
            }
            self.extend_prefix(&sequence[left..=left], run);
        }
        None
    }
}
