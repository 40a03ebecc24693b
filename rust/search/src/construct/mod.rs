//! Ways to build a sequence from nothing.

mod dispatch;
mod johnson;
mod level;
mod merge;
mod neh;
mod priority;

use dispatch::dispatch;
pub use dispatch::simple_rules;
pub use johnson::johnson;
use level::level;
pub use merge::merge_dp;
pub use neh::neh;
pub use priority::by_priority;

use flowshop_kernels::evaluate::{evaluator, timing_work, value};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, Shop};

/// Times a sequence and offers it to the run.
pub fn offer(shop: &Shop, sequence: &[Job], run: &mut Run) {
    run.offer(sequence, value(shop, sequence));
}

/// Up to this much work, NEH gives the first plan.
const MOST_NEH_WORK: usize = 20_000_000;

/// Offers NEH's sequence, or a level or dispatched one if NEH's `timings` of whole sequences would take too long.
pub fn neh_or_level(shop: &Shop, timings: usize, random: &mut Random, run: &mut Run) {
    if timings.saturating_mul(timing_work(shop)) <= MOST_NEH_WORK {
        neh(shop, evaluator(shop).as_mut(), run);
    } else if shop.is_plain() {
        offer(shop, &level(shop, random, run), run);
    } else {
        dispatch(shop, random, run);
    }
    run.spend(timing_work(shop));
}
