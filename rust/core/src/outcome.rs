//! What a solve tells its caller, while it runs and when it ends.

use std::time::{Duration, Instant};

use flowshop_kernels::evaluate::makespan;
use flowshop_model::error::Error;
use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::{Listener, Run, Solution, Status, StopReason};
use flowshop_model::shop::{INFEASIBLE, Job, Schedule, Shop, Time};

/// A plan. It is feasible unless its outcome has a [fault](Outcome::fault).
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
    /// The first tier's sum, of which the bound, the improvements and the generations speak too.
    pub value: i64,
    pub lower_bound: Time,
    /// Whether the bound holds for every feasible schedule, or only where all machines share one order.
    pub any_order: bool,
    pub stop_reason: StopReason,
    pub improvements: Vec<Improvement>,
    /// A genetic algorithm's best value at the start and after each generation.
    pub generations: Vec<Time>,
    /// Only from [`solve_least_bad`](crate::solve_least_bad): a rule or a limit that the plan breaks,
    /// as [`Error::NoPlan`] or [`Error::OverLimit`]. Such a plan always has its own schedule, and is
    /// not optimal even where its value equals the bound.
    pub fault: Option<Error>,
}

/// The value and the bound just after one of them improved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Improvement {
    pub seconds: f64,
    /// The first tier's sum, whichever aims that has.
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
    /// Its sum for the first tier, of which the bound speaks too.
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

/// The first tier's sum in a value, or [`INFEASIBLE`].
#[inline]
pub(crate) fn figure(shop: &Shop, value: Value) -> i64 {
    shop.objective().first(value).unwrap_or(INFEASIBLE)
}

/// Whether the first tier's sum is the makespan, and no limit can hide it.
pub(crate) fn is_makespan_first(shop: &Shop) -> bool {
    shop.objective().is_ranking() && shop.aims()[0] == Aim::Makespan
}

pub(crate) fn makespan_of(shop: &Shop, plan: &Solution) -> Time {
    match &plan.schedule {
        _ if is_makespan_first(shop) => shop.objective().first_ignoring_breaches(plan.value),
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
            lower_bound: shop.objective().first_ignoring_breaches(status.bound),
            iterations: status.iterations,
            improved: status.improved && best.is_some(),
        })
    })
}
