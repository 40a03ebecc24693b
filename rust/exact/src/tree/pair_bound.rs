//! Johnson's bound at a node of the tree, and at each of its children.

use flowshop_model::shop::{Job, Time};

use super::node::Node;
use crate::pairs::Pair;

/// Stays far below zero whatever is added to it or taken from it.
const NO_PATH: Time = Time::MIN / 2;

/// A pair's makespan over a node's open jobs, and over all of them but any one.
pub(super) struct PairBound {
    pair: Pair,
    /// The open jobs' places in the pair's order, each with the length of the path that turns there.
    paths: Vec<(usize, Time)>,
    /// By job: the makespan without it, or `None` for a job that does not pass the pair.
    without: Vec<Option<Time>>,
    makespan: Time,
}

impl PairBound {
    pub fn new(mut pair: Pair, jobs: usize) -> Self {
        pair.sort();
        Self { paths: vec![(0, 0); pair.passages.len() + 1], pair, without: vec![None; jobs], makespan: 0 }
    }

    pub fn stations(&self) -> (usize, usize) {
        self.pair.stations
    }

    pub fn len(&self) -> usize {
        self.pair.passages.len()
    }

    /// Returns the makespan of the open jobs. Taking one out shortens the paths that turn before
    /// it by its second time and those that turn after it by its first, and keeps Johnson's order.
    pub fn update(&mut self, node: &Node) -> Time {
        let (mut count, mut firsts, mut seconds) = (0, 0, 0);
        for (place, passage) in self.pair.passages.iter().enumerate() {
            let open = Time::from(node.is_open(passage.job));
            firsts += passage.first & -open;
            self.paths[count] = (place, firsts + passage.lag - seconds);
            seconds += passage.second & -open;
            count += open as usize;
        }
        let mut longest = NO_PATH;
        for &(place, path) in &self.paths[..count] {
            let passage = &self.pair.passages[place];
            self.without[passage.job as usize] = Some(longest - passage.second);
            longest = longest.max(path + seconds);
        }
        self.makespan = longest;
        longest = NO_PATH;
        for &(place, path) in self.paths[..count].iter().rev() {
            let passage = &self.pair.passages[place];
            let before = &mut self.without[passage.job as usize];
            *before = Some((longest - passage.first).max(before.unwrap_or(NO_PATH)));
            longest = longest.max(path + seconds);
        }
        self.makespan
    }

    /// The makespan without this open job; far below zero if no job is left.
    #[inline]
    pub fn without(&self, job: Job) -> Time {
        self.without[job as usize].unwrap_or(self.makespan)
    }
}
