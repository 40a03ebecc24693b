//! A schedule as a queue of jobs for each machine. Unlike a sequence, this can express every
//! schedule worth having, and any choice of queues is feasible, since jobs only move down the line.

use flowshop_model::run::Solution;
use flowshop_model::shop::{Job, SKIP, Schedule, Shop, Time};

use crate::evaluate::plain_schedule;

/// What the rest of the line asks of an operation, and how long it takes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Operation {
    /// When the job arrives at the station.
    pub release: Time,
    pub time: Time,
    /// The longest path from the job's start at its next station.
    pub delivery: Time,
    /// The longest paths to the operation's end and from its start.
    pub end: Time,
    pub tail: Time,
}

#[derive(Clone)]
pub struct Timetable<'a> {
    shop: &'a Shop,
    /// By station and machine.
    pub queues: Vec<Vec<Vec<Job>>>,
    /// By station and job. A skipped station passes the job's paths on unchanged.
    operations: Vec<Operation>,
    pub makespan: Time,
}

impl<'a> Timetable<'a> {
    /// Keeps a plan's machines and orders.
    pub fn of(shop: &'a Shop, plan: &Solution) -> Self {
        Self::new(shop, &plain_schedule(shop, plan))
    }

    /// Keeps the schedule's machines and orders, and starts everything as early as it can.
    pub fn new(shop: &'a Shop, schedule: &Schedule) -> Self {
        let (jobs, stations) = (shop.jobs(), shop.stations());
        let mut queues: Vec<Vec<Vec<Job>>> =
            shop.machines().iter().map(|&count| vec![Vec::new(); count]).collect();
        let mut operations = vec![Operation::default(); jobs * stations];
        for (station, queues) in queues.iter_mut().enumerate() {
            let cell = |job: Job| job as usize * stations + station;
            let mut visits: Vec<_> = shop
                .all_jobs()
                .map(|job| (schedule.starts[cell(job)], shop.times()[cell(job)], job))
                .collect();
            visits.sort_unstable();
            for (_, time, job) in visits {
                operations[station * jobs + job as usize].time = time;
                if time != SKIP {
                    queues[schedule.machines[cell(job)] as usize].push(job);
                }
            }
        }
        let mut timetable = Self { shop, queues, operations, makespan: 0 };
        timetable.update_heads(0);
        timetable.update_tails(stations - 1);
        timetable
    }

    /// A station's operations, by job.
    #[inline]
    pub fn station(&self, station: usize) -> &[Operation] {
        &self.operations[station * self.shop.jobs()..][..self.shop.jobs()]
    }

    /// Times everything again after a change to this station's queues.
    #[inline]
    pub fn update(&mut self, station: usize) {
        self.update_heads(station);
        self.update_tails(station);
    }

    fn update_heads(&mut self, first: usize) {
        let jobs = self.shop.jobs();
        for station in first..self.shop.stations() {
            let (earlier, rest) = self.operations.split_at_mut(station * jobs);
            let operations = &mut rest[..jobs];
            for (operation, before) in
                operations.iter_mut().zip(&earlier[earlier.len().saturating_sub(jobs)..])
            {
                (operation.release, operation.end) = (before.end, before.end);
            }
            for queue in &self.queues[station] {
                let mut clock = 0;
                for &job in queue {
                    let operation = &mut operations[job as usize];
                    clock = clock.max(operation.release) + operation.time;
                    operation.end = clock;
                }
            }
        }
        self.makespan =
            self.station(self.shop.stations() - 1).iter().map(|operation| operation.end).max().unwrap_or(0);
    }

    fn update_tails(&mut self, last: usize) {
        let jobs = self.shop.jobs();
        for station in (0..=last).rev() {
            let (operations, later) = self.operations[station * jobs..].split_at_mut(jobs);
            for (operation, after) in operations.iter_mut().zip(&*later) {
                (operation.delivery, operation.tail) = (after.tail, after.tail);
            }
            for queue in &self.queues[station] {
                let mut clock = 0;
                for &job in queue.iter().rev() {
                    let operation = &mut operations[job as usize];
                    clock = clock.max(operation.delivery) + operation.time;
                    operation.tail = clock;
                }
            }
        }
    }

    pub fn plan(&self) -> Solution {
        let mut schedule = Schedule::empty(self.shop);
        let mut starts: Vec<(Time, Job)> = self.shop.all_jobs().map(|job| (self.makespan, job)).collect();
        for (station, queues) in self.queues.iter().enumerate().rev() {
            for (machine, queue) in queues.iter().enumerate() {
                for &job in queue {
                    let (operation, cell) =
                        (self.station(station)[job as usize], job as usize * self.shop.stations() + station);
                    (schedule.starts[cell], schedule.machines[cell]) =
                        (operation.end - operation.time, machine as i64);
                    starts[job as usize].0 = schedule.starts[cell];
                }
            }
        }
        starts.sort_unstable();
        Solution {
            turns: Vec::new(),
            sequence: starts.into_iter().map(|(_, job)| job).collect(),
            schedule: Some(schedule),
            value: self.makespan.into(),
        }
    }
}
