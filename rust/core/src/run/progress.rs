//! What a run tells the outside.

use crate::{Job, Schedule, Time};

/// A feasible plan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    pub sequence: Vec<Job>,
    /// Present when the plan is not simply what evaluating `sequence` gives, as can happen at
    /// stations of several machines. `sequence` is then the order in which the jobs start.
    pub schedule: Option<Schedule>,
    pub makespan: Time,
}

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The makespan met the bound.
    Optimal,
    TimeLimit,
    /// The method used up its generations or iterations.
    Iterations,
    /// The best makespan stood still for as long as the method allows.
    Stalled,
    /// A method that builds one plan has built it.
    Finished,
    Callback,
    Interrupted,
}

impl StopReason {
    pub fn name(self) -> &'static str {
        match self {
            Self::Optimal => "optimal",
            Self::TimeLimit => "time_limit",
            Self::Iterations => "iterations",
            Self::Stalled => "stalled",
            Self::Finished => "finished",
            Self::Callback => "callback",
            Self::Interrupted => "interrupted",
        }
    }
}

/// The makespan and the bound just after one of them improved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Improvement {
    pub seconds: f64,
    pub makespan: Time,
    pub lower_bound: Time,
}

/// The state of a run.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    pub seconds: f64,
    /// The best makespan, once there is a plan.
    pub makespan: Option<Time>,
    pub lower_bound: Time,
    /// Generations, iterations or nodes, whichever the method counts.
    pub iterations: u64,
    /// Whether the makespan has just improved.
    pub improved: bool,
}

/// Hears of each better plan, and of progress every few milliseconds, always on the thread that
/// called [`solve`](crate::solve). Returning a reason ends the run.
pub type Observer<'a> = &'a mut (dyn FnMut(&Progress) -> Option<StopReason> + Send);
