//! A plant seen from afar, as a line of single machines that never stop.
//!
//! Each station becomes one machine that is as fast as all of its own together, and the rest of an
//! operation's time becomes a wait. The vector kernels search such a line many times faster than the
//! plant itself can be searched, and its best order is a good start there. It gives no bound.

use flowshop_model::objective::JobTerms;
use flowshop_model::shop::{Conditions, Job, Machine, SKIP, Shop, StationRules, Time};

/// Times are made finer until a pooled operation takes about this many ticks.
const FINE_TIME: f64 = 20.0;
/// The most machines of a station whose times are averaged.
const SAMPLED_MACHINES: usize = 8;

/// The pooled line, with the plant's leading aim. Its times are working times of `calendar`'s machine.
/// There is none if its figures could overflow.
pub(super) fn pooled(shop: &Shop, calendar: &Machine) -> Option<Shop> {
    let (plant, most_machines) = (shop.plant(), shop.machines().iter().copied().max()? as f64);
    let fineness = (FINE_TIME * most_machines / shop.mean_time().max(1.0)).ceil().min(most_machines);
    let (mut times, mut conditions) = (shop.times().to_vec(), Conditions::default());
    for (station, rules) in shop.rules().iter().enumerate() {
        let machines = &plant.machines[plant.machines_at(station)];
        let share = fineness / machines.len() as f64;
        let pool = |time: Time| (time as f64 * share).round() as Time;
        let mut pooled = StationRules {
            changeovers: machines[0].changeovers.as_ref().map(|changeovers| changeovers.map(pool)),
            setups: machines[0].setups.iter().map(|&time| pool(time)).collect(),
            ..StationRules::default()
        };
        for job in shop.all_jobs() {
            let cell = &mut times[job as usize * shop.stations() + station];
            let time = if *cell == SKIP { 0 } else { typical_time(machines, job, *cell) };
            pooled.min_wait.push(((time + rules.least_wait(job)) as f64 * fineness) as Time - pool(time));
            *cell = if *cell == SKIP { SKIP } else { pool(time) };
        }
        conditions.stations.push(pooled);
    }
    let mut calendar = calendar.calendar.reader();
    let mut worked =
        |moment: Time| ((calendar.worked(moment.max(0)) + moment.min(0)) as f64 * fineness) as Time;
    for terms in shop.all_jobs().map(|job| shop.terms(job)) {
        let due = (terms.due < JobTerms::NEVER).then(|| worked(terms.due));
        conditions.jobs.push(JobTerms::new(worked(terms.release), due, terms.weight));
    }
    conditions.aims = vec![shop.leading_aim(0)];
    let line = Shop::new(times, vec![1; shop.stations()]).ok()?.with_kernel(shop.kernel(), 16);
    line.with_conditions(conditions).ok()
}

/// Halfway between a job's least time at a station and its mean time there.
fn typical_time(machines: &[Machine], job: Job, least: Time) -> Time {
    let able = machines.iter().take(SAMPLED_MACHINES).filter(|machine| machine.can_run(job));
    let (sum, count) = able.fold((0, 0), |(sum, count), machine| (sum + machine.time(job), count + 1));
    if count == 0 { least } else { (least + sum / count) / 2 }
}
