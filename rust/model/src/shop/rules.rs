//! What a shop asks beyond its times.

use super::{Changeovers, Job, MAX_TOTAL_TIME, MachineRules, Time};
use crate::error::{Error, require};
use crate::objective::{Aim, JobTerms};

/// Stands in place of the job before a machine's first.
pub const NO_JOB: Job = Job::MAX;

/// A shop's aims and rules, for [`Shop::with_conditions`](super::Shop::with_conditions).
///
/// More fields will come, so end a literal with `..Conditions::default()`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Conditions {
    /// The most important first. Each only breaks ties in those before it.
    pub aims: Vec<Aim>,
    /// If not empty, these take the place of `aims`. Each is a sum of aims, with weights from 1 up,
    /// and only breaks ties in those before it. An aim may stand in several.
    pub tiers: Vec<Vec<(Aim, i64)>>,
    /// The most that a plan's figure for an aim may be. A limit is a hard rule.
    pub limits: Vec<(Aim, i64)>,
    /// For each job, or empty.
    pub jobs: Vec<JobTerms>,
    /// For each station, or empty.
    pub stations: Vec<StationRules>,
    /// Whether each single machine may have an order of its own.
    pub overtaking: bool,
    /// Every job must end by then. It marks the end of calendars that stand for endless shifts.
    pub until: Option<Time>,
}

impl Default for Conditions {
    fn default() -> Self {
        Self {
            aims: vec![Aim::Makespan],
            tiers: Vec::new(),
            limits: Vec::new(),
            jobs: Vec::new(),
            stations: Vec::new(),
            overtaking: false,
            until: None,
        }
    }
}

/// The rules of one station. Each list has a time for each job, or is empty. Waits and the buffer
/// do not apply after a job's last operation.
///
/// More fields will come, so end a literal with `..StationRules::default()`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct StationRules {
    pub changeovers: Option<Changeovers>,
    /// Working time before a job, whatever came before. It adds to the changeover.
    pub setups: Vec<Time>,
    /// Whether changeovers and setups wait until the job has arrived, after its least wait.
    pub setup_needs_job: bool,
    /// The least time from the job's end here to the start of its next operation.
    pub min_wait: Vec<Time>,
    /// The most such time, or [`StationRules::ANY_WAIT`].
    pub max_wait: Vec<Time>,
    /// Places for jobs that have left and not begun their next operation. With none free, a job
    /// stays on its machine.
    pub buffer: Option<usize>,
    /// Whether an operation must fit between two stops of its machine.
    pub unbroken: bool,
    /// For each machine, or empty where all are alike and never stop.
    pub machines: Vec<MachineRules>,
}

/// Names every field of [`StationRules`], in a module that would go wrong by ignoring one. A new
/// field then stops the build at each such module. The compiler asks for `..`; name the field instead.
#[macro_export]
macro_rules! knows_rules {
    ($($field:ident),*) => {
        const _: fn(&$crate::shop::StationRules) = |$crate::shop::StationRules { $($field: _),* }| {};
    };
}

// See `validate`, `simplify` and `looks_ahead`.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

impl StationRules {
    /// A longest wait that is no limit.
    pub const ANY_WAIT: Time = MAX_TOTAL_TIME;

    /// The changeover and setup before a job. `previous` may be [`NO_JOB`].
    #[inline]
    #[doc(hidden)]
    pub fn preparation(&self, previous: Job, job: Job) -> Time {
        let changeover = match &self.changeovers {
            Some(changeovers) if previous != NO_JOB => changeovers.between(previous, job),
            _ => 0,
        };
        changeover + self.setup(job)
    }

    #[inline]
    #[doc(hidden)]
    pub fn setup(&self, job: Job) -> Time {
        self.setups.get(job as usize).copied().unwrap_or(0)
    }

    #[inline]
    #[doc(hidden)]
    pub fn least_wait(&self, job: Job) -> Time {
        self.min_wait.get(job as usize).copied().unwrap_or(0)
    }

    #[inline]
    #[doc(hidden)]
    pub fn longest_wait(&self, job: Job) -> Time {
        self.max_wait.get(job as usize).copied().unwrap_or(Self::ANY_WAIT)
    }

    /// Whether a job here can be held back by a later station.
    #[doc(hidden)]
    #[inline]
    pub fn looks_ahead(&self) -> bool {
        !self.max_wait.is_empty() || self.buffer.is_some()
    }

    /// For each job, the longest that its changeover and setup can take.
    #[doc(hidden)]
    pub fn longest_preparations(&self, jobs: usize) -> Vec<Time> {
        let mut longest: Vec<Time> = (0..jobs as Job).map(|job| self.setup(job)).collect();
        if let Some(changeovers) = &self.changeovers {
            let by_family = changeovers.longest_into();
            for (longest, &family) in longest.iter_mut().zip(changeovers.families()) {
                *longest = longest.saturating_add(by_family[family as usize]);
            }
        }
        longest
    }

    pub(super) fn validate(&self, jobs: usize) -> Result<(), Error> {
        for (name, times) in
            [("setups", &self.setups), ("min_wait", &self.min_wait), ("max_wait", &self.max_wait)]
        {
            validate_times(name, times, jobs, 0)?;
        }
        self.machines.iter().try_for_each(|machine| machine.validate(jobs))?;
        let families = self.changeovers.as_ref().map_or(jobs, |changeovers| changeovers.families().len());
        require(families == jobs, "changeovers", "give a family for each job")
    }

    /// Drops whatever changes nothing, given how many jobs go on from here to another station.
    /// Stops are the machines' concern, so that includes `unbroken`.
    pub(super) fn simplify(&mut self, onward: usize) {
        self.changeovers.take_if(|changeovers| changeovers.longest_into().iter().all(|&time| time == 0));
        for (times, idle, used) in [
            (&mut self.setups, 0, true),
            (&mut self.min_wait, 0, onward > 0),
            (&mut self.max_wait, Self::ANY_WAIT, onward > 0),
        ] {
            if !used || times.iter().all(|&time| time == idle) {
                *times = Vec::new();
            }
        }
        self.setup_needs_job &= self.changeovers.is_some() || !self.setups.is_empty();
        self.buffer.take_if(|places| *places >= onward);
        self.unbroken = false;
    }
}

/// Refuses a list unless it is empty or has a time for each job, from `least` up.
pub(super) fn validate_times(
    name: &'static str,
    times: &[Time],
    jobs: usize,
    least: Time,
) -> Result<(), Error> {
    require(times.is_empty() || times.len() == jobs, name, "give a time for each job")?;
    require(times.iter().all(|time| (least..=MAX_TOTAL_TIME).contains(time)), name, "a time is out of range")
}
