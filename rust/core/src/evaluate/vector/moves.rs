//! The best new place for several jobs of one sequence, with a job in each lane.
//!
//! Each lane sees the sequence without its own job. At any position that is one of just two jobs,
//! so a blend stands in for a gather, and heads, tails and prices all fill whole vectors.

use fearless_simd::prelude::*;

use super::Lane;
use super::table::{Table, aligned, step};
use crate::evaluate::Insertion;
use crate::{Job, Time};

#[inline(always)]
pub(super) fn best<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    table: &Table<T>,
    sequence: &[Job],
    from: &[usize],
    pivot: usize,
    out: &mut [Insertion],
    scratch: &mut Vec<T>,
) {
    let (len, width) = (sequence.len(), table.stations * T::LANES);
    let zero = T::splat(simd, T::default());
    let (own_times, rest) = aligned(scratch, (len + 3) * width).split_at_mut(width);
    let (own_visits, rest) = rest.split_at_mut(width);
    let (heads, tails) = rest.split_at_mut(width);
    let mut origins = zero;
    for (lane, &position) in from.iter().enumerate() {
        origins[lane] = T::of(position as Time);
        let (times, visits) = table.row(sequence[position]);
        for station in 0..table.stations {
            own_times[station * T::LANES + lane] = times[station];
            own_visits[station * T::LANES + lane] = visits[station];
        }
    }

    tails[(len - 1) * width..][..width].fill(T::default());
    for position in (0..len - 1).rev() {
        let moved_up = origins.simd_le(T::of(position as Time));
        let (here, next) = (table.row(sequence[position]), table.row(sequence[position + 1]));
        let (state, later) = tails[position * width..][..2 * width].split_at_mut(width);
        let mut clock = zero;
        let states = state.chunks_exact_mut(T::LANES).zip(later.chunks_exact(T::LANES));
        for ((tail, later), (times, visits)) in states.zip(pairs(here, next)).rev() {
            let (time, visits) =
                (blend::<S, T>(simd, moved_up, times), blend::<S, T>(simd, moved_up, visits));
            T::store(step(SKIPS, &mut clock, T::load(simd, later), time, visits), tail);
        }
    }

    heads.fill(T::default());
    let (mut least, mut places) = (T::splat(simd, T::FULL), zero);
    for (position, tails) in tails.chunks_exact(width).take(len).enumerate() {
        let place = T::splat(simd, T::of(position as Time));
        let moved_up = origins.simd_le(place);
        let (here, next) = (table.row(sequence[position]), table.row(sequence[(position + 1).min(len - 1)]));
        let [mut clock, mut own_clock, mut makespan] = [zero; 3];
        let states = heads.chunks_exact_mut(T::LANES).zip(tails.chunks_exact(T::LANES));
        let own = own_times.chunks_exact(T::LANES).zip(own_visits.chunks_exact(T::LANES));
        for (((head, tail), own), (times, visits)) in states.zip(own).zip(pairs(here, next)) {
            let ready = T::load(simd, head);
            let end = step(SKIPS, &mut own_clock, ready, T::load(simd, own.0), T::load(simd, own.1));
            makespan = makespan.max(end + T::load(simd, tail));
            let (time, visits) =
                (blend::<S, T>(simd, moved_up, times), blend::<S, T>(simd, moved_up, visits));
            T::store(step(SKIPS, &mut clock, ready, time, visits), head);
        }
        let better = if position < pivot { makespan.simd_le(least) } else { makespan.simd_lt(least) };
        let better = better & !origins.simd_eq(place);
        least = better.select(makespan, least);
        places = better.select(place, places);
    }
    for (lane, best) in out.iter_mut().enumerate() {
        *best = Insertion { position: places[lane].time() as usize, makespan: least[lane].time() };
    }
}

type Row<'a, T> = (&'a [T], &'a [T]);
type Pair<'a, T> = (&'a T, &'a T);

/// For each station, the two jobs' times and the two jobs' visits.
#[inline(always)]
fn pairs<'a, T>(here: Row<'a, T>, next: Row<'a, T>) -> std::iter::Zip<Zipped<'a, T>, Zipped<'a, T>> {
    here.0.iter().zip(next.0).zip(here.1.iter().zip(next.1))
}

type Zipped<'a, T> = std::iter::Zip<std::slice::Iter<'a, T>, std::slice::Iter<'a, T>>;

#[inline(always)]
fn blend<S: Simd, T: Lane>(
    simd: S,
    moved_up: <T::Vector<S> as SimdBase<S>>::Mask,
    (here, next): Pair<T>,
) -> T::Vector<S> {
    moved_up.select(T::splat(simd, *next), T::splat(simd, *here))
}
