//! Vector instructions: the lanes that kernels are written in, and the step to a CPU's instruction set.

mod dispatch;
mod lane;

pub use lane::{Lane, aligned};

pub use crate::vectorised;
