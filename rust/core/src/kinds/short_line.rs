//! The first try at a short line of single machines, for the least makespan.

use flowshop_exact::{Prover, Rules};
use flowshop_model::run::{Part, Portfolio, Random, Run, Search};
use flowshop_model::shop::Shop;

use super::greedy;

/// Most short lines are proven within this much work, before any other search is set up.
const HEAD_START: u64 = 5_000_000;
/// The work after which a short line that is still open gets the full mix.
const FIRST_TRY: u64 = 1_500_000_000;

/// On a short line the bounds are so tight that aiming straight at them nearly always works.
pub(super) fn prove_quickly(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    let mut from_below = Prover::new(shop, Rules::default(), random.split());
    from_below.advance(run.work() + HEAD_START, run);
    if run.is_over() {
        return;
    }
    let parts = vec![Part::new(1.0, || from_below), greedy(0.1, shop, random.split())];
    let extra = |_| {
        let random = random.split();
        Part::new(1.0, move || Prover::new(shop, Rules::default(), random))
    };
    Portfolio::new(parts, threads, extra).play(FIRST_TRY.min(3 * run.planned_work() / 4), run);
}
