//! Scalar evaluation of lines whose stations are all single machines.
//!
//! A *head* state holds when each machine is done with a prefix. A *tail* state holds, for each
//! machine, how long a suffix takes from its first start there. Joined, they give the makespan.

use super::{Evaluator, Insertion, Segment, reversal};
use crate::run::Run;
use crate::{Job, SKIP, Shop, Time};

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
pub(crate) fn append(heads: &mut [Time], row: &[Time]) {
    pass(heads.iter_mut().zip(row));
}

/// Puts a job before the suffix that `tails` describes.
#[inline]
pub(crate) fn prepend(tails: &mut [Time], row: &[Time]) {
    pass(tails.iter_mut().zip(row).rev());
}

pub(super) fn makespan(shop: &Shop, sequence: &[Job]) -> Time {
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

pub(super) fn insertion_work(shop: &Shop, len: usize) -> usize {
    (len + 8) * shop.stations()
}

pub(super) fn moves_work(shop: &Shop, len: usize) -> usize {
    2 * insertion_work(shop, len)
}

/// Whether a whole batch of moves would keep the clock waiting.
pub(super) fn is_huge(shop: &Shop) -> bool {
    shop.times().len() > 1 << 19
}

pub(super) struct SingleLine<'a> {
    shop: &'a Shop,
    heads: Vec<Time>,
    tails: Vec<Time>,
    rest: Vec<Job>,
}

impl<'a> SingleLine<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self { shop, heads: vec![0; shop.stations()], tails: Vec::new(), rest: Vec::new() }
    }

    /// Prices every place but `barred` in one sweep (Taillard, 1990).
    fn sweep(&mut self, sequence: &[Job], job: Job, pivot: usize, barred: Option<usize>) -> Insertion {
        let shop = self.shop;
        fill_tails(shop, sequence, &mut self.tails);
        self.heads.fill(0);
        let mut best = Insertion::NONE;
        for (position, tails) in self.tails.chunks_exact(shop.stations()).enumerate() {
            let (mut clock, mut makespan) = (0, 0);
            for ((&head, &tail), &time) in self.heads.iter().zip(tails).zip(shop.row(job)) {
                let mut ready = head;
                if time != SKIP {
                    clock = clock.max(head) + time;
                    ready = clock;
                }
                makespan = makespan.max(ready + tail);
            }
            if barred != Some(position) {
                best.consider(position, makespan, pivot);
            }
            if let Some(&next) = sequence.get(position) {
                append(&mut self.heads, shop.row(next));
            }
        }
        best
    }
}

impl Evaluator for SingleLine<'_> {
    fn makespan(&mut self, sequence: &[Job]) -> Time {
        makespan(self.shop, sequence)
    }

    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Insertion {
        run.spend(insertion_work(self.shop, sequence.len()));
        self.sweep(sequence, job, pivot, None)
    }

    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Insertion],
        run: &mut Run,
    ) {
        let mut rest = std::mem::take(&mut self.rest);
        out.fill(Insertion::NONE);
        for (&position, best) in from.iter().zip(out) {
            rest.clear();
            rest.extend_from_slice(sequence);
            let job = rest.remove(position);
            *best = self.sweep(&rest, job, pivot, Some(position));
            if is_huge(self.shop) && run.spend(moves_work(self.shop, sequence.len())) {
                break;
            }
        }
        self.rest = rest;
        run.spend(moves_work(self.shop, sequence.len()));
    }

    fn next_reversal(
        &mut self,
        sequence: &[Job],
        makespan: Time,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Time)> {
        reversal::next(self.shop, sequence, makespan, from, &mut self.tails, run)
    }
}
