//! What a timed list amounts to: its measures, the rule that it breaks, and its schedule.

use flowshop_model::error::Error;
use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::run::Solution;
use flowshop_model::shop::{Activity, Job, SKIP, Schedule, Time};

use super::{Timed, Timeline};

impl Timed {
    #[inline]
    pub fn activity(&self) -> Activity {
        Activity { job: self.job, machine: self.machine }
    }

    /// Whether a longest wait has delayed it.
    #[inline]
    pub fn is_held_back(&self) -> bool {
        self.floor > 0
    }

    /// Whether the job stays on the machine after its end, for want of a buffer place.
    #[inline]
    pub fn blocks(&self) -> bool {
        self.leaves > self.end
    }
}

impl Timeline<'_> {
    /// The operations that have begun, and then the list.
    fn operations(&self) -> &[Timed] {
        &self.entries[1 + self.shop.jobs()..self.top]
    }

    pub fn activities(&self) -> Vec<Activity> {
        self.timed().iter().map(Timed::activity).collect()
    }

    /// When an operation's machine was free for it and when its job arrived, by its place in the list.
    pub fn ready_times(&self, place: usize) -> (Time, Time) {
        let timed = &self.timed()[place];
        (self.entries[timed.on_machine as usize].leaves, self.entries[timed.of_job as usize].arrival)
    }

    /// The measures of the jobs that have ended, past included.
    pub fn measures(&self) -> Measures {
        let (mut measures, mut broken) = (Measures::default(), Vec::new());
        measures[Aim::Changeover] = self.shop.past().map_or(0, |past| past.preparation);
        for timed in self.operations() {
            measures.add(Aim::Changeover, timed.preparation);
            if timed.is_last {
                measures.add_job(self.shop.terms(timed.job), timed.end);
            }
            if timed.violation > 0 {
                broken.push(timed.job);
            }
        }
        broken.sort_unstable();
        broken.dedup();
        measures.breaches = broken.len() as i64;
        measures
    }

    pub fn value(&self) -> Value {
        self.shop.objective().value(&self.measures())
    }

    /// By how much time the operations break the rules, in all.
    pub fn violation(&self) -> Time {
        self.operations().iter().fold(0, |sum, timed| sum.saturating_add(timed.violation))
    }

    /// The first rule that is broken.
    pub fn fault(&self) -> Option<Error> {
        let timed = self.operations().iter().find(|timed| timed.violation > 0)?;
        let (before, until) = (&self.entries[timed.of_job as usize], self.plant.until);
        let station = |timed: &Timed| self.tracks[timed.machine as usize].machine.station;
        if self.looks_ahead && timed.start > before.latest {
            return Some(Error::NoPlan { job: timed.job, station: station(before), rule: "max_wait" });
        }
        let first = self.operations().iter().find(|other| other.job == timed.job && other.end > until)?;
        let machine = self.tracks[first.machine as usize].machine;
        let time = machine.time(first.job);
        let never_fits =
            machine.unbroken && machine.calendar.reader().unbroken_from(self.now, time) + time > until;
        let rule = if never_fits { "pauses" } else { "horizon" };
        Some(Error::NoPlan { job: first.job, station: machine.station, rule })
    }

    pub fn schedule(&self) -> Schedule {
        let mut schedule = Schedule::empty(self.shop);
        for timed in self.operations() {
            schedule.set(self.shop, timed.job, timed.machine as usize, timed.start);
        }
        schedule
    }

    /// Each operation's place among all, by job and station. They rebuild the list.
    pub fn turns(&self) -> Vec<i64> {
        let mut turns = vec![SKIP; self.shop.times().len()];
        for (turn, timed) in (0..).zip(self.operations()) {
            let station = self.tracks[timed.machine as usize].machine.station;
            turns[timed.job as usize * self.shop.stations() + station] = turn;
        }
        turns
    }

    /// The plan of a whole list. On a line that keeps one order, the list must take job after job, and
    /// the plan is its sequence.
    pub fn solution(&self) -> Solution {
        if self.shop.may_overtake() {
            return self.solution_with_schedule();
        }
        Solution { sequence: self.order_of_jobs(), schedule: None, turns: Vec::new(), value: self.value() }
    }

    pub fn solution_with_schedule(&self) -> Solution {
        let schedule = self.schedule();
        let sequence = schedule.order_of_starts(self.shop);
        Solution { sequence, schedule: Some(schedule), turns: self.turns(), value: self.value() }
    }

    /// The jobs that the past has committed, then the others as the list comes to them.
    fn order_of_jobs(&self) -> Vec<Job> {
        let committed = self.shop.past().map_or(&[][..], |past| &past.order);
        let listed = self.timed().iter().map(|timed| timed.job);
        let mut seen = vec![false; self.shop.jobs()];
        let jobs = committed.iter().copied().chain(listed).chain(self.shop.all_jobs());
        jobs.filter(|&job| !std::mem::replace(&mut seen[job as usize], true)).collect()
    }
}
