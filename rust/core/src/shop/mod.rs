//! The line, its shape, sequences and schedules.

mod line;
mod schedule;
mod sequence;
mod shape;

pub use line::{MAX_TOTAL_TIME, Shop};
pub use schedule::Schedule;
pub use sequence::SequenceCheck;

/// A job's index, from 0.
pub type Job = u32;
/// A moment or a duration, in whole ticks.
pub type Time = i64;

/// Stands in place of a time where a job does not visit a station.
pub const SKIP: Time = -1;
