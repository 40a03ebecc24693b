//! Simulated annealing on sequences, for lines where every move has to be timed in full.

use super::Timed;
use crate::evaluate::{BATCH, Evaluator, Timetable, batch_size, evaluator, timing_work};
use crate::run::{Run, Search};
use crate::{Job, Mutation, Random, Shop};

/// The first and last temperatures, as shares of the mean time of an operation.
const HOT: f64 = 0.25;
const COLD: f64 = 0.08;

/// Times a batch of neighbours at once, and moves to the best if that passes the Metropolis test.
pub(super) struct Annealer<'a> {
    shop: &'a Shop,
    /// When searching the line backwards, which reaches other schedules.
    mirror: Option<&'a Shop>,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    mean_time: f64,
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
            mean_time: shop.mean_time(),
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
        let mut makespans = [0; BATCH];
        self.evaluator.makespans(&self.neighbours, &mut makespans[..count]);
        let work = count * (timing_work(self.shop) + len + 30);
        self.done += work as u64;
        run.iterations += 1;
        run.spend(work);
        let best = (0..count).min_by_key(|&index| makespans[index]).unwrap_or(0);
        if makespans[best] - self.current.makespan <= random.tolerance(temperature) {
            self.current.sequence.copy_from_slice(&self.neighbours[best * len..][..len]);
            self.current.makespan = makespans[best];
            self.offer(run);
        }
    }

    fn offer(&self, run: &mut Run) {
        match self.mirror {
            None => run.offer(&self.current.sequence, self.current.makespan),
            Some(mirror) if self.current.makespan < run.makespan() => {
                let schedule =
                    mirror.schedule_of(&self.current.sequence).mirrored(mirror, self.current.makespan);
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
                self.current.makespan = self.evaluator.makespan(&self.current.sequence);
            }
            run.spend(timing_work(self.shop));
        }
        let cooled = (self.done as f64 / self.cycle as f64).min(1.0);
        let temperature = self.mean_time * HOT * libm::pow(COLD / HOT, cooled);
        while self.shop.jobs() > 1 && run.work() < until && !run.is_over() {
            self.step(temperature, run);
        }
    }
}
