//! The plant search: simulated annealing under every rule and aim.
//!
//! - `goal` and `cost` are the cost model.
//! - `bottleneck` anneals a busy station alone.
//! - `sweep` anneals the whole line's activity list.
//! - `engine` shares the work out among them.
//!
//! This crate is internal. Programs should use `flowshop-core`.

mod bottleneck;
mod cost;
mod engine;
mod goal;
mod incumbent;
mod start;
mod sweep;
#[cfg(test)]
mod tests;
mod ties;

pub use bottleneck::{busy_stations, lone_bottleneck};
pub use engine::{Brief, Engine, plan_cooling};
pub use start::job_by_job;
pub use ties::break_ties_after;
