//! Depth-first search of the tree for a sequence within a limit. It can pause and go on.

mod sharing;

use flowshop_kernels::evaluate::makespan;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, Shop, Time};

use super::memory::Memory;
use super::tree::{
    Brancher, Child, Demand, ENDGAME_JOBS, Endgame, Finding, Lean, Node, Rules, Side, brancher, endgame,
    limit, sequence_of,
};

/// Past this many waiting children the search gives up, to keep its memory bounded.
const MOST_CHILDREN: usize = 8 << 20;
/// An endgame stays on one thread, so none begins nearer the root than this.
const ENDGAME_DEPTH: usize = 3;

/// A node on the path from the root.
#[derive(Clone)]
struct Frame {
    node: Node,
    side: Side,
    /// The node's waiting children start here in the common list.
    first_child: usize,
    /// The child being searched.
    current: Option<Job>,
    /// No finished child has a completion shorter than this.
    proven: Time,
    /// The node's own bound, which is at least its one-machine bound.
    bound: Time,
    /// The share of the whole tree that each child is taken to hold.
    weight: f64,
}

pub(super) struct Descent<'a> {
    shop: &'a Shop,
    brancher: Box<dyn Brancher + 'a>,
    memory: Option<Memory>,
    endgame: Option<Box<dyn Endgame + 'a>>,
    /// Whether the endgame is searching below the deepest frame.
    is_in_endgame: bool,
    /// Frames past `depth` are kept for their buffers.
    frames: Vec<Frame>,
    depth: usize,
    /// So many frames, from the root on, have children that another search holds.
    divided: usize,
    /// No sequence in the parts of the tree that this search has finished is shorter.
    settled: Time,
    children: Vec<Child>,
    limit: Time,
    random: Random,
    noise: f32,
    lean: Lean,
}

impl<'a> Descent<'a> {
    pub fn new(shop: &'a Shop, rules: Rules, memory_bytes: usize, random: Random) -> Self {
        let brancher = brancher(shop, rules);
        Self {
            shop,
            memory: (rules.memory && brancher.repeats_itself()).then(|| Memory::new(shop, memory_bytes)),
            brancher,
            frames: Vec::new(),
            endgame: None,
            is_in_endgame: false,
            depth: 0,
            divided: 0,
            settled: Time::MAX,
            children: Vec::new(),
            limit: 0,
            random,
            noise: 0.0,
            lean: Lean::Neither,
        }
    }

    /// For a search that is to cover the tree, not to dive for a plan: the endgame tries children
    /// in no particular order. It knows no twin jobs, where precedence and memory save more.
    pub fn exhaustive(shop: &'a Shop, rules: Rules, memory_bytes: usize) -> Self {
        let descent = Self::new(shop, rules, memory_bytes, Random::new(0));
        let endgame = endgame(shop, rules).filter(|_| !descent.brancher.repeats_itself());
        Self { endgame, ..descent }
    }

    pub fn is_finished(&self) -> bool {
        self.depth == 0
    }

    /// Starts again from the root, looking for a makespan of at most `limit`. `noise` shakes the
    /// order in which children are tried.
    pub fn restart(&mut self, limit: Time, lean: Lean, noise: f32, run: &mut Run) {
        (self.depth, self.limit, self.lean, self.noise) = (0, limit, lean, noise);
        (self.divided, self.settled, self.is_in_endgame) = (0, Time::MAX, false);
        self.children.clear();
        self.enter(run.bound() as Time, run);
    }

    /// Searches until the run's work reaches `until` or `most_nodes` are used, then gives the run the
    /// bound proven so far. Returns the nodes used.
    pub fn advance(&mut self, until: u64, most_nodes: u64, run: &mut Run) -> u64 {
        let nodes = self.search(until, most_nodes, run);
        run.raise_bound(run.value().min(self.bound().into()));
        nodes
    }

    /// As `advance`, but leaves the run's bound alone, as a search of a part of the tree must.
    pub fn search(&mut self, until: u64, most_nodes: u64, run: &mut Run) -> u64 {
        let mut nodes = 0;
        while self.depth > 0 && nodes < most_nodes && run.work() < until && !run.is_over() {
            if self.children.len() > MOST_CHILDREN {
                (self.settled, self.depth, self.is_in_endgame) = (self.bound(), 0, false);
                break;
            }
            self.limit = self.limit.min(limit(run));
            let frame = &mut self.frames[self.depth - 1];
            if self.is_in_endgame {
                self.play_endgame(until, run);
            } else if self.children.len() == frame.first_child || frame.bound > self.limit {
                self.leave();
            } else if let Some(child) = self.children.pop() {
                frame.current = Some(child.job);
                if child.bound > self.limit {
                    frame.proven = frame.proven.min(child.bound);
                } else {
                    let bound = frame.bound.max(child.bound);
                    self.enter(bound, run);
                    nodes += 1;
                }
            }
        }
        nodes
    }

    /// The least that any sequence in this search's part of the tree can take, searched or not.
    pub fn bound(&self) -> Time {
        let (mut least, mut end) = (Time::MAX, self.children.len());
        for frame in self.frames[..self.depth].iter().rev() {
            let waiting = self.children[frame.first_child..end].iter().map(|child| child.bound);
            least = waiting.fold(least.min(frame.proven), Time::min).max(frame.bound);
            end = frame.first_child;
        }
        least.min(self.settled)
    }

    fn play_endgame(&mut self, until: u64, run: &mut Run) {
        let (last, path) = self.frames[..self.depth].split_last_mut().expect("an endgame has a frame");
        match self.endgame.as_mut().expect("it has begun").advance(self.limit, until, run) {
            Finding::Order(middle) => {
                let placed = path.iter().filter_map(|frame| Some((frame.side, frame.current?)));
                let sequence = sequence_of(placed.chain(middle.into_iter().map(|job| (Side::Front, job))));
                let value = makespan(self.shop, &sequence);
                self.limit = self.limit.min(value - 1);
                run.spend(self.shop.times().len());
                run.offer(&sequence, value.into());
            }
            Finding::Paused => {}
            // The limit has fallen below every order that was found.
            Finding::Exhausted => (last.proven, self.is_in_endgame) = (self.limit + 1, false),
        }
    }

    /// Opens the deepest frame's current child, or the root.
    fn enter(&mut self, bound: Time, run: &mut Run) {
        if self.frames.len() == self.depth {
            self.frames.push(Frame {
                node: Node::default(),
                side: Side::Front,
                first_child: 0,
                current: None,
                proven: 0,
                bound,
                weight: 0.0,
            });
        }
        let (path, [frame, ..]) = self.frames.split_at_mut(self.depth) else {
            unreachable!("a frame was just added")
        };
        match path.last().and_then(|parent| Some((parent, parent.current?))) {
            Some((parent, job)) => frame.node.become_child(&parent.node, parent.side, job, self.shop),
            None => frame.node = Node::root(self.shop),
        }
        (frame.first_child, frame.current, frame.bound) = (self.children.len(), None, bound);
        self.depth += 1;
        run.iterations += 1;
        if path.len() == self.shop.jobs() {
            let sequence = sequence_of(path.iter().filter_map(|frame| Some((frame.side, frame.current?))));
            frame.proven = makespan(self.shop, &sequence);
            debug_assert_eq!(frame.proven, frame.node.makespan());
            return run.offer(&sequence, frame.proven.into());
        }
        let tight = self.brancher.tighten(&mut frame.node, run);
        frame.bound =
            bound.max(tight).max(self.memory.as_ref().map_or(0, |memory| memory.recall(&frame.node)));
        if frame.bound > self.limit {
            frame.proven = frame.bound;
            return;
        }
        let is_late =
            path.len() >= ENDGAME_DEPTH && (2..=ENDGAME_JOBS).contains(&(self.shop.jobs() - path.len()));
        if let Some(endgame) = self.endgame.as_mut().filter(|_| is_late) {
            (frame.proven, self.is_in_endgame) = (frame.bound, true);
            return endgame.start(&frame.node, run);
        }
        let demand = Demand { limit: self.limit, cutoff: f32::INFINITY, lean: self.lean };
        let branching = self.brancher.branch(&frame.node, demand, &mut self.children, run);
        (frame.side, frame.proven) = (branching.side, branching.least_pruned);
        let children = &mut self.children[frame.first_child..];
        frame.weight = path.last().map_or(1.0, |parent| parent.weight) / children.len().max(1) as f64;
        if self.noise > 0.0 {
            children.iter_mut().for_each(|child| child.guide *= 1.0 + self.noise * self.random.unit() as f32);
        }
        children
            .sort_unstable_by(|one, other| other.guide.total_cmp(&one.guide).then(other.job.cmp(&one.job)));
        run.spend(10 * children.len());
    }

    /// Closes the deepest frame, and hands what it has proven to its parent.
    fn leave(&mut self) {
        self.depth -= 1;
        let frame = &self.frames[self.depth];
        let proven =
            self.children.drain(frame.first_child..).map(|child| child.bound).fold(frame.proven, Time::min);
        let proven = proven.max(frame.bound);
        let is_whole = self.depth >= self.divided;
        self.divided = self.divided.min(self.depth);
        // Memory leaves out edges that matter only to the one-machine bound, so it holds only what
        // the search has proven beyond that.
        if let Some(memory) = self.memory.as_mut().filter(|_| is_whole && proven > frame.bound) {
            memory.store(&frame.node, proven);
        }
        match self.depth.checked_sub(1) {
            Some(parent) => self.frames[parent].proven = self.frames[parent].proven.min(proven),
            None => self.settled = self.settled.min(proven),
        }
    }
}
