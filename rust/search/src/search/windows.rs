//! Beam search in a window of the best plan, with the jobs before and after it left in place.

use flowshop_kernels::evaluate::makespan;
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop, Time};

use super::Beam;

/// The jobs in a window, and the width of its beam.
const SHORTEST: usize = 15;
const LONGEST: usize = 34;
const WIDTH: usize = 32;

/// Reorders one random window after another. It keeps an equally good order too, and so drifts
/// across a plateau. For long lines only.
pub struct Windows<'a> {
    shop: &'a Shop,
    random: Random,
    current: Vec<Job>,
    value: Time,
    /// The run's best value when last seen. A better one has come from another search.
    known: Value,
}

impl<'a> Windows<'a> {
    pub fn new(shop: &'a Shop, random: Random) -> Self {
        Self { shop, random, current: Vec::new(), value: 0, known: Value::MAX }
    }

    fn step(&mut self, run: &mut Run) {
        if let Some(best) = run.best().filter(|best| best.value < self.known) {
            (self.current, self.value, self.known) = (best.sequence.clone(), best.value as Time, best.value);
        }
        let jobs = self.shop.jobs();
        let len = (SHORTEST + self.random.index(LONGEST - SHORTEST + 1)).min(jobs);
        // Windows that would overhang an end stop there, so the ends get their turns too.
        let first = self.random.index(jobs - len / 2).saturating_sub(len / 4).min(jobs - len);
        // Numbered in the plan's order, the window's jobs fill whole vectors.
        let times = self.current.iter().flat_map(|&job| self.shop.row(job)).copied().collect();
        let sorted = Shop::new(times, vec![1; self.shop.stations()]).expect("these are the shop's own times");
        let sorted = sorted.with_kernel(self.shop.kernel(), self.shop.lane_bits());
        run.spend(20 * self.shop.times().len());
        if let Some(order) = Beam::reorder(&sorted, first..first + len, WIDTH, self.value, run) {
            self.current = order.iter().map(|&place| self.current[place as usize]).collect();
            self.value = makespan(self.shop, &self.current);
            run.offer(&self.current, self.value.into());
            self.known = run.value();
        }
    }
}

impl Search for Windows<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while !run.spend(50) && run.work() < until {
            self.step(run);
        }
    }
}
