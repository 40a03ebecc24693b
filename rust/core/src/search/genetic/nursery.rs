//! One thread's share of a generation.

use super::population::{Population, fingerprint};
use crate::evaluate::{Evaluator, batch_size, evaluator, timing_work};
use crate::operators::Marks;
use crate::run::Run;
use crate::{Crossover, Job, Mutation, Shop, Time};

/// Everything random about one child. It is drawn on one thread, so the thread count changes nothing.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    /// Ranks in the population.
    pub parents: [usize; 2],
    pub crossover: Option<(Crossover, (usize, usize))>,
    pub mutation: Option<(Mutation, (usize, usize))>,
}

/// Aligned so that two threads' nurseries share no cache line.
#[repr(align(128))]
pub(super) struct Nursery<'a> {
    shop: &'a Shop,
    pub evaluator: Box<dyn Evaluator + 'a>,
    marks: Marks,
    children: Vec<Job>,
    makespans: Vec<Time>,
    fingerprints: Vec<u32>,
}

impl<'a> Nursery<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            evaluator: evaluator(shop),
            marks: Marks::new(shop.jobs()),
            children: Vec::new(),
            makespans: Vec::new(),
            fingerprints: Vec::new(),
        }
    }

    /// Makes and times the children, or as many as there is time for.
    pub fn raise(&mut self, recipes: &[Recipe], population: &Population, run: &mut Run) {
        let (len, batch) = (self.shop.jobs(), batch_size(self.shop));
        self.makespans.resize(recipes.len(), 0);
        self.fingerprints.clear();
        for (index, recipes) in recipes.chunks(batch).enumerate() {
            let (first, end) = (index * batch, index * batch + recipes.len());
            self.children.resize(self.children.len().max(end * len), 0);
            let children = &mut self.children[first * len..end * len];
            for (child, recipe) in children.chunks_exact_mut(len).zip(recipes) {
                let [one, other] = recipe.parents.map(|rank| population.sequence(rank));
                match recipe.crossover {
                    Some((crossover, cuts)) => crossover.cross(one, other, cuts, child, &mut self.marks),
                    None => child.copy_from_slice(one),
                }
                if let Some((mutation, positions)) = recipe.mutation {
                    mutation.apply_at(child, positions);
                }
            }
            self.evaluator.makespans(children, &mut self.makespans[first..end]);
            self.fingerprints.extend(children.chunks_exact(len).map(fingerprint));
            if run.spend(children.len() + recipes.len() * timing_work(self.shop)) {
                return;
            }
        }
    }

    /// Each child with its makespan and fingerprint.
    pub fn children(&self) -> impl Iterator<Item = (&[Job], Time, u32)> {
        let timed = self.children.chunks_exact(self.shop.jobs()).zip(&self.makespans);
        timed.zip(&self.fingerprints).map(|((child, &makespan), &fingerprint)| (child, makespan, fingerprint))
    }
}
