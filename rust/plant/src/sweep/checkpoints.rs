//! Checkpoints along the list, at which a changed list is compared with the present one.
//!
//! Both have timed the same operations by then. They differ in their cost so far, and in when each
//! machine and each unfinished job is ready for what follows. Prices turn those delays into a loss.

use std::ops::Range;

use flowshop_model::shop::{Activity, Job, NO_JOB, SKIP, Shop, Time};
use flowshop_timer::Timeline;

use super::prices::Prices;
use crate::cost::Cost;

/// A machine at a checkpoint of the present list.
#[derive(Clone, Copy)]
struct Pending {
    next_job: Job,
    /// The working time at which it is ready for that job.
    ready: Time,
}

/// A job with operations on both sides of a checkpoint.
#[derive(Clone, Copy)]
struct InFlight {
    job: Job,
    price: f64,
    arrival: Time,
}

/// What a changed list loses against the present one.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub loss: f64,
    /// The least and the greatest delay. The further apart they are, the less the loss can be trusted.
    pub delays: (Time, Time),
}

#[derive(Default)]
pub struct Checkpoints {
    machines: usize,
    /// The length of the list.
    len: usize,
    /// By place: the cost of the timeline's operations before it.
    costs: Vec<f64>,
    /// By checkpoint: the present list's cost so far, and its jobs in flight.
    present: Vec<f64>,
    in_flight: Vec<Vec<InFlight>>,
    /// By checkpoint and machine.
    pending: Vec<Pending>,
}

impl Checkpoints {
    pub fn reset(&mut self, shop: &Shop, list: &[Activity], prices: &Prices) {
        (self.machines, self.len) = (shop.plant().machines.len(), list.len());
        let count = list.len() / prices.stride + 2;
        self.costs.resize(list.len() + 1, 0.0);
        self.present.resize(count, 0.0);
        self.in_flight.resize(count, Vec::new());
        self.pending.resize(count * self.machines, Pending { next_job: NO_JOB, ready: 0 });
        self.follow(shop, list, 0..list.len(), prices);
    }

    /// Notes what follows each checkpoint among these places of the list, which have changed.
    pub fn follow(&mut self, shop: &Shop, list: &[Activity], places: Range<usize>, prices: &Prices) {
        let (machines, stride) = (self.machines, prices.stride);
        for checkpoint in (places.start / stride + 1..places.end.div_ceil(stride)).rev() {
            let (row, later) = self.pending[checkpoint * machines..].split_at_mut(machines);
            row.copy_from_slice(&later[..machines]);
            let (earlier, later) = self.in_flight.split_at_mut(checkpoint + 1);
            let in_flight = &mut earlier[checkpoint];
            in_flight.clone_from(&later[0]);
            for &Activity { job, machine } in list[checkpoint * stride..].iter().take(stride).rev() {
                row[machine as usize].next_job = job;
                in_flight.retain(|other| other.job != job);
                let station = shop.plant().machines[machine as usize].station;
                if shop.row(job)[..station].iter().any(|&time| time != SKIP) {
                    let price = prices.of_arrival(job as usize * shop.stations() + station);
                    in_flight.push(InFlight { job, price, arrival: 0 });
                }
            }
        }
    }

    /// Notes the present list's state. Its timeline stands at this checkpoint, or at the end.
    pub fn record(&mut self, checkpoint: usize, timeline: &mut Timeline, cost: &Cost) {
        self.present[checkpoint] = self.cost_so_far(timeline, cost);
        self.in_flight[checkpoint].iter_mut().for_each(|job| job.arrival = timeline.arrival(job.job));
        let row = &mut self.pending[checkpoint * self.machines..][..self.machines];
        for (machine, pending) in row.iter_mut().enumerate().filter(|(_, pending)| pending.next_job != NO_JOB)
        {
            let (free, preparation) = readiness(timeline, machine, pending.next_job);
            pending.ready = free + preparation;
            self.present[checkpoint] += cost.preparation * preparation as f64;
        }
    }

    /// Compares a changed list, whose timeline stands at a recorded checkpoint, with the present one.
    #[inline]
    pub fn compare(
        &mut self,
        checkpoint: usize,
        timeline: &mut Timeline,
        cost: &Cost,
        prices: &Prices,
    ) -> Estimate {
        let loss = self.cost_so_far(timeline, cost) - self.present[checkpoint];
        if timeline.len() == self.len {
            return Estimate { loss, delays: (0, 0) };
        }
        let (mut priced, mut prepared, mut delays) = (0.0, 0, (Time::MAX, Time::MIN));
        let mut add = |price: f64, delay: Time| {
            priced += price * delay as f64;
            delays = (delays.0.min(delay), delays.1.max(delay));
        };
        for job in &self.in_flight[checkpoint] {
            add(job.price, timeline.arrival(job.job) - job.arrival);
        }
        let row = &self.pending[checkpoint * self.machines..];
        for (machine, (&price, pending)) in prices.at(checkpoint).iter().zip(row).enumerate() {
            if pending.next_job != NO_JOB {
                let (free, preparation) = readiness(timeline, machine, pending.next_job);
                prepared += preparation;
                add(price, free + preparation - pending.ready);
            }
        }
        Estimate { loss: loss + priced + cost.preparation * prepared as f64, delays }
    }

    #[inline]
    fn cost_so_far(&mut self, timeline: &mut Timeline, cost: &Cost) -> f64 {
        let first = timeline.take_first_changed();
        let mut sum = self.costs[first];
        for (total, timed) in self.costs[first + 1..].iter_mut().zip(&timeline.timed()[first..]) {
            sum += cost.of(timed);
            *total = sum;
        }
        sum
    }
}

/// The working time at which a machine is free, and the preparation that it then needs for a job.
#[inline(always)]
fn readiness(timeline: &mut Timeline, machine: usize, job: Job) -> (Time, Time) {
    let (free, last) = timeline.machine_state(machine);
    (timeline.worked(machine, free), timeline.preparation(machine, last, job))
}
