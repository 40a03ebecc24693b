//! Two machines of a line, taken as a two-machine flow shop.

use std::collections::BTreeMap;

use flowshop_model::shop::{Job, Shop, Time};

/// With more pairs than this, a tree uses only those that jobs pass one after the other.
const MOST_PAIRS: usize = 12;

/// A job's passage over two machines.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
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

    /// The pairs that are worth bounding at every node of a tree.
    pub fn for_tree(shop: &Shop) -> Vec<Self> {
        let pairs = Self::among(shop, shop.all_jobs(), 1);
        if pairs.len() > MOST_PAIRS { Self::among(shop, shop.all_jobs(), 0) } else { pairs }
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
