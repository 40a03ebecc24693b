//! Selection, crossover and mutation.

mod crossover;
mod mutation;
mod selection;

pub use crossover::Crossover;
pub(crate) use crossover::Marks;
pub use mutation::Mutation;
pub(crate) use mutation::shift;
pub use selection::Selection;
pub(crate) use selection::Selector;
