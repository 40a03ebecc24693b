//! Moving single jobs until no move improves.

use flowshop_kernels::evaluate::{BATCH, Evaluator, Place};
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Job;

use crate::operators::shift;

/// Buffers for the descent.
#[derive(Default)]
pub struct Descender {
    order: Vec<Job>,
    positions: Vec<usize>,
}

impl Descender {
    /// Takes the jobs in random order, a batch at a time, and makes each batch's best move unless
    /// it is worse. Ends after a whole round with no gain. The sequence may be partial.
    pub fn descend(
        &mut self,
        evaluator: &mut dyn Evaluator,
        sequence: &mut [Job],
        mut value: Value,
        random: &mut Random,
        run: &mut Run,
    ) -> Value {
        let len = sequence.len();
        if len < 2 {
            return value;
        }
        self.order.clear();
        self.order.extend_from_slice(sequence);
        random.shuffle(&mut self.order);
        self.positions.resize(sequence.iter().max().map_or(0, |&job| job as usize + 1), 0);
        (0..len).for_each(|position| self.positions[sequence[position] as usize] = position);
        let count = BATCH.min(len);
        let mut jobs = self.order.iter().cycle();
        let mut fruitless = 0;
        while fruitless < len && value > run.bound() && !run.is_over() {
            let (mut from, mut moves) = ([0; BATCH], [Place::NONE; BATCH]);
            from[..count]
                .iter_mut()
                .zip(&mut jobs)
                .for_each(|(from, &job)| *from = self.positions[job as usize]);
            evaluator.best_moves(sequence, &from[..count], random.index(len + 1), &mut moves[..count], run);
            let (from, best) =
                from.into_iter().zip(moves).min_by_key(|(_, best)| best.value).expect("a batch is not empty");
            fruitless = if best.value < value { 0 } else { fruitless + count };
            if best.value <= value {
                shift(sequence, from, best.position);
                (from.min(best.position)..=from.max(best.position))
                    .for_each(|position| self.positions[sequence[position] as usize] = position);
                value = best.value;
                debug_assert_eq!(value, evaluator.value(sequence));
            }
        }
        value
    }
}
