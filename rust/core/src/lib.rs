//! Flow shop scheduling: evaluation, operators, search and proofs.
//!
//! ```
//! use flowshop_core::{Genetic, Method, Options, Shop, solve};
//!
//! // Three jobs on two single machines, a row of times for each job.
//! let shop = Shop::new(vec![3, 6, 5, 2, 1, 2], vec![1, 1])?;
//! let outcome = solve(&shop, &Method::Genetic(Genetic::improved()), Options::default())?;
//! assert_eq!(outcome.plan.makespan, 12);
//! # Ok::<(), flowshop_core::Error>(())
//! ```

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
