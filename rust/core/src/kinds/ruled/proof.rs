//! The search for a proof, on its own and as a part of the default method.

use flowshop_exact::Rules;
use flowshop_exact::ruled::{MOST_JOBS, Tree};
use flowshop_model::run::{Part, Random, Run, Search};
use flowshop_model::shop::Shop;

/// The work between two reports of the bound.
const TURN: u64 = 1_000_000;
/// Up to this many jobs, a proof is likely.
pub(super) const FEW_JOBS: usize = 25;

/// The tree's part in a portfolio whose other shares add up to about 1.
pub(super) fn part(shop: &Shop, threads: usize) -> Part<'_> {
    Part::new(share(shop, threads), move || Tree::new(shop, Rules::default()))
}

/// The run's planned work that the tree leaves to the other parts.
pub(super) fn work_left(shop: &Shop, threads: usize, run: &Run) -> u64 {
    let planned = run.planned_work().saturating_sub(run.work());
    if threads > 1 { planned } else { (planned as f64 / (1.0 + share(shop, threads))) as u64 }
}

/// It is 0 where a proof is out of reach.
fn share(shop: &Shop, threads: usize) -> f64 {
    match shop.jobs() {
        ..=12 => 4.0,
        13..=16 => 1.5,
        17..=20 => 0.4,
        21..=FEW_JOBS => 0.1,
        // With more threads, even the least share could be dealt a thread of its own.
        26..=MOST_JOBS if threads == 1 => 0.01,
        _ => 0.0,
    }
}

pub(super) fn branch_and_bound(shop: &Shop, rules: Rules, _: Random, _threads: usize, run: &mut Run) {
    if shop.jobs() <= MOST_JOBS {
        let mut tree = Tree::new(shop, rules);
        while !run.is_over() && !tree.is_finished() {
            tree.advance(run.work() + TURN, run);
        }
    }
}
