//! Heuristic search, and the default mix of methods.

mod anneal;
mod ants;
mod auto;
mod beam;
mod critical;
mod genetic;
mod greedy;
mod tabu;

pub use ants::AntColony;
pub(crate) use auto::auto;
pub use genetic::{Genetic, StallRules};
pub use greedy::IteratedGreedy;
pub use tabu::TabuSearch;

use crate::evaluate::{Evaluator, timing_work};
use crate::run::Run;
use crate::{Job, Random, Shop, StopReason, Time, construct};

/// Up to this much work, NEH gives the first plan.
const MOST_NEH_WORK: usize = 20_000_000;

/// Gives the run a first plan, unless it has a warm start.
pub(crate) fn start(shop: &Shop, evaluator: &mut dyn Evaluator, random: &mut Random, run: &mut Run) {
    if run.best().is_some() {
        return;
    }
    let timings = if shop.is_parallel() { shop.jobs() * shop.jobs() / 3 } else { 2 * shop.jobs() };
    if timings.saturating_mul(timing_work(shop)) <= MOST_NEH_WORK {
        construct::neh(shop, evaluator, run);
    } else {
        construct::level(shop, random, run);
    }
    run.spend(timing_work(shop));
}

/// A sequence with its makespan.
#[derive(Clone, Default)]
struct Timed {
    sequence: Vec<Job>,
    makespan: Time,
}

impl Timed {
    /// The run's best sequence, timed again if the plan has a better schedule of its own.
    fn best_of(run: &Run, evaluator: &mut dyn Evaluator) -> Self {
        let Some(plan) = run.best() else { return Self::default() };
        let makespan =
            if plan.schedule.is_some() { evaluator.makespan(&plan.sequence) } else { plan.makespan };
        Self { sequence: plan.sequence.clone(), makespan }
    }

    fn copy_from(&mut self, other: &Self) {
        self.sequence.clone_from(&other.sequence);
        self.makespan = other.makespan;
    }
}

/// Repeats a step so many times, or without a number until the run is over.
fn iterate(iterations: Option<u64>, run: &mut Run, mut step: impl FnMut(&mut Run)) {
    for _ in 0..iterations.unwrap_or(u64::MAX) {
        if run.spend(50) {
            return;
        }
        step(run);
    }
    run.stop(StopReason::Iterations);
}
