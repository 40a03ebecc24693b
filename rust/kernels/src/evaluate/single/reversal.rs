//! Pricing a reversed segment in a time that does not depend on its length.
//!
//! A run of jobs acts on the machines' ready times as a max-plus matrix, whose entry is the
//! longest path that enters the run at one station and leaves it at another. Moving the right end
//! of a reversed segment on by one puts one more job at its front.

use flowshop_model::run::Run;
use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::recurrence::{append, fill_tails};
use crate::evaluate::Segment;

/// Stays far below zero whatever path length is added to it.
const NO_PATH: Time = Time::MIN / 2;

pub(super) fn next(
    shop: &Shop,
    sequence: &[Job],
    makespan: Time,
    from: Segment,
    tails: &mut Vec<Time>,
    run: &mut Run,
) -> Option<(Segment, Time)> {
    let stations = shop.stations();
    fill_tails(shop, sequence, tails);
    let mut heads = vec![0; stations];
    sequence.iter().take(from.left).for_each(|&job| append(&mut heads, shop.row(job)));
    run.spend(2 * sequence.len() * stations);
    // A row for each station of exit, holding the stations of entry up to it.
    let mut paths = Vec::new();
    for left in from.left..sequence.len() {
        paths.clear();
        for exit in 0..stations {
            paths.extend(std::iter::repeat_n(NO_PATH, exit).chain([0]));
        }
        let first_right = if left == from.left { from.right } else { left + 1 };
        for (right, &job) in sequence.iter().enumerate().skip(left) {
            let price =
                extend(&mut paths, shop.row(job), &heads, &tails[(right + 1) * stations..][..stations]);
            if price < makespan && right >= first_right {
                return Some((Segment { left, right }, price));
            }
            if run.spend(paths.len()) {
                return None;
            }
        }
        append(&mut heads, shop.row(sequence[left]));
    }
    None
}

/// Puts a job at the front of the run, and returns the makespan of prefix, run and suffix.
#[inline]
fn extend(mut paths: &mut [Time], row: &[Time], heads: &[Time], tails: &[Time]) -> Time {
    let mut makespan = 0;
    for (exit, &tail) in tails.iter().enumerate() {
        let entries;
        (entries, paths) = paths.split_at_mut(exit + 1);
        let (mut clock, mut ready) = (NO_PATH, 0);
        for ((path, &time), &head) in entries.iter_mut().zip(row).zip(heads).rev() {
            if time != SKIP {
                clock = clock.max(*path) + time;
                *path = clock;
            }
            ready = ready.max(head + *path);
        }
        makespan = makespan.max(ready + tail);
    }
    makespan
}
