//! The best place for one job, with a place in each lane.
//!
//! On one machine, a job ends at the latest of "some earlier job's arrival, plus the load from that
//! job to this one". With the loads summed beforehand, that is a running maximum, which a vector
//! finds in a few shifts. So heads and tails, like the prices, are worked out a station at a time.

use fearless_simd::prelude::*;

use super::Lane;
use super::scan::Scan;
use super::table::{Table, aligned, gather, step};
use crate::Job;
use crate::evaluate::{BATCH, Insertion};

/// A *tile* is a vector's worth of places at one station. It holds these vectors.
const TIMES: usize = 0;
const VISITS: usize = 1;
/// The station's load up to and including the place.
const LOADS: usize = 2;
const TAILS: usize = 3;
/// The tiles of the state that passes from station to station hold these instead: when the job at
/// the place arrives, when the new job would, and the longest path through the new job so far.
const ARRIVALS: usize = 0;
const CLOCKS: usize = 1;
const PRICES: usize = 2;
const VECTORS: usize = 4;

#[inline(always)]
fn get<S: Simd, T: Lane>(simd: S, tile: &[T], index: usize) -> T::Vector<S> {
    T::load(simd, &tile[index * T::LANES..])
}

#[inline(always)]
fn set<S: Simd, T: Lane>(tile: &mut [T], index: usize, vector: T::Vector<S>) {
    T::store(vector, &mut tile[index * T::LANES..]);
}

#[inline(always)]
pub(super) fn best<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    table: &Table<T>,
    sequence: &[Job],
    job: Job,
    pivot: usize,
    scratch: &mut Vec<T>,
) -> Insertion {
    let places = sequence.len() + 1;
    let width = VECTORS * places.next_multiple_of(T::LANES);
    let (state, stations) =
        aligned(scratch, (1 + table.stations.next_multiple_of(4)) * width).split_at_mut(width);
    lay_out::<S, T, SKIPS>(simd, table, sequence, width, stations);
    let stations = &mut stations[..table.stations * width];

    state.fill(T::default());
    for tiles in stations.chunks_exact_mut(width).rev() {
        fill_tails::<S, T, SKIPS>(simd, tiles, state);
    }
    state.fill(T::default());
    let (times, visits) = table.row(job);
    for (tiles, (&time, &visits)) in stations.chunks_exact(width).zip(times.iter().zip(visits)) {
        price::<S, T, SKIPS>(simd, tiles, [T::splat(simd, time), T::splat(simd, visits)], state);
    }

    for first in (0..places).step_by(T::LANES) {
        state.copy_within(
            VECTORS * first + PRICES * T::LANES..VECTORS * first + (PRICES + 1) * T::LANES,
            first,
        );
    }
    let prices = &state[..places];
    let least = prices.iter().fold(T::FULL, |least, &price| least.min(price));
    let before = prices[..pivot.min(places)].iter().rposition(|&price| price == least);
    let position = before.or_else(|| prices.iter().position(|&price| price == least)).unwrap_or(0);
    Insertion { position, makespan: least.time() }
}

/// Writes each station's times in sequence order, with zeros past the end.
#[inline(always)]
fn lay_out<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    table: &Table<T>,
    sequence: &[Job],
    width: usize,
    stations: &mut [T],
) {
    for first in (0..=sequence.len()).step_by(T::LANES) {
        let mut cells = [table.blank_row(); BATCH];
        for (cell, &job) in cells.iter_mut().zip(&sequence[first..]) {
            *cell = job as usize * table.stations;
        }
        for group in (0..table.stations).step_by(4) {
            let times = gather(simd, &table.times[group..], &cells);
            let visits = if SKIPS { gather(simd, &table.visits[group..], &cells) } else { times };
            for station in 0..4 {
                let tile = &mut stations[(group + station) * width + VECTORS * first..][..VECTORS * T::LANES];
                set(tile, TIMES, times[station]);
                if SKIPS {
                    set(tile, VISITS, visits[station]);
                }
            }
        }
    }
}

/// Sums a station's loads and finds its tails. Time runs backwards here, so a job's arrival is
/// its tail from its next station.
#[inline(always)]
fn fill_tails<S: Simd, T: Lane, const SKIPS: bool>(simd: S, tiles: &mut [T], state: &mut [T]) {
    let size = VECTORS * T::LANES;
    let mut carry = T::splat(simd, T::default());
    for tile in tiles.chunks_exact_mut(size) {
        let (sums, total) = Scan::Sum.of::<S, T>(simd, get(simd, tile, TIMES));
        set(tile, LOADS, sums + carry);
        carry += total;
    }
    for (tile, state) in tiles.chunks_exact_mut(size).zip(state.chunks_exact_mut(size)).rev() {
        let (loads, later) = (get(simd, tile, LOADS), get(simd, state, ARRIVALS));
        let visits = if SKIPS { get(simd, tile, VISITS) } else { T::splat(simd, T::FULL) };
        let (longest, highest) = Scan::MaxAfter.of::<S, T>(simd, (later + loads) & visits);
        let tails = longest.max(carry) - loads + get(simd, tile, TIMES);
        carry = carry.max(highest);
        set(tile, TAILS, tails);
        set(state, ARRIVALS, if SKIPS { later.max(tails & visits) } else { tails });
    }
}

/// Finds a station's heads, and passes the new job over it at every place.
#[inline(always)]
fn price<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    tiles: &[T],
    [own_time, own_visits]: [T::Vector<S>; 2],
    state: &mut [T],
) {
    let size = VECTORS * T::LANES;
    let total = T::splat(simd, tiles[tiles.len() - size + (LOADS + 1) * T::LANES - 1]);
    let mut carry = total;
    for (tile, state) in tiles.chunks_exact(size).zip(state.chunks_exact_mut(size)) {
        let (times, arrivals) = (get(simd, tile, TIMES), get(simd, state, ARRIVALS));
        let visits = if SKIPS { get(simd, tile, VISITS) } else { T::splat(simd, T::FULL) };
        let rest = total - get(simd, tile, LOADS);
        let (longest, highest) = Scan::MaxBefore.of::<S, T>(simd, (arrivals + rest + times) & visits);
        let ends = longest.max(carry) - rest;
        let heads = longest.shift_elements_right::<1>(T::default()).max(carry) - rest - times;
        carry = carry.max(highest);
        set(state, ARRIVALS, if SKIPS { arrivals.max(ends & visits) } else { ends });

        let mut clock = get(simd, state, CLOCKS);
        let path = step(SKIPS, &mut clock, heads, own_time, own_visits) + get(simd, tile, TAILS);
        set(state, CLOCKS, clock);
        set(state, PRICES, path.max(get(simd, state, PRICES)));
    }
}
