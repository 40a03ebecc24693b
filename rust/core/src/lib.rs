//! Flow shop scheduling: evaluation, operators, search and proofs.
//!
//! This is `examples/bottling.rs`. For aims, calendars and unlike machines, see `examples/plant.rs`.
#![doc = concat!("```\n", include_str!("../examples/bottling.rs"), "```")]

// The examples run among the tests, where they need the crate's name.
#[cfg(test)]
extern crate self as flowshop_core;

mod construct;
mod error;
mod evaluate;
mod exact;
mod improve;
mod kinds;
mod objective;
mod operators;
mod outcome;
mod replan;
mod run;
mod search;
mod shop;
mod simd;
mod solve;
#[cfg(test)]
mod tests;
mod timer;
mod timetable;

pub use error::Error;
pub use exact::Rules;
pub use objective::{Aim, JobTerms};
pub use operators::{Crossover, Mutation, Selection};
pub use outcome::{Improvement, Observer, Outcome, Plan, Progress};
pub use replan::History;
pub use run::{Random, StopReason};
pub use search::{AntColony, Genetic, IteratedGreedy, StallRules, TabuSearch};
pub use shop::{
    Calendar, Changeovers, Conditions, INFEASIBLE, Job, MAX_TOTAL_TIME, MachineRules, SKIP, Schedule,
    SequenceCheck, Shop, StationRules, Time,
};
pub use simd::Kernel;
pub use solve::{Method, Options, lower_bound, solve, solve_with_turns};
pub use timer::{Insertion, Timer, best_insertion, two_opt};
