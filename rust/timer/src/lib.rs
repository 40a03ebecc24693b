//! Timing on a plant: from a sequence, or from a list for each machine, to a schedule.
//!
//! This crate is internal. Programs should use `flowshop-core`.

pub mod lists;
pub mod replan;
pub mod sequence;
