//! The one timer for plants, and the ways to feed it.
//!
//! A plan is an *activity list*: every operation with its machine, in an order that agrees with
//! each job's route. The list gives each machine its order, and ranks the users of each buffer.
//! [`Timeline`] times such a list under every rule. [`sequence`] builds one from an order of the
//! jobs, and [`import`] from a schedule.
//!
//! This crate is internal. Programs should use `flowshop-core`.

pub mod import;
pub mod replan;
pub mod sequence;
#[cfg(test)]
mod tests;
mod timeline;

pub use timeline::{Slot, Timed, Timeline};
