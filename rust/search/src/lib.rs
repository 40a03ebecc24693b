//! Heuristics on sequences and on plain lines: operators, constructions and searches.
//!
//! This crate is internal. Programs should use `flowshop-core`.

pub mod construct;
pub mod improve;
pub mod operators;
pub mod search;
