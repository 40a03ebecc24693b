//! A line seen machine by machine, for shops that one order on ordinary machines cannot describe.

use std::ops::Range;
use std::sync::OnceLock;

use super::machine::with_own_lists;
use super::{Changeovers, Job, Machine, Past, SKIP, Shop, StationRules, Time};
use crate::error::Error;

#[derive(Debug, Clone)]
pub struct Plant {
    /// Station after station.
    pub machines: Vec<Machine>,
    /// Each station's first machine, and then their number.
    firsts: Vec<usize>,
    /// Every job must end by then, since the calendars reach no further.
    pub until: Time,
    pub past: Option<Past>,
    /// The work of timing a sequence, once the timer has estimated it.
    pub timing_work: OnceLock<usize>,
}

/// A job's operation, on the machine that has this number in the plant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Activity {
    pub job: Job,
    pub machine: u32,
}

impl Plant {
    pub(super) fn new(machines: Vec<Vec<Machine>>, until: Time) -> Self {
        let mut firsts = vec![0];
        machines.iter().for_each(|station| firsts.push(firsts[firsts.len() - 1] + station.len()));
        Self { firsts, machines: machines.concat(), until, past: None, timing_work: OnceLock::new() }
    }

    /// The numbers of a station's machines.
    #[inline]
    pub fn machines_at(&self, station: usize) -> Range<usize> {
        self.firsts[station]..self.firsts[station + 1]
    }

    /// Nothing that has not begun starts earlier.
    #[inline]
    pub fn now(&self) -> Time {
        self.past.as_ref().map_or(0, |past| past.now)
    }

    /// What is left to do of a machine's first preparation, part of which may lie in the past.
    #[inline]
    pub fn still_to_do(&self, machine: usize, job: Job, preparation: Time) -> Time {
        match &self.past {
            Some(past) if past.prepared[machine].job == job => {
                (preparation - past.prepared[machine].done).max(0)
            }
            _ => preparation,
        }
    }

    /// The last moment that a calendar or the past names.
    pub(super) fn last_fixed_time(&self) -> Time {
        let stops = self.machines.iter().map(|machine| machine.calendar.last_resumption());
        let ends = self.past.iter().flat_map(|past| &past.kept).filter_map(|kept| kept.end());
        stops.chain(ends).fold(self.now(), Time::max)
    }
}

/// Takes the machines' own rules out of a station's, and returns its machines.
pub(super) fn machines_of(shop: &Shop, station: usize, rules: &mut StationRules) -> Vec<Machine> {
    let times = shop.all_jobs().map(|job| shop.row(job)[station]).collect();
    let alike = Machine::alike(station, times, rules);
    match std::mem::take(&mut rules.machines) {
        own if own.is_empty() => vec![alike; shop.machines()[station]],
        own => own.into_iter().map(|own| alike.with(own)).collect(),
    }
}

/// Gives a station the least times, changeovers and setups of any of its machines. Where these are
/// alike and ordinary, that describes them in full; elsewhere it is a relaxation, fit for bounds.
pub(super) fn take_least(
    machines: &[Machine],
    times: &mut [Time],
    rules: &mut StationRules,
) -> Result<(), Error> {
    let machines: Vec<&Machine> = with_own_lists(machines).collect();
    let (station, jobs) = (machines[0].station, machines[0].times.len());
    let stations = times.len() / jobs.max(1);
    rules.setups = vec![0; jobs];
    for (job, row) in
        (0..).zip(times.chunks_exact_mut(stations.max(1))).filter(|(_, row)| row[station] != SKIP)
    {
        let able = machines.iter().filter(|machine| machine.can_run(job));
        let fastest = able.clone().map(|machine| machine.time(job)).min();
        row[station] = fastest.ok_or(Error::NoPlan { job, station, rule: "machines" })?;
        rules.setups[job as usize] = able.map(|machine| machine.setup(job)).min().unwrap_or(0);
    }
    let tables = machines.iter().map(|machine| machine.changeovers.clone());
    rules.changeovers = tables.reduce(|one, other| Changeovers::least_of(&one?, &other?)).flatten();
    Ok(())
}
