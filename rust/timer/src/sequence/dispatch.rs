//! First come, first served at each station, for parallel machines that hold no job back.

use flowshop_model::error::Error;
use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::Placer;
use super::route::{Visit, beyond_calendars};

/// Each station takes its jobs in order of arrival, ties by place in the sequence, on the machine
/// that ends them soonest. A job that has not started arrives no earlier than those before it in
/// the sequence that have the same first station, so that the sequence decides there.
pub(super) fn dispatch(
    shop: &Shop,
    placer: &mut Placer,
    sequence: &[Job],
    mut record: impl FnMut(Job, &Visit),
) -> Option<Error> {
    // By place in the sequence: the job's arrival at its next station, and its end so far.
    let mut jobs: Vec<(Time, Option<Time>)> =
        sequence.iter().map(|&job| (shop.terms(job).release, None)).collect();
    let (mut queue, mut fault) = (Vec::with_capacity(sequence.len()), None);
    for (station, rules) in shop.rules().iter().enumerate() {
        let mut last_entry = 0;
        queue.clear();
        for (place, &(arrival, end)) in jobs.iter().enumerate() {
            if shop.row(sequence[place])[station] != SKIP {
                last_entry = last_entry.max(if end.is_none() { arrival } else { 0 });
                queue.push((if end.is_none() { last_entry } else { arrival }, place));
            }
        }
        queue.sort();
        for &(_, place) in &queue {
            let job = sequence[place];
            let visit = placer.soonest(station, job, jobs[place].0);
            placer.occupy(visit.machine, job, visit.end);
            jobs[place] = (visit.end + rules.least_wait(job), Some(visit.end));
            if fault.is_none() {
                fault = beyond_calendars(shop, &[visit]).map(|breach| breach.of(job));
            }
            record(job, &visit);
        }
    }
    for (&job, end) in sequence.iter().zip(jobs).filter_map(|(job, (_, end))| Some((job, end?))) {
        placer.state.measures.add_job(shop.terms(job), end);
        placer.state.measures.breaches += i64::from(end > shop.plant().until);
    }
    fault
}
