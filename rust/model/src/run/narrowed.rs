//! A run within a run, for a search that sees only some of the plans, or a simpler shop.

use super::{Listener, Run, Solution, Status};
use crate::objective::Objective;

impl Run<'_> {
    /// Searches a part of all plans for about this much work. The plans found there count here, and
    /// the bounds proven there do not.
    pub fn narrowed(&mut self, quota: u64, search: impl FnOnce(&mut Run)) {
        let best = self.best.clone().filter(|best| best.schedule.is_none());
        let part = Run { best, bound: self.bound, ..self.part(self.objective, quota) };
        self.lend(part, true, search);
    }

    /// Searches another shop, with these aims, for about this much work. Returns its best plan.
    pub fn aside(
        &mut self,
        objective: Objective,
        quota: u64,
        search: impl FnOnce(&mut Run),
    ) -> Option<Solution> {
        self.lend(self.part(objective, quota), false, search)
    }

    fn part(&self, objective: Objective, quota: u64) -> Run<'static> {
        let (deadline, reason, pace) = (self.deadline, self.reason, self.pace_from_here());
        Run { deadline, reason, quota, pace, objective, ..Run::new(self.start, None, None) }
    }

    /// Lets a part use this run's time and listener, and returns its best plan.
    fn lend(&mut self, part: Run, shares_plans: bool, search: impl FnOnce(&mut Run)) -> Option<Solution> {
        // While this run listens, keeping pace may raise its work by the time that the part takes.
        let (before, iterations, whole) = (self.work, self.iterations, &mut *self);
        let listener: Listener = Box::new(move |status: &Status| {
            whole.iterations = iterations + status.iterations;
            match status.best.filter(|_| status.improved && shares_plans) {
                Some(best) => whole.offer_plan(best.clone()),
                None => whole.look(),
            }
            whole.reason
        });
        let mut part = Run { listener: Some(listener), ..part };
        search(&mut part);
        let (work, done, best) = (part.work, part.iterations, part.take_best());
        drop(part);
        (self.work, self.iterations) = (before + work, iterations + done);
        self.look();
        best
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
