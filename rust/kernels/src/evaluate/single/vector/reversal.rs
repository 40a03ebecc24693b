//! 2-opt pricing for the three-stage shop, with a left end in each lane.
//!
//! This is the max-plus matrix of the scalar `single::reversal`, of which nine entries matter.

use fearless_simd::prelude::*;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Time};

use crate::evaluate::Segment;
use crate::simd::Lane;

/// Times, heads and tails by position, a column for each machine, padded for whole vectors.
pub(super) struct Columns<'a, T> {
    len: usize,
    times: [&'a [T]; 4],
    heads: [&'a [T]; 4],
    /// The state of the suffix *after* each position.
    tails: [&'a [T]; 4],
}

impl<'a, T: Lane> Columns<'a, T> {
    pub fn new(jobs: &[[T; 4]], sequence: &[Job], store: &'a mut Vec<T>) -> Self {
        let len = sequence.len();
        let stride = len + T::LANES;
        store.resize(12 * stride, T::default());
        let mut columns = store.chunks_exact_mut(stride);
        let mut four =
            || std::array::from_fn::<_, 4, _>(|_| columns.next().expect("there are twelve columns"));
        let (times, heads, tails) = (four(), four(), four());
        let (mut head, mut tail): ([Time; 4], [Time; 4]) = ([0; 4], [0; 4]);
        for position in 0..len {
            let back = len - 1 - position;
            let (job, back_job) = (jobs[sequence[position] as usize], jobs[sequence[back] as usize]);
            for machine in 0..4 {
                times[machine][position] = job[machine];
                heads[machine][position] = T::of(head[machine]);
                tails[machine][back] = T::of(tail[machine]);
            }
            head[0] += job[0].time();
            head[1] = head[1].max(head[0]) + job[1].time();
            head[2] = head[2].max(head[1]) + job[2].time();
            head[3] = head[3].max(head[1]) + job[3].time();
            tail[3] += back_job[3].time();
            tail[2] += back_job[2].time();
            tail[1] = tail[1].max(tail[2].max(tail[3])) + back_job[1].time();
            tail[0] = tail[0].max(tail[1]) + back_job[0].time();
        }
        let share = |columns: [&'a mut [T]; 4]| columns.map(|column| &*column);
        Self { len, times: share(times), heads: share(heads), tails: share(tails) }
    }

    #[inline(always)]
    pub fn next<S: Simd>(
        &self,
        simd: S,
        makespan: Time,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Time)> {
        for left in (from.left..self.len).step_by(T::LANES) {
            if run.spend(4 * (self.len - left)) {
                return None;
            }
            let first_right = if left == from.left { from.right } else { left + 1 };
            if let Some(found) = self.scan(simd, makespan, left, first_right) {
                return Some(found);
            }
        }
        None
    }

    /// Grows the segments that start at `left` and the places after it, all by one job a step.
    #[inline(always)]
    fn scan<S: Simd>(
        &self,
        simd: S,
        makespan: Time,
        left: usize,
        first_right: usize,
    ) -> Option<(Segment, Time)> {
        let head = load(simd, &self.heads, left);
        let makespan = T::splat(simd, T::of(makespan));
        // Longest paths through the reversed segment, named by machine of entry and of exit.
        let [mut m1_m1, mut m1_m2, mut m2_m2] = [T::splat(simd, T::default()); 3];
        let [mut m1_d, mut m2_d, mut d_d] = [[m1_m1; 2]; 3];
        let mut found = None;
        // Only a lane before that of the best find can come earlier in the pass.
        let mut open = (1u64 << T::LANES) - 1;
        for right in left..self.len {
            let (time, tail) = (load(simd, &self.times, right), load(simd, &self.tails, right));
            m1_m1 += time[0];
            m2_m2 += time[1];
            m1_m2 = m1_m2.max(m2_m2) + time[0];
            let mut price = (head[0] + m1_m1 + tail[0]).max((head[0] + m1_m2).max(head[1] + m2_m2) + tail[1]);
            for d in 0..2 {
                d_d[d] += time[2 + d];
                m2_d[d] = m2_d[d].max(d_d[d]) + time[1];
                m1_d[d] = m1_d[d].max(m2_d[d]) + time[0];
                let ready = (head[0] + m1_d[d]).max(head[1] + m2_d[d]).max(head[2 + d] + d_d[d]);
                price = price.max(ready + tail[2 + d]);
            }
            let better = price.simd_lt(makespan);
            if better.any_true() {
                let inside = (1u64 << (self.len - right).min(T::LANES)) - 1;
                let lanes = better.to_bitmask() & open & inside & !u64::from(right < first_right);
                if lanes != 0 {
                    let lane = lanes.trailing_zeros() as usize;
                    found = Some((Segment { left: left + lane, right: right + lane }, price[lane].time()));
                    open = (1 << lane) - 1;
                    if open == 0 {
                        break;
                    }
                }
            }
        }
        found
    }
}

#[inline(always)]
fn load<S: Simd, T: Lane>(simd: S, columns: &[&[T]; 4], position: usize) -> [T::Vector<S>; 4] {
    let range = position..position + T::LANES;
    [
        T::load(simd, &columns[0][range.clone()]),
        T::load(simd, &columns[1][range.clone()]),
        T::load(simd, &columns[2][range.clone()]),
        T::load(simd, &columns[3][range]),
    ]
}
