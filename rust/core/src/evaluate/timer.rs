//! Evaluation for callers outside the crate.

use super::parallel::dispatch;
use super::{Evaluator, Insertion, append, evaluator};
use crate::run::Run;
use crate::{Error, Job, Schedule, SequenceCheck, Shop, Time};

impl Shop {
    /// The makespan of a sequence that lists every job once.
    pub fn makespan<T: Copy + Into<i64>>(&self, sequence: &[T]) -> Result<Time, Error> {
        Ok(super::makespan(self, &SequenceCheck::new(self.jobs()).complete(sequence)?))
    }

    /// The schedule of a sequence that lists every job once.
    pub fn schedule<T: Copy + Into<i64>>(&self, sequence: &[T]) -> Result<Schedule, Error> {
        Ok(self.schedule_of(&SequenceCheck::new(self.jobs()).complete(sequence)?))
    }

    pub(crate) fn schedule_of(&self, sequence: &[Job]) -> Schedule {
        let mut schedule = Schedule::empty(self);
        let mut record = |job: Job, station: usize, machine: usize, start: Time| {
            let cell = job as usize * self.stations() + station;
            schedule.starts[cell] = start;
            schedule.machines[cell] = machine as i64;
        };
        if self.is_parallel() {
            dispatch(self, sequence, record);
        } else {
            let mut heads = vec![0; self.stations()];
            for &job in sequence {
                append(&mut heads, self.row(job));
                self.route(job).for_each(|(station, time)| record(job, station, 0, heads[station] - time));
            }
        }
        schedule
    }
}

/// Tables for timing many sequences of one shop on the vector path.
///
/// The sequences are not checked; [`SequenceCheck`] does that. A repeated job gives a
/// meaningless answer, and an unknown one may panic.
pub struct Timer<'a>(Box<dyn Evaluator + 'a>);

impl<'a> Timer<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self(evaluator(shop))
    }

    /// Times `out.len()` sequences of equal length that lie end to end in `rows`.
    pub fn makespans(&mut self, rows: &[Job], out: &mut [Time]) {
        self.0.makespans(rows, out);
    }

    /// The first best place for a job that is not in the partial `sequence`.
    pub fn best_insertion(&mut self, sequence: &[Job], job: Job) -> Insertion {
        self.0.best_insertion(sequence, job, 0, &mut Run::unlimited())
    }

    /// For each job of the sequence, the first best other place. Empty for fewer than two jobs.
    pub fn best_moves(&mut self, sequence: &[Job]) -> Vec<Insertion> {
        let from: Vec<usize> = (0..sequence.len()).filter(|_| sequence.len() > 1).collect();
        let mut moves = vec![Insertion::NONE; from.len()];
        let mut run = Run::unlimited();
        for (from, out) in from.chunks(super::BATCH).zip(moves.chunks_mut(super::BATCH)) {
            self.0.best_moves(sequence, from, 0, out, &mut run);
        }
        moves
    }
}
