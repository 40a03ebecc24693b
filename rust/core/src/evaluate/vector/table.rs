//! A shop's times in lane width, and the step that all kernels for any line share.

use fearless_simd::prelude::*;

use super::Lane;
use crate::{Job, SKIP, Shop};

pub(super) struct Table<T> {
    pub stations: usize,
    pub skips: bool,
    /// A row for each job, with zero for a skipped station. Three spare values end the table, so
    /// that any row can be read in groups of four.
    pub times: Vec<T>,
    /// The same shape: all ones for a visit, zero for a skip.
    pub visits: Vec<T>,
}

impl<T: Lane> Table<T> {
    pub fn new(shop: &Shop) -> Self {
        let cells = || shop.times().iter().chain(&[SKIP; 3]);
        Self {
            stations: shop.stations(),
            skips: shop.has_skips(),
            times: cells().map(|&time| T::of(time.max(0))).collect(),
            visits: cells().map(|&time| if time == SKIP { T::default() } else { T::FULL }).collect(),
        }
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
