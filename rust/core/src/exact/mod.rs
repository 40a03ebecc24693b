//! Lower bounds and proofs.

mod descent;
mod energy;
pub(crate) mod learning;
mod memory;
mod pairs;
mod prover;
pub(crate) mod relaxed;
mod root;
pub(crate) mod ruled;
mod shared;
pub(crate) mod tour;
pub(crate) mod tree;

pub(crate) use energy::raise_energy_bound;
pub(crate) use pairs::Passage;
pub(crate) use prover::Prover;
pub(crate) use root::raise_plain_bound;
pub(crate) use shared::SharedTree;
pub use tree::Rules;
