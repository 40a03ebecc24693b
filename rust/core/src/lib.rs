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
mod operators;
mod run;
mod search;
mod shop;
mod solve;

pub use error::Error;
pub use evaluate::{Insertion, Kernel, Timer};
pub use exact::{Rules, lower_bound};
pub use operators::{Crossover, Mutation, Selection};
pub use run::{Improvement, Observer, Plan, Progress, Random, StopReason};
pub use search::{AntColony, Genetic, IteratedGreedy, StallRules, TabuSearch};
pub use shop::{Job, MAX_TOTAL_TIME, SKIP, Schedule, SequenceCheck, Shop, Time};
pub use solve::{Method, Options, Outcome, best_insertion, solve, two_opt};
