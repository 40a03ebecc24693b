//! Sequences on a plant, which the plant timer times one by one.

use flowshop_model::objective::Value;
use flowshop_model::shop::Job;
use flowshop_timer::sequence::PlantLine;

use super::retimed::Timing;

impl Timing for PlantLine<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        PlantLine::value(self, sequence)
    }
}
