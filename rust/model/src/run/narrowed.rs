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
        // While this run listens, keeping pace may raise its work by the time that the part takes.
        let (before, iterations, whole) = (self.work, self.iterations, &mut *self);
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
        (self.work, self.iterations) = (before + work, iterations + done);
        self.look();
    }
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use super::*;

    #[test]
    fn time_in_the_part_counts_once_towards_the_pace() {
        let start = Instant::now() - Duration::from_secs(1);
        let mut run = Run::new(start, Some(Duration::from_secs(5)), None);
        run.keep_pace();
        run.narrowed(u64::MAX, |part| part.look());
        assert!((1_000_000_000..=start.elapsed().as_nanos()).contains(&run.work().into()));
    }
}
