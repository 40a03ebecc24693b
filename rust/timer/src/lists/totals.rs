//! The measures of a timetable, kept true while jobs' ends change.

use flowshop_model::objective::{Aim, JobTerms, Measures};
use flowshop_model::shop::{Shop, Time};

use super::Entry;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Totals {
    pub measures: Measures,
    pub ends: f64,
}

impl Totals {
    /// With no preparation but that of the past.
    pub fn of(shop: &Shop, entries: &[Entry]) -> Self {
        let mut totals = Self::default();
        totals.measures[Aim::Changeover] = shop.past().map_or(0, |past| past.preparation);
        totals.recount(shop, entries);
        totals
    }

    /// Counts the jobs' ends afresh. An end beyond the calendars is the only breach that it sees.
    pub fn recount(&mut self, shop: &Shop, entries: &[Entry]) {
        let preparation = self.measures[Aim::Changeover];
        *self = Self::default();
        self.measures[Aim::Changeover] = preparation;
        for entry in entries.iter().filter(|entry| entry.is_last) {
            self.measures.add_job(shop.terms(entry.job), entry.end);
            self.measures.breaches += i64::from(entry.end > shop.plant().until);
            self.ends += entry.end as f64;
        }
    }

    /// Moves one job's end in every sum. The maxima are left to the caller.
    #[inline(always)]
    pub fn move_end(&mut self, terms: &JobTerms, old: Time, new: Time, until: Time) {
        let change = |figure: &dyn Fn(Time) -> i64| figure(new) - figure(old);
        let weighted = |figure: i64| figure.wrapping_mul(terms.weight);
        self.measures.add(Aim::FlowTime, weighted(new - old));
        self.measures.add(Aim::Tardiness, weighted(change(&|end| (end - terms.due).max(0))));
        self.measures.add(Aim::LateJobs, weighted(change(&|end| (end > terms.due).into())));
        self.measures.breaches += change(&|end| (end > until).into());
        self.ends += (new - old) as f64;
    }
}
