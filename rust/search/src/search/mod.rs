//! Heuristic searches.

mod anneal;
mod ants;
mod beam;
mod blocks;
mod critical;
mod fitting;
mod forward;
mod genetic;
mod greedy;
mod passing;
mod proving;
mod runs;
mod soft;
mod sweep;
mod tabu;
pub mod tour;
mod windows;

pub use anneal::Annealer;
pub use ants::AntColony;
pub use beam::Beam;
pub use blocks::BlockAnnealer;
pub use critical::CriticalTabu;
pub use fitting::FittingBeam;
pub use forward::ForwardBeam;
pub use genetic::{Genetic, StallRules};
pub use greedy::Greedy;
pub use greedy::IteratedGreedy;
pub use passing::PassingAnnealer;
pub use proving::prove_beside;
pub use runs::RunMover;
pub use soft::SoftAnnealer;
pub use sweep::{sweeper, sweeper_suits};
pub use tabu::TabuSearch;
pub use windows::Windows;

use flowshop_kernels::evaluate::Evaluator;
use flowshop_model::objective::Value;
use flowshop_model::run::{Run, StopReason};
use flowshop_model::shop::Job;

/// A sequence with its value.
#[derive(Clone, Default)]
struct Timed {
    sequence: Vec<Job>,
    value: Value,
}

impl Timed {
    /// The run's best sequence, timed again if the plan has a better schedule of its own.
    fn best_of(run: &Run, evaluator: &mut dyn Evaluator) -> Self {
        let Some(plan) = run.best() else { return Self::default() };
        let value = if plan.schedule.is_some() { evaluator.value(&plan.sequence) } else { plan.value };
        Self { sequence: plan.sequence.clone(), value }
    }

    fn copy_from(&mut self, other: &Self) {
        self.sequence.clone_from(&other.sequence);
        self.value = other.value;
    }
}

/// Repeats a step so many times, or without a number until the run is over.
pub fn iterate(iterations: Option<u64>, run: &mut Run, mut step: impl FnMut(&mut Run)) {
    for _ in 0..iterations.unwrap_or(u64::MAX) {
        if run.spend(50) || (iterations.is_none() && run.stop_if_stalled()) {
            return;
        }
        step(run);
    }
    run.stop(StopReason::Iterations);
}
