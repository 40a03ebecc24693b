//! Bounds and proofs for tours: the assignment bound, penalties on subtours, then branch and bound.

mod assignment;
mod hints;
mod penalties;

pub use hints::Hints;

use flowshop_kernels::evaluate::tour::{Distances, LONGEST_TOUR, Node, cycles};
use flowshop_model::run::{Run, Search};
use flowshop_model::shop::Time;

use assignment::{Arcs, Assignment, Paths};
use penalties::Penalties;

/// The memory for the open branches. A search that needs more is given up.
const STACK_BYTES: usize = 24 << 20;
/// The gap is closed in about this many searches, each of which raises the bound.
const PASSES: Time = 5;

/// An assignment, and the tails of one cycle's arcs that are not locked. Each child bars one of
/// these arcs and locks those before it (Carpaneto and Toth, 1980).
struct Branch {
    assignment: Assignment,
    tails: Vec<Node>,
    tried: usize,
    /// The cost of the arc that is barred just now.
    barred_cost: Time,
}

pub struct TourProver<'a> {
    distances: &'a Distances<'a>,
    /// Costs are this many times finer than distances, so that penalties can be whole numbers.
    scale: Time,
    arcs: Arcs,
    paths: Paths,
    penalties: Penalties,
    root: Assignment,
    stack: Vec<Branch>,
    /// The present search looks for tours of at most this length.
    target: Time,
    stride: Option<Time>,
    is_done: bool,
}

impl<'a> TourProver<'a> {
    /// Raises the run's bound to the assignment bound. There is no prover if that settles the matter.
    pub fn new(distances: &'a Distances<'a>, run: &mut Run) -> Option<Self> {
        let nodes = distances.nodes;
        let scale = ((1 << 36) / distances.best(run).max(1)).clamp(1, 256);
        let scale = scale.min(LONGEST_TOUR / distances.shop.horizon().max(1));
        let arcs = Arcs::new(distances, scale);
        let mut prover = Self {
            distances,
            scale,
            root: Assignment::empty(&arcs),
            arcs,
            paths: Paths::new(nodes),
            penalties: Penalties::new(nodes),
            stack: Vec::new(),
            target: Time::MAX,
            stride: None,
            is_done: false,
        };
        prover.solve_root(run);
        (!prover.is_done).then_some(prover)
    }

    /// What the assignment at the root suggests to a search.
    pub fn hints(&self, run: &mut Run) -> Hints {
        Hints::new(&self.root, &self.arcs, run)
    }

    /// The length of the longest tour that is looked for.
    fn limit(&self, run: &Run) -> Time {
        self.target.min(self.distances.best(run) - 1)
    }

    /// The most that a tour of this length can cost.
    fn cost_of(&self, length: Time) -> Time {
        length * self.scale + self.penalties.refund
    }

    fn solve_root(&mut self, run: &mut Run) {
        let limit = self.limit(run);
        if self.root.solve(&self.arcs, self.cost_of(limit), &mut self.paths, run).is_some() {
            let bound = (self.root.cost - self.penalties.refund + self.scale - 1).div_euclid(self.scale);
            self.distances.raise_bound(bound, run);
        } else {
            self.is_done = true;
            if !run.is_over() {
                self.distances.raise_bound(limit + 1, run);
            }
        }
    }

    /// Drops the arcs that are in no better tour than the best. The root's own stay.
    fn drop_arcs(&mut self, run: &mut Run) {
        let slack = (self.cost_of(self.distances.best(run) - 1) - self.root.cost).max(0);
        for tail in 0..self.distances.nodes {
            let mut heads = std::mem::take(&mut self.arcs.heads[tail]);
            run.spend(20 + 2 * heads.len());
            heads.retain(|&head| self.root.reduced_cost(&self.arcs, tail as Node, head) <= slack);
            self.arcs.heads[tail] = heads;
        }
    }

    fn adjust_penalties(&mut self, run: &mut Run) {
        self.drop_arcs(run);
        let (bound, target) = (self.root.cost - self.penalties.refund, self.distances.best(run) * self.scale);
        self.penalties.adjust(&self.root.next, bound, target, &mut self.arcs, run);
        self.solve_root(run);
    }

    fn begin_pass(&mut self, run: &mut Run) {
        self.drop_arcs(run);
        let (best, bound) = (self.distances.best(run), self.distances.bound(run));
        self.target = bound + *self.stride.get_or_insert((best - bound) / PASSES);
        self.branch(self.root.clone(), run);
    }

    /// Opens a branch on the cycle with the fewest arcs that are not locked. A whole tour needs one
    /// too, since penalties can make a shorter tour cost more.
    fn branch(&mut self, assignment: Assignment, run: &mut Run) {
        let mut cycles = cycles(&assignment.next);
        if cycles.len() == 1 {
            self.distances.offer(&assignment.next, run);
        }
        for cycle in &mut cycles {
            cycle.retain(|&tail| !self.paths.locked[assignment.next[tail as usize] as usize]);
        }
        let tails = cycles.into_iter().min_by_key(Vec::len).expect("there are nodes");
        self.stack.push(Branch { assignment, tails, tried: 0, barred_cost: 0 });
        self.is_done |= self.stack.len() * self.distances.nodes * 16 > STACK_BYTES;
        run.iterations += 1;
        run.spend(300 + 10 * self.distances.nodes);
    }

    /// Goes on to the next child of the deepest branch, or closes that branch.
    fn descend(&mut self, run: &mut Run) {
        let limit = self.limit(run);
        let most = self.cost_of(limit);
        let Branch { assignment, tails, tried, barred_cost } =
            self.stack.last_mut().expect("a pass has begun");
        let head = |tail: Node| assignment.next[tail as usize];
        if let Some(&tail) = tails[..*tried].last() {
            *self.arcs.cost_mut(tail, head(tail)) = *barred_cost;
            self.paths.locked[head(tail) as usize] = true;
        }
        if let Some(&tail) = tails.get(*tried) {
            (*tried, *barred_cost) = (*tried + 1, self.arcs.cost(tail, head(tail)));
            if let Some(child) = assignment.without(tail, &mut self.arcs, most, &mut self.paths, run) {
                self.branch(child, run);
            }
            return;
        }
        tails.iter().for_each(|&tail| self.paths.locked[head(tail) as usize] = false);
        self.stack.pop();
        if self.stack.is_empty() {
            self.distances.raise_bound(limit + 1, run);
        }
    }
}

impl Search for TourProver<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !self.is_done && !run.spend(20) {
            if self.distances.bound(run) >= self.distances.best(run) {
                self.is_done = true;
            } else if !self.penalties.have_settled() {
                self.adjust_penalties(run);
            } else if self.stack.is_empty() {
                self.begin_pass(run);
            } else {
                self.descend(run);
            }
        }
        // A step that was cut short may have left a child out, so no proof can follow it.
        self.is_done |= run.is_over();
    }
}
