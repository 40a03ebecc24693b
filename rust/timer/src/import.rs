//! From a schedule to an activity list with the same order on every machine.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowshop_model::run::Solution;
use flowshop_model::shop::{Activity, Job, Kept, Schedule, Shop, Time};

use crate::Timeline;
use crate::sequence::Decoder;
use crate::timeline::GivenTimes;

/// The work that timing a plan afresh may take, where it can be done without.
const LEAST_WORK: usize = 50_000_000;
const WORK_PER_OPERATION: usize = 300;

/// Which operation goes next, among those that may.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// That of the job that ends first. A job's operations then stand together wherever no other
    /// job overtakes it, which suits the search.
    JobEnd,
    /// That with the lowest turn, which rebuilds the list that the turns came from.
    Turn,
    /// That which starts first.
    Start,
}

/// A schedule's operations that have not begun, for some of its jobs.
pub struct MachineOrders<'a> {
    shop: &'a Shop,
    /// Job after job, each along its route.
    operations: Vec<Operation>,
}

struct Operation {
    activity: Activity,
    start: Time,
    turn: i64,
    job_end: Time,
    is_frozen: bool,
    /// The operations that must precede it, on its machine and in its job: 0 to 2.
    waits_for: u8,
    next_on_machine: Option<usize>,
}

impl<'a> MachineOrders<'a> {
    /// Takes the operations of `jobs`. Ties on a machine go by `turns`, if there are any, and then by
    /// the order of `jobs`. On a line that keeps one order, all goes by that.
    pub fn new(shop: &'a Shop, schedule: &Schedule, turns: &[i64], jobs: &[Job]) -> Self {
        let (plant, mut operations) = (shop.plant(), Vec::new());
        let mut lists = vec![Vec::new(); plant.machines.len()];
        for &job in jobs {
            let first = operations.len();
            for (station, _) in shop.route(job) {
                let cell = job as usize * shop.stations() + station;
                let kept = shop.past().map_or(Kept::Nothing, |past| past.kept[cell]);
                if kept.end().is_some() {
                    continue;
                }
                let machine = plant.machines_at(station).start + schedule.machines[cell] as usize;
                let (start, time) = (schedule.starts[cell], plant.machines[machine].time(job));
                let turn = turns.get(cell).copied().unwrap_or(operations.len() as i64);
                let place = shop.may_overtake().then_some((start, time > 0, turn));
                lists[machine].push((kept == Kept::Nothing, place, operations.len()));
                operations.push(Operation {
                    activity: Activity { job, machine: machine as u32 },
                    start,
                    turn,
                    job_end: start + time,
                    is_frozen: kept == Kept::Turn,
                    waits_for: u8::from(operations.len() > first),
                    next_on_machine: None,
                });
            }
            let end = operations.last().map_or(0, |last| last.job_end);
            operations[first..].iter_mut().for_each(|operation| operation.job_end = end);
        }
        for list in &mut lists {
            list.sort_unstable();
            for pair in list.windows(2) {
                operations[pair[0].2].next_on_machine = Some(pair[1].2);
                operations[pair[1].2].waits_for += 1;
            }
        }
        Self { shop, operations }
    }

    /// Times the operations in an order of this priority. Where jobs may overtake, frozen ones come as
    /// early as they can. There is no such order if the machines' orders wait for each other.
    pub fn timeline(&self, priority: Priority) -> Option<Timeline<'a>> {
        self.timeline_within(priority, &mut { usize::MAX })
    }

    /// The same, but it uses up `work`, and fails once there is none left.
    fn timeline_within(&self, priority: Priority, work: &mut usize) -> Option<Timeline<'a>> {
        let (mut timeline, allowed) = (Timeline::new(self.shop), *work);
        let is_whole = self
            .push_all(priority, |operation| timeline.work() < allowed && timeline.push(operation.activity));
        *work = allowed.saturating_sub(timeline.work());
        is_whole.then_some(timeline)
    }

    /// Offers each operation to `push` once those before it are in, and again after each later success
    /// if it is refused. Says whether all were taken.
    fn push_all(&self, priority: Priority, mut push: impl FnMut(&Operation) -> bool) -> bool {
        let (operations, mut pushed) = (&self.operations, 0);
        let rank = |index: usize| {
            let operation = &operations[index];
            let key = match priority {
                Priority::JobEnd => operation.job_end,
                Priority::Turn => operation.turn,
                Priority::Start => operation.start,
            };
            // Downstream first, so that a job leaves a buffer before another needs its place.
            let tie = if priority == Priority::Start { operation.activity.machine } else { 0 };
            Reverse((self.shop.may_overtake().then_some((!operation.is_frozen, key, Reverse(tie))), index))
        };
        let mut waits_for: Vec<u8> = operations.iter().map(|operation| operation.waits_for).collect();
        let mut ready: BinaryHeap<_> =
            (0..operations.len()).filter(|&index| waits_for[index] == 0).map(rank).collect();
        let mut blocked = Vec::new();
        while let Some(next @ Reverse((_, index))) = ready.pop() {
            let Operation { activity, next_on_machine, .. } = operations[index];
            if !push(&operations[index]) {
                blocked.push(next);
                continue;
            }
            pushed += 1;
            ready.extend(blocked.drain(..));
            let next_in_job = operations.get(index + 1).filter(|next| next.activity.job == activity.job);
            for follower in next_on_machine.into_iter().chain(next_in_job.map(|_| index + 1)) {
                waits_for[follower] -= 1;
                if waits_for[follower] == 0 {
                    ready.push(rank(follower));
                }
            }
        }
        pushed == operations.len()
    }

    /// The best timeline of any priority. They differ only in who gets a buffer place first.
    pub fn best_timeline(&self) -> Option<Timeline<'a>> {
        self.best_timeline_within(usize::MAX)
    }

    /// The same, for callers that can do without it and must not keep the clock waiting. On a long
    /// line with longest waits, each push may time its job's whole route again.
    fn best_quick_timeline(&self) -> Option<Timeline<'a>> {
        self.best_timeline_within(LEAST_WORK + WORK_PER_OPERATION * self.operations.len())
    }

    fn best_timeline_within(&self, mut work: usize) -> Option<Timeline<'a>> {
        let has_choices = self.shop.may_overtake() && self.shop.looks_ahead();
        let priorities =
            &[Priority::JobEnd, Priority::Turn, Priority::Start][..if has_choices { 3 } else { 1 }];
        let timelines = priorities.iter().filter_map(|&priority| self.timeline_within(priority, &mut work));
        timelines.min_by_key(|timeline| (timeline.violation(), timeline.value()))
    }

    /// The schedule at its own starts, if it keeps every rule of the stations there.
    pub fn as_given(&self) -> Option<Solution> {
        let (mut given, mut fits) = (GivenTimes::new(self.shop), true);
        let is_whole = self.push_all(Priority::Start, |operation| {
            fits = fits && given.push(operation.activity, operation.start);
            fits
        });
        if is_whole { given.solution() } else { None }
    }

    /// The better of the schedule timed afresh and the schedule as given. It must hold every job.
    pub fn best_plan(&self) -> Option<Solution> {
        let afresh = self.best_quick_timeline().map(|timeline| timeline.solution_with_schedule());
        // Without buffers and longest waits, timing afresh delays nothing.
        let given = (self.shop.may_overtake() && self.shop.looks_ahead()).then(|| self.as_given());
        afresh.into_iter().chain(given.flatten()).min_by_key(|plan| plan.value)
    }
}

/// A plan's machines and orders, timed afresh, unless they wait for each other or that takes too long.
pub fn timeline_of<'a>(shop: &'a Shop, plan: &Solution) -> Option<Timeline<'a>> {
    match &plan.schedule {
        _ if !shop.may_overtake() => Some(Decoder::after(shop, &plan.sequence).timeline),
        Some(schedule) => {
            MachineOrders::new(shop, schedule, &plan.turns, &plan.sequence).best_quick_timeline()
        }
        None => {
            let decoded = Decoder::after(shop, &plan.sequence).timeline;
            MachineOrders::new(shop, &decoded.schedule(), &decoded.turns(), &plan.sequence)
                .best_quick_timeline()
        }
    }
}
