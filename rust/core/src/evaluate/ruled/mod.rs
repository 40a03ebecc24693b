//! One order on single machines, under any aims and rules.

mod any_aim;
mod front;
mod lanes;
pub(crate) mod makespan;
mod tally;

pub(crate) use front::Front;
pub(crate) use lanes::{Across, Lanes, Row, Timed, is_alike};

use super::Evaluator;
use crate::shop::Shop;
use any_aim::AnyAim;

pub(super) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    makespan::accelerate(shop, Box::new(AnyAim::new(shop)))
}

pub(super) fn timing_work(shop: &Shop) -> usize {
    1 + 4 * shop.times().len()
}
