//! A run within a run, for a search that sees only some of the plans.

use super::{Run, Status};

impl Run<'_> {
    /// Searches a part of all plans for about this much work. The plans found there count here, and
    /// the bounds proven there do not.
    pub fn narrowed(&mut self, quota: u64, search: impl FnOnce(&mut Run)) {
        let mut part = Run {
            deadline: self.deadline,
            reason: self.reason,
            best: self.best.clone().filter(|best| best.schedule.is_none()),
            bound: self.bound,
            quota,
            pace: self.pace_from_here(),
            objective: self.objective,
            ..Run::new(self.start, None, None)
        };
        let (iterations, whole) = (self.iterations, &mut *self);
        part.listener = Some(Box::new(move |status: &Status| {
            whole.iterations = iterations + status.iterations;
            match status.best.filter(|_| status.improved) {
                Some(best) => whole.offer_plan(best.clone()),
                None => whole.look(),
            }
            whole.reason
        }));
        search(&mut part);
        let (work, done) = (part.work, part.iterations);
        drop(part);
        (self.work, self.iterations) = (self.work + work, iterations + done);
        self.look();
    }
}
