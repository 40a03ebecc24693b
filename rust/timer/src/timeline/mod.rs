//! Times an activity list one operation at a time, and takes operations back from its end.
//!
//! After any pushes and truncations, the times are those of pushing the present list onto a new
//! timeline. A search therefore prices a move by truncating the list where the move begins, and
//! pushing only as far as it needs to see.
//!
//! Job, machine and buffer arcs point forwards in the list, so one pass times them. A longest wait
//! points backwards: `waits` holds an earlier operation back and times again from there.

mod buffers;
mod choice;
mod given;
mod past;
mod results;
mod track;
mod waits;

use buffers::{Buffer, Stay};
pub(crate) use choice::Choice;
use flowshop_model::shop::{Activity, Job, NO_JOB, Plant, Shop, Time, knows_rules};
pub(crate) use given::GivenTimes;
use track::Track;
use waits::Hold;

// `Timeline::time` must keep each rule.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

/// An index into the timeline's entries.
type Entry = u32;

/// An operation on the timeline.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Timed {
    pub job: Job,
    pub machine: u32,
    pub start: Time,
    pub end: Time,
    /// Its changeover and setup.
    pub preparation: Time,
    /// By how much it starts too long after the job's operation before it, or ends beyond the calendars.
    pub violation: Time,
    /// Whether it ends its job.
    pub is_last: bool,
    /// When the job leaves the machine, as far as is known.
    leaves: Time,
    /// The earliest and the latest start of the job's next operation.
    arrival: Time,
    latest: Time,
    /// It starts no earlier, for the sake of a longest wait.
    floor: Time,
    /// The operations before it on its machine and of its job.
    on_machine: Entry,
    of_job: Entry,
    /// Whether the longest wait before it has been given up.
    is_excused: bool,
    stay: Stay,
    undo: buffers::Undo,
}

/// When an operation could run, if it were pushed next and no job were held back.
#[derive(Debug, Clone, Copy)]
pub struct Slot {
    /// When the machine is free, and the preparation that is left to do then.
    pub free: Time,
    pub preparation: Time,
    pub end: Time,
}

/// Why an operation could not be timed as the earlier ones stand.
enum Obstacle {
    /// Its machine is blocked by a job that only a later operation of the list can set free.
    Deadlock,
    /// The operation before it in its job must start no earlier than this.
    LongWait(Time),
}

#[derive(Clone)]
pub struct Timeline<'a> {
    shop: &'a Shop,
    plant: &'a Plant,
    tracks: Vec<Track<'a>>,
    /// By job: its latest entry, and its last station.
    jobs: Vec<(Entry, u32)>,
    /// By station.
    buffers: Vec<Buffer>,
    /// A stand-in for the start of each machine and each job, the operations that have begun, and
    /// from `base` to `top` the list. Entries above `top` wait to be timed again.
    entries: Vec<Timed>,
    base: usize,
    top: usize,
    holds: Vec<Hold>,
    /// The holds ever made, released ones included.
    holds_made: usize,
    now: Time,
    until: Time,
    looks_ahead: bool,
    /// The first entry that has been timed since [`Self::take_first_changed`].
    first_changed: usize,
    /// The operations timed since [`Self::take_work`].
    timings: usize,
    /// How often one push may hold operations back before it gives its longest wait up.
    pub patience: usize,
    /// Whether a job that goes straight on to its next machine still counts as a user of the buffer.
    /// That is the rule for sequences, and can only delay later jobs.
    pub reserves_places: bool,
}

/// The work of timing an operation and taking it back.
const WORK_PER_TIMING: usize = 10;

impl<'a> Timeline<'a> {
    /// Starts from the operations that have begun, if the shop has a past.
    pub fn new(shop: &'a Shop) -> Self {
        let plant = shop.plant();
        let now = plant.now();
        let mut entries = vec![Timed { job: NO_JOB, leaves: now, ..Timed::default() }];
        let jobs = shop.all_jobs().map(|job| {
            entries.push(Timed {
                job,
                arrival: shop.terms(job).release,
                latest: Time::MAX,
                ..Timed::default()
            });
            (job + 1, shop.route(job).next_back().map_or(0, |(station, _)| station as u32))
        });
        let jobs = jobs.collect();
        let mut timeline = Self {
            shop,
            plant,
            tracks: plant.machines.iter().map(|machine| Track::new(shop, machine)).collect(),
            jobs,
            buffers: shop.rules().iter().map(|rules| Buffer::new(rules.buffer.unwrap_or(0))).collect(),
            entries,
            base: 0,
            top: 0,
            holds: Vec::new(),
            holds_made: 0,
            now,
            until: plant.until,
            looks_ahead: shop.looks_ahead(),
            first_changed: 0,
            timings: 0,
            patience: waits::usual_patience(shop),
            reserves_places: !shop.may_overtake(),
        };
        timeline.add_begun_operations();
        let base = timeline.entries.len();
        let operations = shop.times().iter().filter(|&&time| time >= 0).count();
        timeline.entries.resize(base + operations, Timed::default());
        Self { base, top: base, first_changed: base, ..timeline }
    }

    pub fn shop(&self) -> &'a Shop {
        self.shop
    }

    /// The list so far, with its times.
    #[inline]
    pub fn timed(&self) -> &[Timed] {
        &self.entries[self.base..self.top]
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.top - self.base
    }

    pub fn is_empty(&self) -> bool {
        self.top == self.base
    }

    /// Adds a job's next operation to the list. It refuses, and changes nothing, if the machine is
    /// blocked by a job that cannot leave until a later operation of the list has started.
    #[inline]
    #[must_use]
    pub fn push(&mut self, activity: Activity) -> bool {
        self.extend(&[activity])
    }

    /// Pushes operations until one is refused, and says whether none was.
    #[inline]
    #[must_use]
    pub fn extend(&mut self, activities: &[Activity]) -> bool {
        self.timings += activities.len();
        if self.looks_ahead {
            self.extend_with::<true>(activities)
        } else {
            self.extend_with::<false>(activities)
        }
    }

    /// Compiled twice, so that a shop with no buffers and longest waits pays nothing for them.
    fn extend_with<const LOOKS_AHEAD: bool>(&mut self, activities: &[Activity]) -> bool {
        for &Activity { job, machine } in activities {
            match self.time::<LOOKS_AHEAD>(job, machine, 0, false) {
                Ok(()) => {}
                Err(Obstacle::Deadlock) => return false,
                Err(Obstacle::LongWait(floor)) => self.hold_back(job, machine, floor),
            }
        }
        true
    }

    /// Takes back all but the first `len` operations, and whatever they held back.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if len == 0 && self.len() > self.jobs.len() + self.tracks.len() && self.plant.past.is_none() {
            return self.clear();
        }
        let top = self.top.min(self.base + len);
        if !self.looks_ahead {
            return self.pop_to::<false>(top);
        }
        if self.holds.last().is_some_and(|hold| hold.cause >= top) {
            self.release_holds(top);
        }
        self.pop_to::<true>(top);
    }

    /// Empties the list of a shop with no past, which is quicker than taking back each operation.
    #[inline(never)]
    fn clear(&mut self) {
        self.tracks.iter_mut().for_each(|track| track.last = 0);
        (1..).zip(&mut self.jobs).for_each(|(stand_in, job)| job.0 = stand_in);
        for (buffer, rules) in self.buffers.iter_mut().zip(self.shop.rules()) {
            buffer.clear(rules.buffer.unwrap_or(0));
        }
        self.holds.clear();
        (self.top, self.first_changed) = (self.base, self.base);
    }

    /// The first place of the list that has been timed since the last call.
    #[inline]
    pub fn take_first_changed(&mut self) -> usize {
        std::mem::replace(&mut self.first_changed, self.top).min(self.top) - self.base
    }

    /// The work done since the last call.
    #[inline]
    pub fn take_work(&mut self) -> usize {
        WORK_PER_TIMING * std::mem::take(&mut self.timings)
    }

    /// The work that [`Self::take_work`] would return.
    pub(crate) fn work(&self) -> usize {
        WORK_PER_TIMING * self.timings
    }

    pub(crate) fn holds_made(&self) -> usize {
        self.holds_made
    }

    /// In a debug build, panics unless pushing the list onto a new timeline gives the same state.
    /// The patience and the rule for places must have been the same for every push.
    #[track_caller]
    pub fn assert_equals_full_timing(&self) {
        if cfg!(debug_assertions) {
            let mut fresh = Self::new(self.shop);
            (fresh.patience, fresh.reserves_places) = (self.patience, self.reserves_places);
            assert!(fresh.extend(&self.activities()), "the list has a deadlock");
            for (kept, timed) in self.entries[..self.top].iter().zip(&fresh.entries) {
                // The decoder may reach the same start with another floor.
                assert_eq!(
                    Timed { floor: timed.floor, ..*kept },
                    *timed,
                    "an operation differs from a full timing"
                );
            }
            let lasts = |timeline: &Self| timeline.tracks.iter().map(|track| track.last).collect::<Vec<_>>();
            assert_eq!(
                (&self.buffers, &self.jobs, lasts(self)),
                (&fresh.buffers, &fresh.jobs, lasts(&fresh))
            );
        }
    }

    /// When a job can start its next operation.
    #[inline]
    pub fn arrival(&self, job: Job) -> Time {
        self.entries[self.jobs[job as usize].0 as usize].arrival
    }

    /// When a machine is free, and its last job or [`NO_JOB`].
    #[inline]
    pub fn machine_state(&self, machine: usize) -> (Time, Job) {
        let last = self.tracks[machine].last as usize;
        (self.entries[last].leaves, if last < self.base { NO_JOB } else { self.entries[last].job })
    }

    /// The changeover and setup on a machine between two jobs. `previous` may be [`NO_JOB`].
    #[inline(always)]
    pub fn preparation(&self, machine: usize, previous: Job, job: Job) -> Time {
        match previous {
            NO_JOB => first_preparation(self.plant, machine, job).1,
            _ => self.tracks[machine].preparations.between(previous, job),
        }
    }

    /// A machine's working time before a moment.
    #[inline(always)]
    pub fn worked(&mut self, machine: usize, moment: Time) -> Time {
        self.tracks[machine].clock.calendar.worked(moment)
    }

    /// When a job that arrives then could run on a machine, after the list so far.
    #[inline(always)]
    pub fn slot(&mut self, job: Job, machine: usize, arrival: Time) -> Slot {
        let (free, previous) = self.machine_state(machine);
        let preparation = self.preparation(machine, previous, job);
        let track = &mut self.tracks[machine];
        let (_, end) = track.clock.run(free, preparation, arrival, 0, track.times[job as usize]);
        self.timings += 1;
        Slot { free, preparation, end }
    }

    /// Times an operation at the top of the list.
    #[inline(always)]
    fn time<const LOOKS_AHEAD: bool>(
        &mut self,
        job: Job,
        machine: u32,
        floor: Time,
        is_excused: bool,
    ) -> Result<(), Obstacle> {
        let (of_job, _) = self.jobs[job as usize];
        let on_machine = self.tracks[machine as usize].last;
        let before = &self.entries[on_machine as usize];
        let evicts = LOOKS_AHEAD && before.stay == Stay::OnMachine;
        let free =
            if evicts { self.leaves_for_buffer(before).ok_or(Obstacle::Deadlock)? } else { before.leaves };

        let track = &mut self.tracks[machine as usize];
        let (preparation, to_do) = if on_machine as usize >= self.base {
            let preparation = track.preparations.between(before.job, job);
            (preparation, preparation)
        } else {
            first_preparation(self.plant, machine as usize, job)
        };
        let Timed { arrival, latest, .. } = self.entries[of_job as usize];
        let (start, end) = track.clock.run(free, to_do, arrival, floor, track.times[job as usize]);
        if LOOKS_AHEAD
            && start > latest
            && !is_excused
            && let Some(floor) = self.floor_for_wait(of_job, machine, start, to_do)
        {
            return Err(Obstacle::LongWait(floor));
        }
        let evicted = evicts.then_some((on_machine, free));
        self.record::<LOOKS_AHEAD>(job, machine, preparation, (start, end), evicted, (floor, is_excused));
        Ok(())
    }

    /// Puts an operation that has been timed at the top of the list.
    #[inline(always)]
    fn record<const LOOKS_AHEAD: bool>(
        &mut self,
        job: Job,
        machine: u32,
        preparation: Time,
        (start, end): (Time, Time),
        evicted: Option<(Entry, Time)>,
        (floor, is_excused): (Time, bool),
    ) {
        let ((of_job, last_station), track) = (self.jobs[job as usize], &self.tracks[machine as usize]);
        let (on_machine, rules, is_last) = (track.last, track.rules, track.station == last_station);
        let least_wait = track.least_waits.get(job as usize).map_or(0, |wait| *wait);
        let mut violation = (end - self.until).max(0) * Time::from(is_last);
        if LOOKS_AHEAD {
            violation += (start - self.entries[of_job as usize].latest).max(0);
            let undo = self.update_buffers(evicted, of_job, start);
            let timed = &mut self.entries[self.top];
            timed.stay = if rules.buffer.is_some() && !is_last { Stay::OnMachine } else { Stay::Gone };
            (timed.latest, timed.floor, timed.is_excused, timed.undo) =
                (end + rules.longest_wait(job), floor, is_excused, undo);
        }
        let timed = &mut self.entries[self.top];
        (timed.job, timed.machine, timed.on_machine, timed.of_job) = (job, machine, on_machine, of_job);
        (timed.start, timed.end, timed.leaves, timed.arrival) = (start, end, end, end + least_wait);
        (timed.preparation, timed.violation, timed.is_last) = (preparation, violation, is_last);
        (self.tracks[machine as usize].last, self.jobs[job as usize].0) =
            (self.top as Entry, self.top as Entry);
        self.top += 1;
    }

    #[inline(always)]
    fn pop_to<const LOOKS_AHEAD: bool>(&mut self, top: usize) {
        for index in (top..self.top).rev() {
            let Timed { job, machine, on_machine, of_job, undo, .. } = self.entries[index];
            (self.tracks[machine as usize].last, self.jobs[job as usize].0) = (on_machine, of_job);
            if LOOKS_AHEAD {
                self.restore_buffers(undo, index);
            }
        }
        self.top = self.top.min(top);
        self.first_changed = self.first_changed.min(top);
    }
}

/// The preparation before a machine's first job, and what a past has left to do of it.
#[cold]
fn first_preparation(plant: &Plant, machine: usize, job: Job) -> (Time, Time) {
    let preparation = plant.machines[machine].preparation(NO_JOB, job);
    (preparation, plant.still_to_do(machine, job, preparation))
}
