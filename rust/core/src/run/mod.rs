//! What every method shares while it runs: the clock, the best plan, progress and random numbers.

mod crew;
mod progress;
mod random;
mod state;
mod threads;

pub(crate) use crew::Crew;
pub use progress::{Improvement, Observer, Plan, Progress, StopReason};
pub use random::Random;
pub(crate) use state::Run;
