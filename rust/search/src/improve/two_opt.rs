//! One pass of 2-opt.

use flowshop_kernels::evaluate::{Evaluator, Segment};
use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::Job;

/// Tries to reverse each of the n(n-1)/2 segments once, by left and then right end, and keeps
/// every reversal that strictly improves. Returns the new value.
pub fn two_opt(
    evaluator: &mut dyn Evaluator,
    sequence: &mut [Job],
    mut value: Value,
    run: &mut Run,
) -> Value {
    let mut from = Segment { left: 0, right: 1 };
    while !run.is_over()
        && let Some((segment, price)) = evaluator.next_reversal(sequence, value, from, run)
    {
        sequence[segment.left..=segment.right].reverse();
        debug_assert_eq!(price, evaluator.value(sequence));
        value = price;
        from = Segment { right: segment.right + 1, ..segment };
    }
    value
}
