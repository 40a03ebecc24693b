//! What every method shares while it runs: the clock, the best plan, progress and random numbers.

mod best;
mod clock;
mod crew;
mod epilogue;
mod narrowed;
mod patience;
mod portfolio;
mod progress;
mod random;
mod threads;

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::{Duration, Instant};

pub use crew::Crew;
pub use patience::Patience;
pub use portfolio::{Part, Portfolio, round_after};
pub use progress::{Listener, Solution, Status, Step, StopReason};
pub use random::Random;

use crate::objective::{Objective, Value};

/// A search that can pause, so that several can take turns.
pub trait Search: Send {
    /// Goes on until the run's work reaches `until`, or a little past it, or the run is over.
    fn advance(&mut self, until: u64, run: &mut Run);
}

/// Methods report *work* in units of very roughly a nanosecond. It is counted, never timed, so
/// that sharing out effort by work gives the same run on every machine.
pub struct Run<'a> {
    start: Instant,
    deadline: Option<Instant>,
    last_heard: Instant,
    listener: Option<Listener<'a>>,
    /// On a helper thread: its rank, and the highest rank that should still run.
    rank: Option<(usize, Arc<AtomicUsize>)>,
    work: u64,
    next_look: u64,
    reason: Option<StopReason>,
    best: Option<Solution>,
    bound: Value,
    /// The work done when the best plan was found.
    last_gain: u64,
    /// The work that a narrowed run may do.
    quota: u64,
    /// In a run that keeps pace with the clock: the moment from which its work is counted.
    pace: Option<Instant>,
    /// In a run that may end before its time limit for want of gains.
    pub patience: Option<Patience>,
    pub objective: Objective,
    pub stop_at_bound: bool,
    pub iterations: u64,
    pub improvements: Vec<Step>,
    pub generations: Vec<i64>,
}

impl<'a> Run<'a> {
    pub fn new(start: Instant, limit: Option<Duration>, listener: Option<Listener<'a>>) -> Self {
        Self {
            start,
            deadline: limit.and_then(|limit| start.checked_add(limit)),
            last_heard: start,
            listener,
            rank: None,
            work: 0,
            next_look: 0,
            reason: None,
            best: None,
            bound: 0,
            last_gain: 0,
            quota: u64::MAX,
            pace: None,
            patience: None,
            objective: Objective::MAKESPAN,
            stop_at_bound: true,
            iterations: 0,
            improvements: Vec::new(),
            generations: Vec::new(),
        }
    }

    pub fn unlimited() -> Self {
        Self::new(Instant::now(), None, None)
    }
}
