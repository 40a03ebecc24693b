//! The recurrence that times one order on single machines.
//!
//! A *head* state holds when each machine is done with a prefix. A *tail* state holds, for each
//! machine, how long a suffix takes from its first start there. Joined, they give the makespan.

use flowshop_model::shop::{Job, SKIP, Shop, Time};

#[inline(always)]
fn pass<'a>(steps: impl Iterator<Item = (&'a mut Time, &'a Time)>) {
    let mut clock = 0;
    for (ready, &time) in steps {
        if time != SKIP {
            clock = clock.max(*ready) + time;
            *ready = clock;
        }
    }
}

/// Puts a job after the prefix that `heads` describes.
#[inline]
pub fn append(heads: &mut [Time], row: &[Time]) {
    pass(heads.iter_mut().zip(row));
}

/// Puts a job before the suffix that `tails` describes.
#[inline]
pub fn prepend(tails: &mut [Time], row: &[Time]) {
    pass(tails.iter_mut().zip(row).rev());
}

pub(in crate::evaluate) fn makespan(shop: &Shop, sequence: &[Job]) -> Time {
    if let Some(jobs) = shop.three_stage() {
        let [mut first, mut second, mut left, mut right] = [0; 4];
        for &job in sequence {
            let times = &jobs[job as usize];
            first += times[0];
            second = second.max(first) + times[1];
            left = left.max(second) + times[2];
            right = right.max(second) + times[3];
        }
        return left.max(right);
    }
    let mut heads = vec![0; shop.stations()];
    for &job in sequence {
        append(&mut heads, shop.row(job));
    }
    heads.into_iter().max().unwrap_or(0)
}

/// Fills `table` with the tail state of every suffix, the empty one last.
pub(super) fn fill_tails(shop: &Shop, sequence: &[Job], table: &mut Vec<Time>) {
    let stations = shop.stations();
    table.resize((sequence.len() + 1) * stations, 0);
    table[sequence.len() * stations..].fill(0);
    for (position, &job) in sequence.iter().enumerate().rev() {
        let (state, later) = table[position * stations..].split_at_mut(stations);
        let mut clock = 0;
        for ((tail, &later), &time) in state.iter_mut().zip(&later[..stations]).zip(shop.row(job)).rev() {
            *tail = later;
            if time != SKIP {
                clock = clock.max(later) + time;
                *tail = clock;
            }
        }
    }
}
