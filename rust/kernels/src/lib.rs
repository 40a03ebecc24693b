//! Fast evaluation of sequences and moves, with vector instructions where they pay.
//!
//! This crate is internal. Programs should use `flowshop-core`.

pub mod evaluate;
pub mod simd;
pub mod timetable;
