//! One station alone, with the rest of the line as each job's head and tail.

use flowshop_model::objective::Aim;
use flowshop_model::run::Run;
use flowshop_model::shop::{Activity, Job, Machine, SKIP, Shop, Time, families};
use flowshop_timer::Timeline;
use flowshop_timer::sequence::Decoder;

pub struct Relaxation<'a> {
    pub shop: &'a Shop,
    pub station: usize,
    pub machines: &'a [Machine],
    /// By machine: when it is free of the jobs that the past has committed, and the last of those.
    pub origins: Vec<(Time, Job)>,
    /// Each job's family, if jobs share families.
    pub families: Option<&'a [u32]>,
    /// The jobs to place.
    pub jobs: Vec<Job>,
    /// By job: its earliest arrival at the station, and its least time from there to its end.
    pub margins: Vec<(Time, Time)>,
    /// By job, as many each: the fastest machines that can run it, the fastest first.
    fastest: Vec<u32>,
    choices: usize,
}

/// The most machines that are considered for a job.
const MOST_CHOICES: usize = 32;

impl<'a> Relaxation<'a> {
    pub fn new(shop: &'a Shop, station: usize) -> Self {
        let (plant, committed) = (shop.plant(), Decoder::new(shop).timeline);
        let machines = &plant.machines[plant.machines_at(station)];
        let is_open = |&job: &Job| shop.past().is_none_or(|past| !past.committed[job as usize]);
        let jobs: Vec<Job> =
            shop.all_jobs().filter(is_open).filter(|&job| shop.row(job)[station] != SKIP).collect();
        let margins = shop.all_jobs().map(|job| {
            let (mut head, mut tail, mut wait) = (shop.terms(job).release.max(plant.now()), 0, 0);
            for (at, time) in shop.route(job) {
                if at <= station {
                    head += wait + if at < station { time } else { 0 };
                } else {
                    tail += wait + time;
                }
                wait = shop.rules()[at].least_wait(job);
            }
            (head, tail)
        });
        let choices = machines.len().min(MOST_CHOICES);
        let mut fastest = vec![0; shop.jobs() * choices];
        let mut able = Vec::new();
        for &job in &jobs {
            // Ties differ from job to job, so that identical machines are all used.
            let turn = (0..machines.len()).map(|step| (step + job as usize) % machines.len());
            able.clear();
            able.extend(turn.filter(|&unit| machines[unit].can_run(job)).take(4 * MOST_CHOICES));
            able.sort_by_key(|&unit| machines[unit].time(job));
            let row = &mut fastest[job as usize * choices..][..choices];
            row.fill(u32::MAX);
            row.iter_mut().zip(&able).for_each(|(slot, &unit)| *slot = unit as u32);
        }
        let origins = plant.machines_at(station).map(|machine| committed.machine_state(machine)).collect();
        Self {
            shop,
            station,
            machines,
            origins,
            families: families(shop),
            jobs,
            margins: margins.collect(),
            fastest,
            choices,
        }
    }

    /// Whether its value counts every job and changeover that the line's does.
    pub fn counts_all(&self) -> bool {
        self.jobs.len() == self.shop.jobs()
            && (self.shop.stations() == 1 || !self.shop.aims().contains(&Aim::Changeover))
    }

    /// The machines for a job, the fastest first.
    #[inline]
    pub fn machines_for(&self, job: Job) -> &[u32] {
        let row = &self.fastest[job as usize * self.choices..][..self.choices];
        if row[self.choices - 1] != u32::MAX {
            row
        } else {
            &row[..row.partition_point(|&unit| unit != u32::MAX)]
        }
    }

    /// Each machine's jobs in a list of the whole line.
    pub fn orders_in(&self, list: &[Activity]) -> Vec<Vec<Job>> {
        let (units, mut orders) =
            (self.shop.plant().machines_at(self.station), vec![Vec::new(); self.machines.len()]);
        for activity in list.iter().filter(|activity| units.contains(&(activity.machine as usize))) {
            if self.jobs.binary_search(&activity.job).is_ok() {
                orders[activity.machine as usize - units.start].push(activity.job);
            }
        }
        orders
    }

    /// A list with these operations of the station, each with its start and end, in which every other
    /// station keeps its machines' orders. It may deadlock.
    pub fn substitute(
        &self,
        operations: &[(Activity, Time, Time)],
        list: &[Activity],
    ) -> Option<Timeline<'a>> {
        let station = |activity: &Activity| self.shop.plant().machines[activity.machine as usize].station;
        let mut list: Vec<Activity> =
            list.iter().copied().filter(|other| station(other) != self.station).collect();
        list.extend(operations.iter().map(|operation| operation.0));
        list.sort_by_key(station);
        let mut timeline = Timeline::new(self.shop);
        timeline.extend(&list).then_some(timeline)
    }

    /// Plans the whole line around these operations of the station, each with its start and end. Other
    /// stations take the jobs in the order of those starts, on the machine that ends them soonest.
    /// With `by_end`, later stations take them in the order of the ends, which may deadlock.
    pub fn complete(
        &self,
        operations: &[(Activity, Time, Time)],
        by_end: bool,
        machine_time_weight: Time,
        run: &mut Run,
    ) -> Option<Timeline<'a>> {
        let (shop, mut decoder) = (self.shop, Decoder::new(self.shop));
        decoder.machine_time_weight = machine_time_weight;
        let mut machines = vec![None; shop.jobs()];
        let mut parts = Vec::new();
        for &(Activity { job, machine }, start, end) in operations {
            machines[job as usize] = Some(machine);
            parts.push((start, job, 0..self.station + 1));
            parts.push((if by_end { end } else { start }, job, self.station + 1..shop.stations()));
        }
        let is_open = |job: Job| shop.past().is_none_or(|past| !past.committed[job as usize]);
        for job in shop.all_jobs().filter(|&job| machines[job as usize].is_none() && is_open(job)) {
            parts.push((self.margins[job as usize].0, job, 0..shop.stations()));
        }
        parts.sort_by_key(|part| part.0);
        for (_, job, stations) in parts {
            for (station, _) in shop.route(job).filter(|(station, _)| stations.contains(station)) {
                let activity = match machines[job as usize] {
                    Some(machine) if station == self.station => Activity { job, machine },
                    _ => decoder.soonest(job, station, decoder.timeline.arrival(job)).0,
                };
                decoder.timeline.push(activity).then_some(())?;
            }
            // Where the time is up, a small shop's result is still worth the wait.
            if run.spend(30 + decoder.take_work()) && run.is_overdue() {
                return None;
            }
        }
        Some(decoder.timeline)
    }
}
