//! Simulated annealing on sequences, for lines where every move has to be timed in full.

use flowshop_kernels::evaluate::{BATCH, Evaluator, batch_size, evaluator, schedule, timing_work};
use flowshop_kernels::timetable::Timetable;
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop, Time};

use super::Timed;
use crate::operators::Mutation;

/// The first and last temperatures, as shares of the shop's scale.
const HOT: f64 = 0.25;
const COLD: f64 = 0.08;

/// Times a batch of neighbours at once, and moves to the best if that passes the Metropolis test.
pub struct Annealer<'a> {
    shop: &'a Shop,
    /// When searching the line backwards, which reaches other schedules.
    mirror: Option<&'a Shop>,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    /// The work that cooling takes, and how much of it is done.
    cycle: u64,
    done: u64,
    current: Timed,
    neighbours: Vec<Job>,
}

impl<'a> Annealer<'a> {
    pub fn new(shop: &'a Shop, mirror: Option<&'a Shop>, cycle: u64, random: Random) -> Self {
        Self {
            shop,
            mirror,
            evaluator: evaluator(mirror.unwrap_or(shop)),
            random,
            cycle: cycle.max(1),
            done: 0,
            current: Timed::default(),
            neighbours: Vec::new(),
        }
    }

    fn step(&mut self, temperature: f64, run: &mut Run) {
        let (len, count, random) = (self.shop.jobs(), batch_size(self.shop), &mut self.random);
        self.neighbours.resize(count * len, 0);
        for neighbour in self.neighbours.chunks_exact_mut(len) {
            neighbour.copy_from_slice(&self.current.sequence);
            [Mutation::Swap, Mutation::Insertion][random.index(2)].apply(neighbour, random);
        }
        let mut values = [0; BATCH];
        self.evaluator.values(&self.neighbours, &mut values[..count]);
        let work = count * (timing_work(self.shop) + len + 30);
        self.done += work as u64;
        run.iterations += 1;
        run.spend(work);
        let best = (0..count).min_by_key(|&index| values[index]).unwrap_or(0);
        if values[best] - self.current.value <= random.tolerance(temperature) {
            self.current.sequence.copy_from_slice(&self.neighbours[best * len..][..len]);
            self.current.value = values[best];
            self.offer(run);
        }
    }

    fn offer(&self, run: &mut Run) {
        match self.mirror {
            None => run.offer(&self.current.sequence, self.current.value),
            Some(mirror) if self.current.value < run.value() => {
                let schedule = schedule(mirror, &self.current.sequence)
                    .expect("a plain line has no rule to break")
                    .mirrored(mirror, self.current.value as Time);
                run.offer_plan(Timetable::new(self.shop, &schedule).plan());
            }
            Some(_) => {}
        }
    }
}

impl Search for Annealer<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        if self.current.sequence.is_empty() {
            self.current = Timed::best_of(run, self.evaluator.as_mut());
            if self.mirror.is_some() {
                self.current.sequence.reverse();
                self.current.value = self.evaluator.value(&self.current.sequence);
            }
            run.spend(timing_work(self.shop));
        }
        let cooled = (self.done as f64 / self.cycle as f64).min(1.0);
        let temperature = self.shop.scale(run.value(), run.bound()) * HOT * libm::pow(COLD / HOT, cooled);
        while self.shop.jobs() > 1 && run.work() < until && !run.is_over() {
            self.step(temperature, run);
        }
    }
}
