//! Selection, crossover and mutation.

mod crossover;
mod mutation;
mod selection;

pub use crossover::Crossover;
pub use crossover::Marks;
pub use mutation::Mutation;
pub use mutation::shift;
pub use selection::Selection;
pub use selection::Selector;
