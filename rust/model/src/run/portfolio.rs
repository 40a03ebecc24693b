//! Searches that take turns, and share their plans and bounds through the run.

use std::cell::LazyCell;

use super::{Run, Search};

type Builder<'a> = Box<dyn FnOnce() -> Box<dyn Search + 'a> + Send + 'a>;

/// A search and its claim on the work.
pub struct Part<'a> {
    share: f64,
    /// Work done beyond its share, which it sits out.
    debt: u64,
    search: LazyCell<Box<dyn Search + 'a>, Builder<'a>>,
}

impl<'a> Part<'a> {
    /// The search is built when its first turn comes.
    pub fn new<S: Search + 'a>(share: f64, build: impl FnOnce() -> S + Send + 'a) -> Self {
        Self { share, debt: 0, search: LazyCell::new(Box::new(|| Box::new(build()))) }
    }
}

/// The parts of each thread.
pub struct Portfolio<'a>(Vec<Vec<Part<'a>>>);

/// The most work in a round. Threads exchange their findings between rounds.
const ROUND: u64 = 20_000_000;
const FIRST_ROUND: u64 = 1_000_000;

impl<'a> Portfolio<'a> {
    /// Deals the parts out to the threads, and gives each thread that is left one `extra` part.
    pub fn new(mut parts: Vec<Part<'a>>, threads: usize, mut extra: impl FnMut(usize) -> Part<'a>) -> Self {
        let mut hands: Vec<Vec<Part>> = (0..threads).map(|_| Vec::new()).collect();
        parts.retain(|part| part.share > 0.0);
        parts.sort_by(|one, other| other.share.total_cmp(&one.share));
        for part in parts {
            let lightest =
                hands.iter_mut().min_by(|one, other| total_share(one).total_cmp(&total_share(other)));
            lightest.expect("there is a thread").push(part);
        }
        for (index, hand) in hands.iter_mut().filter(|hand| hand.is_empty()).enumerate() {
            hand.push(extra(index));
        }
        Self(hands)
    }

    /// Plays rounds until each thread has been given this much work, or the run is over.
    pub fn play(&mut self, work: u64, run: &mut Run) {
        let mut given = 0;
        while given < work && !run.spend(1000) && !run.stop_if_stalled() {
            let round = round_after(given).min(work - given);
            self.play_round(round, run);
            given += round;
        }
    }

    pub fn threads(&self) -> usize {
        self.0.len()
    }

    pub fn play_round(&mut self, round: u64, run: &mut Run) {
        run.in_parallel(&mut self.0, |hand, run| {
            let total = total_share(hand);
            for part in hand {
                if run.spend(1000) {
                    return;
                }
                let due = (round as f64 * part.share / total) as u64;
                let until = run.work() + due.saturating_sub(part.debt);
                part.search.advance(until, run);
                part.debt = part.debt.saturating_sub(due) + run.work().saturating_sub(until);
            }
        });
    }
}

/// Rounds start short, so that an easy shop is soon settled.
pub fn round_after(given: u64) -> u64 {
    (given / 4).clamp(FIRST_ROUND, ROUND)
}

fn total_share(hand: &[Part]) -> f64 {
    hand.iter().map(|part| part.share).sum()
}
