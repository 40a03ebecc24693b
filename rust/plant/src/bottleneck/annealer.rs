//! Simulated annealing of one station's queues.

use flowshop_model::objective::{Measures, Value};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Job, Time};

use super::queue::{Place, Queue};
use super::relaxation::Relaxation;
use crate::cost::Cost;
use crate::goal::Goal;

pub struct Annealer<'a> {
    pub(super) relaxation: &'a Relaxation<'a>,
    pub(super) queues: Vec<Queue<'a>>,
    pub cost: Cost,
    goal: Goal,
    pub(super) random: Random,
    /// The share of exchanges that take several jobs together.
    pub(super) block_share: f64,
    /// The best queues so far, with their value and measures in the relaxation.
    best: Vec<Vec<Job>>,
    pub value: Value,
    measures: Measures,
    is_stale: bool,
    coolings: usize,
    /// The moves made that lose, since the temperature was last adjusted.
    uphill: usize,
    temperature: f64,
    // Room for the moves to work in.
    pub(super) jobs: Vec<Job>,
    pub(super) removed: Vec<(Job, Time)>,
    pub(super) saved: Vec<(usize, Vec<Place>)>,
    pub(super) saved_count: usize,
}

/// The steps in which a cooling lowers its temperature.
const STEPS: u64 = 100;

impl<'a> Annealer<'a> {
    pub fn new(relaxation: &'a Relaxation, orders: Vec<Vec<Job>>, goal: Goal, random: Random) -> Self {
        let changes_over = relaxation.machines.iter().any(|machine| machine.changeovers.is_some());
        let mut annealer = Self {
            relaxation,
            queues: (0..orders.len()).map(|unit| Queue::new(relaxation, unit)).collect(),
            cost: Cost::new(relaxation.shop),
            goal,
            random,
            block_share: if changes_over { 0.6 } else { 0.1 },
            best: orders,
            value: Value::MAX,
            measures: Measures::default(),
            is_stale: false,
            coolings: 0,
            uphill: 0,
            temperature: 0.0,
            jobs: Vec::new(),
            removed: Vec::new(),
            saved: Vec::new(),
            saved_count: 0,
        };
        annealer.renew_cost();
        annealer.return_to_best();
        annealer.note_change(-1.0);
        annealer
    }

    pub fn return_to_best(&mut self) {
        for (queue, jobs) in self.queues.iter_mut().zip(&self.best) {
            queue.splice(1..queue.len(), jobs, &self.cost);
        }
    }

    /// The best plan's operations, each with its start and end.
    pub fn best_operations(&self) -> Vec<(Activity, Time, Time)> {
        let first = self.relaxation.shop.plant().machines_at(self.relaxation.station).start;
        let mut operations = Vec::new();
        for (unit, jobs) in self.best.iter().enumerate() {
            let (mut queue, machine) = (Queue::new(self.relaxation, unit), (first + unit) as u32);
            queue.splice(1..1, jobs, &self.cost);
            operations.extend(
                queue.places[1..].iter().map(|at| (Activity { job: at.job, machine }, at.start, at.end)),
            );
        }
        operations
    }

    fn current_measures(&self) -> Measures {
        let mut measures = Measures::default();
        self.queues.iter().for_each(|queue| queue.measure(self.relaxation, &mut measures));
        measures
    }

    /// Keeps the queues if they are the best, after a move with this loss. Returns the jobs looked at.
    #[inline]
    pub(super) fn note_change(&mut self, loss: f64) -> usize {
        self.uphill += usize::from(loss > 1e-7);
        if loss > -1e-7 {
            return 0;
        }
        let measures = self.current_measures();
        let value = self.relaxation.shop.objective().value(&measures);
        if value < self.value {
            self.is_stale |= self.cost.machine_time > 0.0;
            (self.value, self.measures) = (value, measures);
            for (jobs, queue) in self.best.iter_mut().zip(&self.queues) {
                jobs.clear();
                jobs.extend(queue.jobs());
            }
        }
        self.relaxation.jobs.len() / 2 + self.queues.len()
    }

    /// Aims one tick below the best plan's largest figures.
    fn renew_cost(&mut self) {
        self.cost.aim_at(
            self.relaxation.shop,
            &self.goal,
            &self.measures,
            crate::cost::Shape { margin: 1.0, peak_share: 4.5, machine_time: 1.0, guide: 0.0 },
        );
        self.queues.iter_mut().for_each(|queue| _ = queue.time_from(1, &self.cost));
        self.is_stale = false;
    }

    /// The most work that one cooling can put to use.
    pub fn useful_work(&self) -> u64 {
        let jobs = self.relaxation.jobs.len() as f64;
        (60000.0 * jobs * jobs * self.queues.len() as f64) as u64
    }

    /// Anneals for this much work, or until the value is `enough`. It starts hot, or less hot from the best plan.
    pub fn cool(&mut self, work: u64, enough: Value, run: &mut Run) {
        let mut heat = 1.0;
        if self.coolings > 1 && self.random.chance(0.5) {
            heat = 0.4;
            self.return_to_best();
        }
        self.coolings += 1;
        let (began, jobs, machines) = (run.work(), self.relaxation.jobs.len(), self.queues.len());
        let (hot, cold) = if machines > 1 { (0.05, 0.002) } else { (0.3, 0.02) };
        let (hot, mut credit) = (heat * hot, 0);
        self.temperature = if self.coolings == 1 { 0.1 * self.cost.unit } else { 3.0 * self.temperature };
        while run.work() < began + work && !run.is_over() && self.value > enough {
            self.goal.follow(&self.current_measures());
            self.renew_cost();
            let (progress, temperature) = ((run.work() - began) as f64 / work as f64, self.temperature);
            let (until, mut tries) = (run.work() + (work / STEPS).max(300 * jobs as u64), 0.0);
            run.spend(30 * jobs);
            while run.work() < until && !run.is_over() && self.value > enough {
                let tolerance = temperature * self.random.exponential();
                let rebuilds = machines > 1 && credit >= 0;
                let work = if rebuilds {
                    let work = self.ruin_and_recreate(tolerance);
                    credit -= (work as f64 * 0.2) as isize;
                    work
                } else {
                    let unit = if machines > 1 { self.random.index(machines) } else { 0 };
                    let work = self.exchange_within(unit, tolerance);
                    credit += work as isize;
                    work
                };
                if self.is_stale {
                    self.renew_cost();
                    run.spend(20 * jobs);
                }
                tries += if machines > 1 && !rebuilds { 0.0 } else { 1.0 };
                run.iterations += 1;
                run.spend(work);
            }
            let wanted = tries * hot * libm::pow(cold / hot, progress);
            let factor = libm::pow((wanted + 1.0) / (std::mem::take(&mut self.uphill) as f64 + 1.0), 0.2);
            self.temperature = (temperature * factor.clamp(0.6, 1.5))
                .clamp(1e-6 * self.cost.unit, self.cost.unit * jobs as f64);
        }
    }
}
