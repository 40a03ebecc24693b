//! Heuristic search.

mod genetic;

pub use genetic::{Genetic, StallRules};
