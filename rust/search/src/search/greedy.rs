//! Iterated greedy (Ruiz and Stützle, 2007).

use flowshop_kernels::evaluate::{Evaluator, evaluator};
use flowshop_model::error::{Error, require};
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop};

use super::{Timed, iterate};
use crate::improve::Descender;

/// Takes a few jobs out, improves the rest by moving single jobs, puts each back at its best place,
/// improves the whole, and keeps it if it is not much worse.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct IteratedGreedy {
    /// Without a number, only the clock or a proof ends the run.
    pub iterations: Option<u64>,
    pub removed_jobs: usize,
    /// Readiness to accept a worse sequence, in tenths of the mean time of an operation.
    pub temperature: f64,
}

impl Default for IteratedGreedy {
    fn default() -> Self {
        Self { iterations: None, removed_jobs: 4, temperature: 0.4 }
    }
}

impl IteratedGreedy {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        require(self.removed_jobs > 0, "removed_jobs", "must be at least 1")?;
        require(self.temperature.is_finite() && self.temperature >= 0.0, "temperature", "must be 0 or more")
    }

    #[doc(hidden)]
    pub fn run(&self, shop: &Shop, random: Random, run: &mut Run) {
        let mut search = Greedy::new(shop, self, random);
        iterate(self.iterations, run, |run| search.step(run));
    }
}

pub struct Greedy<'a> {
    shop: &'a Shop,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    removed_jobs: usize,
    temperature: f64,
    descender: Descender,
    current: Timed,
    trial: Timed,
    removed: Vec<Job>,
    /// The run's best value after the last step. A better one has come from another search.
    known: Value,
}

impl<'a> Greedy<'a> {
    pub fn new(shop: &'a Shop, settings: &IteratedGreedy, random: Random) -> Self {
        Self {
            shop,
            random,
            removed_jobs: settings.removed_jobs.min(shop.jobs()),
            temperature: settings.temperature,
            evaluator: evaluator(shop),
            descender: Descender::default(),
            current: Timed::default(),
            trial: Timed::default(),
            removed: Vec::new(),
            known: Value::MAX,
        }
    }

    fn step(&mut self, run: &mut Run) {
        let (evaluator, random, trial) = (self.evaluator.as_mut(), &mut self.random, &mut self.trial);
        let adopted = run.value() < self.known;
        if adopted {
            self.current = Timed::best_of(run, evaluator);
        }
        trial.copy_from(&self.current);
        if !adopted {
            self.removed.extend(
                (0..self.removed_jobs).map(|_| trial.sequence.remove(random.index(trial.sequence.len()))),
            );
            let value = evaluator.value(&trial.sequence);
            self.descender.descend(evaluator, &mut trial.sequence, value, random, run);
        }
        for job in self.removed.drain(..) {
            let best =
                evaluator.best_insertion(&trial.sequence, job, random.index(trial.sequence.len() + 2), run);
            if run.is_over() {
                return;
            }
            trial.sequence.insert(best.position, job);
            trial.value = best.value;
        }
        trial.value = self.descender.descend(evaluator, &mut trial.sequence, trial.value, random, run);
        run.iterations += 1;
        run.offer(&trial.sequence, trial.value);
        self.known = run.value();
        let temperature = self.temperature * self.shop.scale(run.value(), run.bound()) / 10.0;
        if trial.value - self.current.value <= random.tolerance(temperature) {
            std::mem::swap(&mut self.current, trial);
        }
    }
}

impl Search for Greedy<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while !run.spend(50) && run.work() < until {
            self.step(run);
        }
    }
}
