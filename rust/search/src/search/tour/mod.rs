//! A genetic algorithm on tours, with edge assembly crossover (Nagata and Soler, 2012).

mod build;
mod pieces;

use build::by_insertion;
pub use build::patch;
pub use pieces::rejoin_pieces;

use flowshop_kernels::evaluate::tour::{Distances, Node, cycles};
use flowshop_model::objective::as_float;
use flowshop_model::run::{Random, Run, Search};

/// Each new population is twice as large as the last, between these sizes.
const FIRST_SIZE: usize = 25;
const LAST_SIZE: usize = 400;
const MOST_CHILDREN: usize = 20;
/// Generations without a gain after which a population is given up.
const PATIENCE: usize = 4;

pub struct EdgeAssembly<'a> {
    distances: &'a Distances<'a>,
    neighbours: &'a [Vec<Node>],
    random: Random,
    tours: Vec<Vec<Node>>,
    size: usize,
    /// The next parent, and the crossings since the last gain.
    turn: usize,
    idle: usize,
    /// For each count of tours with an arc, the entropy that is lost when one more has it.
    crowding: Vec<f64>,
}

impl<'a> EdgeAssembly<'a> {
    pub fn new(distances: &'a Distances<'a>, neighbours: &'a [Vec<Node>], random: Random) -> Self {
        let weight = |count: usize| count as f64 * libm::log(count.max(1) as f64);
        let crowding = (0..=LAST_SIZE).map(|count| weight(count + 1) - weight(count)).collect();
        Self {
            distances,
            neighbours,
            random,
            tours: Vec::new(),
            size: FIRST_SIZE,
            turn: 0,
            idle: 0,
            crowding,
        }
    }

    /// The child of a tour that gains most for the variety that it costs, if any gains. Each child
    /// takes from the donor the fewest arcs around some node that leave every node one predecessor.
    fn best_child(&mut self, parent: usize, donor: usize, run: &mut Run) -> Option<Vec<Node>> {
        let (parent, donor) = (&self.tours[parent], &self.tours[donor]);
        let previous = build::predecessors(parent);
        let mut gifts = cycles(&donor.iter().map(|&head| previous[head as usize]).collect::<Vec<_>>());
        gifts.retain(|tails| tails.len() > 1);
        self.random.shuffle(&mut gifts);
        run.spend(30 * parent.len());
        let (length, mut best, mut best_worth) = (self.distances.length(parent), None, 0.0);
        for tails in gifts.iter().take(MOST_CHILDREN) {
            let mut child = parent.clone();
            tails.iter().for_each(|&tail| child[tail as usize] = donor[tail as usize]);
            patch(&mut child, self.distances, self.neighbours, run);
            let gain = length - self.distances.length(&child);
            if gain > 0 {
                let worth = as_float(gain.into()) / self.lost_variety(parent, &child, run).max(1e-9);
                if worth > best_worth {
                    (best, best_worth) = (Some(child), worth);
                }
            }
        }
        best
    }

    /// How much the entropy of the population's arcs falls if a child replaces its parent.
    fn lost_variety(&self, parent: &[Node], child: &[Node], run: &mut Run) -> f64 {
        let count = |tail: usize, head: Node| self.tours.iter().filter(|tour| tour[tail] == head).count();
        let loss = |tail: usize| {
            run.spend(3 * self.size);
            self.crowding[count(tail, child[tail])] - self.crowding[count(tail, parent[tail]) - 1]
        };
        (0..parent.len()).filter(|&tail| parent[tail] != child[tail]).map(loss).sum()
    }

    fn cross(&mut self, run: &mut Run) {
        if self.turn == 0 {
            self.random.shuffle(&mut self.tours);
            run.iterations += 1;
        }
        let parent = self.turn;
        (self.turn, self.idle) = ((parent + 1) % self.size, self.idle + 1);
        if let Some(child) = self.best_child(parent, self.turn, run) {
            self.distances.offer(&child, run);
            (self.tours[parent], self.idle) = (child, 0);
        }
    }
}

impl Search for EdgeAssembly<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.spend(100) {
            if self.idle > PATIENCE * self.size {
                self.tours.clear();
                (self.size, self.turn, self.idle) = (LAST_SIZE.min(2 * self.size), 0, 0);
            } else if self.tours.len() == self.size {
                self.cross(run);
            } else if let Some(tour) = by_insertion(self.distances, &mut self.random, run) {
                self.distances.offer(&tour, run);
                self.tours.push(tour);
            }
        }
    }
}
