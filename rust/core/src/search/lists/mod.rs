//! Simulated annealing on every machine's own list, which can reach plans that no sequence gives.

mod moves;

use crate::evaluate::plant::schedule;
use crate::objective::{Aim, Value, as_float};
use crate::run::{Random, Run, Search};
use crate::shop::Shop;
use crate::timetable::lists::{Effort, Lists};
use moves::Mover;

/// The first and last temperatures, as shares of the shop's scale.
const HOT: f64 = 0.1;
const COLD: f64 = 0.005;
/// The weight of the jobs' mean end beside an aim that few moves change.
const GUIDE: f64 = 1.0;
/// Up to this many operations, buffer places are handed out afresh for half of the moves.
const FEW_OPERATIONS: usize = 100;

/// Cools again and again, each time from the run's best plan.
pub(crate) struct ListAnnealer<'a> {
    shop: &'a Shop,
    random: Random,
    /// The work that cooling takes, and how much of it is done.
    cycle: u64,
    done: u64,
    walk: Option<(Lists<'a>, Mover<'a>)>,
}

/// The lists of the run's best plan.
fn best_lists<'a>(shop: &'a Shop, run: &Run) -> Option<Lists<'a>> {
    let best = run.best()?;
    let decoded = best.schedule.is_none().then(|| schedule(shop, &best.sequence).0);
    Lists::new(shop, best.schedule.as_ref().or(decoded.as_ref())?, &best.sequence)
}

impl<'a> ListAnnealer<'a> {
    pub fn new(shop: &'a Shop, cycle: u64, random: Random) -> Self {
        Self { shop, random, cycle: cycle.max(1), done: 0, walk: None }
    }

    /// Anneals at one temperature for this much work.
    fn walk(&mut self, work: u64, run: &mut Run) {
        let (shop, until) = (self.shop, run.work() + work);
        let Some((lists, mover)) = &mut self.walk else {
            run.spend(work as usize);
            return;
        };
        let cooled = self.done as f64 / self.cycle as f64;
        let temperature = shop.scale(run.value(), run.bound()) * HOT * libm::pow(COLD / HOT, cooled);
        let rank = shop.objective().open_rank(run.value(), run.bound());
        let guide = match shop.aims()[rank] {
            Aim::FlowTime | Aim::Tardiness | Aim::Changeover => 0.0,
            _ => {
                GUIDE * shop.scale(run.value(), run.bound()) / shop.mean_time().max(1.0) / shop.jobs() as f64
            }
        };
        let mut current = (lists.value(), lists.sum_of_ends());
        while run.work() < until && !run.spend(60 + lists.take_work()) {
            run.iterations += 1;
            mover.change(lists);
            if !lists.is_changed() {
                continue;
            }
            let fresh = lists.len() <= FEW_OPERATIONS && mover.random.index(2) == 0;
            let Some(value) = lists.retime(if fresh { Effort::Fresh } else { Effort::Quick }) else {
                lists.undo();
                continue;
            };
            if value < run.value() && shop.objective().is_feasible(value) {
                run.spend(20 * lists.len());
                run.offer_plan(lists.plan());
            }
            let loss = as_float(value - current.0) + guide * (lists.sum_of_ends() - current.1);
            if loss <= 0.0 || (loss as Value) < mover.random.tolerance(temperature) {
                current = (value, lists.sum_of_ends());
                lists.commit();
            } else {
                lists.undo();
            }
        }
    }
}

impl Search for ListAnnealer<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.is_over() {
            if self.done == 0 {
                self.walk = best_lists(self.shop, run).map(|lists| {
                    let mover = Mover::new(self.shop, &lists, self.random.split());
                    (lists, mover)
                });
            }
            let before = run.work();
            self.walk((until - before).min(self.cycle.div_ceil(50)), run);
            self.done += run.work() - before;
            self.done = if self.done < self.cycle { self.done } else { 0 };
        }
    }
}
