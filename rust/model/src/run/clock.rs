//! A run's work and time, and when it ends.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::{Run, Status, StopReason};

/// Work between two looks at the clock.
const WORK_PER_LOOK: u64 = 50_000;
/// The time between two reports to the listener.
pub(super) const HEARTBEAT: Duration = Duration::from_millis(5);
/// The time past its limit in which a search may still hand over its plan.
const WINDING_UP: Duration = Duration::from_millis(20);
/// A run with a longer time limit, or with none, plans for this long.
const LONGEST_PLAN: Duration = Duration::from_secs(600);
/// A run that keeps pace ignores the clock for one part in this many of its time limit.
const UNPACED_PART: u32 = 10;
/// The least work without a gain after which later aims are given up.
const LATER_AIMS_PATIENCE: u64 = 300_000_000;

impl Run<'_> {
    /// For a cooling that fills the time limit, and is worth little unless it ends. After the first
    /// part of the limit, work counts as no less than the time passed, so the run no longer repeats.
    pub fn keep_pace(&mut self) {
        // With patience, coolings end long before the limit.
        if self.patience.is_none() {
            self.pace.get_or_insert(self.start);
        }
    }

    /// Leaves the run this much more work. Not every method heeds a quota, so it also leaves at most
    /// this much more time.
    pub fn cut_short(&mut self, work: u64, time: Duration) {
        let end = Instant::now() + time;
        self.quota = self.quota.min(self.work + work);
        self.deadline = Some(self.deadline.map_or(end, |deadline| deadline.min(end)));
    }

    pub(super) fn pace_from_here(&self) -> Option<Instant> {
        self.pace.map(|origin| origin + Duration::from_nanos(self.work))
    }

    /// Counts work done, and says whether the run is over.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        if self.work >= self.next_look {
            self.look();
        }
        self.is_over()
    }

    /// Looks at the clock, and lets the listener hear of the run if that is due.
    pub(super) fn look(&mut self) {
        let now = Instant::now();
        if let (Some(origin), Some(deadline)) = (self.pace, self.deadline)
            && now - self.start > (deadline - self.start) / UNPACED_PART
        {
            self.work = self.work.max((now - origin).as_nanos() as u64);
        }
        self.next_look = self.work + WORK_PER_LOOK;
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            self.stop(StopReason::TimeLimit);
        } else if self.rank.as_ref().is_some_and(|(rank, cutoff)| *rank > cutoff.load(Ordering::Relaxed)) {
            self.stop(StopReason::Finished);
        } else if now - self.last_heard >= HEARTBEAT {
            self.tell(false);
        }
    }

    pub(super) fn tell(&mut self, improved: bool) {
        let Some(listener) = &mut self.listener else { return };
        self.last_heard = Instant::now();
        let status = Status {
            seconds: (self.last_heard - self.start).as_secs_f64(),
            best: self.best.as_ref(),
            bound: self.bound,
            iterations: self.iterations,
            improved,
        };
        if let Some(reason) = listener(&status) {
            self.listener = None;
            self.stop(reason);
        }
        // The listener may have taken any time.
        self.next_look = self.work;
    }

    #[inline]
    pub fn is_over(&self) -> bool {
        self.reason.is_some()
    }

    /// Whether the run is over and has no time left even for winding up.
    pub fn is_overdue(&self) -> bool {
        self.is_over() && self.deadline.is_some_and(|deadline| Instant::now() > deadline + WINDING_UP)
    }

    /// Ends the run, unless it has ended already.
    #[inline]
    pub fn stop(&mut self, reason: StopReason) {
        self.reason.get_or_insert(reason);
    }

    /// Ends a run that has stood still for long after proving its first tier, or that no plan keeps
    /// every rule; or one that has used its quota or its patience. Says whether the run is over.
    /// Searches ask between their steps, so that runs stay repeatable.
    pub fn stop_if_stalled(&mut self) -> bool {
        let idle = self.work - self.last_gain;
        let is_proven =
            self.objective.open_rank(self.value(), self.bound) > 0 || !self.objective.is_feasible(self.bound);
        // Until some plan keeps every rule, giving up would be an error.
        let gives_up = self.patience.is_some_and(|patience| patience.is_spent(self.work, self.last_gain))
            && self.objective.is_feasible(self.value());
        if (idle > LATER_AIMS_PATIENCE + self.last_gain && is_proven) || self.work >= self.quota || gives_up {
            self.stop(StopReason::Stalled);
        }
        self.is_over()
    }

    #[inline]
    pub fn reason(&self) -> Option<StopReason> {
        self.reason
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The work that the time limit or the patience stands for. It does not come from the clock, so
    /// a method that plans by it stays repeatable.
    #[inline]
    pub fn planned_work(&self) -> u64 {
        let limit = self.deadline.map_or(LONGEST_PLAN, |deadline| deadline - self.start);
        let limit = limit.min(LONGEST_PLAN).as_nanos() as u64;
        self.quota.min(self.patience.map_or(limit, |patience| patience.planned))
    }
}
