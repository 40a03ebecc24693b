//! Iterative beam search over the branch and bound's tree.

use std::ops::Range;

use flowshop_exact::tree::{Brancher, Child, Demand, Lean, Node, Rules, Side, brancher, limit, sequence_of};
use flowshop_model::run::{Run, Search};
use flowshop_model::shop::{Job, Shop, Time};

use crate::construct::offer;

/// A child that may make the next level.
#[derive(Clone, Copy)]
struct Candidate {
    guide: f32,
    parent: u32,
    job: Job,
    side: Side,
}

/// Goes down the tree a level at a time, keeping only the most promising nodes, and starts again
/// with twice as many. A pass that drops no node is a proof.
pub struct Beam<'a> {
    shop: &'a Shop,
    brancher: Box<dyn Brancher + 'a>,
    width: usize,
    widest: usize,
    level: Vec<Node>,
    /// The nodes of `level` in use, and how many of those have been branched.
    len: usize,
    branched: usize,
    spare: Vec<Node>,
    /// How each node of each level came about.
    trail: Vec<Vec<Candidate>>,
    candidates: Vec<Candidate>,
    /// A guide that enough candidates already beat.
    cutoff: f32,
    /// Whether this pass has dropped a node for want of room.
    dropped: bool,
    children: Vec<Child>,
}

impl<'a> Beam<'a> {
    pub fn new(shop: &'a Shop, memory_bytes: usize) -> Self {
        let root = Node::root(shop);
        let widest = (memory_bytes / (2 * root.bytes() + (shop.jobs() + 2) * size_of::<Candidate>())).max(1);
        Self {
            shop,
            brancher: brancher(shop, Rules::default()),
            width: 1,
            widest,
            level: vec![root],
            len: 1,
            branched: 0,
            spare: Vec::new(),
            trail: Vec::new(),
            candidates: Vec::new(),
            cutoff: f32::INFINITY,
            dropped: false,
            children: Vec::new(),
        }
    }

    fn branch_next(&mut self, limit: Time, run: &mut Run) {
        let parent = self.branched as u32;
        let node = &mut self.level[self.branched];
        self.brancher.tighten(node, run);
        let demand = Demand { limit, cutoff: self.cutoff, lean: Lean::Neither };
        let side = self.brancher.branch(node, demand, &mut self.children, run).side;
        run.spend(12 * self.children.len());
        self.candidates.extend(self.children.drain(..).map(|child| Candidate {
            guide: child.guide,
            parent,
            job: child.job,
            side,
        }));
        if self.candidates.len() >= 2 * self.width {
            self.trim();
        }
        self.branched += 1;
        run.iterations += 1;
    }

    fn trim(&mut self) {
        if self.candidates.len() > self.width {
            self.cutoff = self.candidates.select_nth_unstable_by_key(self.width - 1, Candidate::rank).1.guide;
            self.candidates.truncate(self.width);
            self.dropped = true;
        }
    }

    fn next_level(&mut self, run: &mut Run) {
        self.trim();
        // Taking the best nodes first sets a tight cutoff early.
        self.candidates.sort_unstable_by_key(Candidate::rank);
        (self.len, self.branched, self.cutoff) = (self.candidates.len(), 0, f32::INFINITY);
        for (index, candidate) in self.candidates.iter().enumerate() {
            if index == self.spare.len() {
                self.spare.push(Node::default());
            }
            self.spare[index].become_child(
                &self.level[candidate.parent as usize],
                candidate.side,
                candidate.job,
                self.shop,
            );
            if run.spend(60 + 3 * self.shop.stations()) {
                return;
            }
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        self.trail.push(self.candidates.clone());
        self.candidates.clear();
    }

    /// Takes a pass one step further, and says whether it has ended.
    fn step(&mut self, limit: Time, run: &mut Run) -> bool {
        if self.branched < self.len {
            self.branch_next(limit, run);
            return false;
        }
        self.next_level(run);
        !run.is_over() && (self.len == 0 || self.level[0].depth == self.shop.jobs())
    }

    /// The jobs that the finished pass has placed, in their best order.
    fn best_order(&self) -> Option<Vec<Job>> {
        let mut index = (0..self.len).min_by_key(|&index| self.level[index].makespan())?;
        let mut path = Vec::new();
        for level in self.trail.iter().rev() {
            path.push((level[index].side, level[index].job));
            index = level[index].parent as usize;
        }
        Some(sequence_of(path.into_iter().rev()))
    }

    /// One pass for a sequence within the limit, in which the jobs outside the window keep the
    /// order of their numbers.
    pub fn reorder(
        shop: &'a Shop,
        window: Range<usize>,
        width: usize,
        limit: Time,
        run: &mut Run,
    ) -> Option<Vec<Job>> {
        let mut beam = Self { width, ..Self::new(shop, 0) };
        let (front, back) = (0..window.start as Job, window.end as Job..shop.jobs() as Job);
        let placed = front
            .clone()
            .map(|job| (Side::Front, job))
            .chain(back.clone().rev().map(|job| (Side::Back, job)));
        let mut child = Node::default();
        for (side, job) in placed {
            child.become_child(&beam.level[0], side, job, shop);
            std::mem::swap(&mut child, &mut beam.level[0]);
        }
        while !beam.step(limit, run) {
            if run.is_over() {
                return None;
            }
        }
        Some(front.chain(beam.best_order()?).chain(back).collect())
    }

    fn finish_pass(&mut self, run: &mut Run) {
        if let Some(sequence) = self.best_order() {
            offer(self.shop, &sequence, run);
        }
        if !std::mem::take(&mut self.dropped) {
            run.raise_bound(run.value());
        }
        self.width = if self.width == self.widest { 0 } else { (self.width * 2).min(self.widest) };
        self.trail.clear();
        self.level.resize_with(self.level.len().max(1), Node::default);
        (self.level[0], self.len) = (Node::root(self.shop), 1);
    }
}

impl Candidate {
    /// A total order, so that no tie is left to the sorting algorithm. Guides are not negative.
    fn rank(&self) -> (u64, Job) {
        (u64::from(self.guide.max(0.0).to_bits()) << 32 | u64::from(self.parent), self.job)
    }
}

impl Search for Beam<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while self.width > 0 && run.work() < until && !run.is_over() {
            if self.step(limit(run), run) {
                self.finish_pass(run);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use flowshop_model::run::Random;

    use super::*;

    #[test]
    fn a_beam_that_runs_out_of_room_ends_without_a_proof() {
        let mut random = Random::new(1);
        let shop =
            Shop::new((0..30 * 20).map(|_| 1 + random.below(99) as Time).collect(), vec![1; 20]).unwrap();
        let (most_bytes, mut run) = (100_000, Run::unlimited());
        let mut beam = Beam::new(&shop, most_bytes);
        let mut peak = 0;
        while beam.width > 0 {
            beam.advance(run.work() + 1, &mut run);
            let nodes: usize = beam.level.iter().chain(&beam.spare).map(Node::bytes).sum();
            let candidates: usize = beam.trail.iter().chain([&beam.candidates]).map(Vec::len).sum();
            peak = peak.max(nodes + candidates * size_of::<Candidate>());
        }
        assert!((most_bytes / 2..=most_bytes).contains(&peak), "{peak} bytes");
        assert!(run.best().is_some() && run.bound() == 0);
    }
}
