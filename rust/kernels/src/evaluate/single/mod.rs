//! The makespan of one order on a line whose stations are all single machines.

mod recurrence;
mod reversal;
mod scalar;
mod vector;

pub(super) use recurrence::makespan;
pub use recurrence::{append, prepend};

use flowshop_model::shop::Shop;

use super::Evaluator;

pub(super) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    match shop.lane_bits() {
        _ if shop.kernel().is_scalar() => Box::new(scalar::SingleLine::new(shop)),
        16 => Box::new(vector::VectorLine::<u16>::new(shop)),
        32 => Box::new(vector::VectorLine::<u32>::new(shop)),
        _ => Box::new(vector::VectorLine::<u64>::new(shop)),
    }
}
