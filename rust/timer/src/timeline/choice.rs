//! Choosing machines for the decoder, and pushing operations with the times found in choosing.

use std::hint::select_unpredictable;
use std::ops::Range;

use flowshop_model::shop::{Activity, Job, SKIP, Time};

use super::{Timeline, first_preparation};

/// The passes along a route after which it is left to the timeline's own holds.
const MOST_PASSES: usize = 8;

/// An operation on one machine, if it were pushed next.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Choice {
    pub machine: u32,
    /// The end, plus the weighted time that the job takes of the machine.
    pub cost: Time,
    /// When the machine is free, and the preparation that is left to do then.
    pub free: Time,
    pub preparation: Time,
    pub start: Time,
    pub end: Time,
    /// It starts no earlier, for the sake of a longest wait.
    pub floor: Time,
}

impl Choice {
    pub const NONE: Self =
        Self { machine: 0, cost: Time::MAX, free: 0, preparation: 0, start: 0, end: 0, floor: 0 };

    /// The least is the best. Ties go to the first machine.
    #[inline(always)]
    pub fn rank(&self) -> (Time, Time, Time) {
        (self.cost, self.preparation, self.free)
    }

    #[inline(always)]
    pub fn activity(&self, job: Job) -> Activity {
        Activity { job, machine: self.machine }
    }
}

impl Timeline<'_> {
    /// The best of these machines for a job that arrives then, or [`Choice::NONE`] if none can run it.
    #[inline(always)]
    pub(crate) fn choose(
        &mut self,
        job: Job,
        machines: Range<usize>,
        arrival: Time,
        machine_time_weight: Time,
    ) -> Choice {
        let mut best = Choice::NONE;
        self.timings += machines.len();
        for (machine, track) in (machines.start..).zip(&mut self.tracks[machines]) {
            let time = track.times[job as usize];
            if time == SKIP {
                continue;
            }
            let last = &self.entries[track.last as usize];
            let preparation = match track.last as usize >= self.base {
                true => track.preparations.between(last.job, job),
                false => first_preparation(self.plant, machine, job).1,
            };
            let (free, (start, end)) =
                (last.leaves, track.clock.run(last.leaves, preparation, arrival, 0, time));
            let cost = end + machine_time_weight * (preparation + time);
            // Which machine wins is hard to predict, so there is no branch on it.
            let wins_tie =
                (preparation < best.preparation) | (preparation == best.preparation) & (free < best.free);
            let wins = (cost < best.cost) | (cost == best.cost) & wins_tie;
            best = Choice {
                machine: select_unpredictable(wins, machine as u32, best.machine),
                cost: cost.min(best.cost),
                free: select_unpredictable(wins, free, best.free),
                preparation: select_unpredictable(wins, preparation, best.preparation),
                start: select_unpredictable(wins, start, best.start),
                end: select_unpredictable(wins, end, best.end),
                floor: 0,
            };
        }
        best
    }

    /// Delays the operations of a job's whole route until no wait is too long, and says whether that
    /// has worked. A push holds the whole route back anew, so on long lines this is far quicker.
    pub(crate) fn meet_longest_waits(&mut self, job: Job, route: &mut [Choice]) -> bool {
        for _ in 0..MOST_PASSES {
            let (mut first_held, mut onward) = (route.len(), 0);
            for (place, choice) in route.iter_mut().enumerate().rev() {
                let track = &mut self.tracks[choice.machine as usize];
                let least_end = onward - track.rules.longest_wait(job);
                if choice.end < least_end {
                    choice.floor = track.clock.start_to_reach(least_end, track.times[job as usize]);
                    first_held = place;
                }
                onward = choice.start.max(choice.floor);
            }
            if first_held == route.len() {
                return route.last().is_none_or(|last| last.end <= self.until);
            }
            let mut arrival = 0;
            for choice in &mut route[first_held..] {
                let track = &mut self.tracks[choice.machine as usize];
                let (floor, time) = (choice.floor.max(choice.start), track.times[job as usize]);
                (choice.start, choice.end) =
                    track.clock.run(choice.free, choice.preparation, arrival, floor, time);
                arrival = choice.end + track.rules.least_wait(job);
            }
            self.timings += route.len() - first_held;
        }
        false
    }

    /// Pushes a job's next operations at their chosen times. No job may be blocking their machines.
    #[inline(always)]
    pub(crate) fn push_chosen(&mut self, job: Job, choices: &[Choice]) {
        self.timings += choices.len();
        for &Choice { machine, mut preparation, start, end, floor, .. } in choices {
            if (self.tracks[machine as usize].last as usize) < self.base {
                preparation = first_preparation(self.plant, machine as usize, job).0;
            }
            if self.looks_ahead {
                self.record::<true>(job, machine, preparation, (start, end), None, (floor, false));
            } else {
                self.record::<false>(job, machine, preparation, (start, end), None, (floor, false));
            }
        }
    }
}
