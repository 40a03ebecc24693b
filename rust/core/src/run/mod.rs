//! What every method shares while it runs: the clock, the best plan, progress and random numbers.

mod progress;
mod random;
mod state;
mod threads;

pub use progress::{Improvement, Observer, Plan, Progress, StopReason};
pub use random::Random;
pub(crate) use state::Run;
