//! Ways to build a sequence from nothing.

mod dispatch;
mod johnson;
mod level;
mod merge;
mod neh;
mod priority;

use dispatch::dispatch;
pub(crate) use dispatch::families;
pub(crate) use johnson::johnson;
use level::level;
pub(crate) use merge::merge_dp;
pub(crate) use neh::neh;
pub(crate) use priority::by_priority;

use crate::evaluate::{evaluator, timing_work, value};
use crate::run::{Random, Run};
use crate::shop::{Job, Shop};

/// Times a sequence and offers it to the run.
pub(crate) fn offer(shop: &Shop, sequence: &[Job], run: &mut Run) {
    run.offer(sequence, value(shop, sequence));
}

/// Up to this much work, NEH gives the first plan.
const MOST_NEH_WORK: usize = 20_000_000;

/// Offers NEH's sequence, or a level or dispatched one if NEH's `timings` of whole sequences would take too long.
pub(crate) fn neh_or_level(shop: &Shop, timings: usize, random: &mut Random, run: &mut Run) {
    if timings.saturating_mul(timing_work(shop)) <= MOST_NEH_WORK {
        neh(shop, evaluator(shop).as_mut(), run);
    } else if shop.is_plain() {
        offer(shop, &level(shop, random, run), run);
    } else {
        dispatch(shop, random, run);
    }
    run.spend(timing_work(shop));
}
