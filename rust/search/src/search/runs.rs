//! Descent that moves whole *runs*: successive jobs that share a family at every station.

use flowshop_kernels::evaluate::ruled::makespan::classes;
use flowshop_kernels::evaluate::{BATCH, Evaluator, evaluator, timing_work};
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop};

use crate::construct::offer;

/// Works on the run's best plan, and rests once it has long failed to improve that plan.
pub struct RunMover<'a> {
    shop: &'a Shop,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    classes: Vec<usize>,
    /// The moves tried since its last gain, or since it last saw the runs change.
    failures: usize,
    /// The class of each run of the best plan.
    order: Vec<usize>,
}

impl<'a> RunMover<'a> {
    /// Whether there are several families, with a few jobs each.
    pub fn suits(shop: &Shop) -> bool {
        (2..=shop.jobs() / 2).contains(&classes(shop).1.len())
    }

    pub fn new(shop: &'a Shop, random: Random) -> Self {
        let classes = classes(shop).0;
        Self { shop, evaluator: evaluator(shop), random, classes, failures: 0, order: Vec::new() }
    }

    /// Offers the plan with each family in one run, where its first job was.
    fn gather(&self, sequence: &[Job], run: &mut Run) {
        let mut firsts = vec![0; sequence.len()];
        for (position, &job) in sequence.iter().enumerate().rev() {
            firsts[self.classes[job as usize]] = position;
        }
        let mut gathered = sequence.to_vec();
        gathered.sort_by_key(|&job| firsts[self.classes[job as usize]]);
        offer(self.shop, &gathered, run);
        run.spend(timing_work(self.shop));
    }

    /// Times a batch of moves, each of one run or of several. Says whether more are worth trying.
    fn step(&mut self, run: &mut Run) -> bool {
        let Some(best) = run.best() else { return false };
        let (sequence, value) = (best.sequence.clone(), best.value);
        let class = |&job: &Job| self.classes[job as usize];
        let runs: Vec<_> = sequence.chunk_by(|one, other| class(one) == class(other)).collect();
        let order: Vec<_> = runs.iter().map(|jobs| class(&jobs[0])).collect();
        run.spend(4 * sequence.len());
        if order != self.order {
            (self.order, self.failures) = (order, 0);
            self.gather(&sequence, run);
        }
        if self.failures > 10 * runs.len() * runs.len() {
            return false;
        }
        let mut rows = Vec::with_capacity(BATCH * sequence.len());
        for _ in 0..BATCH {
            let (mut moved, random) = (runs.clone(), &mut self.random);
            let first = random.index(runs.len() - 1);
            let span = &mut moved[first..first + 2 + random.index(runs.len() - 1 - first)];
            let shifts = [1, span.len() - 1, 1 + random.index(span.len() - 1)];
            span.rotate_left(shifts[random.index(3)]);
            moved.iter().for_each(|jobs| rows.extend_from_slice(jobs));
        }
        let mut values = [0; BATCH];
        self.evaluator.values(&rows, &mut values);
        rows.chunks_exact(sequence.len()).zip(values).for_each(|(row, value)| run.offer(row, value));
        self.failures = if run.value() < value { 0 } else { self.failures + BATCH };
        run.iterations += 1;
        !run.spend(BATCH * timing_work(self.shop))
    }
}

impl Search for RunMover<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && self.step(run) {}
    }
}
