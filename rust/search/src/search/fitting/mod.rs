//! Beam search for the makespan that appends the jobs which fit best: those that cost the machines
//! the least time in idling, blocking and changing over.
//!
//! Left to itself, such a search uses up the jobs that fit anywhere and ends with the awkward ones.
//! So each job carries a *prize* for placing it, which rises after a pass that placed it late.

mod line;
mod shortlist;

use std::collections::HashSet;

use flowshop_model::run::{Run, Search};
use flowshop_model::shop::{Job, Shop};

use crate::construct::offer;
use line::{Level, Line};
use shortlist::Shortlist;

const MEMORY_BYTES: usize = 96 << 20;
/// The passes that set the prizes, and their greatest width.
const NARROW_PASSES: usize = 60;
const NARROW_WIDTH: usize = 64;
/// How far a pass moves the prizes. Later passes move them less.
const PRIZE_STEP: f32 = 0.4;

/// Makes many narrow passes that set the prizes, then ever wider ones until its work is spent.
pub struct FittingBeam<'a> {
    shop: &'a Shop,
    line: Line<'a>,
    /// The work that is left for further passes, and that of the pass under way.
    budget: u64,
    spent: u64,
    passes: usize,
    width: usize,
    widest: usize,
    level: Level,
    spare: Level,
    branched: usize,
    /// For each node of each level, its *origin*: its parent x jobs + its job.
    trail: Vec<Vec<u32>>,
    shortlist: Shortlist,
    seen: HashSet<u64>,
}

impl<'a> FittingBeam<'a> {
    /// Whether the search's tables are of a fair size.
    pub fn suits(shop: &Shop) -> bool {
        Line::cells(shop) <= 8_000_000
    }

    pub fn new(shop: &'a Shop, budget: u64) -> Self {
        let line = Line::new(shop);
        Self {
            shop,
            budget,
            spent: 0,
            passes: 0,
            width: 1,
            widest: (MEMORY_BYTES / (5 * shop.jobs() + 24 * shop.stations() + 100)).max(1),
            level: line.root(),
            line,
            spare: Level::default(),
            branched: 0,
            trail: Vec::new(),
            shortlist: Shortlist::new(1),
            seen: HashSet::new(),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.width == 0
    }

    fn branch_next(&mut self, run: &mut Run) {
        let work = self.line.branch(&self.level, self.branched, self.trail.len(), &mut self.shortlist);
        run.spend(work);
        self.branched += 1;
    }

    /// Keeps the best candidates, but only one of those with the same jobs and the same last job.
    fn next_level(&mut self, run: &mut Run) {
        self.spare.clear();
        self.seen.clear();
        let (jobs, mut origins) = (self.shop.jobs() as u32, Vec::new());
        for origin in self.shortlist.drain() {
            let (parent, job) = ((origin / jobs) as usize, origin % jobs);
            if self.seen.insert(self.line.key(&self.level, parent, job)) {
                self.line.push_child(&self.level, parent, job, &mut self.spare);
                origins.push(origin);
            }
            if run.spend(80 + 4 * self.shop.stations()) {
                return;
            }
        }
        std::mem::swap(&mut self.level, &mut self.spare);
        self.branched = 0;
        origins.shrink_to_fit();
        self.trail.push(origins);
    }

    fn finish_pass(&mut self, run: &mut Run) {
        let (jobs, mut node) = (self.shop.jobs(), self.line.shortest(&self.level));
        let mut sequence: Vec<Job> = vec![0; jobs];
        for (job, origins) in sequence.iter_mut().zip(self.trail.drain(..)).rev() {
            (*job, node) = (origins[node] % jobs as u32, origins[node] as usize / jobs);
        }
        offer(self.shop, &sequence, run);
        run.iterations += 1;
        self.passes += 1;
        self.line.reward_late_jobs(&sequence, PRIZE_STEP / (10.0 + self.passes as f32));
        self.budget = self.budget.saturating_sub(self.spent);
        let affordable = (self.budget as f64 * self.width as f64 / self.spent.max(1) as f64) as usize;
        self.width = match self.width {
            width if width == self.widest => 0,
            _ if self.passes < NARROW_PASSES => {
                (affordable / (6 * NARROW_PASSES)).clamp(1, NARROW_WIDTH).min(affordable)
            }
            width if affordable < width => 0,
            width if affordable < 16 * width => affordable,
            width => 4 * width,
        }
        .min(self.widest);
        (self.level, self.shortlist, self.spent) = (self.line.root(), Shortlist::new(self.width), 0);
    }
}

impl Search for FittingBeam<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while !self.is_finished() && run.work() < until && !run.is_over() {
            let start = run.work();
            if self.trail.len() == self.shop.jobs() {
                self.finish_pass(run);
            } else if self.branched < self.level.len() {
                self.branch_next(run);
            } else {
                self.next_level(run);
            }
            self.spent += run.work() - start;
        }
    }
}
