//! One search for anything better than the best plan, whose tree several threads share.
//!
//! Subtrees change hands only between rounds of counted work, and in a fixed order, so the result
//! does not depend on the threads' timing.

use flowshop_model::run::Run;
use flowshop_model::shop::Shop;

use super::descent::Descent;
use super::tree::{Lean, Rules, limit};

/// For all threads together.
const MEMORY_BYTES: usize = 64 << 20;
/// The most work in a round. A thread that finishes its part waits for the round to end.
const ROUND: u64 = 4_000_000;

pub struct SharedTree<'a> {
    shop: &'a Shop,
    rules: Rules,
    threads: usize,
    /// Every sequence lies in exactly one of these. They are built as there is work for them.
    parts: Vec<Descent<'a>>,
}

impl<'a> SharedTree<'a> {
    pub fn new(shop: &'a Shop, rules: Rules, threads: usize) -> Self {
        Self { shop, rules, threads, parts: Vec::new() }
    }

    /// A rough share of the tree that is still to be searched.
    pub fn unsearched(&self) -> f64 {
        if self.parts.is_empty() { 1.0 } else { self.parts.iter().map(Descent::unsearched).sum() }
    }

    /// Gives each thread about this much work, and the run the bound proven so far.
    pub fn advance(&mut self, work: u64, run: &mut Run) {
        let rounds = work.div_ceil(ROUND);
        for _ in 0..rounds {
            if run.is_over() {
                return;
            }
            self.deal(run);
            run.in_parallel(&mut self.parts, |part, run| {
                part.search(run.work() + work / rounds, u64::MAX, run);
            });
            let bound = self.parts.iter().map(Descent::bound).min().expect("a part was dealt");
            run.raise_bound(run.value().min(bound.into()));
        }
    }

    fn new_part(&self) -> Descent<'a> {
        Descent::exhaustive(self.shop, self.rules, MEMORY_BYTES / self.threads)
    }

    /// Gives each idle thread some of the work of the one that has most left.
    fn deal(&mut self, run: &mut Run) {
        if self.parts.is_empty() {
            self.parts.push(self.new_part());
        }
        // This is the first round, or a part has given up for want of room.
        if self.parts.iter().all(Descent::is_finished) {
            self.parts.truncate(1);
            let lean = if self.rules.two_ended { Lean::Neither } else { Lean::FrontOnly };
            self.parts[0].restart(limit(run), lean, 0.0, run);
        }
        // The threads at most double in a round, so a short proof never pays for many.
        for idle in 0..self.threads.min(2 * self.parts.len()) {
            if self.parts.get(idle).is_some_and(|part| !part.is_finished()) {
                continue;
            }
            let busy = self.parts.iter().enumerate().filter(|(_, part)| part.can_share());
            let left = busy.map(|(index, part)| (index, part.unsearched()));
            let Some((richest, _)) = left.max_by(|one, other| one.1.total_cmp(&other.1)) else { return };
            if idle == self.parts.len() {
                self.parts.push(self.new_part());
            }
            let [giver, taker] = self.parts.get_disjoint_mut([richest, idle]).expect("only one is idle");
            giver.share_with(taker);
            if run.spend(1000 + 10 * self.shop.times().len()) {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests;
