//! What sets one machine apart from the others of its station.

use std::sync::Arc;

use super::calendar::Reader;
use super::rules::validate_times;
use super::{Calendar, Changeovers, Job, NO_JOB, SKIP, StationRules, Time};
use crate::error::{Error, require};

/// One machine's own rules. Each list has a time for each job, or is empty. A machine takes from
/// its station the times, changeovers and setups that it does not state.
///
/// More fields will come, so end a literal with `..MachineRules::default()`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct MachineRules {
    /// With [`SKIP`] for a job that it cannot run. The shop's times say which jobs visit the station.
    pub times: Vec<Time>,
    pub changeovers: Option<Changeovers>,
    pub setups: Vec<Time>,
    /// The changeover before a job that is the machine's first, from whatever it ran last.
    pub first_changeovers: Vec<Time>,
    pub calendar: Calendar,
}

impl MachineRules {
    pub(super) fn validate(&self, jobs: usize) -> Result<(), Error> {
        validate_times("times", &self.times, jobs, SKIP)?;
        validate_times("setups", &self.setups, jobs, 0)?;
        validate_times("set_up_for", &self.first_changeovers, jobs, 0)?;
        let families = self.changeovers.as_ref().map_or(jobs, |changeovers| changeovers.families().len());
        require(families == jobs, "changeovers", "give a family for each job")
    }
}

/// A machine with all that holds for it, whether stated by itself or by its station.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Machine {
    pub station: usize,
    /// By job, with [`SKIP`] for one that it cannot run or that skips the station.
    pub times: Arc<[Time]>,
    pub changeovers: Option<Changeovers>,
    pub setups: Arc<[Time]>,
    pub first_changeovers: Arc<[Time]>,
    pub calendar: Calendar,
    pub setup_needs_job: bool,
    pub unbroken: bool,
}

impl Machine {
    /// A machine that states nothing of its own, at a station with these times.
    pub(super) fn alike(station: usize, times: Arc<[Time]>, rules: &StationRules) -> Self {
        Self {
            station,
            times,
            changeovers: rules.changeovers.clone(),
            setups: rules.setups.as_slice().into(),
            first_changeovers: [].into(),
            calendar: Calendar::default(),
            setup_needs_job: rules.setup_needs_job,
            unbroken: rules.unbroken,
        }
    }

    /// This machine with its own rules in place of its station's.
    pub(super) fn with(&self, own: MachineRules) -> Self {
        let MachineRules { times, changeovers, setups, first_changeovers, calendar } = own;
        let mut machine = Self { calendar, ..self.clone() };
        if !times.is_empty() {
            let visits = times.iter().zip(self.times.iter());
            machine.times = visits.map(|(&own, &usual)| if usual == SKIP { SKIP } else { own }).collect();
        }
        if !setups.is_empty() {
            machine.setups = setups.into();
        }
        if first_changeovers.iter().any(|&time| time > 0) {
            machine.first_changeovers = first_changeovers.into();
        }
        machine.changeovers = changeovers.or(machine.changeovers);
        machine
    }

    /// Whether the two share their very lists of times and preparations, as those of a station do where
    /// they state none. It takes constant time, so work for each job need only be done for one of them.
    pub fn shares_lists_with(&self, other: &Self) -> bool {
        let is_same = |one: &[Time], other: &[Time]| {
            one.len() == other.len() && (one.is_empty() || std::ptr::eq(one, other))
        };
        let changeovers = match (&self.changeovers, &other.changeovers) {
            (Some(one), Some(other)) => one.is_clone_of(other),
            (one, other) => one.is_none() && other.is_none(),
        };
        changeovers
            && is_same(&self.times, &other.times)
            && is_same(&self.setups, &other.setups)
            && is_same(&self.first_changeovers, &other.first_changeovers)
    }

    /// Whether a station's rules alone can say all that there is to say of it. A shop with any other
    /// machine is a plant.
    pub(super) fn is_ordinary(&self) -> bool {
        let Self {
            station: _,
            times: _,
            changeovers: _,
            setups: _,
            first_changeovers,
            calendar,
            setup_needs_job: _,
            unbroken: _,
        } = self;
        first_changeovers.is_empty() && calendar.last_resumption() == 0
    }

    #[inline]
    pub fn time(&self, job: Job) -> Time {
        self.times[job as usize]
    }

    #[inline]
    pub fn can_run(&self, job: Job) -> bool {
        self.time(job) != SKIP
    }

    #[inline]
    pub fn setup(&self, job: Job) -> Time {
        self.setups.get(job as usize).copied().unwrap_or(0)
    }

    /// The changeover and setup before a job. `previous` may be [`NO_JOB`].
    #[inline]
    pub fn preparation(&self, previous: Job, job: Job) -> Time {
        let changeover = match &self.changeovers {
            _ if previous == NO_JOB => self.first_changeovers.get(job as usize).copied().unwrap_or(0),
            Some(changeovers) => changeovers.between(previous, job),
            None => 0,
        };
        changeover + self.setup(job)
    }

    pub fn preparations(&self) -> Preparations<'_> {
        let table = self.changeovers.as_ref().filter(|_| self.setups.is_empty());
        let (families, table, width) = table.and_then(Changeovers::as_table).unwrap_or_default();
        Preparations { families, table, width, machine: self }
    }

    /// For each job, the longest that its changeover and setup can take.
    pub(super) fn longest_preparations(&self) -> impl Iterator<Item = Time> {
        let by_family = self.changeovers.as_ref().map(|table| (table.families(), table.longest_into()));
        (0..self.times.len() as Job).map(move |job| {
            let changeover = by_family.as_ref().map_or(0, |(of, longest)| longest[of[job as usize] as usize]);
            self.preparation(NO_JOB, job).max(changeover.saturating_add(self.setup(job)))
        })
    }

    #[inline]
    pub fn clock(&self) -> Clock<'_> {
        Clock { calendar: self.calendar.reader(), needs_job: self.setup_needs_job, unbroken: self.unbroken }
    }
}

/// The first of each run of machines that share their lists.
pub(super) fn with_own_lists(machines: &[Machine]) -> impl Iterator<Item = &Machine> {
    machines.chunk_by(Machine::shares_lists_with).map(|run| &run[0])
}

/// A machine's preparations, with a short cut for one whose table of changeovers is all there is to them.
#[derive(Debug, Clone, Copy)]
pub struct Preparations<'a> {
    /// Each job's family, or nothing where there is no short cut.
    families: &'a [u32],
    table: &'a [Time],
    width: usize,
    machine: &'a Machine,
}

impl Preparations<'_> {
    /// As [`Machine::preparation`].
    #[inline(always)]
    pub fn between(&self, previous: Job, job: Job) -> Time {
        match (self.families.get(previous as usize), self.families.get(job as usize)) {
            (Some(&from), Some(&to)) => self.table[from as usize * self.width + to as usize],
            _ => self.machine.preparation(previous, job),
        }
    }
}

/// Times operations on one machine.
#[derive(Debug, Clone, Copy)]
pub struct Clock<'a> {
    pub calendar: Reader<'a>,
    pub needs_job: bool,
    unbroken: bool,
}

impl Clock<'_> {
    /// The earliest start and end of an operation on a machine that is free then and must first be
    /// prepared. It starts no earlier than `floor`.
    #[inline(always)]
    pub fn run(
        &mut self,
        free: Time,
        preparation: Time,
        arrival: Time,
        floor: Time,
        time: Time,
    ) -> (Time, Time) {
        let begin = if self.needs_job { free.max(arrival) } else { free };
        let start = (begin + preparation).max(arrival.max(floor));
        if self.calendar.surely_works(start - preparation, start + time) {
            (start, start + time)
        } else {
            self.run_across_stops(begin, preparation, start, time)
        }
    }

    #[inline(never)]
    fn run_across_stops(&mut self, begin: Time, preparation: Time, floor: Time, time: Time) -> (Time, Time) {
        let ready = self.calendar.after(begin, preparation).max(floor);
        let start = self.calendar.unbroken_from(ready, if self.unbroken { time } else { 0 });
        (start, self.calendar.after(start, time))
    }

    /// An operation that starts before this moment ends before `end`, and any other does not.
    #[inline]
    pub fn start_to_reach(&mut self, end: Time, time: Time) -> Time {
        if self.unbroken || time == 0 || self.calendar.surely_works(end - time, end) {
            return end - time;
        }
        self.calendar.before(end - 1, time - 1)
    }
}
