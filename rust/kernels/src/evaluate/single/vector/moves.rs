//! The best new place for several jobs of one sequence, with a job in each lane.
//!
//! Each lane sees the sequence without its own job. At any position that is one of just two jobs,
//! so a blend stands in for a gather, and heads, tails and prices all fill whole vectors.

use fearless_simd::prelude::*;
use flowshop_model::shop::{Job, Time};

use super::table::{Table, step};
use crate::evaluate::Place;
use crate::simd::{Lane, aligned};

#[inline(always)]
pub(super) fn best<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    table: &Table<T>,
    sequence: &[Job],
    from: &[usize],
    pivot: usize,
    out: &mut [Place],
    scratch: &mut Vec<T>,
) {
    let (len, width) = (sequence.len(), table.stations * T::LANES);
    let zero = T::splat(simd, T::default());
    let (own_times, rest) = aligned(scratch, (len + 2) * width).split_at_mut(width);
    let (heads, tails) = rest.split_at_mut(width);
    let mut origins = zero;
    for (lane, &position) in from.iter().enumerate() {
        origins[lane] = T::of(position as Time);
        for (station, &time) in table.row(sequence[position]).iter().enumerate() {
            own_times[station * T::LANES + lane] = time;
        }
    }

    tails[(len - 1) * width..][..width].fill(T::default());
    for position in (0..len - 1).rev() {
        let moved_up = origins.simd_le(T::of(position as Time));
        let (here, next) = (table.row(sequence[position]), table.row(sequence[position + 1]));
        let (state, later) = tails[position * width..][..2 * width].split_at_mut(width);
        let mut clock = zero;
        let states = state.chunks_exact_mut(T::LANES).zip(later.chunks_exact(T::LANES));
        for ((tail, later), times) in states.zip(here.iter().zip(next)).rev() {
            let time = blend::<S, T>(simd, moved_up, times);
            T::store(step::<S, T, SKIPS>(&mut clock, T::load(simd, later), time), tail);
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
        let own = own_times.chunks_exact(T::LANES);
        for (((head, tail), own), times) in states.zip(own).zip(here.iter().zip(next)) {
            let ready = T::load(simd, head);
            let end = step::<S, T, SKIPS>(&mut own_clock, ready, T::load(simd, own));
            makespan = makespan.max(end + T::load(simd, tail));
            T::store(step::<S, T, SKIPS>(&mut clock, ready, blend::<S, T>(simd, moved_up, times)), head);
        }
        let better = if position < pivot { makespan.simd_le(least) } else { makespan.simd_lt(least) };
        let better = better & !origins.simd_eq(place);
        least = better.select(makespan, least);
        places = better.select(place, places);
    }
    for (lane, best) in out.iter_mut().enumerate() {
        *best = Place { position: places[lane].time() as usize, value: least[lane].time().into() };
    }
}

#[inline(always)]
fn blend<S: Simd, T: Lane>(
    simd: S,
    moved_up: <T::Vector<S> as SimdBase<S>>::Mask,
    (here, next): (&T, &T),
) -> T::Vector<S> {
    moved_up.select(T::splat(simd, *next), T::splat(simd, *here))
}
