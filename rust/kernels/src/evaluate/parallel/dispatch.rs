//! The rule that turns a sequence into a schedule at stations of several machines, in its plain form.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowshop_model::shop::{Job, SKIP, Shop, Time};

/// A time above a tie-breaker, so that one comparison orders both.
fn key(time: Time, tie: usize) -> u128 {
    (time as u128) << 64 | tie as u128
}

fn unpack(key: u128) -> (Time, usize) {
    ((key >> 64) as Time, key as u64 as usize)
}

/// Each station takes its jobs first come, first served, ties by place in the sequence, on the
/// machine that is free first. Returns the makespan, and tells `record` each job, station, machine
/// and start.
pub(in crate::evaluate) fn dispatch(
    shop: &Shop,
    sequence: &[Job],
    mut record: impl FnMut(Job, usize, usize, Time),
) -> Time {
    let mut arrivals: Vec<_> = (0..sequence.len()).map(|place| key(0, place)).collect();
    let mut served = Vec::new();
    for (station, &machines) in shop.machines().iter().enumerate() {
        let mut free: BinaryHeap<_> = (0..machines).map(|machine| Reverse(key(0, machine))).collect();
        served.clear();
        arrivals.retain(|&entry| {
            let (arrival, place) = unpack(entry);
            let time = shop.row(sequence[place])[station];
            if time != SKIP {
                let mut first = free.peek_mut().expect("a station has a machine");
                let (ready, machine) = unpack(first.0);
                let start = ready.max(arrival);
                first.0 = key(start + time, machine);
                record(sequence[place], station, machine, start);
                insert_sorted(&mut served, key(start + time, place));
            }
            time == SKIP
        });
        merge(&mut arrivals, &served);
    }
    arrivals.last().map_or(0, |&last| unpack(last).0)
}

/// Jobs end in nearly the order in which they start, so the place is near the end.
#[inline]
fn insert_sorted(sorted: &mut Vec<u128>, entry: u128) {
    let mut place = sorted.len();
    sorted.push(entry);
    while place > 0 && sorted[place - 1] > entry {
        sorted[place] = sorted[place - 1];
        place -= 1;
    }
    sorted[place] = entry;
}

fn merge(sorted: &mut Vec<u128>, other: &[u128]) {
    let mut own = sorted.len();
    sorted.extend_from_slice(other);
    for (remaining, &entry) in other.iter().enumerate().rev() {
        while own > 0 && sorted[own - 1] > entry {
            sorted[own + remaining] = sorted[own - 1];
            own -= 1;
        }
        sorted[own + remaining] = entry;
    }
}
