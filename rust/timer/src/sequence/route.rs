//! One job's operations on machines that are already chosen, as early as the rules allow.

use flowshop_model::error::Error;
use flowshop_model::shop::{Clock, Job, Shop, StationRules, Time};

/// An operation on its machine.
#[derive(Debug, Clone, Copy, Default)]
pub struct Visit {
    pub station: usize,
    /// Its number in the plant.
    pub machine: usize,
    /// When the machine is free, and the preparation that is left to do then.
    pub free: Time,
    pub to_do: Time,
    pub time: Time,
    /// Timing only ever moves these later.
    pub start: Time,
    pub end: Time,
    /// It has begun, so its times are given.
    pub begun: bool,
}

/// A rule that a job cannot keep.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Breach {
    pub station: usize,
    rule: &'static str,
}

impl Breach {
    pub fn of(self, job: Job) -> Error {
        Error::NoPlan { job, station: self.station, rule: self.rule }
    }
}

/// Times the visits from this one on, heeding all but the longest waits.
pub fn go_forward(shop: &Shop, clocks: &mut [Clock], job: Job, visits: &mut [Visit], first: usize) {
    let onward = |visit: &Visit| visit.end + shop.rules()[visit.station].least_wait(job);
    let mut arrival = if first == 0 { shop.terms(job).release } else { onward(&visits[first - 1]) };
    for visit in &mut visits[first..] {
        if !visit.begun {
            let clock = &mut clocks[visit.machine];
            (visit.start, visit.end) = clock.run(visit.free, visit.to_do, arrival, visit.start, visit.time);
        }
        arrival = onward(visit);
    }
}

/// Delays visits that have been timed forward until no wait is too long. A wait that no delay can
/// mend is a breach, and so is an end beyond the calendars.
pub fn hold_back(shop: &Shop, clocks: &mut [Clock], job: Job, visits: &mut [Visit]) -> Option<Breach> {
    let mut last_held = None;
    loop {
        if let Some(breach) = beyond_calendars(shop, visits) {
            return Some(last_held.unwrap_or(breach));
        }
        let (mut breach, mut first) = (None, None);
        for index in (1..visits.len()).rev() {
            let (next, visit) = (visits[index], &mut visits[index - 1]);
            let rules = &shop.rules()[visit.station];
            if next.begun || next.start - visit.end <= rules.longest_wait(job) {
                continue;
            }
            let here = Some(Breach { station: visit.station, rule: "max_wait" });
            match least_end(rules, job, &next, &mut clocks[next.machine]).filter(|_| !visit.begun) {
                Some(end) => {
                    let clock = &mut clocks[visit.machine];
                    let floor = clock.start_to_reach(end, visit.time);
                    (visit.start, visit.end) = clock.run(floor, 0, 0, 0, visit.time);
                    (first, last_held) = (Some(index), here);
                }
                None => breach = here,
            }
        }
        let Some(first) = first else { return breach };
        go_forward(shop, clocks, job, visits, first);
    }
}

/// The earliest end from which the wait for the next visit can be short enough, if there is one.
fn least_end(rules: &StationRules, job: Job, next: &Visit, clock: &mut Clock) -> Option<Time> {
    let (least, longest) = (rules.least_wait(job), rules.longest_wait(job));
    let lead = if clock.needs_job { next.to_do } else { 0 };
    if least + lead > longest {
        return None;
    }
    let end = next.start - longest;
    // While a stop lies within a preparation that needs the job, a later arrival shortens no wait.
    let interrupted = lead > 0 && clock.calendar.after(end + least, lead) > next.start;
    Some(if interrupted { end.max(clock.calendar.stop_from(end + least) - least) } else { end })
}

/// The breach of a job that ends beyond the calendars.
pub fn beyond_calendars(shop: &Shop, visits: &[Visit]) -> Option<Breach> {
    let plant = shop.plant();
    visits.last().filter(|last| last.end > plant.until)?;
    let visit = visits.iter().find(|visit| visit.end > plant.until)?;
    let machine = &plant.machines[visit.machine];
    let never_fits = machine.unbroken
        && machine.calendar.reader().unbroken_from(plant.now(), visit.time) + visit.time > plant.until;
    Some(Breach { station: visit.station, rule: if never_fits { "pauses" } else { "horizon" } })
}

/// When a job leaves its machine for a buffer place that is free then, and when that is free again.
#[inline]
pub fn pass_through(place: Time, end: Time, next_start: Time) -> (Time, Time) {
    (next_start.min(end.max(place)), next_start.max(place))
}
