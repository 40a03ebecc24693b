//! Simulated annealing that moves blocks of successive jobs to their best other places.

use super::Timed;
use crate::evaluate::ruled::makespan::{BlockMover, Blocks, block_mover};
use crate::evaluate::{BATCH, Place, value};
use crate::objective::Value;
use crate::run::{Random, Run, Search};
use crate::shop::Shop;

/// The first and last temperatures, in mean times of an operation.
const HOT: f64 = 0.2;
const COLD: f64 = 0.04;
const LONGEST_BLOCK: usize = 12;
/// The most operations in a block times places for it, which keeps the clock from waiting.
const LARGEST_STEP: usize = 4_000_000;

/// Cools again and again, each time from the run's best plan.
pub(crate) struct BlockAnnealer<'a> {
    shop: &'a Shop,
    mover: Box<dyn BlockMover + 'a>,
    random: Random,
    longest: f64,
    /// The work that cooling takes, and how much of it is done.
    cycle: u64,
    done: u64,
    current: Timed,
    /// The run's best value after the last turn. A better one has come from another search.
    known: Value,
}

impl<'a> BlockAnnealer<'a> {
    pub fn new(shop: &'a Shop, cycle: u64, random: Random) -> Self {
        let longest = (shop.jobs() / 2).min(LARGEST_STEP / shop.times().len()).clamp(1, LONGEST_BLOCK);
        Self {
            shop,
            mover: block_mover(shop),
            random,
            longest: longest as f64,
            cycle: cycle.max(1),
            done: 0,
            current: Timed::default(),
            known: Value::MAX,
        }
    }

    /// Prices a batch of blocks, and makes the first move that passes the Metropolis test.
    fn step(&mut self, temperature: f64, run: &mut Run) {
        let (random, sequence) = (&mut self.random, &mut self.current.sequence);
        let len = (libm::pow(self.longest + 1.0, random.unit()) as usize).min(sequence.len() - 1);
        let starts = [(); BATCH].map(|()| random.index(sequence.len() - len + 1));
        let mut places = [Place::NONE; BATCH];
        self.mover.best_places(
            Blocks { sequence, starts: &starts, len },
            random.index(sequence.len()),
            &mut places,
            run,
        );
        run.iterations += 1;
        let limit = self.current.value + random.tolerance(temperature);
        let Some((start, place)) = starts.into_iter().zip(places).find(|(_, place)| place.value <= limit)
        else {
            return;
        };
        if place.position < start {
            sequence[place.position..start + len].rotate_right(len);
        } else {
            sequence[start..place.position + len].rotate_left(len);
        }
        self.current.value = place.value;
        debug_assert_eq!(place.value, value(self.shop, sequence));
        run.offer(sequence, place.value);
    }
}

impl Search for BlockAnnealer<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        if let Some(best) = run.best().filter(|best| best.value < self.known || self.done >= self.cycle) {
            (self.current, self.done) = (Timed { sequence: best.sequence.clone(), value: best.value }, 0);
        }
        let (start, cooled) = (run.work(), self.done as f64 / self.cycle as f64);
        let temperature = (HOT + (COLD - HOT) * cooled) * self.shop.mean_time();
        while self.current.sequence.len() > 1 && run.work() < until && !run.spend(100) {
            self.step(temperature, run);
        }
        self.done += run.work() - start;
        self.known = run.value();
    }
}
