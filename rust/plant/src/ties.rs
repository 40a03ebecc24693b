//! The tie-break that nobody asks for: of the plans that are equal in every stated aim, one with
//! little flow time. Without it, a machine could idle beside work that it could do at no cost.

use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Shop;

use crate::engine::{Engine, TIE_WORK_PER_PAIR};
use crate::incumbent::is_carrying_on;

/// The limits on the tie-break's work.
const LEAST_WORK: u64 = 2_000_000;
const MOST_WORK: u64 = 300_000_000;
/// With less work for each operation, taking the plan over could overrun the time limit.
const LEAST_PER_OPERATION: u64 = 500;
/// A search that runs up to its time limit leaves the tie-break at most one part in this many.
const PART_OF_LIMIT: u64 = 50;

/// Runs a search, and then breaks the ties that it leaves. A plain shop is exempt: its proof often takes
/// less time than any tie-break would.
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
    if shop.is_plain() || (0..objective.tiers()).any(is_flow_time) {
        return search(&mut random, run);
    }
    let operations = shop.times().len() as u64;
    let work = (TIE_WORK_PER_PAIR * shop.jobs() as u64 * operations).clamp(LEAST_WORK, MOST_WORK);
    let tie_random = random.clone().split();
    let break_ties = |left: u64, run: &mut Run| {
        let has_ties = objective.is_feasible(run.value()) && !is_carrying_on(shop, run);
        if has_ties && work.min(left) > LEAST_PER_OPERATION * operations {
            Engine::break_ties(shop, work.min(left), tie_random, run);
        }
    };
    run.with_epilogue(
        work.min(run.planned_work() / PART_OF_LIMIT),
        |run| search(&mut random, run),
        break_ties,
    );
}
