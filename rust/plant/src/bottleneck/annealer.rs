//! Simulated annealing of one station's queues.
//!
//! The temperature is steered so that a falling share of the moves goes uphill. It therefore fits any
//! aim and any unit of time.

use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Job, Time};

use super::queue::{Place, Queue};
use super::relaxation::Relaxation;
use crate::cost::{Cost, Smoothing};
use crate::goal::Goal;

/// The steps in which a cooling lowers its temperature.
const STEPS: u64 = 100;
/// The share of moves that go uphill, first and last: on one machine, and in ruin and recreate.
const UPHILL_ALONE: (f64, f64) = (0.3, 0.015);
const UPHILL_REBUILDING: (f64, f64) = (0.14, 0.0015);
/// Each step corrects the temperature by this power of the ratio of wanted to counted uphill moves.
const GAIN: f64 = 0.27;
/// The share of the work for kicks where there are no changeovers. Plans then differ by so little that
/// heat alone seldom leads from one local optimum to another.
const KICKED: f64 = 0.7;
/// A kick is up to this many random swaps, and its cooling is this many times shorter than a full one.
const MOST_SWAPS: usize = 8;
const KICKS_PER_COOLING: u64 = 100;
/// Factors on the shares of uphill moves after a kick.
const UPHILL_AFTER_KICK: (f64, f64) = (0.12, 0.27);
/// On several machines, exchanges within one get one part of work for so many of ruin and recreate.
const REBUILDING_PARTS: isize = 2;
/// The most work that one cooling can put to use, for each machine and each pair of jobs.
const WORK_PER_PAIR: f64 = 9_000.0;
/// With changeovers longer coolings pay, as if there were at least this many machines.
const LEAST_MACHINES: usize = 5;
/// Smaller losses are rounding errors.
pub const NO_LOSS: f64 = 1e-7;

pub struct Annealer<'a> {
    pub(super) relaxation: &'a Relaxation<'a>,
    pub(super) queues: Vec<Queue<'a>>,
    pub cost: Cost,
    goal: Goal,
    pub(super) random: Random,
    /// The best queues so far, with their value and measures in the relaxation.
    best: Vec<Vec<Job>>,
    pub value: Value,
    measures: Measures,
    /// Whether the cost still aims below an earlier best plan.
    is_stale: bool,
    temperature: f64,
    /// The moves made that lose, since the temperature was last corrected.
    uphill: usize,
    // Room for the moves to work in.
    pub(super) jobs: Vec<Job>,
    pub(super) removed: Vec<(Job, Time)>,
    pub(super) saved: Vec<(usize, Vec<Place>)>,
    pub(super) saved_count: usize,
}

impl<'a> Annealer<'a> {
    /// Starts from these jobs on each machine.
    pub fn new(relaxation: &'a Relaxation, orders: Vec<Vec<Job>>, goal: Goal, random: Random) -> Self {
        let cost = Cost::new(relaxation.shop);
        let mut annealer = Self {
            relaxation,
            queues: (0..orders.len()).map(|unit| Queue::new(relaxation, unit)).collect(),
            temperature: cost.unit / 30.0,
            cost,
            goal,
            random,
            best: orders,
            value: Value::MAX,
            measures: Measures::default(),
            is_stale: false,
            uphill: 0,
            jobs: Vec::new(),
            removed: Vec::new(),
            saved: Vec::new(),
            saved_count: 0,
        };
        annealer.return_to_best();
        annealer.keep_if_best();
        annealer
    }

    fn changes_over(&self) -> bool {
        self.queues.iter().any(|queue| queue.machine.changeovers.is_some())
    }

    /// The most work that one cooling can put to use.
    pub fn useful_work(&self) -> u64 {
        let jobs = self.relaxation.jobs.len() as f64;
        (WORK_PER_PAIR
            * jobs
            * jobs
            * self.queues.len().max(if self.changes_over() { LEAST_MACHINES } else { 1 }) as f64)
            as u64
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

    /// Searches for this much work, or until the value is `enough`: one cooling, and then perhaps iterated
    /// local search, which kicks the best plan and cools it briefly.
    pub fn search(&mut self, work: u64, enough: Value, run: &mut Run) {
        let (end, machines, brief) =
            (run.work() + work, self.queues.len(), self.useful_work() / KICKS_PER_COOLING);
        let (first, last) = if machines > 1 { UPHILL_REBUILDING } else { UPHILL_ALONE };
        let kicked = if self.changes_over() { 0.0 } else { KICKED };
        let kicks = (kicked * work as f64) as u64 / brief.max(1);
        self.cool(work - kicks * brief, (first, last), enough, run);
        while run.work() + brief / 2 < end && !run.is_over() && self.value > enough {
            self.return_to_best();
            for _ in 0..1 + self.random.index(MOST_SWAPS) {
                let unit = self.random.index(machines);
                self.kick(unit);
            }
            self.cool(brief, (UPHILL_AFTER_KICK.0 * first, UPHILL_AFTER_KICK.1 * last), enough, run);
        }
    }

    /// Anneals from the present queues, with a falling share of uphill moves.
    fn cool(&mut self, work: u64, (first, last): (f64, f64), enough: Value, run: &mut Run) {
        let (began, jobs) = (run.work(), self.relaxation.jobs.len());
        self.temperature *= 3.0;
        while run.work() < began + work && !run.is_over() && self.value > enough {
            let progress = (run.work() - began) as f64 / work as f64;
            self.goal.follow(&self.current_measures());
            let tries = self.walk((work / STEPS).max(300 * jobs as u64), progress, enough, run);
            let wanted = tries as f64 * first * libm::pow(last / first, progress);
            let ratio = (wanted + 1.0) / (std::mem::take(&mut self.uphill) + 1) as f64;
            self.temperature *= libm::pow(ratio, GAIN).clamp(0.6, 1.5);
            self.temperature = self.temperature.clamp(1e-6 * self.cost.unit, self.cost.unit * jobs as f64);
        }
    }

    /// Tries moves at one temperature for this much work. Returns how many of the main kind it tried.
    fn walk(&mut self, work: u64, progress: f64, enough: Value, run: &mut Run) -> usize {
        let (until, machines) = (run.work() + work, self.queues.len());
        let (mut tries, mut credit) = (0, 0);
        self.is_stale = true;
        while run.work() < until && !run.is_over() && self.value > enough {
            if std::mem::take(&mut self.is_stale) {
                self.cost.aim_at(
                    self.relaxation.shop,
                    &self.goal,
                    Smoothing::for_one_station(self.measures, progress),
                );
                self.queues.iter_mut().for_each(|queue| _ = queue.time_from(1, &self.cost));
                run.spend(30 * self.relaxation.jobs.len());
            }
            let (tolerance, rebuilds) =
                (self.temperature * self.random.exponential(), machines > 1 && credit >= 0);
            let unit = if machines > 1 { self.random.index(machines) } else { 0 };
            let spent = if rebuilds {
                self.ruin_and_recreate(unit, tolerance)
            } else {
                self.exchange_within(unit, tolerance)
            };
            credit += if rebuilds { -(spent as isize) } else { REBUILDING_PARTS * spent as isize };
            tries += usize::from(rebuilds || machines == 1);
            run.iterations += 1;
            run.spend(spent);
        }
        tries
    }

    fn return_to_best(&mut self) {
        for (queue, jobs) in self.queues.iter_mut().zip(&self.best) {
            queue.splice(1..queue.len(), jobs, &self.cost);
        }
    }

    fn current_measures(&self) -> Measures {
        let mut measures = Measures::default();
        self.queues.iter().for_each(|queue| queue.measure(self.relaxation, &mut measures));
        measures
    }

    /// Takes note of a move that was made with this loss. Returns the work, in jobs timed.
    #[inline]
    pub(super) fn note_move(&mut self, loss: f64) -> usize {
        self.uphill += usize::from(loss > NO_LOSS);
        if loss > -NO_LOSS {
            return 0;
        }
        self.keep_if_best();
        self.relaxation.jobs.len() / 2 + self.queues.len()
    }

    fn keep_if_best(&mut self) {
        let measures = self.current_measures();
        let value = self.relaxation.shop.objective().value(&measures);
        if (value, measures[Aim::FlowTime]) < (self.value, self.measures[Aim::FlowTime]) {
            self.is_stale |= self.goal.minimises_a_largest_figure();
            (self.value, self.measures) = (value, measures);
            for (jobs, queue) in self.best.iter_mut().zip(&self.queues) {
                jobs.clear();
                jobs.extend(queue.jobs());
            }
        }
    }
}
