//! Depth-first search for a sequence better than the run's best. It can pause and go on.

use std::cmp::Reverse;

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_model::objective::{Aim, Value};
use flowshop_model::run::{Run, Search, StopReason};
use flowshop_model::shop::{Job, Shop};

use super::memory::Memory;
use super::outlook::Outlook;
use super::precedence::predecessors;
use super::{JobSet, members, set_of};
use crate::Rules;

const MEMORY_BYTES: usize = 96 << 20;

/// A prefix on the path from the root.
struct Frame {
    front: Front,
    open: JobSet,
    /// The jobs still to be tried next, each with its bound. The most promising is last.
    children: Vec<(Value, Job)>,
}

pub struct Tree<'a> {
    shop: &'a Shop,
    outlook: Outlook<'a>,
    memory: Option<Memory<'a>>,
    predecessors: Vec<JobSet>,
    /// Whether nothing is lost by putting every late job after all that are on time.
    late_jobs_last: bool,
    /// One for each length of a prefix. Those past `path` are kept for their buffers.
    frames: Vec<Frame>,
    path: Vec<Job>,
    started: bool,
    /// Another search may time a job that waits too long in another way. Where that can happen, the
    /// tree proves at most that no sequence is feasible, and not which is least bad.
    highest_bound: Value,
}

impl<'a> Tree<'a> {
    /// The shop may have up to [`MOST_JOBS`](super::MOST_JOBS) jobs.
    pub fn new(shop: &'a Shop, rules: Rules) -> Self {
        let open = set_of(shop.all_jobs().filter(|&job| shop.route(job).next().is_some()));
        let has_longest_waits = shop.rules().iter().any(|rules| !rules.max_wait.is_empty());
        let frame = |_| Frame { front: Front::new(shop), open, children: Vec::new() };
        Self {
            shop,
            outlook: Outlook::new(shop, rules.two_machine_bound),
            memory: rules.memory.then(|| Memory::new(shop, MEMORY_BYTES)),
            predecessors: if rules.precedence { predecessors(shop) } else { vec![0; shop.jobs()] },
            late_jobs_last: rules.precedence
                && shop.aims() == [Aim::LateJobs]
                && shop.rules().iter().all(|rules| rules.changeovers.is_none()),
            frames: (0..=shop.jobs()).map(frame).collect(),
            path: Vec::new(),
            started: false,
            highest_bound: if has_longest_waits { shop.objective().least_infeasible() } else { Value::MAX },
        }
    }

    pub fn is_finished(&self) -> bool {
        self.started && self.path.is_empty() && self.frames[0].children.is_empty()
    }

    /// Enters the most promising child of the deepest prefix, or else leaves that prefix.
    fn step(&mut self, run: &mut Run) {
        let depth = self.path.len();
        match self.frames[depth].children.pop().filter(|&(bound, _)| bound < run.value()) {
            Some((bound, job)) => {
                self.extend(job);
                self.path.push(job);
                self.branch(bound, run);
            }
            None => {
                self.frames[depth].children.clear();
                self.path.pop();
            }
        }
    }

    /// Fills the frame after the path's last with one more job, and says whether that job is late.
    #[inline]
    fn extend(&mut self, job: Job) -> bool {
        let [parent, child, ..] = &mut self.frames[self.path.len()..] else { unreachable!("a job is open") };
        child.open = parent.open & !(1 << job);
        child.front.copy_from(&parent.front);
        child.front.append(self.shop, job).end > self.shop.terms(job).due
    }

    /// Lists the children of the path's prefix, whose bound this is, or offers it if it is complete.
    fn branch(&mut self, bound: Value, run: &mut Run) {
        let (depth, open) = (self.path.len(), self.frames[self.path.len()].open);
        run.iterations += 1;
        if open == 0 {
            let idle = self.shop.all_jobs().filter(|job| !self.path.contains(job));
            let sequence: Vec<Job> = self.path.iter().copied().chain(idle).collect();
            return run.offer(&sequence, self.frames[depth].front.value(self.shop));
        }
        let mut jobs = set_of(members(open).filter(|&job| self.predecessors[job as usize] & open == 0));
        if self.late_jobs_last {
            let on_time = set_of(members(jobs).filter(|&job| !self.extend(job)));
            jobs = if on_time == 0 { 1 << jobs.trailing_zeros() } else { on_time };
        }
        for job in members(jobs) {
            self.extend(job);
            let Frame { front, open, .. } = &self.frames[depth + 1];
            let bound = bound.max(self.outlook.bound(front, *open, run.value()));
            if bound < run.value()
                && self.memory.as_mut().is_none_or(|memory| memory.admits(front, *open, &self.outlook))
            {
                self.frames[depth].children.push((bound, job));
            }
        }
        self.frames[depth].children.sort_unstable_by_key(|&child| Reverse(child));
        let per_station = 8 * open.count_ones() as usize + 2 * self.shop.jobs() * self.shop.aims().len();
        let recall = self.memory.as_mut().map_or(0, |memory| std::mem::take(&mut memory.work));
        run.spend(jobs.count_ones() as usize * self.shop.stations() * per_station + recall);
    }
}

impl Search for Tree<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        if !std::mem::replace(&mut self.started, true) {
            self.branch(run.bound(), run);
        }
        while run.work() < until && !self.is_finished() && !run.stop_if_stalled() {
            self.step(run);
        }
        let waiting = self.frames.iter().filter_map(|frame| frame.children.last());
        let bound = waiting.map(|&(bound, _)| bound).fold(run.value(), Value::min);
        run.raise_bound(bound.min(self.highest_bound));
        if self.is_finished() && bound > self.highest_bound {
            run.stop(StopReason::Finished);
        }
    }
}
