//! A line of stations and the jobs that pass along it.

use std::sync::{Arc, OnceLock};

use super::features::Features;
use super::{Job, Plant, SKIP, StationRules, Time, shape};
use crate::error::Error;
use crate::kernel::Kernel;
use crate::objective::{JobTerms, Objective};

/// The most that all times may add up to. It leaves room to add a few makespans in 64 bits.
pub const MAX_TOTAL_TIME: Time = 1 << 60;

/// An ordered list of stations, each with its machines, and every job's time at each. Where machines
/// are unlike, a station's times and rules are the least of any of them.
#[derive(Debug, Clone)]
pub struct Shop {
    times: Vec<Time>,
    pub(super) machines: Vec<usize>,
    jobs: usize,
    shortest_time: Time,
    has_instant_visits: bool,
    pub(super) horizon: Time,
    has_hub: bool,
    three_stage: Option<Vec<[Time; 4]>>,
    kernel: Kernel,
    pub(super) least_lane_bits: u32,
    pub(super) terms: Vec<JobTerms>,
    pub(super) rules: Vec<StationRules>,
    /// Whether a release or a station's rule can delay an operation.
    pub(super) has_rules: bool,
    /// Whether the machines say more than their stations do, or there is a past.
    pub(super) by_machine: bool,
    pub(super) overtaking: bool,
    /// As stated, even where it gains nothing on an empty line.
    pub(super) allows_overtaking: bool,
    pub(super) plant: OnceLock<Arc<Plant>>,
    pub(super) features: Features,
    pub(super) objective: Objective,
    /// For each tier, how much a typical move changes it.
    pub(super) scales: OnceLock<Vec<f64>>,
}

impl Shop {
    /// Takes a row of times for each job, with [`SKIP`] for no visit, and each station's number of machines.
    pub fn new(times: Vec<Time>, mut machines: Vec<usize>) -> Result<Self, Error> {
        validate(&times, &machines)?;
        let stations = machines.len();
        let jobs = times.len() / stations;
        for count in &mut machines {
            *count = (*count).min(jobs.max(2));
        }
        let mut shop = Self {
            shortest_time: times.iter().copied().min().unwrap_or(0),
            has_instant_visits: times.contains(&0),
            times,
            machines,
            jobs,
            horizon: 0,
            has_hub: false,
            three_stage: None,
            kernel: Kernel::best(),
            least_lane_bits: 16,
            terms: Vec::new(),
            rules: Vec::new(),
            has_rules: false,
            by_machine: false,
            overtaking: false,
            allows_overtaking: false,
            plant: OnceLock::new(),
            features: Features::default(),
            objective: Objective::MAKESPAN,
            scales: OnceLock::new(),
        };
        shop.features = Features::of(&shop);
        shop.horizon = shop.times.iter().map(|&time| time.max(0)).sum();
        if !shop.is_parallel() {
            let rows = || shop.times.chunks_exact(stations);
            shop.horizon = shop.horizon.min(shape::horizon(rows(), stations));
            shop.has_hub = shape::one_order_suffices(rows(), stations);
            shop.three_stage = shape::three_stage(rows(), stations);
        }
        Ok(shop)
    }

    /// Evaluates with this kernel, in lanes at least this wide. No result depends on either.
    pub fn with_kernel(self, kernel: Kernel, least_lane_bits: u32) -> Self {
        Self { kernel, least_lane_bits, ..self }
    }

    /// The plain line run backwards. Its schedules, read from their end, are those of this one.
    pub fn mirrored(&self) -> Self {
        let times = self.all_jobs().flat_map(|job| self.row(job).iter().rev().copied()).collect();
        let mirror = Self::new(times, self.machines.iter().rev().copied().collect());
        mirror.expect("a valid shop has a valid mirror").with_kernel(self.kernel, self.least_lane_bits)
    }

    #[inline]
    pub fn jobs(&self) -> usize {
        self.jobs
    }

    #[inline]
    pub fn stations(&self) -> usize {
        self.machines.len()
    }

    #[inline]
    pub fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The narrowest lane that holds every makespan and position, with one value to spare.
    #[inline]
    pub fn lane_bits(&self) -> u32 {
        self.lane_bits_for(self.horizon)
    }

    /// The same, given a time that no makespan exceeds.
    #[inline]
    pub fn lane_bits_for(&self, horizon: Time) -> u32 {
        let largest = horizon.max(self.jobs as Time + 1);
        let fits = |bits: &u32| *bits >= self.least_lane_bits && largest < (1 << bits) - 1;
        [16, 32].into_iter().find(fits).unwrap_or(64)
    }

    /// Whether the line is two shared machines, then one or two dedicated ones.
    #[inline]
    pub fn is_three_stage(&self) -> bool {
        self.three_stage.is_some()
    }

    /// Whether some optimal schedule is known to use one job order on all machines.
    pub fn one_order_suffices(&self) -> bool {
        if self.is_plain() {
            return self.has_hub;
        }
        let two_free_stations = self.stations() == 2 && !self.has_rules && !self.has_skips();
        !self.is_parallel() && (self.stations() == 1 || two_free_stations || self.no_job_can_overtake())
    }

    /// Whether one order would suffice for the makespan if there were no rules.
    #[inline]
    pub fn has_hub(&self) -> bool {
        self.has_hub
    }

    /// Whether each job must start at its next station before the job behind it can get there.
    fn no_job_can_overtake(&self) -> bool {
        let keeps_order = |(station, rules): (usize, &StationRules)| {
            let shortest = self.all_jobs().map(|job| self.row(job)[station]).min().unwrap_or(0);
            rules.buffer == Some(0) || self.all_jobs().all(|job| rules.longest_wait(job) < shortest)
        };
        self.shortest_time > 0 && self.rules.iter().enumerate().rev().skip(1).all(keeps_order)
    }

    #[inline]
    pub fn machines(&self) -> &[usize] {
        &self.machines
    }

    #[inline]
    pub fn is_parallel(&self) -> bool {
        self.machines.iter().any(|&count| count > 1)
    }

    /// No sequence ends later than this.
    #[inline]
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    #[inline]
    pub fn has_skips(&self) -> bool {
        self.shortest_time() == SKIP
    }

    /// Whether some job visits a station for no time at all.
    #[inline]
    pub fn has_instant_visits(&self) -> bool {
        self.has_instant_visits
    }

    /// The least entry of the table, where a skip counts as less than zero.
    #[inline]
    pub fn shortest_time(&self) -> Time {
        self.shortest_time
    }

    /// Each job's times on M1, M2, D1 and D2, with zero for a machine that it skips.
    #[inline]
    pub fn three_stage(&self) -> Option<&[[Time; 4]]> {
        self.three_stage.as_deref()
    }

    #[inline]
    pub fn times(&self) -> &[Time] {
        &self.times
    }

    #[inline]
    pub fn row(&self, job: Job) -> &[Time] {
        let stations = self.stations();
        &self.times[job as usize * stations..][..stations]
    }

    /// The stations that a job visits, in order, each with its time.
    #[inline]
    pub fn route(&self, job: Job) -> impl DoubleEndedIterator<Item = (usize, Time)> + Clone {
        self.row(job).iter().copied().enumerate().filter(|&(_, time)| time != SKIP)
    }

    /// A job's time at all stations together.
    #[inline]
    pub fn work(&self, job: Job) -> Time {
        self.row(job).iter().map(|&time| time.max(0)).sum()
    }

    /// Each station's time for all jobs together.
    pub fn loads(&self) -> Vec<Time> {
        let mut loads = vec![0; self.stations()];
        for (station, time) in self.all_jobs().flat_map(|job| self.route(job)) {
            loads[station] += time;
        }
        loads
    }

    /// For each station: is it the first for all its jobs (a *source*), and is it the last (a *sink*)?
    pub fn sources_and_sinks(&self) -> [Vec<bool>; 2] {
        let (mut source, mut sink) = (vec![true; self.stations()], vec![true; self.stations()]);
        for job in self.all_jobs() {
            self.route(job).skip(1).for_each(|(station, _)| source[station] = false);
            self.route(job).rev().skip(1).for_each(|(station, _)| sink[station] = false);
        }
        [source, sink]
    }

    /// The mean time of a visit.
    pub fn mean_time(&self) -> f64 {
        let visits = self.times.iter().filter(|&&time| time != SKIP);
        visits.clone().sum::<Time>() as f64 / visits.count().max(1) as f64
    }

    #[inline]
    pub fn all_jobs(&self) -> std::ops::Range<Job> {
        0..self.jobs as Job
    }
}

fn validate(times: &[Time], machines: &[usize]) -> Result<(), Error> {
    let refuse = |problem: String| Err(Error::Shop(problem));
    let stations = machines.len();
    if stations == 0 || !times.len().is_multiple_of(stations) {
        return refuse(format!("{} times do not make rows of {stations} stations", times.len()));
    }
    if let Some(station) = machines.iter().position(|&count| count == 0) {
        return refuse(format!("station {station} has no machine; give it at least one"));
    }
    if times.len() >= i32::MAX as usize {
        return refuse(format!("{} times are too many; the most is {}", times.len(), i32::MAX - 1));
    }
    if let Some(cell) = times.iter().position(|&time| time < SKIP) {
        let (job, station) = (cell / stations, cell % stations);
        return refuse(format!("job {job}, station {station}: the time {} is negative", times[cell]));
    }
    let total = times.iter().fold(0, |sum: Time, &time| sum.saturating_add(time.max(0)));
    if total > MAX_TOTAL_TIME {
        return refuse(format!("the times add up to more than {MAX_TOTAL_TIME}; use a larger unit"));
    }
    Ok(())
}
