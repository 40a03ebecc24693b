//! Local search.

mod two_opt;

pub(crate) use two_opt::two_opt;
