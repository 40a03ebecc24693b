//! When and where every operation runs.

use super::{SKIP, Shop, Time};
use crate::error::Error;

/// Two tables of jobs x stations, each with [`SKIP`] where a job does not visit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    pub starts: Vec<Time>,
    /// The machine's number within its station, from 0.
    pub machines: Vec<i64>,
}

impl Schedule {
    pub(crate) fn empty(shop: &Shop) -> Self {
        let cells = shop.times().len();
        Self { starts: vec![SKIP; cells], machines: vec![SKIP; cells] }
    }

    /// This schedule of `shop`, read from its end, as a schedule of the mirrored line.
    pub(crate) fn mirrored(mut self, shop: &Shop, makespan: Time) -> Self {
        for (start, &time) in self.starts.iter_mut().zip(shop.times()).filter(|(_, time)| **time != SKIP) {
            *start = makespan - *start - time;
        }
        for table in [&mut self.starts, &mut self.machines] {
            table.chunks_exact_mut(shop.stations()).for_each(<[_]>::reverse);
        }
        self
    }

    /// Returns the makespan, or an error unless the schedule is feasible for the shop.
    pub(crate) fn check(&self, shop: &Shop) -> Result<Time, Error> {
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
