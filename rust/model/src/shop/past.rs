//! What an earlier plan has settled.

use super::{Activity, Job, NO_JOB, Schedule, Time};

/// How much of an operation a new plan must keep.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    Nothing,
    /// Its machine, and its turn there.
    Turn,
    /// It has begun, and ends then.
    Times {
        end: Time,
    },
}

impl Kept {
    /// The end of an operation that has begun.
    #[inline]
    pub fn end(self) -> Option<Time> {
        if let Self::Times { end } = self { Some(end) } else { None }
    }
}

/// A changeover that is under way: for which job, since when, and the working time spent on it.
#[derive(Debug, Clone, Copy)]
pub struct Prepared {
    pub job: Job,
    pub since: Time,
    pub done: Time,
}

impl Prepared {
    pub const NOTHING: Self = Self { job: NO_JOB, since: 0, done: 0 };
}

/// After the operations that have begun, a machine's next job counts as its first.
#[derive(Debug, Clone)]
pub struct Past {
    pub now: Time,
    /// By job and station.
    pub kept: Vec<Kept>,
    /// By machine.
    pub prepared: Vec<Prepared>,
    /// The changeovers and setups of the operations that have begun.
    pub preparation: Time,
    /// By job: whether any of its operations is kept. A sequence orders the other jobs, after these.
    pub committed: Vec<bool>,
    /// Those jobs in their order.
    pub order: Vec<Job>,
    /// Their operations that have not begun, carrying on as planned.
    pub list: Vec<Activity>,
    /// The earlier plan, which gives the start and the machine of each operation that has begun.
    pub plan: Schedule,
    /// By job and station, the turns of carrying on as planned. They settle the ties of a warm start
    /// that has no turns of its own.
    pub turns: Vec<i64>,
}
