//! The line, its shape, its rules, sequences and schedules.

mod calendar;
mod changeovers;
mod conditions;
mod families;
mod features;
mod horizon;
mod line;
mod machine;
mod past;
mod plant;
mod rules;
mod scale;
mod schedule;
mod sequence;
mod shape;

pub use calendar::Calendar;
pub use changeovers::Changeovers;
pub use families::families;
pub use features::{Feature, Support};
pub use line::{MAX_TOTAL_TIME, Shop};
pub use machine::{Clock, Machine, MachineRules, Preparations};
pub use past::{Kept, Past, Prepared};
pub use plant::{Activity, Plant};
pub use rules::{Conditions, NO_JOB, StationRules};
pub use schedule::Schedule;
pub use sequence::SequenceCheck;

pub use crate::knows_rules;

/// A job's index, from 0.
pub type Job = u32;
/// A moment or a duration, in whole ticks.
pub type Time = i64;

/// Stands in place of a time where a job does not visit a station.
pub const SKIP: Time = -1;
/// Stands in place of the value of a sequence that cannot keep every rule.
pub const INFEASIBLE: Time = Time::MAX;
