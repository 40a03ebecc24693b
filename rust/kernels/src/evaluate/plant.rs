//! Sequences on a plant, which the plant timer times one by one.

use flowshop_model::objective::Value;
use flowshop_model::shop::Job;
use flowshop_timer::sequence::Decoder;

use super::retimed::Timing;

impl Timing for Decoder<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.time(sequence);
        self.timeline.value()
    }
}
