//! Heuristic searches, and a way to let several take turns.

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
mod plant;
mod portfolio;
mod proving;
mod runs;
mod soft;
mod sweep;
mod tabu;
pub(crate) mod tour;
mod windows;

pub(crate) use anneal::Annealer;
pub use ants::AntColony;
pub(crate) use beam::Beam;
pub(crate) use blocks::BlockAnnealer;
pub(crate) use critical::CriticalTabu;
pub(crate) use fitting::FittingBeam;
pub(crate) use forward::ForwardBeam;
pub use genetic::{Genetic, StallRules};
pub(crate) use greedy::Greedy;
pub use greedy::IteratedGreedy;
pub(crate) use passing::PassingAnnealer;
pub(crate) use plant::{PlantAnnealer, plan_cooling};
pub(crate) use portfolio::{Part, Portfolio};
pub(crate) use proving::prove_beside;
pub(crate) use runs::RunMover;
pub(crate) use soft::SoftAnnealer;
pub(crate) use sweep::sweeper;
pub use tabu::TabuSearch;
pub(crate) use windows::Windows;

use crate::evaluate::Evaluator;
use crate::objective::Value;
use crate::run::{Run, StopReason};
use crate::shop::Job;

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
pub(crate) fn iterate(iterations: Option<u64>, run: &mut Run, mut step: impl FnMut(&mut Run)) {
    for _ in 0..iterations.unwrap_or(u64::MAX) {
        if run.spend(50) || (iterations.is_none() && run.stop_if_stalled()) {
            return;
        }
        step(run);
    }
    run.stop(StopReason::Iterations);
}
