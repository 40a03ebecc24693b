//! What every method shares while it runs: the clock, the best plan, progress and random numbers.

mod crew;
mod patience;
mod progress;
mod random;
mod state;
mod threads;

pub(crate) use crew::Crew;
pub(crate) use patience::Patience;
pub use progress::StopReason;
pub(crate) use progress::{Listener, Solution, Status, Step};
pub use random::Random;
pub(crate) use state::Run;

/// A search that can pause, so that several can take turns.
pub(crate) trait Search: Send {
    /// Goes on until the run's work reaches `until`, or a little past it, or the run is over.
    fn advance(&mut self, until: u64, run: &mut Run);
}
