//! Iterative beam search for the least flow time, which builds sequences from the front
//! (after Libralesso, Focke, Secardin and Jost, 2022).

mod line;

use flowshop_kernels::evaluate::{BATCH, timing_work};
use flowshop_kernels::simd::vectorised;
use flowshop_model::objective::Aim;
use flowshop_model::run::{Run, Search};
use flowshop_model::shop::{Feature, Shop, Support};

use crate::construct::offer;
use line::{Child, Level, Line};

const SUPPORT: Support = Support::of(
    &[Aim::FlowTime],
    &[
        Feature::Releases,
        Feature::Changeovers,
        Feature::Setups,
        Feature::SetupNeedsJob,
        Feature::MinWait,
        Feature::LaterTiers,
    ],
);

const MEMORY_BYTES: usize = 160 << 20;
/// Beyond this, even the narrowest pass is slow.
const MOST_JOBS: usize = 2_000;
/// How much wider a pass is than the last, while the budget is far off.
const GROWTH: f64 = 6.0;
/// The share of its longest lag on any machine that a prefix is taken to pass on to later jobs.
const LAG_COST: f32 = 1.0;
/// Children made into nodes between two looks at the clock.
const CHUNK: usize = 1024;
/// The line counts steps, and ten of them take this much work.
const WORK_SCALE: usize = 22;

/// Keeps the most promising prefixes of each length, and starts again with more of them. The last
/// pass is as wide as the budget allows.
pub struct ForwardBeam<'a> {
    shop: &'a Shop,
    line: Line<'a>,
    /// The work that is left of the budget, and that which this pass has taken.
    budget: u64,
    spent: u64,
    /// None once no wider pass is possible.
    width: Option<usize>,
    level: Level,
    next: Level,
    /// The nodes of `level` that have been branched.
    branched: usize,
    children: Vec<Child>,
    /// A guide that enough children already beat.
    cutoff: f32,
    /// How each node of each level came about.
    trail: Vec<Vec<u32>>,
    /// By key, the latest node of `next` that may have the same jobs as another.
    rivals: Vec<u32>,
}

impl<'a> ForwardBeam<'a> {
    pub fn suits(shop: &Shop) -> bool {
        SUPPORT.covers(shop) && shop.jobs() <= MOST_JOBS
    }

    pub fn new(shop: &'a Shop, budget: u64) -> Self {
        let line = Line::new(shop);
        Self {
            shop,
            budget,
            spent: 0,
            width: Some(BATCH),
            level: line.root(),
            line,
            next: Level::default(),
            branched: 0,
            children: Vec::new(),
            cutoff: f32::INFINITY,
            trail: Vec::new(),
            rivals: Vec::new(),
        }
    }

    /// Whether it has nothing more to try.
    pub fn is_spent(&self) -> bool {
        self.width.is_none()
    }

    fn spend(&mut self, work: usize, run: &mut Run) -> bool {
        let work = work * WORK_SCALE / 10;
        self.spent += work as u64;
        run.spend(work)
    }

    fn keep_best(&mut self, width: usize) -> usize {
        let len = self.children.len();
        if len > width {
            self.children.select_nth_unstable_by_key(width, rank);
            self.cutoff = self.children[width].guide;
            self.children.truncate(width);
        }
        10 * len
    }

    /// Whether the newest node of `next` is no better, however it goes on, than one of the same jobs.
    fn is_dominated(&mut self) -> bool {
        let (stations, newest) = (self.shop.stations(), self.next.nodes.len() - 1);
        let (node, slots) = (self.next.nodes[newest], self.rivals.len());
        let slot = &mut self.rivals[node.key as usize & (slots - 1)];
        let changes_over = || self.shop.rules().iter().any(|rules| rules.changeovers.is_some());
        if let Some(rival) = self.next.nodes[..newest].get(*slot as usize)
            && rival.key == node.key
            && (rival.last == node.last || !changes_over())
        {
            let free = |node: usize| &self.next.free[node * stations..][..stations];
            let lags = free(*slot as usize).iter().zip(free(newest)).map(|(rival, own)| rival - own);
            let lag = lags.fold(0.0, |most, lag| if lag > most { lag } else { most });
            return rival.cost + LAG_COST * lag * node.weight <= node.cost;
        }
        *slot = newest as u32;
        false
    }

    /// Makes the best children the next level.
    fn descend(&mut self, width: usize, run: &mut Run) {
        let work = self.keep_best(width);
        self.children.sort_unstable_by_key(rank);
        self.spend(work + 20 * self.children.len(), run);
        self.rivals.clear();
        self.rivals.resize((2 * self.children.len()).next_power_of_two(), u32::MAX);
        let mut origins = Vec::with_capacity(self.children.len());
        let (stations, words) = (self.shop.stations(), self.line.words);
        let truncate = |level: &mut Level, len: usize| {
            level.nodes.truncate(len);
            level.free.truncate(len * stations);
            level.left.truncate(len * words);
        };
        truncate(&mut self.next, 0);
        for index in 0..self.children.len() {
            let child = self.children[index];
            self.line.grow(&self.level, child, &mut self.next);
            if self.is_dominated() {
                truncate(&mut self.next, origins.len());
            } else {
                origins.push(child.origin);
            }
            if index % CHUNK == 0
                && self.spend((30 + 2 * stations) * CHUNK.min(self.children.len() - index), run)
            {
                return;
            }
        }
        self.trail.push(origins);
        std::mem::swap(&mut self.level, &mut self.next);
        self.children.clear();
        (self.branched, self.cutoff) = (0, f32::INFINITY);
    }

    /// Offers the best sequence of this pass, and begins the next.
    fn finish_pass(&mut self, width: usize, run: &mut Run) {
        let (mut sequence, mut node) = (Vec::with_capacity(self.shop.jobs()), 0);
        let filled = self.trail.iter().any(|origins| 4 * origins.len() > width);
        for origins in self.trail.drain(..).rev() {
            let (parent, job) = self.line.origin(origins[node]);
            sequence.push(job);
            node = parent;
        }
        sequence.reverse();
        offer(self.shop, &sequence, run);
        self.spend(timing_work(self.shop), run);
        self.budget = self.budget.saturating_sub(self.spent);
        let affordable = self.budget as f64 / std::mem::take(&mut self.spent) as f64;
        let growth = match affordable {
            _ if affordable > GROWTH * GROWTH * GROWTH => GROWTH,
            _ if affordable > 4.0 * GROWTH => affordable / (2.0 * GROWTH),
            _ => affordable,
        };
        let widest = MEMORY_BYTES / (5 * self.shop.jobs() + 8 * self.shop.stations() + 120);
        let wider = ((width as f64 * growth) as usize).min(widest);
        self.width = (filled && wider > width).then_some(wider);
        (self.level, self.next) = (self.line.root(), Level::default());
    }
}

/// Orders children by guide, and leaves no ties for a sort to break its own way.
fn rank(child: &Child) -> i64 {
    let bits = child.guide.to_bits() as i32;
    (i64::from(bits ^ ((bits >> 31) & i32::MAX)) << 32) + i64::from(child.origin)
}

impl Search for ForwardBeam<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while let Some(width) = self.width.filter(|_| run.work() < until && !run.is_over()) {
            if self.trail.len() == self.shop.jobs() {
                self.finish_pass(width, run);
            } else if self.branched >= self.level.nodes.len() {
                self.descend(width, run);
            } else {
                let Self { line, level, children, .. } = self;
                let (first, cutoff) = (self.branched, self.cutoff);
                let mut work = vectorised!(self.shop.kernel(), simd => line.branch(simd, level, first, cutoff, children));
                self.branched += BATCH;
                if self.children.len() >= 2 * width {
                    work += self.keep_best(width);
                }
                self.spend(work, run);
            }
        }
    }
}
