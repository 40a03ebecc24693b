//! A line seen machine by machine, for shops that one order on ordinary machines cannot describe.

use std::ops::Range;

use super::{Changeovers, Job, Machine, NO_JOB, Past, SKIP, Shop, StationRules, Time};
use crate::error::Error;
use crate::objective::Measures;

#[derive(Debug, Clone)]
pub struct Plant {
    /// Station after station.
    pub machines: Vec<Machine>,
    /// Each station's first machine, and then their number.
    firsts: Vec<usize>,
    /// Each station's first buffer place, and then their number.
    first_places: Vec<usize>,
    /// Every job must end by then, since the calendars reach no further.
    pub until: Time,
    pub past: Option<Past>,
}

/// A plant after some jobs.
#[derive(Debug, Clone, Default)]
pub struct LineState {
    /// By machine: when its last job has left it, and that job or [`NO_JOB`].
    pub machines: Vec<(Time, Job)>,
    /// When each buffer place is free.
    pub places: Vec<Time>,
    pub measures: Measures,
}

impl LineState {
    /// Becomes another state of the same plant, without allocating.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.machines.clone_from(&other.machines);
        self.places.clone_from(&other.places);
        self.measures = other.measures;
    }
}

impl Plant {
    pub(super) fn new(machines: Vec<Vec<Machine>>, rules: &[StationRules], until: Time) -> Self {
        fn offsets(counts: impl Iterator<Item = usize>) -> Vec<usize> {
            let mut offsets = vec![0];
            counts.for_each(|count| offsets.push(offsets[offsets.len() - 1] + count));
            offsets
        }
        Self {
            firsts: offsets(machines.iter().map(Vec::len)),
            first_places: offsets(rules.iter().map(|rules| rules.buffer.unwrap_or(0))),
            machines: machines.concat(),
            until,
            past: None,
        }
    }

    /// The numbers of a station's machines.
    #[inline]
    pub fn machines_at(&self, station: usize) -> Range<usize> {
        self.firsts[station]..self.firsts[station + 1]
    }

    /// The numbers of the places in the buffer after a station.
    #[inline]
    pub fn places_at(&self, station: usize) -> Range<usize> {
        self.first_places[station]..self.first_places[station + 1]
    }

    /// Nothing that has not begun starts earlier.
    #[inline]
    pub fn now(&self) -> Time {
        self.past.as_ref().map_or(0, |past| past.now)
    }

    /// What is left to do of a preparation, part of which may lie in the past.
    #[inline]
    pub fn still_to_do(&self, machine: usize, previous: Job, job: Job, preparation: Time) -> Time {
        match &self.past {
            Some(past) if previous == NO_JOB && past.prepared[machine].job == job => {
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

    /// The plant with no job on it.
    pub fn empty(&self) -> LineState {
        LineState {
            machines: vec![(self.now(), NO_JOB); self.machines.len()],
            places: vec![0; self.first_places[self.first_places.len() - 1]],
            measures: Measures::default(),
        }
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
