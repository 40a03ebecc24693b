//! What a run tells the outside.

use crate::objective::Value;
use crate::shop::{Job, Schedule};

/// A plan, and its value.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    pub sequence: Vec<Job>,
    /// Present when the plan is not simply what evaluating `sequence` gives.
    pub schedule: Option<Schedule>,
    /// The turns of `schedule`, as in `Outcome::turns`. With none, ties follow `sequence`.
    pub turns: Vec<i64>,
    pub value: Value,
}

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The value met the bound.
    Optimal,
    TimeLimit,
    /// The method used up its generations or iterations.
    Iterations,
    /// The best value stood still for as long as the method allows.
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

/// The best value and bound just after one of them improved.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub seconds: f64,
    pub value: Value,
    pub bound: Value,
}

/// The state of a run.
pub struct Status<'a> {
    pub seconds: f64,
    pub best: Option<&'a Solution>,
    pub bound: Value,
    pub iterations: u64,
    /// Whether the value has just improved.
    pub improved: bool,
}

/// Hears of each better plan, and of progress every few milliseconds. A reason ends the run.
pub type Listener<'a> = Box<dyn FnMut(&Status) -> Option<StopReason> + Send + 'a>;
