//! Evaluation and moves for callers outside the crate.

use std::time::Instant;

use flowshop_kernels::evaluate::{self, BATCH, Evaluator, Place, evaluator};
use flowshop_model::error::Error;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, SequenceCheck, Shop, Time};

use crate::outcome::{Observer, figure, is_makespan_first, observed_run};

/// The most work that timing an operation takes on a simple line.
const WORK_PER_OPERATION: usize = 20;

/// A place for a job, and the value with the job there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Insertion {
    pub position: usize,
    /// The first tier's sum, whichever aims that has.
    pub makespan: Time,
}

impl Insertion {
    fn at(shop: &Shop, place: Place) -> Self {
        Self { position: place.position, makespan: figure(shop, place.value) }
    }
}

/// Tables for timing many sequences of one shop on the vector path.
///
/// The sequences are not checked; [`SequenceCheck`] does that. A repeated job gives a
/// meaningless answer, and an unknown one may panic.
pub struct Timer<'a> {
    shop: &'a Shop,
    evaluator: Box<dyn Evaluator + 'a>,
}

impl<'a> Timer<'a> {
    pub fn new(shop: &'a crate::Shop) -> Self {
        let shop = &shop.0;
        Self { shop, evaluator: evaluator(shop) }
    }

    /// About how many operations of a simple line could be timed in place of one sequence of this shop.
    #[doc(hidden)]
    pub fn effort(&self) -> usize {
        let on_plant =
            if self.shop.is_plant() { evaluate::timing_work(self.shop) / WORK_PER_OPERATION } else { 0 };
        self.shop.times().len().max(on_plant)
    }

    /// As [`Self::values`], for the makespan and with no limits. Unless that is the first aim, a timer of
    /// [`Shop::for_makespan`](crate::Shop::for_makespan) is much faster.
    pub fn makespans(&mut self, rows: &[Job], out: &mut [Time]) {
        if is_makespan_first(self.shop) {
            return self.values(rows, out);
        }
        let len = rows.len() / out.len().max(1);
        for (index, makespan) in out.iter_mut().enumerate() {
            *makespan = evaluate::makespan(self.shop, &rows[index * len..][..len]);
        }
    }

    /// The first tier's sum for `out.len()` sequences of equal length that lie end to end in `rows`.
    pub fn values(&mut self, rows: &[Job], out: &mut [i64]) {
        let (len, mut values) = (rows.len() / out.len().max(1), [0; BATCH]);
        for (index, out) in out.chunks_mut(BATCH).enumerate() {
            self.evaluator.values(&rows[index * BATCH * len..][..out.len() * len], &mut values[..out.len()]);
            out.iter_mut().zip(values).for_each(|(out, value)| *out = figure(self.shop, value));
        }
    }

    /// The first best place for a job that is not in the partial `sequence`.
    pub fn best_insertion(&mut self, sequence: &[Job], job: Job) -> Insertion {
        Insertion::at(self.shop, self.evaluator.best_insertion(sequence, job, 0, &mut Run::unlimited()))
    }

    /// For each job of the sequence, the first best other place. Empty for fewer than two jobs.
    pub fn best_moves(&mut self, sequence: &[Job]) -> Vec<Insertion> {
        let from: Vec<usize> = (0..sequence.len()).filter(|_| sequence.len() > 1).collect();
        let mut moves = vec![Place::NONE; from.len()];
        let mut run = Run::unlimited();
        for (from, out) in from.chunks(BATCH).zip(moves.chunks_mut(BATCH)) {
            self.evaluator.best_moves(sequence, from, 0, out, &mut run);
        }
        moves.into_iter().map(|place| Insertion::at(self.shop, place)).collect()
    }
}

/// One pass of 2-opt over a sequence: every segment is reversed once, and kept so if that is
/// strictly better. Returns the first tier's sum. The observer can end the pass early.
pub fn two_opt(shop: &crate::Shop, sequence: &mut [Job], observer: Option<Observer>) -> Result<Time, Error> {
    let shop = &shop.0;
    let value = evaluate::value(shop, &SequenceCheck::new(shop.jobs()).complete(sequence)?);
    let mut run = observed_run(shop, Instant::now(), None, observer);
    Ok(figure(shop, flowshop_search::improve::two_opt(evaluator(shop).as_mut(), sequence, value, &mut run)))
}

/// The first best place for a job that is not in the partial `sequence`. If the observer ends the
/// search early, it is the best of the places tried.
pub fn best_insertion(
    shop: &crate::Shop,
    sequence: &[i64],
    job: i64,
    observer: Option<Observer>,
) -> Result<Insertion, Error> {
    let shop = &shop.0;
    SequenceCheck::new(shop.jobs()).distinct(&[sequence, &[job]].concat())?;
    let sequence: Vec<Job> = sequence.iter().map(|&job| job as Job).collect();
    let mut run = observed_run(shop, Instant::now(), None, observer);
    Ok(Insertion::at(shop, evaluator(shop).best_insertion(&sequence, job as Job, 0, &mut run)))
}
