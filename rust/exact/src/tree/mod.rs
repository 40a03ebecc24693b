//! The tree of sequences that branch and bound and beam search both walk.
//!
//! A node fixes some jobs at the front of the sequence and some at the back. Its children all add
//! a job at the same end, whichever leaves fewer of them within the limit.

mod endgame;
mod fork;
mod node;
mod pair_bound;
mod precedence;
mod sharp;
mod wide;

pub use endgame::{ENDGAME_JOBS, Endgame, Finding};
pub use node::{Node, Side};

use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop, Time};

/// Permutation flow shops with at least this many stations get the cheap vector bound alone.
const LONG_LINE: usize = 5;

/// The pruning rules. Each only saves time, so switching one off changes no optimum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rules {
    /// Johnson's bound on pairs of machines, and the bound on a machine with those that it feeds.
    pub two_machine_bound: bool,
    /// Fixes the order of jobs that differ only at the ends of the line.
    pub precedence: bool,
    /// Skips nodes that are no better than one already refuted.
    pub memory: bool,
    /// Fixes jobs at the back as well as the front.
    pub two_ended: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self { two_machine_bound: true, precedence: true, memory: true, two_ended: true }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Child {
    pub bound: Time,
    /// Lower is more promising. It compares children of any nodes of one depth.
    pub guide: f32,
    pub job: Job,
}

pub struct Branching {
    pub side: Side,
    /// The least bound of a child that was left out, or `Time::MAX`.
    pub least_pruned: Time,
}

/// Which end to branch at. Where all the difficulty is at one end, every choice made at the other
/// multiplies the work, so it pays to lean.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lean {
    /// The end with fewer children.
    Neither,
    /// This end, unless the other has one child at most, or so many times fewer.
    Towards(Side, usize),
    FrontOnly,
}

impl Lean {
    fn favourite(self) -> (Side, usize) {
        match self {
            Self::Neither => (Side::Front, 1),
            Self::Towards(side, odds) => (side, odds),
            Self::FrontOnly => (Side::Front, usize::MAX),
        }
    }
}

/// Which children a search wants.
#[derive(Clone, Copy)]
pub struct Demand {
    /// The highest bound of interest.
    pub limit: Time,
    /// Guides from this one up are of no interest.
    pub cutoff: f32,
    pub lean: Lean,
}

pub trait Brancher: Send {
    /// Whether equal or worse nodes turn up often enough to be worth remembering.
    fn repeats_itself(&self) -> bool;

    /// May raise the node's heads and tails to values that no completion can undercut. Returns
    /// the one-machine bound.
    fn tighten(&mut self, node: &mut Node, run: &mut Run) -> Time;

    /// Adds the wanted children of the node that was tightened last.
    fn branch(&mut self, node: &Node, demand: Demand, children: &mut Vec<Child>, run: &mut Run) -> Branching;
}

/// On a larger shop, one dive to a leaf takes too long and too much memory to be of use.
pub fn is_within_reach(shop: &Shop) -> bool {
    shop.jobs() <= 20_000 && (is_long(shop) || shop.times().len() <= 100_000)
}

pub fn is_long(shop: &Shop) -> bool {
    !shop.has_skips() && shop.stations() >= LONG_LINE
}

pub fn brancher(shop: &Shop, rules: Rules) -> Box<dyn Brancher + '_> {
    match shop.lane_bits() {
        _ if !is_long(shop) => Box::new(sharp::Sharp::new(shop, rules)),
        16 => Box::new(wide::Wide::<u16>::new(shop, rules)),
        32 => Box::new(wide::Wide::<u32>::new(shop, rules)),
        _ => Box::new(wide::Wide::<u64>::new(shop, rules)),
    }
}

/// The endgame works at both ends, and needs every job to visit every station.
pub fn endgame(shop: &Shop, rules: Rules) -> Option<Box<dyn Endgame + '_>> {
    Some(match shop.lane_bits() {
        _ if !is_long(shop) || !rules.two_ended => return None,
        16 => Box::new(endgame::Packed::<u16>::new(shop)),
        32 => Box::new(endgame::Packed::<u32>::new(shop)),
        _ => Box::new(endgame::Packed::<u64>::new(shop)),
    })
}

/// What branching at one end would leave.
#[derive(Clone, Copy)]
struct Tally {
    kept: usize,
    /// How far the kept children's bounds are below the limit, together.
    slack: Time,
    least_pruned: Time,
}

impl Tally {
    const EMPTY: Self = Self { kept: 0, slack: 0, least_pruned: Time::MAX };

    /// Between ends with as many children, takes the one with the higher bounds.
    fn choose(tallies: [Self; 2], lean: Lean) -> Branching {
        let (favourite, odds) = lean.favourite();
        let (one, other) = (tallies[favourite as usize], tallies[favourite.other() as usize]);
        let fewer =
            (other.kept, other.slack) < (one.kept, one.slack) && other.kept <= (one.kept / odds).max(1);
        let side = if fewer && lean != Lean::FrontOnly { favourite.other() } else { favourite };
        Branching { side, least_pruned: tallies[side as usize].least_pruned }
    }
}

/// The sequence that placing these jobs, in this order, gives.
pub fn sequence_of(path: impl DoubleEndedIterator<Item = (Side, Job)> + Clone) -> Vec<Job> {
    let at = |end| move |(side, job)| (side == end).then_some(job);
    path.clone().filter_map(at(Side::Front)).chain(path.rev().filter_map(at(Side::Back))).collect()
}

/// The longest makespan that would improve on the run's best plan.
#[inline]
pub fn limit(run: &Run) -> Time {
    (run.value() - 1).min(Time::MAX.into()) as Time
}
