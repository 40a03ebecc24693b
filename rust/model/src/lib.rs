//! What every part of flowshop shares: the shop, its aims and rules, and the state of a run.
//!
//! This crate is internal. Programs should use `flowshop-core`.

pub mod error;
pub mod kernel;
pub mod objective;
pub mod run;
pub mod shop;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
