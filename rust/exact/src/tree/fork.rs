//! A bound from one machine and the several machines that it feeds.
//!
//! A path runs along the feeding machine up to some job, and then along that job's next machine.
//! Each branch alone would put its own best jobs last, but they cannot all be last. A small search
//! from the end of the sequence finds out whether any order keeps all these paths within a limit.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop, Time};

use super::node::{Node, Side};

/// The search gives up, and prunes nothing, after placing this many jobs.
const MOST_STEPS: usize = 200;

struct Visit {
    job: Job,
    /// Its times at the stem and on its branch.
    stem: Time,
    branch: Time,
    placed: bool,
}

impl Visit {
    /// How much placing it shortens the paths of the jobs that are still open on its branch.
    fn gain(&self) -> Time {
        self.stem - self.branch
    }
}

struct Branch {
    station: usize,
    /// Longest at the stem first, then shortest on the branch.
    visits: Vec<Visit>,
    longest: Time,
    best_gain: Time,
    /// The station's edge, and the time on it of the jobs that the search has placed.
    tail: Time,
}

/// A machine, the *stem*, whose jobs go on to different machines, the *branches*. At the front of
/// the sequence it is the mirror image: the jobs come from different machines.
pub(super) struct Fork {
    side: Side,
    stem: usize,
    branches: Vec<Branch>,
    limit: Time,
    steps: usize,
    work: usize,
}

impl Fork {
    pub fn all(shop: &Shop) -> Vec<Self> {
        let mut stems: BTreeMap<_, BTreeMap<_, Vec<_>>> = BTreeMap::new();
        for job in shop.all_jobs() {
            for (one, next) in shop.route(job).zip(shop.route(job).skip(1)) {
                for (side, stem, branch) in [(Side::Back, one, next), (Side::Front, next, one)] {
                    let visit = Visit { job, stem: stem.1, branch: branch.1, placed: false };
                    stems
                        .entry((stem.0, side as usize))
                        .or_default()
                        .entry(branch.0)
                        .or_default()
                        .push(visit);
                }
            }
        }
        let forks = stems.into_iter().filter(|(_, branches)| branches.len() > 1);
        let fork = |((stem, side), branches): ((usize, usize), BTreeMap<_, _>)| Self {
            side: Side::BOTH[side],
            stem,
            branches: branches.into_iter().map(|(station, visits)| Branch::new(station, visits)).collect(),
            limit: 0,
            steps: 0,
            work: 0,
        };
        forks.map(fork).collect()
    }

    /// A bound above the limit, if the search shows that no completion of the node is within it.
    pub fn refute(&mut self, node: &Node, limit: Time, run: &mut Run) -> Option<Time> {
        let mut stem_end = node.edge(self.side.other())[self.stem];
        (self.limit, self.steps, self.work) = (limit, 0, 0);
        for branch in &mut self.branches {
            branch.tail = node.edge(self.side)[branch.station];
            for visit in &mut branch.visits {
                visit.placed = !node.is_open(visit.job);
                stem_end += if visit.placed { 0 } else { visit.stem };
            }
            self.work += 2 * branch.visits.len();
        }
        let bound = self.search(stem_end);
        run.spend(self.work);
        bound
    }

    /// Tries each job that is worth trying as the last of those that end on the stem at `stem_end`.
    /// Returns the least limit at which it would try anything else, or `None` if it cannot refute.
    fn search(&mut self, stem_end: Time) -> Option<Time> {
        self.steps += 1;
        let all_fit = |branch: &Branch| stem_end + branch.longest + branch.tail <= self.limit;
        if self.steps > MOST_STEPS || self.branches.iter().all(all_fit) {
            return None;
        }
        let mut least = None;
        for index in 0..self.branches.len() {
            // A job that fits beats any that is no longer at the stem and gains no more.
            let mut beaten = Time::MIN;
            for place in 0..self.branches[index].visits.len() {
                self.work += 2;
                let branch = &self.branches[index];
                let visit = &branch.visits[place];
                if visit.placed || visit.gain() <= beaten {
                    continue;
                }
                let mut bound = stem_end + visit.branch + branch.tail;
                if bound <= self.limit {
                    beaten = visit.gain();
                    let rest = stem_end - visit.stem;
                    self.branches[index].set_placed(place, true);
                    bound = self.search(rest)?;
                    self.branches[index].set_placed(place, false);
                }
                least = Some(bound.min(least.unwrap_or(Time::MAX)));
                if beaten == self.branches[index].best_gain {
                    break;
                }
            }
        }
        least
    }
}

impl Branch {
    fn new(station: usize, mut visits: Vec<Visit>) -> Self {
        visits.sort_unstable_by_key(|visit| (Reverse(visit.stem), visit.branch, visit.job));
        let longest = visits.iter().map(|visit| visit.branch).max().unwrap_or(0);
        let best_gain = visits.iter().map(Visit::gain).max().unwrap_or(0);
        Self { station, visits, longest, best_gain, tail: 0 }
    }

    fn set_placed(&mut self, place: usize, placed: bool) {
        let visit = &mut self.visits[place];
        visit.placed = placed;
        self.tail += if placed { visit.branch } else { -visit.branch };
    }
}
