//! Tabu search on a schedule's critical path, for stations of several machines.
//!
//! It takes an operation of a critical path and moves it to another place at its station, or
//! exchanges it with one on another machine. A move is judged by the longest path through what it
//! changes. That is exact, as no change within a station alters what the other stations ask of it.

mod moves;
mod path;

use flowshop_kernels::timetable::{Operation, Timetable};
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop, Time};

use moves::Choice;

/// Steps without a better plan before the search goes back to the best one.
const PATIENCE: u64 = 200_000;

/// A place in one of a station's queues.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    machine: usize,
    index: usize,
}

/// The end of the operation before `index`, and the tail of the one at `next`.
#[inline]
fn gap(operations: &[Operation], queue: &[Job], index: usize, next: usize) -> (Time, Time) {
    let before = index.checked_sub(1).map_or(0, |index| operations[queue[index] as usize].end);
    (before, queue.get(next).map_or(0, |&job| operations[job as usize].tail))
}

pub struct CriticalTabu<'a> {
    shop: &'a Shop,
    random: Random,
    tenure: u64,
    current: Option<Timetable<'a>>,
    /// By station and job: the step until which the operation may not move.
    frozen: Vec<u64>,
    steps: u64,
    /// The step at which to go back to the run's best plan, and that plan's makespan.
    retreat: u64,
    known: Value,
    /// The critical operations, each as its station and place.
    path: Vec<(usize, Place)>,
}

impl<'a> CriticalTabu<'a> {
    pub fn new(shop: &'a Shop, tenure: u32, random: Random) -> Self {
        Self {
            shop,
            random,
            tenure: tenure.into(),
            current: None,
            frozen: vec![0; shop.times().len()],
            steps: 0,
            retreat: 0,
            known: Value::MAX,
            path: Vec::new(),
        }
    }

    pub fn step(&mut self, run: &mut Run) {
        let mut timetable = match self.current.take() {
            Some(timetable) if run.value() == self.known && self.steps < self.retreat => timetable,
            _ => {
                let Some(plan) = run.best() else { return };
                self.retreat = self.steps + PATIENCE;
                Timetable::of(self.shop, plan)
            }
        };
        self.steps += 1;
        run.iterations += 1;
        self.trace(&timetable);
        let mut choice = Choice::NONE;
        for step in 0..self.path.len() {
            let (station, place) = self.path[step];
            if run.spend(self.explore(&timetable, station, place, &mut choice)) {
                return;
            }
        }
        if let Some(best) = choice.best {
            self.apply(&mut timetable, best);
            debug_assert!(timetable.makespan >= choice.price);
        }
        if !run.spend(3 * self.shop.times().len()) && Value::from(timetable.makespan) < run.value() {
            run.offer_plan(timetable.plan());
            self.retreat = self.steps + PATIENCE;
        }
        (self.known, self.current) = (run.value(), Some(timetable));
    }
}

impl Search for CriticalTabu<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while !run.spend(50) && run.work() < until {
            self.step(run);
        }
    }
}
