//! A shop's times in lane width, and the step that all kernels for any line share.

use fearless_simd::prelude::*;

use super::Lane;
use crate::evaluate::BATCH;
use crate::{Job, SKIP, Shop};

pub(super) struct Table<T> {
    pub stations: usize,
    pub skips: bool,
    /// A row for each job, with zero for a skipped station. A blank row follows, and three
    /// spare values, so that any row can be read in groups of four.
    pub times: Vec<T>,
    /// The same shape: all ones for a visit, zero for a skip.
    pub visits: Vec<T>,
}

impl<T: Lane> Table<T> {
    pub fn new(shop: &Shop) -> Self {
        let cells = || shop.times().iter().chain(std::iter::repeat_n(&SKIP, shop.stations() + 3));
        Self {
            stations: shop.stations(),
            skips: shop.has_skips(),
            times: cells().map(|&time| T::of(time.max(0))).collect(),
            visits: cells().map(|&time| if time == SKIP { T::default() } else { T::FULL }).collect(),
        }
    }

    /// Where the row of a job that visits nothing starts.
    pub fn blank_row(&self) -> usize {
        self.times.len() - self.stations - 3
    }

    /// A job's times and visits.
    #[inline(always)]
    pub fn row(&self, job: Job) -> (&[T], &[T]) {
        let start = job as usize * self.stations;
        (&self.times[start..][..self.stations], &self.visits[start..][..self.stations])
    }
}

/// Passes a job, free at `clock`, over a machine that is free at `ready`, and returns when the
/// machine is free again. A skip changes neither. Backwards in time it is the same step.
#[inline(always)]
pub(super) fn step<S: Simd, V: SimdInt<S>>(skips: bool, clock: &mut V, ready: V, time: V, visits: V) -> V {
    if skips {
        let end = ready.max(*clock & visits) + time;
        *clock = clock.max(end & visits);
        end
    } else {
        *clock = clock.max(ready) + time;
        *clock
    }
}

/// For each lane, the four values that start at its cell, as four vectors.
#[inline(always)]
pub(super) fn gather<S: Simd, T: Lane>(simd: S, values: &[T], cells: &[usize; BATCH]) -> [T::Vector<S>; 4] {
    T::transpose(
        simd,
        #[inline(always)]
        |lane| *values[cells[lane]..].first_chunk().expect("the table has spare values"),
    )
}

/// Room for `len` values that starts on a vector's boundary. Straddling two cache lines costs double.
#[inline(always)]
pub(super) fn aligned<T: Lane>(scratch: &mut Vec<T>, len: usize) -> &mut [T] {
    scratch.resize(scratch.len().max(len + T::LANES), T::default());
    let skew = scratch.as_ptr().align_offset(32).min(T::LANES);
    &mut scratch[skew..][..len]
}
