//! Shops whose first aim is the length of a tour: a sum of distances between successive jobs.

use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::Run;
use flowshop_model::shop::{Feature, Job, NO_JOB, SKIP, Shop, Support, Time};

const SUPPORT: Support = Support::of(
    &[Aim::Makespan, Aim::Changeover],
    &[
        Feature::Skips,
        Feature::Releases,
        Feature::Changeovers,
        Feature::Setups,
        Feature::SetupNeedsJob,
        Feature::MinWait,
        Feature::MaxWait,
        Feature::Buffer,
        Feature::LaterTiers,
    ],
);

/// A job or a piece of a sequence, or the *depot*, which stands before the first job and after the last.
pub type Node = u16;

/// It leaves room for the sums of prices in the bounds.
pub const LONGEST_TOUR: Time = 1 << 46;

/// The distance from one job to the next, worked out when it is asked for.
pub struct Metric<'a> {
    pub shop: &'a Shop,
    /// For the makespan: when each operation starts, counted from its job's start.
    starts: Option<Vec<Time>>,
}

impl<'a> Metric<'a> {
    /// There is none unless every sequence keeps the rules and its first aim is a sum of distances.
    pub fn of(shop: &'a Shop) -> Option<Self> {
        if !SUPPORT.covers(shop) || shop.jobs() < 2 || shop.horizon() > LONGEST_TOUR || may_breach(shop) {
            return None;
        }
        match shop.aims()[0] {
            Aim::Makespan if is_rigid(shop) => Some(Self { shop, starts: Some(starts(shop)) }),
            Aim::Changeover if all_share_changeovers(shop) => Some(Self { shop, starts: None }),
            _ => None,
        }
    }

    /// The changeovers between two jobs, or the time from the start of one to the earliest start of
    /// the next. [`NO_JOB`] stands for the depot.
    #[inline]
    fn between(&self, from: Job, to: Job) -> Time {
        let (shop, stations) = (self.shop, self.shop.stations());
        let preparation = |station: usize| shop.rules()[station].preparation(from, to);
        let Some(starts) = &self.starts else {
            return if to == NO_JOB { 0 } else { shop.route(to).map(|(at, _)| preparation(at)).sum() };
        };
        let start = |job: Job, at: usize| starts[job as usize * stations + at];
        let free = |at: usize| if from == NO_JOB { 0 } else { start(from, at) + shop.row(from)[at] };
        if to == NO_JOB {
            return free(stations - 1);
        }
        (0..stations).map(|at| free(at) + preparation(at) - start(to, at)).fold(0, Time::max)
    }

    /// The table for all jobs, unless the run ends first.
    pub fn between_jobs(&self, run: &mut Run) -> Option<Distances<'a>> {
        let jobs: Vec<Job> = self.shop.all_jobs().chain([NO_JOB]).collect();
        self.between_pieces(&jobs.chunks(1).collect::<Vec<_>>(), run)
    }

    /// The table from the last job of each piece to the first of every other, unless the run ends first.
    pub fn between_pieces(&self, pieces: &[&[Job]], run: &mut Run) -> Option<Distances<'a>> {
        let (shop, nodes) = (self.shop, pieces.len());
        let mut table = Vec::with_capacity(nodes * nodes);
        for piece in pieces {
            table.extend(pieces.iter().map(|next| self.between(piece[piece.len() - 1], next[0])));
            if run.spend(3 * nodes * shop.stations()) {
                return None;
            }
        }
        Some(Distances { shop, nodes, table })
    }
}

/// The distance from every node to every other. A tour is given as each node's successor.
pub struct Distances<'a> {
    pub shop: &'a Shop,
    pub nodes: usize,
    /// A row for each earlier node.
    pub table: Vec<Time>,
}

impl Distances<'_> {
    #[inline]
    pub fn between(&self, from: Node, to: Node) -> Time {
        self.table[from as usize * self.nodes + to as usize]
    }

    #[inline]
    pub fn depot(&self) -> Node {
        self.shop.jobs() as Node
    }

    #[inline]
    pub fn length(&self, next: &[Node]) -> Time {
        next.iter().enumerate().map(|(from, &to)| self.between(from as Node, to)).sum()
    }

    /// The length of the run's best plan, which must exist.
    #[inline]
    pub fn best(&self, run: &Run) -> Time {
        self.shop.objective().first(run.value()).expect("every sequence keeps the rules")
    }

    /// The run's bound on the length.
    #[inline]
    pub fn bound(&self, run: &Run) -> Time {
        (run.bound() / self.shop.objective().unit(0)) as Time
    }

    /// Tells the run that no tour is shorter than this.
    #[inline]
    pub fn raise_bound(&self, length: Time, run: &mut Run) {
        run.raise_bound(Value::from(length) * self.shop.objective().unit(0));
    }

    /// Gives the run a tour's sequence if it is the shortest so far. The nodes must be single jobs.
    pub fn offer(&self, next: &[Node], run: &mut Run) {
        let length = self.length(next);
        if length < self.best(run) {
            let sequence: Vec<Job> = cycle(next, self.depot()).skip(1).map(Job::from).collect();
            let value = super::value(self.shop, &sequence);
            debug_assert_eq!(sequence.len(), self.shop.jobs());
            debug_assert_eq!(self.shop.objective().first(value), Some(length));
            run.offer(&sequence, value);
            run.spend(8 * self.shop.times().len());
        }
    }
}

/// The nodes met on the way from `first` back to it.
#[inline]
pub fn cycle(next: &[Node], first: Node) -> impl Iterator<Item = Node> {
    std::iter::successors(Some(first), move |&node| Some(next[node as usize]).filter(|&node| node != first))
}

/// Splits the nodes into the cycles that their successors make.
pub fn cycles(next: &[Node]) -> Vec<Vec<Node>> {
    let (mut seen, mut cycles) = (vec![false; next.len()], Vec::new());
    for first in 0..next.len() {
        if !seen[first] {
            cycles.push(cycle(next, first as Node).inspect(|&node| seen[node as usize] = true).collect());
        }
    }
    cycles
}

fn starts(shop: &Shop) -> Vec<Time> {
    let mut starts = Vec::with_capacity(shop.times().len());
    for job in shop.all_jobs() {
        let mut start = 0;
        for (time, rules) in shop.row(job).iter().zip(shop.rules()) {
            starts.push(start);
            start += time + rules.least_wait(job);
        }
    }
    starts
}

/// Whether some sequence might make a job wait longer than it may.
fn may_breach(shop: &Shop) -> bool {
    let rules = shop.rules();
    (0..rules.len()).filter(|&station| !rules[station].max_wait.is_empty()).any(|station| {
        rules[station + 1..].iter().any(|later| later.setup_needs_job)
            || shop.all_jobs().any(|job| rules[station].least_wait(job) > rules[station].longest_wait(job))
    })
}

/// Whether a job's start fixes all its operations, and only the job before it can delay that start.
fn is_rigid(shop: &Shop) -> bool {
    let is_fixed = |station: usize| {
        let rules = &shop.rules()[station];
        (rules.buffer.is_none() || rules.min_wait.is_empty())
            && shop.all_jobs().all(|job| rules.least_wait(job) == rules.longest_wait(job))
    };
    !shop.has_skips()
        && shop.all_jobs().all(|job| shop.terms(job).release == 0)
        && (0..shop.stations() - 1).all(is_fixed)
}

/// Whether every job visits every station that has changeovers.
fn all_share_changeovers(shop: &Shop) -> bool {
    let mut stations = shop.rules().iter().enumerate().filter(|(_, rules)| rules.changeovers.is_some());
    stations.all(|(station, _)| shop.all_jobs().all(|job| shop.row(job)[station] != SKIP))
}
