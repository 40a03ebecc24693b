//! A quick estimate of a change, for lists that are timed by a sweep.
//!
//! Only the operations near the change are timed. Where a delay or a gain would travel on along a
//! machine, it is priced by the next operation's *pressure*: the loss for each tick that it starts later.

use flowshop_model::objective::{JobTerms, Measures, Value};
use flowshop_model::shop::Time;

use super::Lists;

/// The operations timed on each machine beyond those that the change reaches directly.
const MARGIN: usize = 1;

impl Lists<'_> {
    /// Works out the pressures from the loss for each tick of each job's end. Each operation passes
    /// its own to the one that it waits for.
    pub fn weigh(&mut self, slope: impl Fn(&JobTerms, Time, &Measures) -> f64) {
        self.pressures.resize(self.entries.len(), 0.0);
        for list in self.lists.iter().rev() {
            let mut behind = 0.0;
            for &id in list.iter().rev() {
                let (entry, next) = (&self.entries[id as usize], id as usize + 1);
                let onward = match entry.is_last {
                    true => slope(self.shop.terms(entry.job), entry.end, &self.totals.measures),
                    false if self.entries[next].waits_for_its_job() => self.pressures[next],
                    false => 0.0,
                };
                self.pressures[id as usize] = behind + onward;
                behind = if entry.waits_for_its_job() { 0.0 } else { behind + onward };
            }
        }
        self.work += 7 * self.len();
    }

    /// Whether a change passes a test of its estimate: the value and the sum of ends as far as they
    /// were timed, and the price of the rest. One that passes must still be timed.
    pub fn preview(&mut self, passes: impl Fn(Value, f64, f64) -> bool) -> bool {
        let totals = self.totals;
        self.previewed.clone_from(&self.stale);
        let Some(rest) = self.sweep(MARGIN) else { return true };
        if !passes(self.value(), self.sum_of_ends(), rest) {
            return false;
        }
        self.restore_times();
        self.totals = totals;
        std::mem::swap(&mut self.stale, &mut self.previewed);
        true
    }
}
