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
pub(crate) mod tour;
pub(crate) mod tree;

pub(crate) use energy::raise_energy_bound;
pub(crate) use pairs::Passage;
pub(crate) use prover::{Approach, Prover, branch_and_bound};
pub(crate) use root::raise_root_bound;
pub use tree::Rules;
