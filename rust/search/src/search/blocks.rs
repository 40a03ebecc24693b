//! Simulated annealing that moves blocks of successive jobs to their best other places.

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_kernels::evaluate::ruled::makespan::{BlockMover, Blocks, block_mover};
use flowshop_kernels::evaluate::{BATCH, Place, timing_work, value};
use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop};

use super::Timed;

/// The first temperature of successive coolings, relative to [`usual_heat`].
const HEATS: [f64; 3] = [1.0, 1.6, 0.8];
/// The share of its first temperature that a cooling loses.
const FALL: f64 = 0.55;
const LONGEST_BLOCK: usize = 12;
/// The most operations in a block times places for it, which keeps the clock from waiting.
const LARGEST_STEP: usize = 4_000_000;

/// A temperature for this plan. It follows the changeovers that the plan makes, not those that it
/// avoids. A longer sequence has more places at which to come apart, so it is kept colder.
fn usual_heat(shop: &Shop, sequence: &[Job]) -> f64 {
    let changeover =
        Front::after(shop, sequence).measures[Aim::Changeover] as f64 / shop.times().len() as f64;
    1.4 * (shop.mean_time() + 1.5 * changeover) / libm::pow(shop.jobs() as f64, 0.75)
}

/// Cools again and again, each time from the run's best plan.
pub struct BlockAnnealer<'a> {
    shop: &'a Shop,
    mover: Box<dyn BlockMover + 'a>,
    random: Random,
    longest: f64,
    /// The work that cooling takes, and how much of it is done.
    cycle: u64,
    done: u64,
    coolings: usize,
    /// The first temperature of this cooling.
    heat: f64,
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
            coolings: 0,
            heat: 0.0,
            current: Timed::default(),
            known: Value::MAX,
        }
    }

    /// Starts its coolings afresh.
    pub fn restart(&mut self) {
        (self.done, self.coolings, self.known) = (0, 0, Value::MAX);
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
        if self.done >= self.cycle {
            (self.done, self.coolings, self.known) = (0, self.coolings + 1, Value::MAX);
        }
        if let Some(best) = run.best().filter(|best| best.value < self.known) {
            self.current = Timed { sequence: best.sequence.clone(), value: best.value };
            self.heat = HEATS[self.coolings % HEATS.len()] * usual_heat(self.shop, &best.sequence);
            run.spend(timing_work(self.shop));
        }
        let (start, temperature) =
            (run.work(), self.heat * (1.0 - FALL * self.done as f64 / self.cycle as f64));
        while self.current.sequence.len() > 1 && run.work() < until && !run.spend(100) {
            self.step(temperature, run);
        }
        self.done += run.work() - start;
        self.known = run.value();
    }
}
