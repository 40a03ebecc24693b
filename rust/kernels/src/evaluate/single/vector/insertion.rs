//! The best place for one job, with a run of neighbouring places in each lane.
//!
//! Heads and tails are worked out a station at a time. Each lane first times its own run of jobs as
//! if the machine were free. One scan across the lanes then tells when the machine really comes free
//! for each run, and a second pass times the runs from there.

use fearless_simd::prelude::*;
use flowshop_model::shop::Job;

use super::scan::Scan;
use super::table::{Table, step};
use crate::evaluate::Place;
use crate::simd::{Lane, aligned};

/// A *tile* is one place of every run at one station. It holds these vectors.
const TIMES: usize = 0;
const TAILS: usize = 1;
const IN_TILE: usize = 2;
/// The state that passes from station to station holds these for each tile: when the job at the
/// place arrives, when the new job would, and the longest path through the new job so far.
const ARRIVALS: usize = 0;
const CLOCKS: usize = 1;
const PRICES: usize = 2;
const IN_STATE: usize = 3;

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
) -> Place {
    let places = sequence.len() + 1;
    let depth = places.div_ceil(T::LANES);
    let [state_len, width] = [IN_STATE, IN_TILE].map(|vectors| vectors * T::LANES * depth);
    let (state, stations) = aligned(scratch, state_len + 4 * table.groups * width).split_at_mut(state_len);
    lay_out(simd, table, sequence, depth, stations);
    let stations = &mut stations[..table.stations * width];

    state.fill(T::default());
    for tiles in stations.chunks_exact_mut(width).rev() {
        fill_tails::<S, T, SKIPS>(simd, tiles, state);
    }
    state.fill(T::default());
    for (tiles, &time) in stations.chunks_exact(width).zip(table.row(job)) {
        price::<S, T, SKIPS>(simd, tiles, T::splat(simd, time), state);
    }
    choose(simd, state, depth, pivot.min(places))
}

/// Writes each station's times in sequence order, with blank jobs past the end.
#[inline(always)]
fn lay_out<S: Simd, T: Lane>(simd: S, table: &Table<T>, sequence: &[Job], depth: usize, stations: &mut [T]) {
    for index in 0..depth {
        table.gather(
            simd,
            #[inline(always)]
            |lane| sequence.get(lane * depth + index).copied().unwrap_or(table.blank),
            #[inline(always)]
            |group, times| {
                for (station, times) in (4 * group..).zip(times) {
                    set(&mut stations[(station * depth + index) * IN_TILE * T::LANES..], TIMES, times);
                }
            },
        );
    }
}

/// When each run would end on a machine of its own, and its load.
#[inline(always)]
fn time_alone<'a, S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    places: impl Iterator<Item = (&'a [T], &'a [T])>,
) -> [T::Vector<S>; 2] {
    let zero = T::splat(simd, T::default());
    let (mut ends, mut loads) = (zero, zero);
    for (tile, state) in places {
        let times = get(simd, tile, TIMES);
        ends = step::<S, T, SKIPS>(&mut get(simd, state, ARRIVALS), ends, times);
        loads += if SKIPS { times.simd_eq(T::FULL).select(zero, times) } else { times };
    }
    [ends, loads]
}

/// Finds a station's tails. Time runs backwards here, so a job's arrival is its tail from its next
/// station.
#[inline(always)]
fn fill_tails<S: Simd, T: Lane, const SKIPS: bool>(simd: S, tiles: &mut [T], state: &mut [T]) {
    let (in_tile, in_state) = (IN_TILE * T::LANES, IN_STATE * T::LANES);
    let [alone, loads] =
        time_alone::<S, T, SKIPS>(simd, tiles.chunks_exact(in_tile).zip(state.chunks_exact(in_state)).rev());
    let earlier = Scan::Sum.of::<S, T>(simd, loads).0 - loads;
    let starts = Scan::MaxAfter.of::<S, T>(simd, alone + earlier).0 - earlier;
    let mut tails = starts.shift_elements_left::<1>(T::default());
    for (tile, state) in tiles.chunks_exact_mut(in_tile).zip(state.chunks_exact_mut(in_state)).rev() {
        let mut arrivals = get(simd, state, ARRIVALS);
        tails = step::<S, T, SKIPS>(&mut arrivals, tails, get(simd, tile, TIMES));
        set(tile, TAILS, tails);
        set(state, ARRIVALS, arrivals);
    }
}

/// Finds a station's heads, and passes the new job over it at every place.
#[inline(always)]
fn price<S: Simd, T: Lane, const SKIPS: bool>(simd: S, tiles: &[T], own_time: T::Vector<S>, state: &mut [T]) {
    let (in_tile, in_state) = (IN_TILE * T::LANES, IN_STATE * T::LANES);
    let [alone, loads] =
        time_alone::<S, T, SKIPS>(simd, tiles.chunks_exact(in_tile).zip(state.chunks_exact(in_state)));
    let (sums, total) = Scan::Sum.of::<S, T>(simd, loads);
    let later = total - sums;
    let ends = Scan::MaxBefore.of::<S, T>(simd, alone + later).0 - later;
    let mut heads = ends.shift_elements_right::<1>(T::default());
    for (tile, state) in tiles.chunks_exact(in_tile).zip(state.chunks_exact_mut(in_state)) {
        let (mut clock, mut arrivals) = (get(simd, state, CLOCKS), get(simd, state, ARRIVALS));
        let path = step::<S, T, SKIPS>(&mut clock, heads, own_time) + get(simd, tile, TAILS);
        heads = step::<S, T, SKIPS>(&mut arrivals, heads, get(simd, tile, TIMES));
        set(state, ARRIVALS, arrivals);
        set(state, CLOCKS, clock);
        set(state, PRICES, path.max(get(simd, state, PRICES)));
    }
}

/// The last best place before `pivot`, or else the first. A place past the end has the price of
/// the last real one, so it is never the first best.
#[inline(always)]
fn choose<S: Simd, T: Lane>(simd: S, state: &[T], depth: usize, pivot: usize) -> Place {
    let size = IN_STATE * T::LANES;
    let mut minima = T::splat(simd, T::FULL);
    for tile in state.chunks_exact(size) {
        minima = minima.min(get(simd, tile, PRICES));
    }
    let least = minima.reduce_min();
    let mut best = Place::NONE;
    for lane in (0..T::LANES).filter(|&lane| minima[lane] == least) {
        for (index, tile) in state.chunks_exact(size).enumerate() {
            let position = lane * depth + index;
            if tile[PRICES * T::LANES + lane] == least {
                best.consider(position, least.time().into(), pivot);
                if position >= pivot {
                    return best;
                }
            }
        }
    }
    best
}
