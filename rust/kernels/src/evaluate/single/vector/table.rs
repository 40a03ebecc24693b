//! A shop's times in lane width, and the step that all kernels for any line share.

use fearless_simd::prelude::*;
use flowshop_model::shop::{Job, SKIP, Shop};

use crate::evaluate::BATCH;
use crate::simd::Lane;

pub(super) struct Table<T> {
    pub stations: usize,
    pub skips: bool,
    /// The groups of four stations in a row. The last is filled up with stations that change nothing.
    pub groups: usize,
    /// A job past the shop's last, which changes nothing when it follows the others.
    pub blank: Job,
    /// A row for each job. A skip is [`Lane::FULL`], the value that the lane width has to spare.
    times: Vec<[T; 4]>,
}

impl<T: Lane> Table<T> {
    pub fn new(shop: &Shop) -> Self {
        let (groups, skips) = (shop.stations().div_ceil(4), shop.has_skips());
        let nothing = if skips { T::FULL } else { T::default() };
        let mut times = vec![[nothing; 4]; (shop.jobs() + 1) * groups];
        for (cells, job) in times.chunks_exact_mut(groups).zip(shop.all_jobs()) {
            for (cell, &time) in cells.as_flattened_mut().iter_mut().zip(shop.row(job)) {
                *cell = if time == SKIP { T::FULL } else { T::of(time) };
            }
        }
        Self { stations: shop.stations(), skips, groups, blank: shop.jobs() as Job, times }
    }

    #[inline(always)]
    pub fn row(&self, job: Job) -> &[T] {
        &self.times[job as usize * self.groups..].as_flattened()[..self.stations]
    }

    /// Tells `take` the times of a job for each lane, a group of stations at a time.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &self,
        simd: S,
        job: impl Fn(usize) -> Job,
        mut take: impl FnMut(usize, [T::Vector<S>; 4]),
    ) {
        // Rows of one known length spare the loop below its bounds checks.
        let groups = self.groups;
        let mut rows = [&self.times[..groups]; BATCH];
        for (lane, row) in rows[..T::LANES].iter_mut().enumerate() {
            let start = job(lane) as usize * groups;
            *row = &self.times[start..start + groups];
        }
        #[expect(clippy::needless_range_loop, reason = "it indexes each lane's row, not the lanes")]
        for group in 0..groups {
            let times = T::transpose(
                simd,
                #[inline(always)]
                |lane| rows[lane][group],
            );
            take(group, times);
        }
    }
}

/// Passes a job, free at `clock`, over a machine that is free at `ready`, and returns when the
/// machine is free again. A skip changes neither. Backwards in time it is the same step.
#[inline(always)]
pub(super) fn step<S: Simd, T: Lane, const SKIPS: bool>(
    clock: &mut T::Vector<S>,
    ready: T::Vector<S>,
    time: T::Vector<S>,
) -> T::Vector<S> {
    let end = clock.max(ready) + time;
    if SKIPS {
        let skipped = time.simd_eq(T::FULL);
        *clock = skipped.select(*clock, end);
        skipped.select(ready, end)
    } else {
        *clock = end;
        end
    }
}
