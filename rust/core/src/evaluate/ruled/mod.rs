//! One order on single machines, under any aims and rules.

mod any_aim;
mod front;
mod lanes;
pub(crate) mod makespan;

pub(crate) use front::Front;
pub(crate) use lanes::{Across, Lanes, Row, Timed, is_alike};

use super::Evaluator;
use crate::shop::Shop;
use any_aim::AnyAim;

pub(super) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    let general: Box<dyn Evaluator> = match shop.lane_bits() {
        16 => Box::new(AnyAim::<u16>::new(shop)),
        32 => Box::new(AnyAim::<u32>::new(shop)),
        _ => Box::new(AnyAim::<u64>::new(shop)),
    };
    makespan::accelerate(shop, general)
}

pub(super) fn timing_work(shop: &Shop) -> usize {
    1 + 4 * shop.times().len()
}
