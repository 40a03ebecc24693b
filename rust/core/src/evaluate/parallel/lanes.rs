//! First come, first served for a batch of sequences at once, one in each lane.
//!
//! A job travels as one key: its time, above its place in the sequence, above its index. A station
//! keeps the keys of the jobs on its machines sorted. The next job takes the machine of the least
//! key, and that key leaves for the next station, which so gets its jobs sorted at no cost. This
//! needs every job to spend some time at every station.

use fearless_simd::prelude::*;

use crate::evaluate::BATCH;
use crate::objective::Value;
use crate::shop::{Job, Shop, Time};
use crate::simd::{Lane, vectorised};

const MOST_MACHINES: usize = 16;
/// With more jobs, the lanes' queues outgrow the cache.
const MOST_JOBS: usize = 1 << 13;

pub(in crate::evaluate) fn suits_lanes(shop: &Shop) -> bool {
    shop.shortest_time() > 0
        && shop.jobs() <= MOST_JOBS
        && shop.machines().iter().all(|&count| count <= MOST_MACHINES)
}

/// The dispatchers whose keys fit the shop, narrowest first; built at the first use.
pub(super) struct LaneDispatchers<'a> {
    shop: &'a Shop,
    built: bool,
    narrow: Option<Keys<u32>>,
    wide: Option<Keys<u64>>,
}

impl<'a> LaneDispatchers<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self { shop, built: false, narrow: None, wide: None }
    }

    /// Times up to a batch of sequences, or returns false if that is for the scalar rule to do.
    pub fn makespans(&mut self, rows: &[Job], out: &mut [Value]) -> bool {
        let shop = self.shop;
        if out.len() < 2 || rows.is_empty() {
            return false;
        }
        if !std::mem::replace(&mut self.built, true) && suits_lanes(shop) && !shop.kernel().is_scalar() {
            self.narrow = Keys::new(shop).filter(|_| shop.lane_bits() < 64);
            self.wide = Keys::new(shop);
        }
        Keys::try_batch(&mut self.narrow, shop, rows, out) || Keys::try_batch(&mut self.wide, shop, rows, out)
    }
}

struct Keys<T> {
    /// The width of a place or an index.
    bits: usize,
    /// Times in key position, a row of `1 << bits` for each station.
    times: Vec<T>,
    queue: Vec<[T; BATCH]>,
    durations: Vec<[T; BATCH]>,
}

impl<T: Lane> Keys<T> {
    fn new(shop: &Shop) -> Option<Self> {
        let bits = shop.jobs().next_power_of_two().trailing_zeros() as usize;
        // The top bit is left to show that a time has outgrown its field.
        let limit = 1 << (T::BITS - 1).checked_sub(2 * bits)?.min(62);
        let mut times = vec![T::default(); shop.stations() << bits];
        for job in shop.all_jobs() {
            for (station, time) in shop.route(job) {
                times[(station << bits) + job as usize] =
                    T::of((time < limit).then_some(time)?) << (2 * bits);
            }
        }
        Some(Self { bits, times, queue: Vec::new(), durations: Vec::new() })
    }

    /// Gives up these keys for good once a time outgrows them.
    fn try_batch(keys: &mut Option<Self>, shop: &Shop, rows: &[Job], out: &mut [Value]) -> bool {
        let Some(this) = keys else { return false };
        let fits = vectorised!(shop.kernel(), simd => this.batch(simd, shop, rows, out));
        if !fits {
            *keys = None;
        }
        fits
    }

    #[inline(always)]
    fn batch<S: Simd>(&mut self, simd: S, shop: &Shop, rows: &[Job], out: &mut [Value]) -> bool {
        let (len, bits) = (rows.len() / out.len(), self.bits);
        self.queue.resize(len + MOST_MACHINES, [T::default(); BATCH]);
        self.durations.resize(len, [T::default(); BATCH]);
        for lane in 0..BATCH {
            let row = &rows[lane.min(out.len() - 1) * len..][..len];
            for (place, (keys, &job)) in self.queue.iter_mut().zip(row).enumerate() {
                keys[lane] = T::of((place << bits | job as usize) as Time);
            }
        }
        for (station, &machines) in shop.machines().iter().enumerate() {
            let times = &self.times[station << bits..][..1 << bits];
            let Some(mask) = times.len().checked_sub(1) else { continue };
            for (durations, keys) in self.durations.iter_mut().zip(&self.queue) {
                for lane in 0..BATCH {
                    durations[lane] = times[keys[lane].time() as usize & mask];
                }
            }
            let fits = match machines {
                1 => self.serve::<S, 1>(simd, 1),
                2 => self.serve::<S, 2>(simd, 2),
                3 => self.serve::<S, 3>(simd, 3),
                4 => self.serve::<S, 4>(simd, 4),
                5 => self.serve::<S, 5>(simd, 5),
                _ => self.serve::<S, MOST_MACHINES>(simd, machines),
            };
            if !fits {
                return false;
            }
        }
        for (makespan, &key) in out.iter_mut().zip(&self.queue[len - 1]) {
            *makespan = (key >> (2 * bits)).time().into();
        }
        true
    }

    /// Passes the queue through one station, in place. Two vectors go side by side, to hide the
    /// latency of each.
    #[inline(always)]
    fn serve<S: Simd, const ROOM: usize>(&mut self, simd: S, machines: usize) -> bool {
        let len = self.durations.len();
        let zero = T::splat(simd, T::default());
        let labels = T::splat(simd, T::of((1 << (2 * self.bits)) - 1));
        let mut seen = zero;
        for first in (0..BATCH).step_by(2 * T::LANES) {
            let mut busy = [[zero; ROOM]; 2];
            for (step, durations) in self.durations.iter().enumerate() {
                for (half, busy) in busy.iter_mut().enumerate() {
                    let lane = first + half * T::LANES;
                    let arrival = T::load(simd, &self.queue[step][lane..]);
                    // The first keys to leave stand for idle machines, and are no jobs.
                    if step >= machines {
                        T::store(busy[0], &mut self.queue[step - machines][lane..]);
                    }
                    let start = ((busy[0] & !labels) | (arrival & labels)).max(arrival);
                    let mut end = start + T::load(simd, &durations[lane..]);
                    seen |= end;
                    for machine in 1..machines {
                        busy[machine - 1] = busy[machine].min(end);
                        end = busy[machine].max(end);
                    }
                    busy[machines - 1] = end;
                }
            }
            for (half, busy) in busy.into_iter().enumerate() {
                for (machine, keys) in busy.into_iter().enumerate().take(machines) {
                    if let Some(place) = (len + machine).checked_sub(machines) {
                        T::store(keys, &mut self.queue[place][first + half * T::LANES..]);
                    }
                }
            }
        }
        seen.reduce_max() >> (T::BITS - 1) == T::default()
    }
}
