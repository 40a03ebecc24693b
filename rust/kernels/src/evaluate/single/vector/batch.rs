//! Makespans of several sequences, one in each lane.

use fearless_simd::prelude::*;
use flowshop_model::objective::Value;
use flowshop_model::shop::Job;

use super::table::{Table, step};
use crate::evaluate::BATCH;
use crate::simd::Lane;

/// A sequence for every lane; spare lanes repeat the last.
#[inline(always)]
fn spread(rows: &[Job], count: usize) -> ([&[Job]; BATCH], usize) {
    let len = rows.len() / count;
    let mut lanes = [&rows[..len]; BATCH];
    for (lane, row) in lanes.iter_mut().enumerate() {
        *row = &rows[lane.min(count - 1) * len..][..len];
    }
    (lanes, len)
}

#[inline(always)]
fn write<T: Lane>(makespans: &[T], out: &mut [Value]) {
    for (out, makespan) in out.iter_mut().zip(makespans) {
        *out = makespan.time().into();
    }
}

#[inline(always)]
#[expect(unsafe_code, reason = "two bounds checks for each job would cost as much as the rest")]
pub(super) fn three_stage<S: Simd, T: Lane>(simd: S, jobs: &[[T; 4]], rows: &[Job], out: &mut [Value]) {
    let (lanes, len) = spread(rows, out.len());
    let largest = rows.iter().fold(0, |largest, &job| largest.max(job));
    assert!((largest as usize) < jobs.len(), "there is no job {largest}");
    let [mut first, mut second, mut left, mut right] = [T::splat(simd, T::default()); 4];
    for position in 0..len {
        let times = T::transpose(
            simd,
            #[inline(always)]
            |lane| {
                // SAFETY: every lane's row is `len` long, and no job in `rows` is above `largest`.
                unsafe { *jobs.get_unchecked(*lanes[lane].get_unchecked(position) as usize) }
            },
        );
        first += times[0];
        second = second.max(first) + times[1];
        left = left.max(second) + times[2];
        right = right.max(second) + times[3];
    }
    write(left.max(right).as_slice(), out);
}

#[inline(always)]
pub(super) fn any_line<S: Simd, T: Lane, const SKIPS: bool>(
    simd: S,
    table: &Table<T>,
    rows: &[Job],
    out: &mut [Value],
    heads: &mut Vec<T>,
) {
    let (lanes, len) = spread(rows, out.len());
    let zero = T::splat(simd, T::default());
    heads.clear();
    heads.resize(4 * table.groups * T::LANES, T::default());
    let mut makespan = zero;
    #[expect(clippy::needless_range_loop, reason = "it indexes each lane's row, not the lanes")]
    for position in 0..len {
        let mut clock = zero;
        table.gather(
            simd,
            #[inline(always)]
            |lane| lanes[lane][position],
            #[inline(always)]
            |group, times| {
                let heads = heads[4 * group * T::LANES..][..4 * T::LANES].chunks_exact_mut(T::LANES);
                for (head, time) in heads.zip(times) {
                    T::store(step::<S, T, SKIPS>(&mut clock, T::load(simd, head), time), head);
                }
            },
        );
        makespan = makespan.max(clock);
    }
    write(makespan.as_slice(), out);
}
