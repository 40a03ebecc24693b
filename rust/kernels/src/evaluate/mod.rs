//! From a sequence to its value, with a folder for each kind of line. Searches on sequences see
//! only [`Evaluator`], so a new way to time a sequence is a change to this module alone.

mod parallel;
mod plant;
mod retimed;
pub mod ruled;
mod single;
pub mod tour;

pub use single::{append, prepend};

use flowshop_model::error::Error;
use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::run::{Run, Solution};
use flowshop_model::shop::{INFEASIBLE, Job, Schedule, Shop, Time};
use flowshop_timer::sequence::{self, Decoder};

use retimed::Retimed;

/// The number of sequences or moves that an evaluator is best asked about at once. It is the same
/// for every kernel, which keeps a search independent of the vector width.
pub const BATCH: usize = 16;

/// A place for a job, and the value with the job there.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Place {
    pub position: usize,
    pub value: Value,
}

impl Place {
    pub const NONE: Self = Self { position: 0, value: Value::MAX };

    /// Fed the places from left to right, this keeps the last best one before `pivot`, or failing
    /// that the first best one.
    #[inline]
    fn consider(&mut self, position: usize, value: Value, pivot: usize) {
        if value < self.value || (value == self.value && position < pivot) {
            *self = Self { position, value };
        }
    }
}

/// The segment `left..=right` of a sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Segment {
    pub left: usize,
    pub right: usize,
}

/// Times sequences, whole or partial, and prices moves. Methods that take the run report their
/// work to it, and may cut the answer short once it is over. The work is the same on every kernel,
/// except for reversals, so no search may share out its effort by theirs.
pub trait Evaluator: Send {
    fn value(&mut self, sequence: &[Job]) -> Value;

    /// Times `out.len()` sequences of equal length that lie end to end.
    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        let len = rows.len() / out.len().max(1);
        for (index, value) in out.iter_mut().enumerate() {
            *value = self.value(&rows[index * len..][..len]);
        }
    }

    /// The best place for a job that is not in the sequence; see [`Place::consider`] for ties.
    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Place;

    /// For each position in `from`, the best *other* position for the job that stands there. The
    /// sequence has at least two jobs.
    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Place],
        run: &mut Run,
    );

    /// The first segment, counting by left then right end from `from`, whose reversal gives less
    /// than `value`; and what it gives.
    fn next_reversal(
        &mut self,
        sequence: &[Job],
        value: Value,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Value)>;
}

/// [`Evaluator::best_moves`], one job at a time. `best_place` is given the sequence without the job,
/// the job, and the position that it has left.
#[inline]
fn move_each(
    sequence: &[Job],
    from: &[usize],
    out: &mut [Place],
    run: &mut Run,
    mut best_place: impl FnMut(&[Job], Job, usize, &mut Run) -> Place,
) {
    out.fill(Place::NONE);
    for (&position, best) in from.iter().zip(out) {
        let mut rest = sequence.to_vec();
        let job = rest.remove(position);
        *best = best_place(&rest, job, position, run);
        if run.is_over() {
            break;
        }
    }
}

/// The fastest evaluator for the shop's shape and kernel.
pub fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    match shop {
        _ if shop.is_plant() => Box::new(Retimed::new(shop, Decoder::new(shop))),
        _ if !shop.is_plain() => ruled::evaluator(shop),
        _ if shop.is_parallel() => Box::new(Retimed::new(shop, parallel::ParallelLine::new(shop))),
        _ => single::evaluator(shop),
    }
}

/// The value of one sequence, with nothing set up beforehand.
pub fn value(shop: &Shop, sequence: &[Job]) -> Value {
    if shop.is_plain() {
        makespan(shop, sequence).into()
    } else {
        shop.objective().value(&measures(shop, sequence))
    }
}

/// The measures of a sequence on a shop that is not plain.
fn measures(shop: &Shop, sequence: &[Job]) -> Measures {
    if shop.is_plant() {
        sequence::measures(shop, sequence)
    } else {
        ruled::Front::after(shop, sequence).measures
    }
}

/// The makespan whatever the aims and their limits, or [`INFEASIBLE`].
pub fn makespan(shop: &Shop, sequence: &[Job]) -> Time {
    if !shop.is_plain() {
        let measures = measures(shop, sequence);
        if measures.breaches == 0 { measures[Aim::Makespan] } else { INFEASIBLE }
    } else if shop.is_parallel() {
        parallel::ParallelLine::new(shop).makespan(sequence)
    } else {
        single::makespan(shop, sequence)
    }
}

/// Every operation of a sequence, as early as it can be. Limits on aims play no part.
pub fn schedule(shop: &Shop, sequence: &[Job]) -> Result<Schedule, Error> {
    let (schedule, fault) = schedule_with_fault(shop, sequence);
    fault.map_or(Ok(schedule), Err)
}

/// The same even if the sequence breaks a station's rule, and the first such rule.
pub fn schedule_with_fault(shop: &Shop, sequence: &[Job]) -> (Schedule, Option<Error>) {
    if shop.is_plant() {
        return sequence::schedule(shop, sequence);
    }
    let (mut schedule, mut fault) = (Schedule::empty(shop), None);
    let mut record = |job: Job, station: usize, machine: usize, start: Time| {
        let cell = job as usize * shop.stations() + station;
        schedule.starts[cell] = start;
        schedule.machines[cell] = machine as i64;
    };
    if !shop.is_plain() {
        let mut front = ruled::Front::new(shop);
        for &job in sequence {
            if let Some(station) = front.append(shop, job).breach {
                fault.get_or_insert(Error::NoPlan { job, station, rule: "max_wait" });
            }
            shop.route(job).for_each(|(station, _)| record(job, station, 0, front.start(station)));
        }
    } else if shop.is_parallel() {
        parallel::dispatch(shop, sequence, record);
    } else {
        let mut heads = vec![0; shop.stations()];
        for &job in sequence {
            append(&mut heads, shop.row(job));
            shop.route(job).for_each(|(station, time)| record(job, station, 0, heads[station] - time));
        }
    }
    (schedule, fault)
}

/// The schedule of a plan for a plain shop: its own, or else that of its sequence.
pub fn plain_schedule(shop: &Shop, plan: &Solution) -> Schedule {
    let timed = || schedule(shop, &plan.sequence).expect("a plain line has no rule to break");
    plan.schedule.clone().unwrap_or_else(timed)
}

/// The work of timing one whole sequence as part of a batch.
pub fn timing_work(shop: &Shop) -> usize {
    let operations = shop.times().len();
    match shop {
        _ if shop.is_plant() => sequence::timing_work(shop),
        _ if !shop.is_plain() => ruled::timing_work(shop),
        _ if shop.is_parallel() && !parallel::suits_lanes(shop) => 8 * operations,
        _ if shop.is_parallel() && shop.has_skips() => 1 + 4 * operations / 3,
        _ => 1 + 2 * operations / 3,
    }
}

/// How many whole sequences can be timed together without keeping the clock waiting.
pub fn batch_size(shop: &Shop) -> usize {
    (4_000_000 / timing_work(shop)).clamp(1, BATCH)
}
