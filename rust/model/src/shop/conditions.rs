//! A shop under aims and rules: checking them, and what follows from them.

use std::sync::{Arc, OnceLock};

use super::machine::with_own_lists;
use super::plant::{machines_of, take_least};
use super::{Conditions, Job, MAX_TOTAL_TIME, Machine, Past, Plant, Shop, StationRules, Support, Time};
use crate::error::{Error, require};
use crate::objective::{Aim, JobTerms, Objective};

impl Shop {
    /// This line under these aims and rules. A rule that changes nothing counts as not stated.
    pub fn with_conditions(&self, conditions: Conditions) -> Result<Self, Error> {
        let Conditions { aims, tiers, limits, jobs, mut stations, overtaking, until } = conditions;
        self.validate(&jobs, &stations)?;
        let objective =
            Objective::new(&if tiers.is_empty() { tier_for_each(&aims)? } else { tiers }, &limits)?;
        let until = until.unwrap_or(Time::MAX);
        stations.resize(self.stations(), StationRules::default());
        let needs_machines = until < Time::MAX || stations.iter().any(|rules| !rules.machines.is_empty());
        let (mut shop, machines) =
            if needs_machines { self.with_machines(&mut stations)? } else { (self.clone(), Vec::new()) };
        let mut onward = vec![0; self.stations()];
        for job in self.all_jobs() {
            self.route(job).rev().skip(1).for_each(|(station, _)| onward[station] += 1);
        }
        stations.iter_mut().zip(onward).for_each(|(rules, onward)| rules.simplify(onward));
        let differ = |machines: &Vec<Machine>| {
            !machines.iter().all(Machine::is_ordinary)
                || with_own_lists(machines).any(|one| *one != machines[0])
        };
        shop.by_machine = until < Time::MAX || machines.iter().any(differ);
        shop.has_rules = shop.by_machine
            || jobs.iter().any(|terms| terms.release > 0)
            || stations.iter().any(|rules| *rules != StationRules::default());
        (shop.terms, shop.rules) = (jobs, stations);
        shop.plant =
            if shop.by_machine { Arc::new(Plant::new(machines, until)).into() } else { OnceLock::new() };
        shop.set_objective(objective)?;
        shop.allows_overtaking = overtaking && !shop.is_parallel() && self.stations() > 1;
        shop.overtaking = shop.allows_overtaking && !shop.one_order_suffices();
        Ok(shop)
    }

    /// The line with the least times of these stations' machines, and the machines.
    fn with_machines(&self, stations: &mut [StationRules]) -> Result<(Self, Vec<Vec<Machine>>), Error> {
        let (mut times, mut all) = (self.times().to_vec(), Vec::new());
        for (station, rules) in stations.iter_mut().enumerate() {
            all.push(machines_of(self, station, rules));
            take_least(&all[station], &mut times, rules)?;
        }
        let counts: Vec<usize> = all.iter().map(Vec::len).collect();
        let mut shop = Self::new(times, counts.clone())?.with_kernel(self.kernel(), self.least_lane_bits);
        shop.machines = counts;
        Ok((shop, all))
    }

    /// The plant, for a single use: one that is made from the stations is not kept.
    pub fn plant_in_full(&self) -> Arc<Plant> {
        self.plant.get().cloned().unwrap_or_else(|| {
            let mut rules = self.rules.clone();
            rules.resize(self.stations(), StationRules::default());
            let machines =
                rules.iter_mut().enumerate().map(|(station, rules)| machines_of(self, station, rules));
            Arc::new(Plant::new(machines.collect(), Time::MAX))
        })
    }

    /// This shop, from the moment up to which an earlier plan was followed.
    pub fn with_past(&self, past: Past) -> Result<Self, Error> {
        let (mut shop, mut plant) = (self.clone(), Plant::clone(&self.plant_in_full()));
        (plant.past, plant.timing_work) = (Some(past), OnceLock::new());
        shop.overtaking = self.allows_overtaking;
        shop.rules.resize(self.stations(), StationRules::default());
        (shop.plant, shop.by_machine, shop.has_rules) = (Arc::new(plant).into(), true, true);
        shop.set_objective(self.objective)?;
        Ok(shop)
    }

    /// Brings a job's release forward to this moment, if it is later.
    #[inline]
    pub fn release_by(&mut self, job: Job, moment: Time) {
        if let Some(terms) = self.terms.get_mut(job as usize) {
            terms.release = terms.release.min(moment);
        }
    }

    /// This shop with one order on all its single machines.
    pub fn in_one_order(&self) -> Self {
        let mut shop = self.clone();
        shop.overtaking = false;
        shop
    }

    /// Whether a sequence must be timed machine by machine.
    #[inline]
    pub fn is_plant(&self) -> bool {
        self.by_machine || (self.is_parallel() && !self.is_plain())
    }

    /// Whether the machines say more than their stations do, or there is a past.
    #[inline]
    pub fn is_by_machine(&self) -> bool {
        self.by_machine
    }

    /// Whether plans may have another order on each machine.
    #[inline]
    pub fn may_overtake(&self) -> bool {
        self.overtaking || self.is_parallel()
    }

    #[inline]
    pub fn overtakes_on_single_machines(&self) -> bool {
        self.overtaking
    }

    /// The machines of any shop. Where the stations say all about them, they are made on first use.
    #[inline]
    pub fn plant(&self) -> &Plant {
        self.plant.get_or_init(|| self.plant_in_full())
    }

    #[inline]
    pub fn past(&self) -> Option<&Past> {
        self.plant.get()?.past.as_ref()
    }

    /// Whether a job can be held back by a later station.
    #[inline]
    pub fn looks_ahead(&self) -> bool {
        self.rules.iter().any(StationRules::looks_ahead)
    }

    pub fn has_longest_waits(&self) -> bool {
        self.rules.iter().any(|rules| !rules.max_wait.is_empty())
    }

    /// This shop with the makespan as its only aim, and no limits.
    pub fn for_makespan(&self) -> Self {
        let mut shop = self.clone();
        shop.set_objective(Objective::MAKESPAN).expect("the horizon has been checked");
        shop
    }

    /// Every aim that a tier or a limit names.
    #[inline]
    pub fn aims(&self) -> &[Aim] {
        self.objective.aims()
    }

    /// Whether the shop has no rule or limit, and no aim but the makespan.
    #[inline]
    pub fn is_plain(&self) -> bool {
        Support::PLAIN.covers(self)
    }

    #[inline]
    pub fn objective(&self) -> &Objective {
        &self.objective
    }

    #[inline]
    pub fn terms(&self, job: Job) -> &JobTerms {
        self.terms.get(job as usize).unwrap_or(&JobTerms::PLAIN)
    }

    /// Each station's rules. A plain shop may have none.
    #[inline]
    pub fn rules(&self) -> &[StationRules] {
        &self.rules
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
}

/// Ranked aims as tiers.
fn tier_for_each(aims: &[Aim]) -> Result<Vec<Vec<(Aim, i64)>>, Error> {
    let repeats = (1..aims.len()).any(|rank| aims[..rank].contains(&aims[rank]));
    require(!repeats, "objective", "name at least one aim, and none twice")?;
    Ok(aims.iter().map(|&aim| vec![(aim, 1)]).collect())
}
