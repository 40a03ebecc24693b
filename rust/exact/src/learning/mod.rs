//! An exact search that learns from its conflicts, for plain lines on which jobs may overtake.
//!
//! It asks for a plan that ends before the best one, narrows each operation's window, and splits
//! windows until either the earliest starts fit the machines or no choice is left. It reasons on
//! bounds of windows, never on single moments, so a finer unit of time costs next to nothing.

mod lesson;
mod nogoods;
mod solver;
mod station;
mod trail;

use flowshop_kernels::evaluate::plain_schedule;
use flowshop_model::objective::Value;
use flowshop_model::run::{Run, Search, Solution};
use flowshop_model::shop::{Job, SKIP, Schedule, Shop, Time};

use solver::{Solver, Verdict};

/// On a larger shop, one step would keep the clock waiting.
const MOST_JOBS: usize = 50;
const MOST_CELLS: usize = 1000;
/// The most that all times may add up to, so that all machines' time together fits in 64 bits.
const MOST_LOAD: Time = 1 << 54;

pub fn suits(shop: &Shop) -> bool {
    shop.is_plain()
        && shop.jobs() <= MOST_JOBS
        && shop.times().len() <= MOST_CELLS
        && shop.loads().iter().sum::<Time>() <= MOST_LOAD
}

/// The work that the search deserves for each unit that heuristics do. It is 0 where a proof is out of reach.
pub fn share(shop: &Shop) -> f64 {
    if !suits(shop) {
        return 0.0;
    }
    match (shop.jobs(), shop.times().iter().filter(|&&time| time != SKIP).count()) {
        (..=10, ..=100) => 4.0,
        (..=15, ..=150) => 1.5,
        (..=20, ..=200) => 0.25,
        (..=30, ..=150) => 0.05,
        _ => 0.0,
    }
}

/// The search, for a shop that it [`suits`]. It sets itself up when it is first given work.
pub struct Learner<'a> {
    shop: &'a Shop,
    solver: Option<Solver>,
    /// The makespan that the solver is trying to beat.
    known: Value,
}

impl<'a> Learner<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self { shop, solver: None, known: Value::MAX }
    }
}

impl Search for Learner<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        let shop = self.shop;
        while run.work() < until && !run.is_over() {
            let Some(best) = run.best() else { return };
            let makespan = best.value as Time;
            let solver =
                self.solver.get_or_insert_with(|| Solver::new(shop.times(), shop.machines(), makespan));
            if best.value < self.known {
                self.known = best.value;
                solver.beat(&plain_schedule(shop, best).starts, makespan);
            }
            let verdict = solver.step();
            run.iterations += 1;
            run.spend(100 + 2 * solver.take_work());
            match verdict {
                Verdict::Open => {}
                Verdict::Plan(starts) => {
                    let plan = plan_in_order_of(shop, &starts);
                    assert!(plan.value < self.known, "serving in the order of starts delays nothing");
                    run.offer_plan(plan);
                }
                Verdict::NoPlan => return run.raise_bound(self.known),
            }
        }
    }
}

/// Serves each station's jobs in the order of these starts, each on the machine that is free first.
fn plan_in_order_of(shop: &Shop, starts: &[Time]) -> Solution {
    let (mut schedule, mut ready) = (Schedule::empty(shop), vec![0; shop.jobs()]);
    for (station, &machines) in shop.machines().iter().enumerate() {
        let cell = |job: Job| job as usize * shop.stations() + station;
        let mut queue: Vec<Job> = shop.all_jobs().filter(|&job| shop.row(job)[station] != SKIP).collect();
        queue.sort_by_key(|&job| (starts[cell(job)], shop.row(job)[station]));
        let mut free = vec![0; machines];
        for job in queue {
            let machine =
                (0..machines).min_by_key(|&machine| free[machine]).expect("a station has a machine");
            let start = free[machine].max(ready[job as usize]);
            (schedule.starts[cell(job)], schedule.machines[cell(job)]) = (start, machine as i64);
            free[machine] = start + shop.row(job)[station];
            ready[job as usize] = free[machine];
        }
    }
    Solution {
        sequence: schedule.order_of_starts(shop),
        schedule: Some(schedule),
        turns: Vec::new(),
        value: ready.into_iter().fold(0, Time::max).into(),
    }
}
