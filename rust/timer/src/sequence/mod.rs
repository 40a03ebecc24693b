//! Sequences on a plant: unlike machines, calendars, a past, or parallel machines under any aim or rule.

mod dispatch;
mod placer;
pub mod route;

pub use placer::Placer;

use flowshop_model::error::Error;
use flowshop_model::objective::{Measures, Value};
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, LineState, SKIP, Schedule, Shop, knows_rules};

use route::Visit;

// The placer, the dispatcher and `lists` must all time each rule.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

/// The states kept of the last sequence, for the next one to share.
const MOST_SNAPSHOTS: usize = 64;

/// Whether a sequence is dispatched station by station, as on a plain line of parallel machines.
fn is_dispatched(shop: &Shop) -> bool {
    shop.is_parallel() && !shop.looks_ahead() && shop.past().is_none()
}

/// Times a sequence. Returns its measures and the first rule that it breaks.
fn decode(shop: &Shop, sequence: &[Job], mut record: impl FnMut(Job, &Visit)) -> (Measures, Option<Error>) {
    let mut placer = Placer::new(shop);
    let mut fault = shop.past().and_then(|past| past.breach.clone());
    if is_dispatched(shop) {
        fault = dispatch::dispatch(shop, &mut placer, sequence, record);
    } else {
        for &job in sequence {
            let breach = placer.append(job);
            fault = fault.or(breach.map(|breach| breach.of(job)));
            placer.visits.iter().for_each(|visit| record(job, visit));
        }
    }
    (placer.state.measures, fault)
}

#[inline]
pub fn measures(shop: &Shop, sequence: &[Job]) -> Measures {
    decode(shop, sequence, |_, _| {}).0
}

#[inline]
pub fn value(shop: &Shop, sequence: &[Job]) -> Value {
    shop.objective().value(&measures(shop, sequence))
}

/// Times a sequence and offers it to the run.
#[inline]
pub fn offer(shop: &Shop, sequence: &[Job], run: &mut Run) {
    run.offer(sequence, value(shop, sequence));
}

/// A sequence's schedule, and the first rule that it breaks.
pub fn schedule(shop: &Shop, sequence: &[Job]) -> (Schedule, Option<Error>) {
    let mut schedule = shop.past().map_or_else(|| Schedule::empty(shop), |past| past.schedule.clone());
    let (_, fault) = decode(shop, sequence, |job, visit| schedule.set(shop, job, visit.machine, visit.start));
    (schedule, fault)
}

/// The turns of the committed jobs, all below the number of jobs.
pub fn past_turns(shop: &Shop) -> Vec<i64> {
    shop.past().map_or_else(|| vec![SKIP; shop.times().len()], |past| past.turns.clone())
}

/// The turns of a sequence's schedule, as in `Outcome::turns`.
pub fn turns(shop: &Shop, sequence: &[Job]) -> Vec<i64> {
    let mut turns = past_turns(shop);
    let mut turn = shop.jobs() as i64;
    decode(shop, sequence, |job, visit| {
        turns[job as usize * shop.stations() + visit.station] = turn;
        turn += 1;
    });
    turns
}

/// Refuses a plant on which some job breaks a rule even alone and with no changeover.
pub fn refuse_hopeless_jobs(shop: &Shop) -> Result<(), Error> {
    if !shop.is_plant() || shop.plant().machines.iter().any(|machine| !machine.first_changeovers.is_empty()) {
        return Ok(());
    }
    let (mut placer, empty) = (Placer::new(shop), shop.plant().empty());
    for job in shop.all_jobs() {
        placer.state.copy_from(&empty);
        placer.append(job).map_or(Ok(()), |breach| Err(breach.of(job)))?;
    }
    Ok(())
}

#[inline]
pub fn timing_work(shop: &Shop) -> usize {
    let each_job =
        15 * shop.plant().machines.len() + if shop.looks_ahead() { 50 } else { 20 } * shop.stations();
    100 + shop.jobs() * each_job
}

/// Times sequences, and does not time again the start that one shares with the one before.
pub struct PlantLine<'a> {
    shop: &'a Shop,
    placer: Placer<'a>,
    last: Vec<Job>,
    /// The state after every `stride` jobs of `last`, from none on.
    snapshots: Vec<LineState>,
    stride: usize,
}

impl<'a> PlantLine<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (placer, stride) = (Placer::new(shop), shop.jobs().div_ceil(MOST_SNAPSHOTS).max(3));
        let snapshots = vec![placer.state.clone(); 1 + shop.jobs() / stride];
        Self { shop, placer, last: Vec::new(), snapshots, stride }
    }

    pub fn value(&mut self, sequence: &[Job]) -> Value {
        if is_dispatched(self.shop) {
            self.placer.state.copy_from(&self.snapshots[0]);
            dispatch::dispatch(self.shop, &mut self.placer, sequence, |_, _| {});
        } else {
            let shared = self.last.iter().zip(sequence).take_while(|(one, other)| one == other).count();
            let first = shared / self.stride;
            self.placer.state.copy_from(&self.snapshots[first]);
            for (index, jobs) in sequence.chunks(self.stride).enumerate().skip(first) {
                jobs.iter().for_each(|&job| _ = self.placer.append(job));
                if jobs.len() == self.stride {
                    self.snapshots[index + 1].copy_from(&self.placer.state);
                }
            }
            sequence.clone_into(&mut self.last);
        }
        self.shop.objective().value(&self.placer.state.measures)
    }
}

#[cfg(test)]
mod tests {
    use flowshop_model::shop::Conditions;

    use super::*;

    #[test]
    fn a_last_moment_holds_on_machines_that_state_nothing() {
        let line = Shop::new(vec![1, 4, 3, 2], vec![1, 1]).unwrap();
        let shop = line.with_conditions(Conditions { until: Some(8), ..Conditions::default() }).unwrap();
        assert_eq!(value(&shop, &[0, 1]), 7);
        assert_eq!(measures(&shop, &[1, 0]).breaches, 1);
    }
}
