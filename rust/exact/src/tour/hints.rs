//! What the cheapest assignment suggests to a search for tours.

use flowshop_kernels::evaluate::tour::{Distances, Node};
use flowshop_model::run::Run;

use super::assignment::{Arcs, Assignment, BARRED, Paths};

const NEIGHBOURS: usize = 10;

pub struct Hints {
    /// Each node's successor in the assignment. They may make several cycles.
    pub successors: Vec<Node>,
    /// For each node, the most promising successors, by reduced cost.
    pub neighbours: Vec<Vec<Node>>,
}

impl Hints {
    /// Solves the assignment problem, unless the run ends first.
    pub fn of(distances: &Distances, run: &mut Run) -> Option<Self> {
        let arcs = Arcs::new(distances, 1);
        let mut assignment = Assignment::empty(&arcs);
        assignment.solve(&arcs, BARRED / 2, &mut Paths::new(distances.nodes), run)?;
        Some(Self::new(&assignment, &arcs, run))
    }

    pub(super) fn new(assignment: &Assignment, arcs: &Arcs, run: &mut Run) -> Self {
        let nodes = arcs.heads.len() as Node;
        let nearest = |(tail, heads): (Node, &Vec<Node>)| {
            // Ties are broken differently for each tail, or alike jobs would all have the same few.
            let rank =
                |&head: &Node| (assignment.reduced_cost(arcs, tail, head), (head + nodes - tail) % nodes);
            let mut heads: Vec<_> = heads.iter().map(|head| (rank(head), *head)).collect();
            run.spend(10 * heads.len());
            if heads.len() > NEIGHBOURS {
                heads.select_nth_unstable(NEIGHBOURS);
                heads.truncate(NEIGHBOURS);
            }
            heads.sort_unstable();
            heads.iter().map(|&(_, head)| head).collect()
        };
        Self {
            successors: assignment.next.clone(),
            neighbours: (0..).zip(&arcs.heads).map(nearest).collect(),
        }
    }
}
