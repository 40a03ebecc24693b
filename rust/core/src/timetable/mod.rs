//! From an order on every machine to times.

mod paths;

pub(crate) use paths::{Operation, Timetable};
