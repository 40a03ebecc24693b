//! Longest waits. An operation that would start too long after its job's last one holds that back.
//!
//! Every rule says "no earlier than", so raising floors until no wait is too long finds the earliest
//! times. That need not end: the list may ask two jobs to wait for each other, or two machines'
//! shifts may never meet. A push therefore has a limited patience, and then records a violation.

use flowshop_model::shop::{Job, Shop, Time};

use super::{Entry, Obstacle, Timed, Timeline};

/// A raised floor, so that it can be lowered again.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hold {
    /// The entry whose push raised it.
    pub cause: usize,
    entry: usize,
    old_floor: Time,
}

/// Enough to carry a hold along the whole line, across the stops of about two weeks of shifts.
pub(super) fn usual_patience(shop: &Shop) -> usize {
    let links = shop.rules().iter().filter(|rules| !rules.max_wait.is_empty()).count();
    24 * links
}

impl Timeline<'_> {
    /// The floor with which an operation ends late enough for the next of its job, which starts then
    /// on this machine after this preparation. There is none if no delay can shorten the wait enough.
    #[inline]
    pub(super) fn floor_for_wait(
        &mut self,
        entry: Entry,
        machine: u32,
        start: Time,
        to_do: Time,
    ) -> Option<Time> {
        let before = self.entries[entry as usize];
        let (least, longest) = (before.arrival - before.end, before.latest - before.end);
        let clock = &mut self.tracks[machine as usize].clock;
        let lead = if clock.needs_job { to_do } else { 0 };
        if (entry as usize) < self.base || least + lead > longest {
            return None;
        }
        let mut end = start - longest;
        // While a stop lies within a preparation that needs the job, a later arrival shortens no wait.
        if lead > 0 && clock.calendar.after(end + least, lead) > start {
            end = end.max(clock.calendar.stop_from(end + least) - least);
        }
        let track = &mut self.tracks[before.machine as usize];
        Some(track.clock.start_to_reach(end, track.machine.time(before.job)))
    }

    /// Pushes an operation for which the one before it in its job must start no earlier than `floor`.
    #[inline(never)]
    pub(super) fn hold_back(&mut self, job: Job, machine: u32, floor: Time) {
        let cause = self.top;
        self.entries[cause] = Timed { job, machine, ..Timed::default() };
        let mut obstacle = Some(floor);
        for _ in 0..self.patience {
            let Some(floor) = obstacle.filter(|&floor| floor <= self.plant.until.min(self.shop.horizon()))
            else {
                break;
            };
            let entry = self.jobs[self.entries[self.top].job as usize].0 as usize;
            self.holds.push(Hold { cause, entry, old_floor: self.entries[entry].floor });
            self.holds_made += 1;
            self.entries[entry].floor = floor;
            self.pop_to::<true>(entry);
            obstacle = self.time_again(cause + 1);
        }
        if obstacle.is_some() {
            self.entries[cause].is_excused = true;
            self.release_holds(cause);
            self.time_again(cause + 1);
        }
    }

    /// Lowers the floors that the entries from `top` on have raised, and times the list up to there.
    #[inline(never)]
    pub(super) fn release_holds(&mut self, top: usize) {
        let mut first = top;
        while let Some(hold) = self.holds.pop_if(|hold| hold.cause >= top) {
            self.entries[hold.entry].floor = hold.old_floor;
            first = first.min(hold.entry);
        }
        self.pop_to::<true>(first);
        let obstacle = self.time_again(top);
        debug_assert_eq!(obstacle, None, "these floors have held before");
    }

    /// Times the entries that were taken back, up to `top` or until one must hold another back.
    fn time_again(&mut self, top: usize) -> Option<Time> {
        while self.top < top {
            let Timed { job, machine, floor, is_excused, .. } = self.entries[self.top];
            self.timings += 1;
            match self.time::<true>(job, machine, floor, is_excused) {
                Ok(()) => {}
                Err(Obstacle::LongWait(floor)) => return Some(floor),
                Err(Obstacle::Deadlock) => unreachable!("deadlocks depend on the list, and not on its times"),
            }
        }
        None
    }
}
