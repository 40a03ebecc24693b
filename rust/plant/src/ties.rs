//! The tie-break that nobody asks for: of the plans that are equal in every stated aim, one with
//! little flow time. Without it, a machine could idle beside work that it could do at no cost.

use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Shop;

use crate::engine::Engine;

/// The work for each pair of operations at a station, and the limits on it for each operation and in all.
const WORK_PER_PAIR: u64 = 3_000;
const LEAST_PER_OPERATION: u64 = 10_000;
const LEAST_WORK: u64 = 1_000_000;
const MOST_WORK: u64 = 300_000_000;
/// A search that runs up to its time limit leaves the tie-break at most one part in this many.
const PART_OF_LIMIT: u64 = 50;

/// Runs a search, and then breaks the ties that it leaves. A plain shop has no use for that: its line
/// is taken as a whole, and its proofs take less time than any tie-break would.
pub fn break_ties_after(
    shop: &Shop,
    mut random: Random,
    run: &mut Run,
    search: impl FnOnce(&mut Random, &mut Run),
) {
    let objective = shop.objective();
    let is_flow_time = |rank| {
        objective.aims().iter().all(|&aim| (objective.weight(rank, aim) > 0) == (aim == Aim::FlowTime))
    };
    if shop.is_plain() || shop.jobs() < 2 && !shop.is_parallel() || (0..objective.tiers()).any(is_flow_time) {
        return search(&mut random, run);
    }
    let operations = shop.times().len() as u64;
    let work = (WORK_PER_PAIR * shop.jobs() as u64 * operations)
        .clamp(LEAST_WORK, MOST_WORK)
        .max(LEAST_PER_OPERATION * operations);
    let reserve = work.min(run.planned_work() / PART_OF_LIMIT);
    run.with_epilogue(
        reserve,
        |run| search(&mut random, run),
        |left, run| {
            // Taking the plan over costs about this much, and must not overrun the limit.
            if objective.is_feasible(run.value()) && left > 500 * operations {
                Engine::break_ties(shop, work.min(left), Random::new(0), run);
            }
        },
    );
}
