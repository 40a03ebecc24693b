//! Two machines of a line, taken as a two-machine flow shop.

use std::collections::BTreeMap;

use super::tree::Node;
use crate::{Job, Shop, Time};

/// A job's passage over two machines.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Passage {
    pub job: Job,
    pub first: Time,
    /// Its time at the stations between the two.
    pub lag: Time,
    pub second: Time,
}

impl Passage {
    /// Sorts into the best order that the two machines can share (Johnson, 1954; Mitten, 1959).
    pub fn johnson_key(&self) -> (Time, Job) {
        let rank =
            if self.first < self.second { self.first + self.lag } else { Time::MAX - self.second - self.lag };
        (rank, self.job)
    }
}

/// Two single stations, and jobs that visit both.
pub(super) struct Pair {
    pub stations: (usize, usize),
    pub passages: Vec<Passage>,
    /// The least time that any of the jobs needs before the first station, and after the second.
    pub head: Time,
    pub tail: Time,
}

impl Pair {
    /// Every pair that one of the jobs passes with at most `most_between` visits in between.
    pub fn among(shop: &Shop, jobs: impl Iterator<Item = Job>, most_between: usize) -> Vec<Self> {
        let mut pairs = BTreeMap::new();
        let mut visits = Vec::new();
        for job in jobs {
            visits.clear();
            visits.extend(shop.route(job));
            let (work, mut head) = (shop.work(job), 0);
            for (index, &(from, first)) in visits.iter().enumerate() {
                let mut lag = 0;
                for &(to, second) in visits[index + 1..].iter().take(most_between + 1) {
                    if shop.machines()[from] == 1 && shop.machines()[to] == 1 {
                        let empty =
                            || Self { stations: (from, to), passages: Vec::new(), head: work, tail: work };
                        let pair = pairs.entry((from, to)).or_insert_with(empty);
                        pair.passages.push(Passage { job, first, lag, second });
                        pair.head = pair.head.min(head);
                        pair.tail = pair.tail.min(work - head - first - lag - second);
                    }
                    lag += second;
                }
                head += first;
            }
        }
        pairs.into_values().collect()
    }

    pub fn sort(&mut self) {
        self.passages.sort_unstable_by_key(Passage::johnson_key);
    }

    /// The two machines' makespan in the present order, with the head and the tail.
    pub fn bound(&self) -> Time {
        let (mut first, mut second) = (0, 0);
        for passage in &self.passages {
            first += passage.first;
            second = (first + passage.lag).max(second) + passage.second;
        }
        self.head + second + self.tail
    }
}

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
