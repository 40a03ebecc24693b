//! A shop under aims and rules: checking them, and what follows from them.

use super::{Conditions, Job, MAX_TOTAL_TIME, Shop, StationRules, Time};
use crate::error::{Error, require};
use crate::objective::{Aim, JobTerms, Objective, Value};

impl Shop {
    /// This line under these aims and rules. A rule that changes nothing counts as not stated.
    pub fn with_conditions(&self, conditions: Conditions) -> Result<Self, Error> {
        let Conditions { aims, jobs, mut stations } = conditions;
        self.validate(&jobs, &stations)?;
        let mut onward = vec![0; self.stations()];
        for job in self.all_jobs() {
            self.route(job).rev().skip(1).for_each(|(station, _)| onward[station] += 1);
        }
        stations.resize(self.stations(), StationRules::default());
        stations.iter_mut().zip(onward).for_each(|(rules, onward)| rules.simplify(onward));
        let has_rules = jobs.iter().any(|terms| terms.release > 0)
            || stations.iter().any(|rules| *rules != StationRules::default());
        let mut shop = self.clone();
        (shop.terms, shop.rules, shop.has_rules) = (jobs, stations, has_rules);
        shop.set_aims(&aims)?;
        let suited = shop.is_plain() || !shop.is_parallel();
        require(
            suited,
            "machines",
            "rules, and aims other than the makespan, need a single machine at every station",
        )?;
        Ok(shop)
    }

    /// This shop with the makespan as its only aim.
    pub fn for_makespan(&self) -> Self {
        let mut shop = self.clone();
        shop.set_aims(&[Aim::Makespan]).expect("the horizon has been checked");
        shop
    }

    pub fn aims(&self) -> &[Aim] {
        self.objective.aims()
    }

    /// Whether the shop has no rule, and no aim but the makespan.
    pub fn is_plain(&self) -> bool {
        !self.has_rules && self.aims() == [Aim::Makespan]
    }

    #[inline]
    pub(crate) fn objective(&self) -> &Objective {
        &self.objective
    }

    #[inline]
    pub(crate) fn terms(&self, job: Job) -> &JobTerms {
        self.terms.get(job as usize).unwrap_or(&JobTerms::PLAIN)
    }

    /// Each station's rules. A plain shop may have none.
    #[inline]
    pub(crate) fn rules(&self) -> &[StationRules] {
        &self.rules
    }

    /// The size of a telling change in value, for a search that has this value and this bound.
    /// Temperatures are set by it. It speaks of the first aim that is not yet proven.
    pub(crate) fn scale(&self, value: Value, bound: Value) -> f64 {
        let scales =
            self.scales.get_or_init(|| self.aims().iter().map(|&aim| self.telling_change(aim)).collect());
        let rank = self.objective.open_rank(value, bound);
        scales[rank] * self.objective.unit(rank) as f64
    }

    fn telling_change(&self, aim: Aim) -> f64 {
        let jobs = self.jobs().max(1) as f64;
        let weight = || self.all_jobs().map(|job| self.terms(job).weight as f64).sum::<f64>() / jobs;
        match aim {
            Aim::Makespan | Aim::Changeover => self.mean_time(),
            Aim::FlowTime | Aim::Tardiness => self.mean_time() * weight() * jobs / 2.0,
            Aim::MaxTardiness => self.mean_time() * weight(),
            Aim::LateJobs => 5.0 * weight(),
        }
    }

    fn validate(&self, jobs: &[JobTerms], stations: &[StationRules]) -> Result<(), Error> {
        require(jobs.is_empty() || jobs.len() == self.jobs(), "jobs", "give terms for each job")?;
        for terms in jobs {
            require((0..=MAX_TOTAL_TIME).contains(&terms.release), "release", "a time is out of range")?;
            require(
                (-MAX_TOTAL_TIME..=JobTerms::NEVER).contains(&terms.due),
                "due",
                "a time is out of range",
            )?;
            require((0..=MAX_TOTAL_TIME).contains(&terms.weight), "weights", "a weight is out of range")?;
        }
        require(stations.is_empty() || stations.len() == self.stations(), "stations", "give rules for each")?;
        stations.iter().try_for_each(|rules| rules.validate(self.jobs()))
    }

    fn set_aims(&mut self, aims: &[Aim]) -> Result<(), Error> {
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
        let may_breach = self.rules.iter().any(|rules| !rules.max_wait.is_empty());
        self.objective = Objective::new(aims, most, if may_breach { self.jobs() } else { 0 })?;
        self.scales = Default::default();
        if self.has_rules {
            self.horizon = latest as Time;
        }
        Ok(())
    }

    /// The end of the slowest plan that has no needless delay, which runs one job at a time with
    /// the longest changeovers; and the time that these take.
    fn one_job_at_a_time(&self) -> (i128, i128) {
        let release = self.terms.iter().map(|terms| terms.release).max().unwrap_or(0);
        let mut rest = i128::from(release + self.loads().iter().sum::<Time>());
        let mut preparation = 0;
        for (station, rules) in self.rules.iter().enumerate() {
            for (job, longest) in self.all_jobs().zip(rules.longest_preparations(self.jobs())) {
                if self.row(job)[station] != super::SKIP {
                    preparation += i128::from(longest);
                    rest += i128::from(rules.least_wait(job));
                }
            }
        }
        (rest + preparation, preparation)
    }
}
