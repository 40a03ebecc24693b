//! Threads that stand by for many short rounds of work.
//!
//! Waking a sleeping thread takes longer than a whole generation of a GA, so these spin between
//! rounds, and sleep only when kept waiting.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use super::Run;

const DISMISSED: usize = usize::MAX;

pub struct Crew<'a> {
    work: &'a (dyn Fn(usize, &mut Run) + Sync),
    helpers: usize,
    round: &'a AtomicUsize,
    busy: &'a AtomicUsize,
    cutoff: Arc<AtomicUsize>,
}

/// Runs a closure when dropped, so that a panic on one thread leaves no other waiting.
struct Finally<F: Fn()>(F);

impl<F: Fn()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

fn wait_until(mut ready: impl FnMut() -> bool) {
    for tries in 0u64.. {
        match tries {
            _ if ready() => return,
            ..2_000 => std::hint::spin_loop(),
            2_000..4_000 => thread::yield_now(),
            _ => thread::sleep(Duration::from_micros(100)),
        }
    }
}

impl Crew<'_> {
    /// Runs `lead` with a crew of `size` threads, this one included, that ends with it.
    pub fn hire(
        size: usize,
        work: impl Fn(usize, &mut Run) + Sync,
        run: &mut Run,
        lead: impl FnOnce(&Crew, &mut Run),
    ) {
        let (round, busy) = (&AtomicUsize::new(0), &AtomicUsize::new(0));
        let crew = Crew { work: &work, helpers: size - 1, round, busy, cutoff: Arc::new(usize::MAX.into()) };
        thread::scope(|scope| {
            let _dismiss = Finally(|| round.store(DISMISSED, Ordering::Release));
            for rank in 1..size {
                let (crew, fork) = (&crew, run.fork(rank, crew.cutoff.clone()));
                scope.spawn(move || crew.stand_by(rank, fork));
            }
            lead(&crew, run);
        });
    }

    fn stand_by(&self, rank: usize, mut run: Run) {
        let _abandon = Finally(|| self.round.store(DISMISSED, Ordering::Release));
        for done in 0.. {
            wait_until(|| self.round.load(Ordering::Acquire) != done);
            if self.round.load(Ordering::Acquire) == DISMISSED {
                return;
            }
            (self.work)(rank, &mut run);
            self.busy.fetch_sub(1, Ordering::Release);
        }
    }

    /// Has every thread do the work once, and waits for all of them.
    pub fn go(&self, run: &mut Run) {
        if self.helpers == 0 {
            return (self.work)(0, run);
        }
        self.busy.store(self.helpers, Ordering::Relaxed);
        self.round.fetch_add(1, Ordering::Release);
        (self.work)(0, run);
        wait_until(|| {
            assert_ne!(self.round.load(Ordering::Relaxed), DISMISSED, "a helper thread has panicked");
            if run.spend(500) {
                self.cutoff.store(0, Ordering::Relaxed);
            }
            self.busy.load(Ordering::Acquire) == 0
        });
        // A helper may have seen the deadline first, and left its share undone.
        run.look();
    }
}
