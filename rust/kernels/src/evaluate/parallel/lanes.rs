//! First come, first served for a batch of sequences at once, one in each lane.
//!
//! A job travels as one key: its time, above its place in the sequence, above its index. A station
//! keeps the keys of the jobs on its machines sorted. The next job takes the machine of the least
//! key, and that key leaves for the next station, which so gets its jobs sorted at no cost. This
//! needs every visit to take some time.
//!
//! Where jobs skip a station, its visitors fill the next queue from the front and the others fill it
//! from the back. The keys then rise and fall, and a bitonic merge sorts them.

use fearless_simd::prelude::*;
use flowshop_model::objective::Value;
use flowshop_model::shop::{Job, Shop, Time};

use super::bitonic;
use crate::evaluate::BATCH;
use crate::simd::{Lane, aligned, vectorised};

const MOST_MACHINES: usize = 16;
/// With more jobs, the lanes' queues outgrow the cache.
const MOST_JOBS: usize = 1 << 13;

pub(in crate::evaluate) fn suits_lanes(shop: &Shop) -> bool {
    !shop.has_instant_visits()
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
    /// Times in key position, a row of `1 << bits` for each station. A skip is 0.
    times: Vec<T>,
    /// For each station, whether some job skips it.
    skipped: Vec<bool>,
    scratch: Vec<T>,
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
        let skipped = times.chunks(1 << bits).map(|row| row[..shop.jobs()].contains(&T::default())).collect();
        Some(Self { bits, times, skipped, scratch: Vec::new() })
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
        let (end, steps) = (MOST_MACHINES + len.next_power_of_two(), len + MOST_MACHINES);
        let scratch = aligned(&mut self.scratch, (end + 2 * steps) * BATCH).as_chunks_mut().0;
        let (queue, rest) = scratch.split_at_mut(end);
        let (durations, slots) = rest.split_at_mut(steps);
        let mut lanes = Lanes { bits, front: end - len, queue, durations, slots };
        lanes.enter(rows, out.len());
        for (station, &machines) in shop.machines().iter().enumerate() {
            lanes.look_up(&self.times[station << bits..][..1 << bits]);
            let fits = if self.skipped[station] {
                lanes.pass::<S, true>(simd, machines)
            } else {
                lanes.pass::<S, false>(simd, machines)
            };
            if !fits {
                return false;
            }
        }
        for (makespan, &key) in out.iter_mut().zip(&lanes.queue[end - 1]) {
            *makespan = (key >> (2 * bits)).time().into();
        }
        true
    }
}

/// A batch on its way along the line.
struct Lanes<'a, T> {
    bits: usize,
    /// Zeros up to `front`, and then the jobs' keys. The first keys to leave a station stand for
    /// idle machines; they are 0 too, and land before the front.
    queue: &'a mut [[T; BATCH]],
    front: usize,
    /// The time of each job in the queue. At a station that jobs skip, each gives way to the key
    /// that leaves at its step, and `slots` has that key's row in the next queue.
    durations: &'a mut [[T; BATCH]],
    slots: &'a mut [[T; BATCH]],
}

impl<T: Lane> Lanes<'_, T> {
    /// Queues `count` sequences. Spare lanes repeat the last.
    #[inline(always)]
    fn enter(&mut self, rows: &[Job], count: usize) {
        let (zeros, queue) = self.queue.split_at_mut(self.front);
        zeros.fill([T::default(); BATCH]);
        for lane in 0..BATCH {
            let row = &rows[lane.min(count - 1) * queue.len()..];
            for (place, (keys, &job)) in queue.iter_mut().zip(row).enumerate() {
                keys[lane] = T::of((place << self.bits | job as usize) as Time);
            }
        }
    }

    #[inline(always)]
    fn look_up(&mut self, times: &[T]) {
        let Some(mask) = times.len().checked_sub(1) else { return };
        for (durations, keys) in self.durations.iter_mut().zip(&self.queue[self.front..]) {
            for lane in 0..BATCH {
                durations[lane] = times[keys[lane].time() as usize & mask];
            }
        }
    }

    /// Passes the queue through one station, and says whether all times still fit their keys.
    #[inline(always)]
    fn pass<S: Simd, const SKIPS: bool>(&mut self, simd: S, machines: usize) -> bool {
        let fits = match machines {
            1 => self.serve::<S, SKIPS, 1>(simd, 1),
            2 => self.serve::<S, SKIPS, 2>(simd, 2),
            3 => self.serve::<S, SKIPS, 3>(simd, 3),
            4 => self.serve::<S, SKIPS, 4>(simd, 4),
            5 => self.serve::<S, SKIPS, 5>(simd, 5),
            _ => self.serve::<S, SKIPS, MOST_MACHINES>(simd, machines),
        };
        if SKIPS {
            let steps = self.queue.len() - self.front + machines;
            for (keys, slots) in self.durations[..steps].iter().zip(&*self.slots) {
                for lane in 0..BATCH {
                    self.queue[slots[lane].time() as usize][lane] = keys[lane];
                }
            }
            bitonic::merge(simd, &mut self.queue[MOST_MACHINES..], self.front - MOST_MACHINES);
        }
        fits
    }

    /// Without skips, the keys that leave go straight back into the queue. Two vectors go side by
    /// side, to hide the latency of each.
    #[inline(always)]
    fn serve<S: Simd, const SKIPS: bool, const ROOM: usize>(&mut self, simd: S, machines: usize) -> bool {
        let (start, len) = (self.front - machines, self.queue.len() - self.front);
        let queue = &mut self.queue[start..][..len + machines];
        let (durations, slots) = (&mut self.durations[..len + machines], &mut self.slots[..len + machines]);
        let (zero, one) = (T::splat(simd, T::default()), T::splat(simd, T::of(1)));
        let labels = T::splat(simd, T::of((1 << (2 * self.bits)) - 1));
        let mut seen = zero;
        for first in (0..BATCH).step_by(2 * T::LANES) {
            let mut busy = [[zero; ROOM]; 2];
            // The rows for the next visitor. Each step fills a row, so a job that skips gets the row
            // that lies as far beyond as there are steps left.
            let mut next = [T::splat(simd, T::of(start as Time)); 2];
            let mut left = T::splat(simd, T::of((len + machines) as Time));
            for step in 0..len {
                left -= one;
                for (half, busy) in busy.iter_mut().enumerate() {
                    let lane = first + half * T::LANES;
                    let arrival = T::load(simd, &queue[step + machines][lane..]);
                    let duration = T::load(simd, &durations[step][lane..]);
                    let mut end = ((busy[0] & !labels) | (arrival & labels)).max(arrival) + duration;
                    if SKIPS {
                        let skips = duration.simd_eq(T::default());
                        T::store(skips.select(arrival, busy[0]), &mut durations[step][lane..]);
                        T::store(next[half] + skips.select(left, zero), &mut slots[step][lane..]);
                        next[half] += skips.select(zero, one);
                        // The least key goes back in, which leaves the machines as they were.
                        end = skips.select(busy[0], end);
                    } else {
                        T::store(busy[0], &mut queue[step][lane..]);
                    }
                    seen |= end;
                    for machine in 1..machines {
                        busy[machine - 1] = busy[machine].min(end);
                        end = busy[machine].max(end);
                    }
                    busy[machines - 1] = end;
                }
            }
            for (half, busy) in busy.into_iter().enumerate() {
                let lane = first + half * T::LANES;
                for (step, keys) in (len..len + machines).zip(busy) {
                    if SKIPS {
                        T::store(keys, &mut durations[step][lane..]);
                        T::store(next[half], &mut slots[step][lane..]);
                        next[half] += one;
                    } else {
                        T::store(keys, &mut queue[step][lane..]);
                    }
                }
            }
        }
        seen.reduce_max() >> (T::BITS - 1) == T::default()
    }
}
