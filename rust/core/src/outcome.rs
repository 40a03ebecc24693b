//! What a solve tells its caller, while it runs and when it ends.

use crate::run::{Listener, Status, StopReason};
use crate::shop::{Job, Schedule, Time};

/// A feasible plan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    pub sequence: Vec<Job>,
    /// Present when the plan is not simply what evaluating `sequence` gives, as can happen at
    /// stations of several machines. `sequence` is then the order in which the jobs start.
    pub schedule: Option<Schedule>,
    pub makespan: Time,
}

/// The best plan of a run, and what is known about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    pub plan: Plan,
    pub lower_bound: Time,
    /// Whether the bound holds for every feasible schedule, or only where all machines share one order.
    pub any_order: bool,
    pub stop_reason: StopReason,
    pub improvements: Vec<Improvement>,
    /// A genetic algorithm's best makespan at the start and after each generation.
    pub generations: Vec<Time>,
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

/// Lets an observer hear of a run.
pub(crate) fn listener(observer: Observer) -> Listener {
    Box::new(|status: &Status| {
        observer(&Progress {
            seconds: status.seconds,
            makespan: status.best.map(|best| best.value as Time),
            lower_bound: status.bound as Time,
            iterations: status.iterations,
            improved: status.improved,
        })
    })
}
