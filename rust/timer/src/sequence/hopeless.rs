//! Jobs that no plan can place.

use flowshop_model::error::Error;
use flowshop_model::run::Run;
use flowshop_model::shop::{Plant, Shop, Time};

use super::Decoder;
use super::routes::MOST_CHOICES;

/// The work that is done even with no time at all, so that a small shop always gets the same answer.
const LEAST_WORK: usize = 5_000_000;

/// Refuses a plant on which some job breaks a rule even alone and with no changeover, whichever
/// machines it takes. Once the run is over, the jobs that are left are taken on trust.
pub fn refuse_hopeless_jobs(shop: &Shop, run: &mut Run) -> Result<(), Error> {
    let plant = shop.is_plant().then(|| shop.plant());
    let may_break = |plant: &&Plant| plant.until < Time::MAX || shop.has_longest_waits();
    let Some(plant) = plant.filter(may_break) else { return Ok(()) };
    // A job may do better after another than first, and after a past none is alone in a buffer.
    let shares_buffers = plant.past.is_some() && shop.rules().iter().any(|rules| rules.buffer.is_some());
    if shares_buffers || plant.machines.iter().any(|machine| !machine.first_changeovers.is_empty()) {
        return Ok(());
    }
    let (mut decoder, mut done) = (Decoder::new(shop), 0);
    decoder.timeline.truncate(0);
    for job in shop.all_jobs() {
        decoder.keep(0);
        let has_operations = decoder.append(job).is_some();
        if has_operations && decoder.timeline.timed().iter().any(|timed| timed.violation > 0) {
            let able = |(station, _)| {
                plant.machines[plant.machines_at(station)].iter().filter(|one| one.can_run(job)).count()
            };
            let routes = shop.route(job).map(able).fold(1, usize::saturating_mul);
            // Only a search that tried every route to the end of the calendars is a proof. Without
            // longest waits, the machines that end each operation soonest are the best.
            if !shop.has_longest_waits() || routes <= MOST_CHOICES && decoder.budget.holds > 0 {
                return decoder.timeline.fault().map_or(Ok(()), Err);
            }
            // The proof would most likely fail for the other jobs too, at the same high cost.
            break;
        }
        let work = decoder.take_work();
        done += work;
        if run.spend(work) && done > LEAST_WORK {
            break;
        }
    }
    Ok(())
}
