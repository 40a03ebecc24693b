//! The GA and the IGA of Ouled Bedhief and Dridi (2020), doi 10.18280/jesa.530306.

mod evolution;
mod nursery;
mod population;

use flowshop_model::error::{Error, require};
use flowshop_model::run::{Crew, Random, Run, StopReason};
use flowshop_model::shop::Shop;

use crate::operators::{Crossover, Mutation, Selection, Selector};
use evolution::Evolution;

/// The most jobs that all members together may hold: 1 GB.
const MOST_GENES: usize = 250_000_000;
/// The size of population, in operations, that makes one more thread worth its upkeep.
const OPERATIONS_PER_THREAD: usize = 20_000;

/// The settings of a genetic algorithm.
#[derive(Debug, Clone, PartialEq)]
pub struct Genetic {
    pub population_size: usize,
    pub generations: u64,
    /// The first is used until the stall rules move on to the next.
    pub crossovers: Vec<Crossover>,
    pub crossover_probability: f64,
    pub mutation: Mutation,
    pub mutation_probability: f64,
    pub selection: Selection,
    pub tournament_size: usize,
    pub stop_at_bound: bool,
    /// The IGA's rules; none for the basic GA.
    pub stall: Option<StallRules>,
}

/// What happens after so many generations without a better value, and at each multiple.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StallRules {
    pub switch_after: u64,
    pub two_opt_after: u64,
    pub stop_after: u64,
}

impl Genetic {
    /// The paper's basic GA with its chosen settings.
    pub fn basic() -> Self {
        Self {
            population_size: 100,
            generations: 800,
            crossovers: vec![Crossover::NewOrder],
            crossover_probability: 0.9,
            mutation: Mutation::Swap,
            mutation_probability: 0.1,
            selection: Selection::Roulette,
            tournament_size: 2,
            stop_at_bound: true,
            stall: None,
        }
    }

    /// The paper's IGA.
    pub fn improved() -> Self {
        Self {
            crossovers: vec![Crossover::NewOrder, Crossover::OnePoint, Crossover::LinearOrder],
            stall: Some(StallRules { switch_after: 10, two_opt_after: 30, stop_after: 100 }),
            ..Self::basic()
        }
    }

    #[doc(hidden)]
    pub fn validate(&self, shop: &Shop) -> Result<(), Error> {
        let most = MOST_GENES / shop.jobs().max(16);
        let sizes = format!("must be from 2 to {most} for {} jobs", shop.jobs());
        require((2..=most).contains(&self.population_size), "population_size", &sizes)?;
        require(!self.crossovers.is_empty(), "crossovers", "name at least one")?;
        require(
            (0.0..=1.0).contains(&self.crossover_probability),
            "crossover_probability",
            "must be from 0 to 1",
        )?;
        require(
            (0.0..=1.0).contains(&self.mutation_probability),
            "mutation_probability",
            "must be from 0 to 1",
        )?;
        require(
            (1..=1_000_000).contains(&self.tournament_size),
            "tournament_size",
            "must be from 1 to 1,000,000",
        )?;
        let counts =
            self.stall.map_or([1; 3], |rules| [rules.switch_after, rules.two_opt_after, rules.stop_after]);
        require(!counts.contains(&0), "switch_after, two_opt_after and stop_after", "must be at least 1")
    }

    #[doc(hidden)]
    pub fn run(&self, shop: &Shop, random: Random, threads: usize, run: &mut Run) {
        // The threads spin, so there are no more of them than cores, or than a generation can feed.
        let mut threads = threads.min(1 + self.population_size * shop.times().len() / OPERATIONS_PER_THREAD);
        if threads > 1 {
            threads = threads.min(std::thread::available_parallelism().map_or(1, usize::from));
        }
        let evolution = Evolution::new(shop, self, threads);
        let work = |thread, run: &mut Run| evolution.work(thread, run);
        Crew::hire(threads, work, run, |crew, run| self.evolve(&evolution, random, crew, run));
    }

    fn evolve(&self, evolution: &Evolution, mut random: Random, crew: &Crew, run: &mut Run) {
        let mut selector = Selector::new(self.selection, self.tournament_size);
        evolution.populate(&mut random, run);
        let (mut stalled, mut crossover) = (0, 0);
        for _ in 0..self.generations {
            run.note_generation();
            if run.is_over() {
                return;
            }
            let before = run.value();
            evolution.breed(self.crossovers[crossover], &mut selector, &mut random, crew, run);
            run.iterations += 1;
            stalled = if run.value() < before { 0 } else { stalled + 1 };
            let Some(rules) = self.stall.filter(|_| stalled > 0) else { continue };
            if stalled % rules.switch_after == 0 {
                crossover = (crossover + 1) % self.crossovers.len();
            }
            if stalled % rules.two_opt_after == 0 {
                evolution.two_opt_all(crew, run);
                if run.value() < before {
                    stalled = 0;
                }
            }
            if stalled >= rules.stop_after {
                run.stop(StopReason::Stalled);
            }
        }
        run.note_generation();
        run.stop(StopReason::Iterations);
    }
}
