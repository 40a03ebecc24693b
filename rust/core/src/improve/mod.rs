//! Local search.

mod insertion;
mod two_opt;

pub(crate) use insertion::Descender;
pub(crate) use two_opt::two_opt;
