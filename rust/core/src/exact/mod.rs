//! Lower bounds and proofs.

mod pairs;
mod root;

pub use root::lower_bound;
pub(crate) use root::raise_root_bound;
