//! From an order on every machine to times.

pub(crate) mod lists;
mod paths;

pub(crate) use paths::{Operation, Timetable};
