//! One thread's share of a generation.

use flowshop_kernels::evaluate::{Evaluator, batch_size, evaluator, timing_work};
use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop};

use super::population::{Candidate, Population, fingerprint};
use crate::operators::{Crossover, Marks, Mutation};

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
    values: Vec<Value>,
    /// The first `count` are of this generation; the rest keep their buffers for later.
    candidates: Vec<Candidate>,
    count: usize,
}

impl<'a> Nursery<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            evaluator: evaluator(shop),
            marks: Marks::new(shop.jobs()),
            children: Vec::new(),
            values: Vec::new(),
            candidates: Vec::new(),
            count: 0,
        }
    }

    /// Makes and times the children, or as many as there is time for.
    pub fn raise(&mut self, recipes: &[Recipe], population: &Population, run: &mut Run) {
        let (len, batch) = (self.shop.jobs(), batch_size(self.shop));
        self.candidates.resize_with(recipes.len(), Candidate::default);
        self.count = 0;
        for recipes in recipes.chunks(batch) {
            self.values.resize(recipes.len(), 0);
            self.children.resize(self.children.len().max(recipes.len() * len), 0);
            let children = &mut self.children[..recipes.len() * len];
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
            self.evaluator.values(children, &mut self.values);
            for (child, &value) in children.chunks_exact(len).zip(&self.values) {
                if value <= population.worst() {
                    let candidate = &mut self.candidates[self.count];
                    child.clone_into(&mut candidate.sequence);
                    (candidate.value, candidate.fingerprint) = (value, fingerprint(child));
                    self.count += 1;
                }
            }
            if run.spend(children.len() + recipes.len() * timing_work(self.shop)) {
                return;
            }
        }
    }

    /// The children that are no worse than the worst member was.
    pub fn candidates(&mut self) -> &mut [Candidate] {
        &mut self.candidates[..self.count]
    }
}
