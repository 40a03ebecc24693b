//! Lower bounds and proofs.
//!
//! This crate is internal. Programs should use `flowshop-core`.

mod descent;
mod energy;
pub mod learning;
mod memory;
mod pairs;
mod prover;
pub mod relaxed;
mod root;
pub mod ruled;
mod shared;
pub mod tour;
pub mod tree;

pub use energy::raise_energy_bound;
pub use pairs::Passage;
pub use prover::Prover;
pub use root::raise_plain_bound;
pub use shared::SharedTree;
pub use tree::Rules;
