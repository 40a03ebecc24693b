//! One order on single machines, under any aims and rules.

mod any_aim;
mod front;
mod lanes;
pub mod makespan;
mod tally;

pub use front::Front;
pub use lanes::{Across, Lanes, Row, Timed, is_alike};

use flowshop_model::shop::{Shop, knows_rules};

use super::Evaluator;
use any_aim::AnyAim;

// `Front` and `Lanes` must both time each rule, unless it makes the shop a plant.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

pub(super) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    makespan::accelerate(shop, Box::new(AnyAim::new(shop)))
}

pub(super) fn timing_work(shop: &Shop) -> usize {
    1 + 4 * shop.times().len()
}
