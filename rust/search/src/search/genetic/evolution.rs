//! The steps of a genetic algorithm, shared out over threads.

use std::sync::{Mutex, MutexGuard, RwLock, RwLockWriteGuard};

use flowshop_kernels::evaluate::timing_work;
use flowshop_model::run::{Crew, Random, Run};
use flowshop_model::shop::{Job, Shop};

use super::Genetic;
use super::nursery::{Nursery, Recipe};
use super::population::{Member, Population};
use crate::improve::two_opt;
use crate::operators::{Crossover, Selector};

const POISONED: &str = "another thread has panicked";

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect(POISONED)
}

/// What the lead thread writes between rounds and all threads read during one.
#[derive(Default)]
struct Board {
    population: Population,
    /// Empty in a round of 2-opt.
    recipes: Vec<Recipe>,
}

pub(super) struct Evolution<'a> {
    shop: &'a Shop,
    settings: &'a Genetic,
    board: RwLock<Board>,
    nurseries: Vec<Mutex<Nursery<'a>>>,
    waiting: Mutex<Vec<Member>>,
    improved: Mutex<Vec<Member>>,
}

impl<'a> Evolution<'a> {
    pub fn new(shop: &'a Shop, settings: &'a Genetic, threads: usize) -> Self {
        Self {
            shop,
            settings,
            board: RwLock::default(),
            nurseries: (0..threads).map(|_| Mutex::new(Nursery::new(shop))).collect(),
            waiting: Mutex::default(),
            improved: Mutex::default(),
        }
    }

    fn board(&self) -> RwLockWriteGuard<'_, Board> {
        self.board.write().expect(POISONED)
    }

    /// One thread's part of a round.
    pub fn work(&self, thread: usize, run: &mut Run) {
        let (board, mut nursery) = (self.board.read().expect(POISONED), lock(&self.nurseries[thread]));
        let edge = |thread| board.recipes.len() * thread / self.nurseries.len();
        if !board.recipes.is_empty() {
            return nursery.raise(&board.recipes[edge(thread)..edge(thread + 1)], &board.population, run);
        }
        let take = || lock(&self.waiting).pop();
        while let Some(mut member) = take() {
            member.value = two_opt(nursery.evaluator.as_mut(), &mut member.sequence, member.value, run);
            lock(&self.improved).push(member);
        }
    }

    /// Starts from random permutations, and the warm start if there is one.
    pub fn populate(&self, random: &mut Random, run: &mut Run) {
        let mut warm_start = run.best().map(|plan| plan.sequence.clone());
        let mut members = Vec::new();
        for rank in 0..self.settings.population_size {
            let mut sequence: Vec<Job> = self.shop.all_jobs().collect();
            random.shuffle(&mut sequence);
            let sequence = warm_start.take().unwrap_or(sequence);
            let value = lock(&self.nurseries[0]).evaluator.value(&sequence);
            run.offer(&sequence, value);
            members.push(Member { rank, sequence, value });
            if run.spend(10 * timing_work(self.shop) + 50) {
                return;
            }
        }
        self.board().population = Population::new(members);
    }

    /// One generation: half as many children as members, of which the good ones stay.
    pub fn breed(
        &self,
        crossover: Crossover,
        selector: &mut Selector,
        random: &mut Random,
        crew: &Crew,
        run: &mut Run,
    ) {
        let (len, settings) = (self.shop.jobs(), self.settings);
        let mut board = self.board();
        selector.prepare(board.population.values());
        board.recipes.clear();
        for _ in 0..(settings.population_size / 4).max(1) {
            let [one, other] = [(); 2].map(|()| selector.draw(random));
            let crossed = random.chance(settings.crossover_probability);
            let crossover = crossed.then(|| (crossover, crossover.random_cuts(len, random)));
            for parents in [[one, other], [other, one]] {
                let mutated = random.chance(settings.mutation_probability) && len > 1;
                let mutation = mutated.then(|| (settings.mutation, random.two_indices(len)));
                board.recipes.push(Recipe { parents, crossover, mutation });
            }
            if run.spend(50 + 4 * settings.tournament_size) {
                return;
            }
        }
        drop(board);
        crew.go(run);
        let mut board = self.board();
        for nursery in &self.nurseries {
            for child in lock(nursery).candidates() {
                run.offer(&child.sequence, child.value);
                if !run.spend(settings.population_size) {
                    board.population.admit(child);
                }
            }
        }
    }

    /// Replaces every member by its 2-opt result. Threads take members as they come free.
    pub fn two_opt_all(&self, crew: &Crew, run: &mut Run) {
        *lock(&self.waiting) = std::mem::take(&mut *self.board()).population.into_members();
        crew.go(run);
        let population = Population::new(std::mem::take(&mut lock(&self.improved)));
        if let Some(value) = population.values().next() {
            run.offer(population.sequence(0), value);
        }
        self.board().population = population;
    }
}
