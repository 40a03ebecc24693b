//! A random walk on every machine's own list, which can reach plans that no sequence gives.

use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run, Solution};
use flowshop_model::shop::Shop;
use flowshop_timer::lists::{Effort, Lists};

use super::Energy;
use super::moves::Mover;

/// Up to this many operations, moves get no preview, and for half of them buffer places are handed out afresh.
pub(super) const FEW_OPERATIONS: usize = 100;
/// Up to this many, moves are often made in pairs, which gets past plans that break a rule.
const VERY_FEW_OPERATIONS: usize = 40;
/// The moves after which the pressures are worked out again.
const MOVES_PER_WEIGHING: usize = 8;

/// About how many moves of each operation this much work pays for.
pub(super) fn moves_per_operation(shop: &Shop, work: u64) -> f64 {
    let operations = shop.times().len() as f64;
    let each_move = 1000.0 + operations * if shop.looks_ahead() { 120.0 } else { 2.0 };
    work as f64 / (each_move * operations)
}

pub(super) struct ListWalk<'a> {
    shop: &'a Shop,
    lists: Lists<'a>,
    mover: Mover<'a>,
    /// The moves made, and the weighings.
    made: usize,
}

impl<'a> ListWalk<'a> {
    pub fn new(shop: &'a Shop, start: &Solution, random: Random) -> Option<Self> {
        let lists = Lists::of(shop, start)?;
        Some(Self { shop, mover: Mover::new(shop, &lists, random), lists, made: 0 })
    }

    pub fn advance(&mut self, energy: &Energy, until: u64, run: &mut Run) {
        let Self { shop, lists, mover, made } = self;
        let previews = !shop.looks_ahead() && lists.len() > FEW_OPERATIONS;
        let mut current = (lists.value(), lists.sum_of_ends());
        let (mut least, mut best) = (run.value(), None);
        while run.work() < until && !run.spend(200 + 2 * lists.take_work()) {
            if previews && made.is_multiple_of(MOVES_PER_WEIGHING) {
                lists.weigh(|terms, end, measures| energy.slope(terms, end, measures));
                *made += 1;
            }
            run.iterations += 1;
            mover.change(lists);
            while lists.len() <= VERY_FEW_OPERATIONS && mover.random.index(3) == 0 {
                mover.change(lists);
            }
            if !lists.is_changed() {
                continue;
            }
            let tolerance = energy.tolerance(&mut mover.random);
            let loss = |value: Value, ends: f64| energy.loss(value - current.0, ends - current.1);
            if previews && !lists.preview(|value, ends, rest| loss(value, ends) + rest <= tolerance) {
                lists.undo();
                continue;
            }
            let fresh = lists.len() <= FEW_OPERATIONS && mover.random.index(2) == 0;
            let Some(value) = lists.retime(if fresh { Effort::Fresh } else { Effort::Quick }) else {
                lists.undo();
                continue;
            };
            if value < least && shop.objective().is_feasible(value) {
                run.spend(10 * lists.len());
                (least, best) = (value, Some((lists.schedule(), lists.turns())));
            }
            if loss(value, lists.sum_of_ends()) <= tolerance {
                current = (value, lists.sum_of_ends());
                lists.commit();
                *made += 1;
            } else {
                lists.undo();
            }
        }
        if let Some((schedule, turns)) = best {
            run.offer_plan(Solution {
                sequence: schedule.order_of_starts(shop),
                schedule: Some(schedule),
                turns,
                value: least,
            });
        }
    }
}
