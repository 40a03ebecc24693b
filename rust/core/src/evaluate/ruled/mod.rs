//! One order on single machines, under any aims and rules.

mod front;

pub(crate) use front::Front;

use super::Evaluator;
use super::retimed::{Retimed, Timing};
use crate::objective::Value;
use crate::shop::{Job, Shop};

pub(super) fn evaluator(shop: &Shop) -> Box<dyn Evaluator + '_> {
    Box::new(Retimed::new(shop, Scalar { shop, front: Front::new(shop) }))
}

pub(super) fn timing_work(shop: &Shop) -> usize {
    1 + 4 * shop.times().len()
}

struct Scalar<'a> {
    shop: &'a Shop,
    front: Front,
}

impl Timing for Scalar<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.front.clear();
        sequence.iter().for_each(|&job| _ = self.front.append(self.shop, job));
        self.front.value(self.shop)
    }
}
