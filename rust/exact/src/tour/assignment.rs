//! The cheapest way to give every node a successor of its own, by shortest augmenting paths.

use flowshop_kernels::evaluate::tour::{Distances, Node};
use flowshop_model::run::Run;
use flowshop_model::shop::Time;

const NONE: Node = Node::MAX;
/// The cost of an arc that may not be used.
pub(super) const BARRED: Time = 1 << 61;
/// Any prices will do to begin with. This keeps them from drifting over many solves.
const LOWEST_PRICE: Time = -(1 << 48);

/// The arcs that are still in question, each from a *tail* to a *head*, and their costs.
pub(super) struct Arcs {
    /// A row for each tail.
    pub costs: Vec<Time>,
    /// By tail.
    pub heads: Vec<Vec<Node>>,
}

impl Arcs {
    /// Every arc between two nodes, at `scale` times its distance.
    pub fn new(distances: &Distances, scale: Time) -> Self {
        let nodes = 0..distances.nodes as Node;
        let others = |tail| nodes.clone().filter(|&head| head != tail).collect();
        let costs = distances.table.iter().map(|distance| distance * scale).collect();
        Self { costs, heads: nodes.clone().map(others).collect() }
    }

    #[inline]
    pub fn cost(&self, tail: Node, head: Node) -> Time {
        self.costs[tail as usize * self.heads.len() + head as usize]
    }

    #[inline]
    pub fn cost_mut(&mut self, tail: Node, head: Node) -> &mut Time {
        &mut self.costs[tail as usize * self.heads.len() + head as usize]
    }
}

/// Successors, and a price for each head, such that every tail has the head of least cost minus price.
#[derive(Clone)]
pub(super) struct Assignment {
    pub next: Vec<Node>,
    previous: Vec<Node>,
    prices: Vec<Time>,
    pub cost: Time,
}

impl Assignment {
    /// No successors yet. Each head's price is its cheapest arc, which shortens the first solve.
    pub fn empty(arcs: &Arcs) -> Self {
        let nodes = arcs.heads.len();
        let mut prices = vec![BARRED; nodes];
        for (tail, heads) in (0..).zip(&arcs.heads) {
            for &head in heads {
                prices[head as usize] = arcs.cost(tail, head).min(prices[head as usize]);
            }
        }
        Self { next: vec![NONE; nodes], previous: vec![NONE; nodes], prices, cost: 0 }
    }

    #[inline]
    fn net(&self, arcs: &Arcs, tail: Node, head: Node) -> Time {
        arcs.cost(tail, head) - self.prices[head as usize]
    }

    /// The least by which an assignment with this arc costs more than this one.
    #[inline]
    pub fn reduced_cost(&self, arcs: &Arcs, tail: Node, head: Node) -> Time {
        self.net(arcs, tail, head) - self.net(arcs, tail, self.next[tail as usize])
    }

    /// Becomes the cheapest assignment, keeping what it can. It fails, and is then of no use, if
    /// all cost more than `most` or if the run ends.
    pub fn solve(&mut self, arcs: &Arcs, most: Time, paths: &mut Paths, run: &mut Run) -> Option<()> {
        self.prices.iter_mut().for_each(|price| *price = LOWEST_PRICE.max(*price));
        self.cost = self.prices.iter().sum();
        let mut open = Vec::new();
        for (tail, heads) in (0..).zip(&arcs.heads) {
            let least = heads.iter().map(|&head| self.net(arcs, tail, head)).min()?;
            self.cost += least;
            let head = self.next[tail as usize];
            if head == NONE || self.net(arcs, tail, head) > least {
                open.push((tail, least));
                self.release(tail);
            }
            (!run.spend(20 + heads.len())).then_some(())?;
        }
        // Prices only fall, so each tail's `least` stays at or below all its arcs.
        for start in open {
            let end = paths.find(self, arcs, start, most - self.cost, run)?;
            self.augment(end, paths);
        }
        (self.cost <= most).then_some(())
    }

    fn release(&mut self, tail: Node) {
        let head = std::mem::replace(&mut self.next[tail as usize], NONE);
        if head != NONE {
            self.previous[head as usize] = NONE;
        }
    }

    /// Bars this assignment's arc from `tail`, and returns the cheapest without it, if that costs at
    /// most `most`.
    pub fn without(
        &self,
        tail: Node,
        arcs: &mut Arcs,
        most: Time,
        paths: &mut Paths,
        run: &mut Run,
    ) -> Option<Self> {
        let head = self.next[tail as usize];
        let least = self.net(arcs, tail, head);
        *arcs.cost_mut(tail, head) = BARRED;
        let end = paths.find(self, arcs, (tail, least), most - self.cost, run)?;
        let mut other = self.clone();
        other.release(tail);
        other.augment(end, paths);
        Some(other)
    }

    /// Passes each head on the path that was just found to the tail before it.
    fn augment(&mut self, mut head: Node, paths: &Paths) {
        let length = paths.lengths[head as usize];
        self.cost += length;
        for &settled in &paths.settled {
            self.prices[settled as usize] -= length - paths.lengths[settled as usize];
        }
        while head != NONE {
            let tail = paths.tails[head as usize];
            self.previous[head as usize] = tail;
            head = std::mem::replace(&mut self.next[tail as usize], head);
        }
    }
}

/// Room for Dijkstra's method on reduced costs.
pub(super) struct Paths {
    /// The heads that must keep their tails.
    pub locked: Vec<bool>,
    /// By head: the length of the shortest path so far, and its last tail.
    lengths: Vec<Time>,
    tails: Vec<Node>,
    reached: Vec<Node>,
    settled: Vec<Node>,
}

impl Paths {
    pub fn new(nodes: usize) -> Self {
        let (lengths, tails) = (vec![Time::MAX; nodes], vec![NONE; nodes]);
        Self { locked: vec![false; nodes], lengths, tails, reached: Vec::new(), settled: Vec::new() }
    }

    /// The nearest head that is free or the first tail's own, if it is within `longest`. No arc from
    /// that tail has a cost minus price below `least`.
    fn find(
        &mut self,
        assignment: &Assignment,
        arcs: &Arcs,
        (first, least): (Node, Time),
        longest: Time,
        run: &mut Run,
    ) -> Option<Node> {
        for head in self.reached.drain(..).chain(self.settled.drain(..)) {
            self.lengths[head as usize] = Time::MAX;
        }
        let is_taken = |head: Node| ![NONE, first].contains(&assignment.previous[head as usize]);
        let (mut tail, mut base) = (first, -least);
        loop {
            for &head in &arcs.heads[tail as usize] {
                let (length, known) = (base + assignment.net(arcs, tail, head), self.lengths[head as usize]);
                if length < known && length <= longest && !self.locked[head as usize] {
                    if known == Time::MAX {
                        self.reached.push(head);
                    }
                    (self.lengths[head as usize], self.tails[head as usize]) = (length, tail);
                }
            }
            if run.spend(30 + 3 * arcs.heads[tail as usize].len() + 2 * self.reached.len()) {
                return None;
            }
            let rank = |head: Node| 2 * self.lengths[head as usize] + Time::from(is_taken(head));
            let nearest = (0..self.reached.len()).min_by_key(|&index| rank(self.reached[index]))?;
            let head = self.reached.swap_remove(nearest);
            self.settled.push(head);
            if !is_taken(head) {
                return Some(head);
            }
            tail = assignment.previous[head as usize];
            base = self.lengths[head as usize] - assignment.net(arcs, tail, head);
        }
    }
}
