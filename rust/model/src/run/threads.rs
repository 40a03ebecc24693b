//! Work on several threads, with a result that does not depend on their timing.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use super::clock::HEARTBEAT;
use super::{Run, StopReason};

impl Run<'_> {
    /// A run for a helper thread, which starts from what this one knows.
    pub(super) fn fork(&self, rank: usize, cutoff: Arc<AtomicUsize>) -> Run<'static> {
        Run {
            deadline: self.deadline,
            rank: Some((rank, cutoff)),
            reason: self.reason,
            best: self.best.clone(),
            bound: self.bound,
            objective: self.objective,
            stop_at_bound: self.stop_at_bound,
            quota: self.quota,
            patience: self.patience,
            pace: self.pace_from_here(),
            ..Run::new(self.start, None, None)
        }
    }

    /// Does each task on a thread of its own, the first on this one, then gathers their plans and
    /// bounds in task order. No thread outlives the call.
    ///
    /// A task that reaches a proof cancels only the tasks after it. Those before it finish, so the
    /// plan that is kept is the same whichever thread was quicker.
    pub fn in_parallel<T: Send>(&mut self, tasks: &mut [T], act: impl Fn(&mut T, &mut Run) + Sync) {
        let Some((first, others)) = tasks.split_first_mut() else { return };
        if others.is_empty() {
            return act(first, self);
        }
        let cutoff = Arc::new(AtomicUsize::new(usize::MAX));
        let mut forks: Vec<_> = (1..=others.len()).map(|rank| self.fork(rank, cutoff.clone())).collect();
        thread::scope(|scope| {
            let (working, all_done) = mpsc::channel::<()>();
            for (index, (task, fork)) in others.iter_mut().zip(&mut forks).enumerate() {
                let (working, cutoff, act) = (working.clone(), &cutoff, &act);
                scope.spawn(move || {
                    act(task, fork);
                    if fork.reason() == Some(StopReason::Optimal) {
                        cutoff.fetch_min(index + 1, Ordering::Relaxed);
                    }
                    drop(working);
                });
            }
            drop(working);
            act(first, self);
            while !self.is_over() && all_done.recv_timeout(HEARTBEAT) == Err(mpsc::RecvTimeoutError::Timeout)
            {
                self.look();
            }
            cutoff.store(0, Ordering::Relaxed);
        });
        for mut fork in forks {
            self.iterations += fork.iterations;
            self.raise_bound(fork.bound());
            if let Some(plan) = fork.take_best() {
                self.offer_plan(plan);
            }
        }
        self.look();
    }
}
