//! A run's best plan and bound, and the record of how they improved.

use super::{Run, Solution, Step, StopReason};
use crate::objective::Value;
use crate::shop::Job;

/// Limits on the length of the records.
const MOST_GENERATIONS: usize = 1_000_000;
const MOST_IMPROVEMENTS: usize = 10_000;

impl Run<'_> {
    #[inline]
    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    #[inline]
    pub fn take_best(&mut self) -> Option<Solution> {
        self.best.take()
    }

    /// The best value, or `Value::MAX` before the first plan.
    #[inline]
    pub fn value(&self) -> Value {
        self.best.as_ref().map_or(Value::MAX, |plan| plan.value)
    }

    #[inline]
    pub fn bound(&self) -> Value {
        self.bound
    }

    /// Keeps a complete sequence if it is the best so far.
    #[inline]
    pub fn offer(&mut self, sequence: &[Job], value: Value) {
        if value < self.value() {
            self.offer_plan(Solution {
                sequence: sequence.to_vec(),
                schedule: None,
                turns: Vec::new(),
                value,
            });
        }
    }

    pub fn offer_plan(&mut self, plan: Solution) {
        if plan.value < self.value() {
            (self.best, self.last_gain) = (Some(plan), self.work);
            self.record();
            self.tell(true);
        }
    }

    /// Puts a plan in place of the best, for a reason that the value does not show. The two are equal
    /// in every aim, or both break a rule.
    pub fn replace_plan(&mut self, plan: Solution) {
        debug_assert!(plan.value == self.value() || !self.objective.is_feasible(self.value()));
        self.best = Some(plan);
    }

    /// Keeps a proven lower bound if it is the best so far.
    pub fn raise_bound(&mut self, bound: Value) {
        if bound > self.bound {
            let best = self.value();
            self.patience.iter_mut().for_each(|patience| patience.note_bound(bound, best, self.work));
            self.bound = bound;
            self.record();
        }
    }

    /// Adds the best sum of the first tier to a genetic algorithm's curve, until that is too long to be of use.
    #[inline]
    pub fn note_generation(&mut self) {
        if self.generations.len() <= MOST_GENERATIONS {
            self.generations.extend(self.objective.first(self.value()));
        }
    }

    fn record(&mut self) {
        let Some(Solution { value, .. }) = self.best else { return };
        debug_assert!(self.bound <= value, "the bound {} is above a plan of {value}", self.bound);
        if self.improvements.len() == MOST_IMPROVEMENTS {
            self.improvements = self.improvements.iter().copied().step_by(2).collect();
        }
        let seconds = self.start.elapsed().as_secs_f64();
        self.improvements.push(Step { seconds, value, bound: self.bound });
        if self.stop_at_bound && value == self.bound {
            self.stop(StopReason::Optimal);
        }
    }
}
