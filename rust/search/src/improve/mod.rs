//! Local search.

mod insertion;
mod two_opt;

pub use insertion::Descender;
pub use two_opt::two_opt;
