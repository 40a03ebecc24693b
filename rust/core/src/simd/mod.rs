//! Vector instructions: which set a CPU has, and the lanes that kernels are written in.

mod kernel;
mod lane;

pub use kernel::Kernel;
pub(crate) use kernel::vectorised;
pub(crate) use lane::{Lane, aligned};
