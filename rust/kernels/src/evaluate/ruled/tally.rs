//! The aims' figures for a batch of sequences, one in each lane.

use flowshop_model::objective::{Aim, JobTerms, Measures, Value};
use flowshop_model::shop::Shop;

use super::lanes::{Lanes, Row, Timed, is_alike};
use crate::evaluate::BATCH;
use crate::simd::{Lane, vectorised};

/// The work of adding a row to the figures.
const TALLY_WORK: usize = 20;

/// [`Lanes`] of any width, so that what is built on them is compiled only once.
pub(super) trait TallyingLanes: Send {
    /// Puts the jobs of each row after the lanes' prefixes, and adds them to the tally. Returns the work.
    fn append(&mut self, rows: &[Row], tally: &mut Tally) -> usize;
    fn clear(&mut self);
    fn mark(&mut self);
    fn rewind(&mut self);
}

pub(super) fn tallying_lanes(shop: &Shop) -> Box<dyn TallyingLanes + '_> {
    let terms = shop.all_jobs().map(|job| match shop.route(job).next() {
        Some(_) => *shop.terms(job),
        None => JobTerms { weight: 0, ..JobTerms::PLAIN },
    });
    let terms = terms.collect();
    match shop.lane_bits() {
        16 => Box::new(OfWidth::<u16> { shop, lanes: Lanes::new(shop), terms }),
        32 => Box::new(OfWidth::<u32> { shop, lanes: Lanes::new(shop), terms }),
        _ => Box::new(OfWidth::<u64> { shop, lanes: Lanes::new(shop), terms }),
    }
}

struct OfWidth<'a, T> {
    shop: &'a Shop,
    lanes: Lanes<'a, T>,
    /// With no weight for a job that has no operations.
    terms: Vec<JobTerms>,
}

impl<T: Lane> TallyingLanes for OfWidth<'_, T> {
    fn append(&mut self, rows: &[Row], tally: &mut Tally) -> usize {
        let (timed, terms) = (self.lanes.append(rows), &self.terms);
        vectorised!(self.shop.kernel(), _simd => tally.add(self.shop.aims(), terms, rows, timed));
        rows.len() * (self.lanes.work() + TALLY_WORK) + 50
    }

    fn clear(&mut self) {
        self.lanes.clear();
    }

    fn mark(&mut self) {
        self.lanes.mark();
    }

    fn rewind(&mut self) {
        self.lanes.rewind();
    }
}

/// [`Measures`] for each lane.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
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

    #[inline]
    pub fn value(&self, shop: &Shop, lane: usize) -> Value {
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
