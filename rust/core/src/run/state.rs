//! The clock, the best plan and the best bound of one run.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use super::{Listener, Patience, Solution, Status, Step, StopReason};
use crate::objective::{Objective, Value};
use crate::shop::Job;

/// Work between two looks at the clock.
const WORK_PER_LOOK: u64 = 50_000;
pub(super) const HEARTBEAT: Duration = Duration::from_millis(5);
const LONGEST_PLAN: Duration = Duration::from_secs(600);
/// The time limit over this is the time for which a run repeats, though it keeps pace.
const UNPACED_PART: u32 = 10;
const MOST_GENERATIONS: usize = 1_000_000;
/// The least work without a gain after which later aims are given up.
const LATER_AIMS_PATIENCE: u64 = 300_000_000;
const MOST_IMPROVEMENTS: usize = 10_000;

/// Methods report *work* in units of very roughly a nanosecond. It is counted, never timed, so
/// that sharing out effort by work gives the same run on every machine.
pub(crate) struct Run<'a> {
    start: Instant,
    deadline: Option<Instant>,
    last_heard: Instant,
    listener: Option<Listener<'a>>,
    /// On a helper thread: its rank, and the highest rank that should still run.
    rank: Option<(usize, Arc<AtomicUsize>)>,
    work: u64,
    next_look: u64,
    reason: Option<StopReason>,
    best: Option<Solution>,
    bound: Value,
    /// The work done when the best plan was found.
    last_gain: u64,
    /// The work that a narrowed run may do.
    quota: u64,
    /// In a run that keeps pace with the clock: the moment that no work stands for.
    pace: Option<Instant>,
    /// In a run that may end before its time limit for want of gains.
    pub patience: Option<Patience>,
    pub objective: Objective,
    pub stop_at_bound: bool,
    pub iterations: u64,
    pub improvements: Vec<Step>,
    pub generations: Vec<i64>,
}

impl<'a> Run<'a> {
    pub fn new(start: Instant, limit: Option<Duration>, listener: Option<Listener<'a>>) -> Self {
        Self {
            start,
            deadline: limit.and_then(|limit| start.checked_add(limit)),
            last_heard: start,
            listener,
            rank: None,
            work: 0,
            next_look: 0,
            reason: None,
            best: None,
            bound: 0,
            last_gain: 0,
            quota: u64::MAX,
            pace: None,
            patience: None,
            objective: Objective::MAKESPAN,
            stop_at_bound: true,
            iterations: 0,
            improvements: Vec::new(),
            generations: Vec::new(),
        }
    }

    pub fn unlimited() -> Self {
        Self::new(Instant::now(), None, None)
    }

    /// A run for a helper thread, which starts from what this one knows.
    pub(super) fn fork(&self, rank: usize, cutoff: Arc<AtomicUsize>) -> Run<'static> {
        Run {
            deadline: self.deadline,
            rank: Some((rank, cutoff)),
            reason: self.reason,
            best: self.best.clone(),
            bound: self.bound,
            objective: self.objective,
            stop_at_bound: self.stop_at_bound,
            quota: self.quota,
            patience: self.patience,
            pace: self.pace_from_here(),
            ..Run::new(self.start, None, None)
        }
    }

    /// Searches a part of all plans for about this much work. The plans found there count here, and
    /// the bounds proven there do not.
    pub fn narrowed(&mut self, quota: u64, search: impl FnOnce(&mut Run)) {
        let mut part = Run {
            deadline: self.deadline,
            reason: self.reason,
            best: self.best.clone().filter(|best| best.schedule.is_none()),
            bound: self.bound,
            quota,
            pace: self.pace_from_here(),
            objective: self.objective,
            ..Run::new(self.start, None, None)
        };
        let (iterations, whole) = (self.iterations, &mut *self);
        part.listener = Some(Box::new(move |status: &Status| {
            whole.iterations = iterations + status.iterations;
            match status.best.filter(|_| status.improved) {
                Some(best) => whole.offer_plan(best.clone()),
                None => whole.look(),
            }
            whole.reason
        }));
        search(&mut part);
        let (work, done) = (part.work, part.iterations);
        drop(part);
        (self.work, self.iterations) = (self.work + work, iterations + done);
        self.look();
    }

    /// For a cooling that fills the time limit, and is worth little unless it ends. After the first
    /// part of the limit, work counts as no less than the time passed, so the run no longer repeats.
    pub fn keep_pace(&mut self) {
        // With patience, coolings end long before the limit.
        if self.patience.is_none() {
            self.pace.get_or_insert(self.start);
        }
    }

    fn pace_from_here(&self) -> Option<Instant> {
        self.pace.map(|origin| origin + Duration::from_nanos(self.work))
    }

    /// Counts work done, and says whether the run is over.
    #[inline]
    pub fn spend(&mut self, work: usize) -> bool {
        self.work += work as u64;
        if self.work >= self.next_look {
            self.look();
        }
        self.is_over()
    }

    pub(super) fn look(&mut self) {
        let now = Instant::now();
        if let (Some(origin), Some(deadline)) = (self.pace, self.deadline)
            && now - self.start > (deadline - self.start) / UNPACED_PART
        {
            self.work = self.work.max((now - origin).as_nanos() as u64);
        }
        self.next_look = self.work + WORK_PER_LOOK;
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            self.stop(StopReason::TimeLimit);
        } else if self.rank.as_ref().is_some_and(|(rank, cutoff)| *rank > cutoff.load(Ordering::Relaxed)) {
            self.stop(StopReason::Finished);
        } else if now - self.last_heard >= HEARTBEAT {
            self.tell(false);
        }
    }

    fn tell(&mut self, improved: bool) {
        let Some(listener) = &mut self.listener else { return };
        self.last_heard = Instant::now();
        let status = Status {
            seconds: (self.last_heard - self.start).as_secs_f64(),
            best: self.best.as_ref(),
            bound: self.bound,
            iterations: self.iterations,
            improved,
        };
        if let Some(reason) = listener(&status) {
            self.listener = None;
            self.stop(reason);
        }
        // The listener may have taken any time.
        self.next_look = self.work;
    }

    #[inline]
    pub fn is_over(&self) -> bool {
        self.reason.is_some()
    }

    /// Ends the run, unless it has ended already.
    pub fn stop(&mut self, reason: StopReason) {
        self.reason.get_or_insert(reason);
    }

    /// Ends a run whose first aim is proven and whose later aims have stood still for long, or that
    /// has used its quota or its patience, and says whether the run is over. Searches ask between
    /// their steps, so that runs stay repeatable.
    pub fn stop_if_stalled(&mut self) -> bool {
        let idle = self.work - self.last_gain;
        let is_proven = self.objective.open_rank(self.value(), self.bound) > 0;
        // Until some plan keeps every rule, giving up would be an error.
        let gives_up = self.patience.is_some_and(|patience| patience.is_spent(self.work, self.last_gain))
            && self.objective.is_feasible(self.value());
        if (idle > LATER_AIMS_PATIENCE + self.last_gain && is_proven) || self.work >= self.quota || gives_up {
            self.stop(StopReason::Stalled);
        }
        self.is_over()
    }

    pub fn reason(&self) -> Option<StopReason> {
        self.reason
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// The work that the time limit or the patience stands for. It does not come from the clock, so
    /// a method that plans by it stays repeatable.
    pub fn planned_work(&self) -> u64 {
        let limit = self.deadline.map_or(LONGEST_PLAN, |deadline| deadline - self.start);
        let limit = limit.min(LONGEST_PLAN).as_nanos() as u64;
        self.quota.min(self.patience.map_or(limit, |patience| patience.planned))
    }

    pub fn best(&self) -> Option<&Solution> {
        self.best.as_ref()
    }

    pub fn take_best(&mut self) -> Option<Solution> {
        self.best.take()
    }

    /// The best value, or `Value::MAX` before the first plan.
    #[inline]
    pub fn value(&self) -> Value {
        self.best.as_ref().map_or(Value::MAX, |plan| plan.value)
    }

    pub fn bound(&self) -> Value {
        self.bound
    }

    /// Keeps a complete sequence if it is the best so far.
    #[inline]
    pub fn offer(&mut self, sequence: &[Job], value: Value) {
        if value < self.value() {
            self.offer_plan(Solution {
                sequence: sequence.to_vec(),
                schedule: None,
                turns: Vec::new(),
                value,
            });
        }
    }

    pub fn offer_plan(&mut self, plan: Solution) {
        if plan.value < self.value() {
            (self.best, self.last_gain) = (Some(plan), self.work);
            self.record();
            self.tell(true);
        }
    }

    /// Keeps a proven lower bound if it is the best so far.
    pub fn raise_bound(&mut self, bound: Value) {
        if bound > self.bound {
            let best = self.value();
            self.patience.iter_mut().for_each(|patience| patience.note_bound(bound, best, self.work));
            self.bound = bound;
            self.record();
        }
    }

    /// Adds the best figure of the first aim to a genetic algorithm's curve, until that is too long to be of use.
    pub fn note_generation(&mut self) {
        if self.generations.len() <= MOST_GENERATIONS {
            self.generations.extend(self.objective.first(self.value()));
        }
    }

    fn record(&mut self) {
        let Some(Solution { value, .. }) = self.best else { return };
        debug_assert!(self.bound <= value, "the bound {} is above a plan of {value}", self.bound);
        if self.improvements.len() == MOST_IMPROVEMENTS {
            self.improvements = self.improvements.iter().copied().step_by(2).collect();
        }
        let seconds = self.start.elapsed().as_secs_f64();
        self.improvements.push(Step { seconds, value, bound: self.bound });
        if self.stop_at_bound && value == self.bound {
            self.stop(StopReason::Optimal);
        }
    }
}
