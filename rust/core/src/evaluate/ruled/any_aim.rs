//! Values and the prices of moves for any aims, with a candidate in each lane. Candidates share
//! the timing of their prefix, and are given up once all of them are too dear.

use super::Front;
use super::lanes::{Lanes, Row, Timed, is_alike};
use crate::evaluate::{BATCH, Evaluator, Place, Segment};
use crate::objective::{Aim, JobTerms, Measures, Value};
use crate::run::Run;
use crate::shop::{Job, Shop};
use crate::simd::{Lane, vectorised};

/// Rows timed between two looks at the values and the clock.
const STRIDE: usize = 16;
/// The work of adding a row to the figures.
const TALLY_WORK: usize = 20;

/// [`Measures`] for each lane.
#[derive(Clone, Copy, Default)]
struct Tally {
    figures: [[i64; BATCH]; Aim::COUNT],
    breaches: [i64; BATCH],
}

impl Tally {
    #[inline(always)]
    fn add<T: Lane>(&mut self, aims: &[Aim], terms: &[JobTerms], rows: &[Row], timed: &[Timed<T>]) {
        for (row, timed) in rows.iter().zip(timed) {
            // Each call is compiled on its own, so the commonest needs no products and no look-ups.
            match terms[row[0] as usize] {
                _ if !is_alike(row) => self.add_row(aims, timed, |lane| terms[row[lane] as usize]),
                shared @ JobTerms { weight: 1, .. } => {
                    self.add_row(aims, timed, |_| JobTerms { weight: 1, ..shared })
                }
                shared => self.add_row(aims, timed, |_| shared),
            }
        }
    }

    #[inline(always)]
    fn add_row<T: Lane>(&mut self, aims: &[Aim], timed: &Timed<T>, terms: impl Fn(usize) -> JobTerms) {
        let end = |lane: usize| timed.end.0[lane].time();
        let weighted = |lane: usize, time: i64| time.wrapping_mul(terms(lane).weight);
        let tardiness = |lane: usize| weighted(lane, (end(lane) - terms(lane).due).max(0));
        for &aim in aims {
            let figures = &mut self.figures[aim as usize];
            match aim {
                Aim::Makespan => raise(figures, end),
                Aim::FlowTime => add(figures, |lane| weighted(lane, end(lane) - terms(lane).release)),
                Aim::Tardiness => add(figures, tardiness),
                Aim::MaxTardiness => raise(figures, tardiness),
                Aim::LateJobs => add(figures, |lane| weighted(lane, (end(lane) > terms(lane).due).into())),
                Aim::Changeover => add(figures, |lane| timed.preparation.0[lane].time()),
            }
        }
        add(&mut self.breaches, |lane| timed.breach.0[lane].time());
    }

    fn value(&self, shop: &Shop, lane: usize) -> Value {
        let mut measures = Measures::default();
        shop.aims().iter().for_each(|&aim| measures[aim] = self.figures[aim as usize][lane]);
        measures.breaches = self.breaches[lane];
        shop.objective().value(&measures)
    }
}

#[inline(always)]
fn add(figures: &mut [i64; BATCH], amount: impl Fn(usize) -> i64) {
    for (lane, figure) in figures.iter_mut().enumerate() {
        *figure = figure.wrapping_add(amount(lane));
    }
}

#[inline(always)]
fn raise(figures: &mut [i64; BATCH], least: impl Fn(usize) -> i64) {
    for (lane, figure) in figures.iter_mut().enumerate() {
        *figure = least(lane).max(*figure);
    }
}

pub(super) struct AnyAim<'a, T> {
    shop: &'a Shop,
    front: Front,
    lanes: Lanes<'a, T>,
    /// With no weight for a job that has no operations.
    terms: Vec<JobTerms>,
    tally: Tally,
    /// The tally of the prefix that the lanes have marked.
    marked: Tally,
}

impl<'a, T: Lane> AnyAim<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        let terms = shop.all_jobs().map(|job| match shop.route(job).next() {
            Some(_) => *shop.terms(job),
            None => JobTerms { weight: 0, ..JobTerms::PLAIN },
        });
        let (tally, front) = (Tally::default(), Front::new(shop));
        Self { shop, front, lanes: Lanes::new(shop), terms: terms.collect(), tally, marked: tally }
    }

    /// Appends the rows for these positions, at most [`STRIDE`], and returns the work.
    fn append(&mut self, positions: std::ops::Range<usize>, row: &impl Fn(usize) -> Row) -> usize {
        let mut rows = [[0; BATCH]; STRIDE];
        let rows = &mut rows[..positions.len()];
        rows.iter_mut().zip(positions).for_each(|(out, position)| *out = row(position));
        self.append_rows(rows);
        rows.len() * (self.lanes.work() + TALLY_WORK) + 50
    }

    fn append_rows(&mut self, rows: &[Row]) {
        let (timed, tally, terms) = (self.lanes.append(rows), &mut self.tally, &self.terms);
        vectorised!(self.shop.kernel(), _simd => tally.add(self.shop.aims(), terms, rows, timed));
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

impl<T: Lane> Evaluator for AnyAim<'_, T> {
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
