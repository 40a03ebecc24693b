//! What a solve minimises: the aims, and the one number that ranks plans by them.

mod aim;
mod ranking;
#[cfg(test)]
mod tests;

pub use aim::{Aim, JobTerms, Measures};
pub use ranking::Objective;

/// The worth of a plan: less is better. Searches compare and subtract values, and know nothing
/// else about them. It is wider than a time, so that one number can rank plans by several aims.
pub type Value = i128;

/// A difference of values as a float, without the slow general conversion where that is possible.
#[inline]
pub fn as_float(difference: Value) -> f64 {
    i64::try_from(difference).map_or_else(|_| wide_float(difference), |narrow| narrow as f64)
}

#[cold]
fn wide_float(difference: Value) -> f64 {
    difference as f64
}
