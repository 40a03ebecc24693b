//! Evaluation of lines where some station has several machines.
//!
//! No shortcut prices a move here, since jobs overtake: each move is built and timed in full.

mod bitonic;
mod dispatch;
mod lanes;
mod queue;

pub(super) use dispatch::dispatch;
pub(super) use lanes::suits_lanes;

use flowshop_model::objective::Value;
use flowshop_model::shop::{Job, Shop, Time};

use super::retimed::Timing;

pub(super) struct ParallelLine<'a> {
    shop: &'a Shop,
    queue: Option<queue::Queue<'a>>,
    lanes: lanes::LaneDispatchers<'a>,
}

impl<'a> ParallelLine<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self { shop, queue: queue::Queue::new(shop), lanes: lanes::LaneDispatchers::new(shop) }
    }

    pub fn makespan(&mut self, sequence: &[Job]) -> Time {
        match &mut self.queue {
            Some(queue) => queue.makespan(sequence),
            None => dispatch(self.shop, sequence, |_, _, _, _| {}),
        }
    }
}

impl Timing for ParallelLine<'_> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        self.makespan(sequence).into()
    }

    fn batch(&mut self, rows: &[Job], out: &mut [Value]) -> bool {
        self.lanes.makespans(rows, out)
    }
}
