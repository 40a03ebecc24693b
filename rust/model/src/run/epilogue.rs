//! A little more work after a search has ended, which changes neither the value nor the reason.

use std::time::{Duration, Instant};

use super::{Run, StopReason};

impl Run<'_> {
    /// Runs a search whose time limit is shorter by `reserve` work, and then an epilogue unless the
    /// listener has ended the run. The epilogue is told the work that is left.
    pub fn with_epilogue(
        &mut self,
        reserve: u64,
        search: impl FnOnce(&mut Run),
        epilogue: impl FnOnce(u64, &mut Run),
    ) {
        let (deadline, had_listener) = (self.deadline, self.listener.is_some());
        self.deadline = deadline.map(|deadline| deadline - Duration::from_nanos(reserve));
        search(self);
        self.deadline = deadline;
        // A listener is dropped when it asks to stop, which it may do just as the search ends anyway.
        if had_listener && self.listener.is_none() {
            return;
        }
        let reason = self.reason.take();
        let mut left = self.planned_work().saturating_sub(self.work).max(reserve);
        if reason == Some(StopReason::TimeLimit) {
            left = deadline.map_or(0, |end| end.saturating_duration_since(Instant::now()).as_nanos() as u64);
            self.pace = Some(Instant::now() - Duration::from_nanos(self.work).min(self.start.elapsed()));
        }
        epilogue(left, self);
        // The epilogue may have come upon the optimum, or have been interrupted.
        if matches!(self.reason, None | Some(StopReason::TimeLimit)) {
            self.reason = reason;
        }
    }
}
