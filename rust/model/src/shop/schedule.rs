//! When and where every operation runs.

use super::{Job, SKIP, Shop, Time};
use crate::error::{Error, require};

/// Two tables of jobs x stations, each with [`SKIP`] where a job does not visit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    pub starts: Vec<Time>,
    /// The machine's number within its station, from 0.
    pub machines: Vec<i64>,
}

impl Schedule {
    #[doc(hidden)]
    pub fn empty(shop: &Shop) -> Self {
        let cells = shop.times().len();
        Self { starts: vec![SKIP; cells], machines: vec![SKIP; cells] }
    }

    /// Notes an operation on the machine that has this number in the shop's plant.
    #[inline]
    #[doc(hidden)]
    pub fn set(&mut self, shop: &Shop, job: Job, machine: usize, start: Time) {
        let station = shop.plant().machines[machine].station;
        let cell = job as usize * shop.stations() + station;
        (self.starts[cell], self.machines[cell]) =
            (start, (machine - shop.plant().machines_at(station).start) as i64);
    }

    /// The jobs by their first start, then by their next.
    #[doc(hidden)]
    pub fn order_of_starts(&self, shop: &Shop) -> Vec<Job> {
        let starts = |job: Job| {
            self.starts[job as usize * shop.stations()..][..shop.stations()]
                .iter()
                .filter(|&&start| start != SKIP)
        };
        let mut jobs: Vec<Job> = shop.all_jobs().collect();
        jobs.sort_by(|&one, &other| starts(one).cmp(starts(other)));
        jobs
    }

    /// Refuses a schedule unless every operation has a start, and a machine that can run it or has begun it.
    #[doc(hidden)]
    pub fn check_machines(&self, shop: &Shop) -> Result<(), Error> {
        let (plant, cells) = (shop.plant_in_full(), shop.times().len());
        let fits = |(job, station): (Job, usize)| {
            let cell = job as usize * shop.stations() + station;
            let machine = plant.machines_at(station).nth(self.machines[cell] as usize);
            let has_begun = shop.past().is_some_and(|past| past.kept[cell].end().is_some());
            (0..=super::MAX_TOTAL_TIME).contains(&self.starts[cell])
                && machine.is_some_and(|machine| has_begun || plant.machines[machine].can_run(job))
        };
        let mut operations =
            shop.all_jobs().flat_map(|job| shop.route(job).map(move |(station, _)| (job, station)));
        let whole = self.starts.len() == cells && self.machines.len() == cells && operations.all(fits);
        require(whole, "initial", "the schedule does not fit this shop")
    }

    /// When each operation ends, by job and station, for a schedule whose machines fit.
    #[doc(hidden)]
    pub fn ends(&self, shop: &Shop) -> Vec<Time> {
        let (plant, mut ends) = (shop.plant_in_full(), self.starts.clone());
        for job in shop.all_jobs() {
            for (station, _) in shop.route(job) {
                let cell = job as usize * shop.stations() + station;
                let machine =
                    &plant.machines[plant.machines_at(station).start + self.machines[cell] as usize];
                let given = shop.past().and_then(|past| past.kept[cell].end());
                ends[cell] = given
                    .unwrap_or_else(|| machine.calendar.reader().after(self.starts[cell], machine.time(job)));
            }
        }
        ends
    }

    /// This schedule of `shop`, read from its end, as a schedule of the mirrored line.
    #[doc(hidden)]
    pub fn mirrored(mut self, shop: &Shop, makespan: Time) -> Self {
        for (start, &time) in self.starts.iter_mut().zip(shop.times()).filter(|(_, time)| **time != SKIP) {
            *start = makespan - *start - time;
        }
        for table in [&mut self.starts, &mut self.machines] {
            table.chunks_exact_mut(shop.stations()).for_each(<[_]>::reverse);
        }
        self
    }

    /// Returns the makespan, or an error unless the schedule is feasible for the plain shop.
    #[doc(hidden)]
    pub fn check(&self, shop: &Shop) -> Result<Time, Error> {
        let refuse = || Err(Error::setting("initial", "the schedule does not fit this shop"));
        let cells = shop.times().len();
        if self.starts.len() != cells || self.machines.len() != cells {
            return refuse();
        }
        let mut operations = Vec::with_capacity(cells);
        for job in shop.all_jobs() {
            let mut arrival = 0;
            for (station, time) in shop.route(job) {
                let cell = job as usize * shop.stations() + station;
                let (start, machine) = (self.starts[cell], self.machines[cell]);
                let exists = (0..shop.machines()[station] as i64).contains(&machine);
                if !exists || !(arrival..=super::MAX_TOTAL_TIME).contains(&start) {
                    return refuse();
                }
                arrival = start + time;
                operations.push(((station, machine), start, arrival));
            }
        }
        operations.sort_unstable();
        if operations.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].2 > pair[1].1) {
            return refuse();
        }
        Ok(operations.iter().map(|&(_, _, end)| end).max().unwrap_or(0))
    }
}
