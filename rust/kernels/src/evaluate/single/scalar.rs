//! Scalar pricing of moves.

use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::recurrence::{append, fill_tails, makespan};
use super::reversal;
use crate::evaluate::{Evaluator, Place, Segment};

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
    fn sweep(&mut self, sequence: &[Job], job: Job, pivot: usize, barred: Option<usize>) -> Place {
        let shop = self.shop;
        fill_tails(shop, sequence, &mut self.tails);
        self.heads.fill(0);
        let mut best = Place::NONE;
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
                best.consider(position, makespan.into(), pivot);
            }
            if let Some(&next) = sequence.get(position) {
                append(&mut self.heads, shop.row(next));
            }
        }
        best
    }
}

impl Evaluator for SingleLine<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        makespan(self.shop, sequence).into()
    }

    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Place {
        run.spend(insertion_work(self.shop, sequence.len()));
        self.sweep(sequence, job, pivot, None)
    }

    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Place],
        run: &mut Run,
    ) {
        let mut rest = std::mem::take(&mut self.rest);
        out.fill(Place::NONE);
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
        value: Value,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Value)> {
        let found = reversal::next(self.shop, sequence, value as Time, from, &mut self.tails, run);
        found.map(|(segment, makespan)| (segment, makespan.into()))
    }
}
