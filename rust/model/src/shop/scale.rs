//! The scale of a shop's values, by which searches set their temperatures.

use super::Shop;
use crate::objective::{Aim, Value};

impl Shop {
    /// How much a typical move changes the value, for a search that has this value and this bound.
    /// It speaks of the first tier that is not yet proven.
    #[inline]
    pub fn scale(&self, value: Value, bound: Value) -> f64 {
        self.scale_of(self.objective.open_rank(value, bound))
    }

    /// The same for the tier of this rank.
    pub fn scale_of(&self, rank: usize) -> f64 {
        let of_tier = |rank| self.aims().iter().map(|&aim| self.weighted_change(rank, aim)).sum();
        let scales = self.scales.get_or_init(|| (0..self.objective.tiers()).map(of_tier).collect());
        scales[rank] * self.objective.unit(rank) as f64
    }

    /// The aim that a typical move changes most, by its weight, in the tier of this rank.
    pub fn leading_aim(&self, rank: usize) -> Aim {
        if self.objective.is_ranking() {
            return self.aims()[rank];
        }
        let aims = self.aims().iter().copied().filter(|&aim| self.objective.weight(rank, aim) > 0);
        let change = |aim| self.weighted_change(rank, aim);
        aims.max_by(|&one, &other| change(one).total_cmp(&change(other))).expect("a tier has an aim")
    }

    fn weighted_change(&self, rank: usize, aim: Aim) -> f64 {
        self.objective.weight(rank, aim) as f64 * self.typical_change(aim)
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
