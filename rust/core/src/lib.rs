//! Flow shop scheduling: evaluation, operators, search and proofs.
//!
//! This is `examples/bottling.rs`. For aims, calendars and unlike machines, see `examples/plant.rs`.
#![doc = concat!("```\n", include_str!("../examples/bottling.rs"), "```")]

// The examples run among the tests, where they need the crate's name.
#[cfg(test)]
extern crate self as flowshop_core;

mod fault;
mod kinds;
mod outcome;
mod shop;
mod solve;
#[cfg(test)]
mod tests;
mod timer;

pub use flowshop_exact::Rules;
pub use flowshop_model::error::Error;
pub use flowshop_model::kernel::Kernel;
pub use flowshop_model::objective::{Aim, JobTerms};
pub use flowshop_model::run::{Random, StopReason};
pub use flowshop_model::shop::{
    Calendar, Changeovers, Conditions, INFEASIBLE, Job, MAX_TOTAL_TIME, MachineRules, SKIP, Schedule,
    SequenceCheck, StationRules, Time,
};
pub use flowshop_search::operators::{Crossover, Mutation, Selection};
pub use flowshop_search::search::{AntColony, Genetic, IteratedGreedy, StallRules, TabuSearch};
pub use flowshop_timer::replan::History;
pub use outcome::{Improvement, Observer, Outcome, Plan, Progress};
pub use shop::Shop;
pub use solve::{Method, Options, lower_bound, solve, solve_least_bad, solve_with_turns};
pub use timer::{Insertion, Timer, best_insertion, two_opt};
