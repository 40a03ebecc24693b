//! A list of operations for each machine, timed as early as every rule allows.
//!
//! A search changes the lists with [`Lists::relocate`], prices them with [`Lists::retime`], and then
//! calls [`Lists::commit`] or [`Lists::undo`].

mod build;
mod change;
mod preview;
mod settle;
mod sweep;
#[cfg(test)]
mod tests;
mod totals;

use std::ops::Range;

use flowshop_model::error::Error;
use flowshop_model::objective::Value;
use flowshop_model::run::Solution;
use flowshop_model::shop::{Clock, Job, LineState, Plant, SKIP, Schedule, Shop, Time};

use change::Relocation;
pub use settle::Effort;
use settle::Settler;
use sweep::Stale;
use totals::Totals;

/// An operation's number. Those of one job follow each other along its route.
pub type Id = u32;

#[derive(Debug, Clone, Copy, Default)]
pub struct Entry {
    /// Between a change and its timing, an old value that keeps the list in order of start.
    pub start: Time,
    pub end: Time,
    pub time: Time,
    /// The changeover and setup that is left to do before it.
    pub to_do: Time,
    /// When the job is there, after its least wait.
    arrival: Time,
    /// The least wait after it.
    wait: Time,
    pub job: Job,
    /// Its number in the plant.
    pub machine: u32,
    pub is_last: bool,
    /// The past has settled its machine and its turn.
    pub is_held: bool,
    has_begun: bool,
}

impl Entry {
    /// Whether it starts when its job arrives, and not when its machine is ready.
    #[inline]
    fn waits_for_its_job(&self) -> bool {
        self.start <= self.arrival
    }
}

pub struct Lists<'a> {
    shop: &'a Shop,
    plant: &'a Plant,
    entries: Vec<Entry>,
    /// Each job's first operation, and then their number.
    firsts: Vec<Id>,
    /// By machine, as are the next four.
    lists: Vec<Vec<Id>>,
    /// How many at the head of the list have begun, and how many are held, those included.
    begun: Vec<usize>,
    held: Vec<usize>,
    clocks: Vec<Clock<'a>>,
    stale: Vec<Stale>,
    totals: Totals,
    /// Present where a later station can hold a job back.
    settler: Option<Settler>,
    // What `preview` needs: by operation, and a copy of `stale`.
    pressures: Vec<f64>,
    previewed: Vec<Stale>,
    // What `undo` needs.
    committed: Totals,
    relocations: Vec<Relocation>,
    relinked: Vec<(Id, Entry)>,
    retimed: Vec<(Id, Time, Time)>,
    /// The work done since it was last taken.
    work: usize,
}

impl Lists<'_> {
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "no caller needs it")]
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn entry(&self, id: Id) -> &Entry {
        &self.entries[id as usize]
    }

    /// A job's operations.
    #[inline]
    pub fn route(&self, job: Job) -> Range<Id> {
        self.firsts[job as usize]..self.firsts[job as usize + 1]
    }

    #[inline]
    pub fn station_of(&self, id: Id) -> usize {
        self.plant.machines[self.entry(id).machine as usize].station
    }

    #[inline]
    pub fn list(&self, machine: usize) -> &[Id] {
        &self.lists[machine]
    }

    /// How many of a machine's operations start before a moment.
    #[inline]
    pub fn index_at(&self, machine: usize, moment: Time) -> usize {
        self.lists[machine].partition_point(|&id| self.entry(id).start < moment)
    }

    /// An operation's place in its machine's list.
    #[inline]
    pub fn index_of(&self, id: Id) -> usize {
        let Entry { machine, start, .. } = *self.entry(id);
        let first = self.index_at(machine as usize, start);
        let ties = self.lists[machine as usize][first..].iter().position(|&other| other == id);
        first + ties.expect("a list is in order of start")
    }

    /// Times the lists as they now stand, and returns their value. There is none if they wait for
    /// each other, or take more than this effort to settle.
    #[inline]
    pub fn retime(&mut self, effort: Effort) -> Option<Value> {
        match self.settler.take() {
            None => _ = self.sweep(usize::MAX),
            Some(mut settler) => {
                let settled = settler.settle(self, effort);
                self.settler = Some(settler);
                settled?;
            }
        }
        Some(self.value())
    }

    #[inline]
    pub fn value(&self) -> Value {
        self.shop.objective().value(&self.totals.measures)
    }

    /// The sum of the jobs' ends.
    #[inline]
    pub fn sum_of_ends(&self) -> f64 {
        self.totals.ends
    }

    #[inline]
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn schedule(&self) -> Schedule {
        let mut schedule = Schedule::empty(self.shop);
        self.entries
            .iter()
            .for_each(|entry| schedule.set(self.shop, entry.job, entry.machine as usize, entry.start));
        schedule
    }

    /// Each operation's place in its list, by job and station.
    pub fn turns(&self) -> Vec<i64> {
        let mut turns = vec![SKIP; self.shop.times().len()];
        for (turn, &id) in self.lists.iter().flat_map(|list| (0..).zip(list)) {
            turns[self.entry(id).job as usize * self.shop.stations() + self.station_of(id)] = turn;
        }
        turns
    }

    pub fn plan(&self) -> Solution {
        let schedule = self.schedule();
        Solution {
            sequence: schedule.order_of_starts(self.shop),
            schedule: Some(schedule),
            turns: self.turns(),
            value: self.value(),
        }
    }

    /// The plant after these lists, and the first rule that they break.
    pub fn outcome(&mut self) -> (LineState, Option<Error>) {
        let mut settler = self.settler.take().unwrap_or_else(|| Settler::new(&self.jobs(), self.len()));
        settler.settle(self, Effort::Patient).expect("the lists have settled before");
        settler.outcome(self)
    }

    fn jobs(&self) -> Vec<Job> {
        self.shop.all_jobs().filter(|&job| !self.route(job).is_empty()).collect()
    }
}
