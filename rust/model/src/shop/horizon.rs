//! The most that a plan's times and figures can reach, which keeps every sum from overflowing.

use super::features::Features;
use super::machine::with_own_lists;
use super::{MAX_TOTAL_TIME, Plant, SKIP, Shop, Time, knows_rules};
use crate::error::Error;
use crate::objective::{Aim, JobTerms, Objective};

// The horizon must allow for the delay that each rule can cause.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

impl Shop {
    /// Adopts an objective, with room for its tiers in a value. This is the last step after any change
    /// of rules, since it also sets the horizon and the features.
    pub(super) fn set_objective(&mut self, objective: Objective) -> Result<(), Error> {
        let (latest, preparation) = self.one_job_at_a_time();
        if latest > MAX_TOTAL_TIME.into() {
            return Err(Error::Shop(format!(
                "a plan could take more than {MAX_TOTAL_TIME}; use a larger unit"
            )));
        }
        let each = |figure: fn(&JobTerms, i128) -> i128| {
            let terms = self.all_jobs().map(|job| self.terms(job));
            terms.map(move |terms| i128::from(terms.weight) * figure(terms, latest))
        };
        let tardiness = || each(|terms, end| (end - i128::from(terms.due)).max(0));
        let most = |aim| match aim {
            Aim::Makespan => latest,
            Aim::FlowTime => each(|_, end| end).fold(0, i128::saturating_add),
            Aim::Tardiness => tardiness().fold(0, i128::saturating_add),
            Aim::MaxTardiness => tardiness().max().unwrap_or(0),
            Aim::LateJobs => each(|_, _| 1).sum(),
            Aim::Changeover => preparation,
        };
        let may_breach = self.rules.iter().any(|rules| !rules.max_wait.is_empty())
            || self.plant.get().is_some_and(|plant| plant.until < Time::MAX);
        self.objective = objective.with_room(most, if may_breach { self.jobs() } else { 0 })?;
        self.scales = Default::default();
        self.features = Features::of(self);
        if self.has_rules {
            self.horizon = latest as Time;
        }
        Ok(())
    }

    /// The end of the slowest plan that has no needless delay, which waits for every stop to be
    /// over and then runs one job at a time, with the slowest machines and the longest changeovers;
    /// and the time that these take.
    fn one_job_at_a_time(&self) -> (i128, i128) {
        let plant = self.plant.get().map(|plant| &**plant).filter(|_| self.by_machine);
        let release = self.terms.iter().map(|terms| terms.release).max().unwrap_or(0);
        let mut rest = i128::from(release.max(plant.map_or(0, Plant::last_fixed_time)));
        rest += i128::from(self.loads().iter().sum::<Time>());
        let mut preparation = self.past().map_or(0, |past| past.preparation.into());
        for (station, rules) in self.rules.iter().enumerate() {
            let (mut longest, mut slowest) = (rules.longest_preparations(self.jobs()), vec![0; self.jobs()]);
            for machine in
                with_own_lists(plant.map_or(&[], |plant| &plant.machines[plant.machines_at(station)]))
            {
                for (job, own) in machine.longest_preparations().enumerate() {
                    (longest[job], slowest[job]) =
                        (longest[job].max(own), slowest[job].max(machine.times[job]));
                }
            }
            for job in self.all_jobs().filter(|&job| self.row(job)[station] != SKIP) {
                preparation += i128::from(longest[job as usize]);
                rest += i128::from(
                    rules.least_wait(job) + (slowest[job as usize] - self.row(job)[station]).max(0),
                );
            }
        }
        (rest + preparation, preparation)
    }
}
