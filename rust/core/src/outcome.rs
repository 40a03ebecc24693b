//! What a solve tells its caller, while it runs and when it ends.

use std::time::{Duration, Instant};

use flowshop_kernels::evaluate::makespan;
use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::{Listener, Run, Solution, Status, StopReason};
use flowshop_model::shop::{INFEASIBLE, Job, Schedule, Shop, Time};

/// A feasible plan.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    pub sequence: Vec<Job>,
    /// Present when the plan is not simply what evaluating `sequence` gives, as can happen where
    /// jobs may overtake. `sequence` is then the order in which the jobs start.
    pub schedule: Option<Schedule>,
    pub makespan: Time,
}

/// The best plan of a run, and what is known about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    pub plan: Plan,
    /// By job and station: of two operations on a machine, that with the lower turn goes first. Starts
    /// leave this open for those of no length. It is empty if they may follow the plan's sequence.
    pub turns: Vec<i64>,
    /// The first aim's figure, of which the bound, the improvements and the generations speak too.
    pub value: i64,
    pub lower_bound: Time,
    /// Whether the bound holds for every feasible schedule, or only where all machines share one order.
    pub any_order: bool,
    pub stop_reason: StopReason,
    pub improvements: Vec<Improvement>,
    /// A genetic algorithm's best value at the start and after each generation.
    pub generations: Vec<Time>,
}

/// The value and the bound just after one of them improved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Improvement {
    pub seconds: f64,
    /// The first aim's figure, whichever aim that is.
    pub makespan: Time,
    pub lower_bound: Time,
}

/// The state of a run.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Progress {
    pub seconds: f64,
    /// The best plan's makespan, once there is a plan.
    pub makespan: Option<Time>,
    /// Its figure for the first aim, of which the bound speaks too.
    pub value: Option<i64>,
    pub lower_bound: Time,
    /// Generations, iterations or nodes, whichever the method counts.
    pub iterations: u64,
    /// Whether the plan has just improved.
    pub improved: bool,
}

/// Hears of each better plan, and of progress every few milliseconds, always on the thread that
/// called [`solve`](crate::solve). Returning a reason ends the run.
pub type Observer<'a> = &'a mut (dyn FnMut(&Progress) -> Option<StopReason> + Send);

/// The first aim's figure in a value, or [`INFEASIBLE`].
#[inline]
pub(crate) fn figure(shop: &Shop, value: Value) -> i64 {
    shop.objective().first(value).unwrap_or(INFEASIBLE)
}

pub(crate) fn makespan_of(shop: &Shop, plan: &Solution) -> Time {
    match &plan.schedule {
        _ if shop.aims()[0] == Aim::Makespan => figure(shop, plan.value),
        Some(schedule) => schedule.ends(shop).into_iter().fold(0, Time::max),
        None => makespan(shop, &plan.sequence),
    }
}

/// A run that an observer may hear of, and end.
pub(crate) fn observed_run<'a, 'b: 'a>(
    shop: &'a Shop,
    start: Instant,
    limit: Option<Duration>,
    observer: Option<Observer<'b>>,
) -> Run<'a> {
    Run::new(start, limit, observer.map(|observer| listener(shop, observer)))
}

/// Lets an observer hear of a run. A sequence that breaks a rule is no plan to it.
fn listener<'a>(shop: &'a Shop, observer: Observer<'a>) -> Listener<'a> {
    let mut makespan = None;
    Box::new(move |status: &Status| {
        let best = status.best.filter(|best| shop.objective().is_feasible(best.value));
        if status.improved {
            makespan = best.map(|best| makespan_of(shop, best));
        }
        observer(&Progress {
            seconds: status.seconds,
            makespan,
            value: best.map(|best| figure(shop, best.value)),
            lower_bound: figure(shop, status.bound),
            iterations: status.iterations,
            improved: status.improved && best.is_some(),
        })
    })
}
