//! The scale of a shop's values, by which searches set their temperatures.

use super::Shop;
use crate::objective::{Aim, Value};

impl Shop {
    /// How much a typical move changes the value, for a search that has this value and this bound.
    /// It speaks of the first aim that is not yet proven.
    #[inline]
    pub fn scale(&self, value: Value, bound: Value) -> f64 {
        self.scale_of(self.objective.open_rank(value, bound))
    }

    /// The same for the aim of this rank.
    pub fn scale_of(&self, rank: usize) -> f64 {
        let scales =
            self.scales.get_or_init(|| self.aims().iter().map(|&aim| self.typical_change(aim)).collect());
        scales[rank] * self.objective.unit(rank) as f64
    }

    fn typical_change(&self, aim: Aim) -> f64 {
        let jobs = self.jobs().max(1) as f64;
        let weight = || self.all_jobs().map(|job| self.terms(job).weight as f64).sum::<f64>() / jobs;
        match aim {
            Aim::Makespan | Aim::Changeover => self.mean_time(),
            Aim::FlowTime | Aim::Tardiness => self.mean_time() * weight() * jobs / 2.0,
            Aim::MaxTardiness => self.mean_time() * weight(),
            Aim::LateJobs => 5.0 * weight(),
        }
    }
}
