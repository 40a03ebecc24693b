//! The best place for one job, with a place in each lane.

use fearless_simd::prelude::*;

use super::Lane;
use super::table::{Table, step};
use crate::evaluate::Insertion;
use crate::{Job, Time};

/// The head and tail states at every place of the last sequence seen, a row for each station.
///
/// Heads are counted from the row's start and tails from its end. An insertion then leaves the
/// heads before it and the tails after it where they are, and only the rest is worked out again.
#[derive(Default)]
pub(super) struct Places<T> {
    sequence: Vec<Job>,
    /// The longest sequence that the rows have room for.
    room: usize,
    heads: Vec<T>,
    tails: Vec<T>,
    prices: Vec<T>,
}

impl<T: Lane> Places<T> {
    fn stride(&self) -> usize {
        self.room + T::LANES
    }

    pub fn update(&mut self, table: &Table<T>, sequence: &[Job]) {
        let len = sequence.len();
        if len >= self.room {
            self.room = 2 * len + 1;
            self.heads = vec![T::default(); table.stations * self.stride()];
            self.tails = self.heads.clone();
            self.sequence.clear();
        }
        let same = |(new, old): &(&Job, &Job)| new == old;
        let prefix = sequence.iter().zip(&self.sequence).take_while(same).count();
        let suffix = sequence.iter().rev().zip(self.sequence.iter().rev()).take_while(same).count();
        let (stride, offset) = (self.stride(), self.room - len);
        for (position, &job) in sequence.iter().enumerate().skip(prefix) {
            let (times, visits) = table.row(job);
            let (mut clock, mut cell) = (0, position);
            for (&time, &visits) in times.iter().zip(visits) {
                let pair = &mut self.heads[cell..cell + 2];
                pair[1] = scalar_step(table.skips, &mut clock, pair[0], time, visits);
                cell += stride;
            }
        }
        for (position, &job) in sequence[..len - suffix].iter().enumerate().rev() {
            let (times, visits) = table.row(job);
            let (mut clock, mut cell) = (0, offset + position + table.stations * stride);
            for (&time, &visits) in times.iter().zip(visits).rev() {
                cell -= stride;
                let pair = &mut self.tails[cell..cell + 2];
                pair[0] = scalar_step(table.skips, &mut clock, pair[1], time, visits);
            }
        }
        self.sequence.clear();
        self.sequence.extend_from_slice(sequence);
    }

    #[inline(always)]
    pub fn best<S: Simd>(&mut self, simd: S, table: &Table<T>, job: Job, pivot: usize) -> Insertion {
        let places = self.sequence.len() + 1;
        let (stride, offset) = (self.stride(), self.room - self.sequence.len());
        let (times, visits) = table.row(job);
        self.prices.resize(places.next_multiple_of(T::LANES), T::default());
        for (block, prices) in self.prices.chunks_exact_mut(T::LANES).enumerate() {
            let [mut clock, mut makespan] = [T::splat(simd, T::default()); 2];
            let mut cell = block * T::LANES;
            for (&time, &visits) in times.iter().zip(visits) {
                let head = T::load(simd, &self.heads[cell..]);
                let end = step(table.skips, &mut clock, head, T::splat(simd, time), T::splat(simd, visits));
                makespan = makespan.max(end + T::load(simd, &self.tails[offset + cell..]));
                cell += stride;
            }
            T::store(makespan, prices);
        }
        let prices = &self.prices[..places];
        let least = prices.iter().fold(T::FULL, |least, &price| least.min(price));
        let before = prices[..pivot.min(places)].iter().rposition(|&price| price == least);
        let position = before.or_else(|| prices.iter().position(|&price| price == least)).unwrap_or(0);
        Insertion { position, makespan: least.time() }
    }
}

#[inline(always)]
fn scalar_step<T: Lane>(skips: bool, clock: &mut Time, ready: T, time: T, visits: T) -> T {
    let end = ready.time().max(*clock) + time.time();
    let skipped = skips && visits == T::default();
    *clock = std::hint::select_unpredictable(skipped, *clock, end);
    std::hint::select_unpredictable(skipped, ready, T::of(end))
}
