//! The steps of a genetic algorithm.

use std::sync::Mutex;

use super::Genetic;
use super::population::Population;
use crate::evaluate::{Evaluator, batch_size, evaluator};
use crate::improve::two_opt;
use crate::operators::{Marks, Selector};
use crate::run::Run;
use crate::{Crossover, Job, Random, Shop, Time};

pub(super) struct Evolution<'a> {
    shop: &'a Shop,
    settings: &'a Genetic,
    random: Random,
    threads: usize,
    /// One for each thread that has been needed so far.
    evaluators: Vec<Box<dyn Evaluator + 'a>>,
    population: Population,
    selector: Selector,
    marks: Marks,
    children: Vec<Job>,
    makespans: Vec<Time>,
}

impl<'a> Evolution<'a> {
    pub fn new(shop: &'a Shop, settings: &'a Genetic, random: Random, threads: usize) -> Self {
        Self {
            shop,
            settings,
            random,
            threads: threads.min(settings.population_size),
            evaluators: vec![evaluator(shop)],
            population: Population::new(settings.population_size),
            selector: Selector::new(settings.selection, settings.tournament_size),
            marks: Marks::new(shop.jobs()),
            children: Vec::new(),
            makespans: Vec::new(),
        }
    }

    /// Starts from random permutations, and the warm start if there is one.
    pub fn populate(&mut self, run: &mut Run) {
        let mut warm_start = run.best().map(|plan| plan.sequence.clone());
        let mut sequence: Vec<Job> = self.shop.all_jobs().collect();
        for _ in 0..self.settings.population_size {
            self.random.shuffle(&mut sequence);
            sequence = warm_start.take().unwrap_or(sequence);
            let makespan = self.evaluators[0].makespan(&sequence);
            self.population.add(&sequence, makespan);
            run.offer(&sequence, makespan);
            if run.spend(2 * self.shop.times().len() + 50) {
                return;
            }
        }
        self.population.sort();
    }

    /// One generation: half as many children as members, of which the good ones stay.
    pub fn breed(&mut self, crossover: Crossover, run: &mut Run) {
        let (len, settings, random) = (self.shop.jobs(), self.settings, &mut self.random);
        let count = 2 * (settings.population_size / 4).max(1);
        if self.children.is_empty() {
            (self.children, self.makespans) = (vec![0; count * len], vec![0; count]);
        }
        self.selector.prepare(self.population.makespans());
        for pair in self.children.chunks_exact_mut(2 * len) {
            let parents = [(); 2].map(|()| self.population.sequence(self.selector.draw(random)));
            let cuts =
                random.chance(settings.crossover_probability).then(|| crossover.random_cuts(len, random));
            for (role, child) in pair.chunks_exact_mut(len).enumerate() {
                match cuts {
                    Some(cuts) => {
                        crossover.cross(parents[role], parents[1 - role], cuts, child, &mut self.marks)
                    }
                    None => child.copy_from_slice(parents[role]),
                }
                if random.chance(settings.mutation_probability) {
                    settings.mutation.apply(child, random);
                }
            }
            if run.spend(2 * (len + settings.tournament_size)) {
                return;
            }
        }
        let batch = batch_size(self.shop);
        for (children, makespans) in self.children.chunks(batch * len).zip(self.makespans.chunks_mut(batch)) {
            self.evaluators[0].makespans(children, makespans);
            for (child, &makespan) in children.chunks_exact(len).zip(&*makespans) {
                self.population.admit(child, makespan);
                run.offer(child, makespan);
            }
            if run.spend(children.len() * self.shop.stations() / 4 + batch * settings.population_size) {
                return;
            }
        }
    }

    /// Replaces every member by its 2-opt result. Threads take members as they come free.
    pub fn two_opt_all(&mut self, run: &mut Run) {
        let shop = self.shop;
        self.evaluators.resize_with(self.threads, || evaluator(shop));
        self.population.rewrite(|members| {
            let queue = Mutex::new(members.iter_mut());
            let take = || queue.lock().ok()?.next();
            run.in_parallel(&mut self.evaluators, |evaluator, run| {
                while let Some((sequence, makespan)) = take().filter(|_| !run.is_over()) {
                    *makespan = two_opt(evaluator.as_mut(), sequence, *makespan, run);
                }
            });
        });
        if let Some(makespan) = self.population.makespans().next() {
            run.offer(self.population.sequence(0), makespan);
        }
    }
}
