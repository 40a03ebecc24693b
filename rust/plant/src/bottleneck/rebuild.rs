//! Ruin and recreate, after Christiaens and Vanden Berghe (2020): cut a few strings of jobs from
//! machines that could take each other's jobs, and put each job back at its cheapest place.

use flowshop_model::shop::{Job, Time};

use super::annealer::Annealer;
use super::exchange::JOB_WORK;

/// The most places of one machine that are tried for a job. They lie around its old time.
const MOST_PLACES: usize = 64;
/// A ruin cuts at least this many strings, and up to so many more, each of up to so many jobs.
const FEWEST_STRINGS: usize = 2;
const MORE_STRINGS: usize = 2;
const LONGEST_STRING: usize = 2;
/// The chance that a string is taken from a family's run, where jobs share families, and its most jobs.
const RUN_CHANCE: f64 = 0.2;
const LONGEST_RUN: usize = 64;
/// The chance of passing over a place that would be the best so far.
const BLINK: f64 = 0.03;

impl Annealer<'_> {
    /// Rebuilds a part of the plan, from this machine on, and keeps that if it loses at most `tolerance`. Returns the work.
    pub(super) fn ruin_and_recreate(&mut self, mut unit: usize, tolerance: f64) -> usize {
        let (mut removed, mut work) = (std::mem::take(&mut self.removed), 60);
        removed.clear();
        self.saved_count = 0;
        for _ in 0..FEWEST_STRINGS + self.random.index(MORE_STRINGS + 1) {
            let len = self.queues[unit].len();
            if len > 1 {
                let count = 1 + self.random.index((len - 1).min(LONGEST_STRING));
                let first = match removed.first() {
                    Some(&(_, moment)) if self.cost.machine_time == 0.0 || len > MOST_PLACES => {
                        (self.place_at(unit, moment) + self.random.index(3))
                            .saturating_sub(count)
                            .clamp(1, len - count)
                    }
                    _ => 1 + self.random.index(len - count),
                };
                self.save(unit);
                let (queue, mut string) = (&mut self.queues[unit], first..first + count);
                if let Some(families) = self.relaxation.families
                    && self.random.chance(RUN_CHANCE)
                {
                    string = queue.run_around(first, families, &mut self.random);
                    string.end = string.end.min(string.start + LONGEST_RUN);
                }
                removed.extend(queue.places[string.clone()].iter().map(|place| (place.job, place.start)));
                work += 60 + 2 * JOB_WORK * queue.splice(string, &[], &self.cost);
            }
            let Some(&(job, _)) = removed.get(self.random.index(removed.len().max(1))) else { break };
            let choices = self.relaxation.machines_for(job);
            // The product of uniform numbers favours the fast machines.
            let rank = self.random.unit() * self.random.unit() * self.random.unit();
            unit = choices[(rank * choices.len() as f64) as usize] as usize;
        }
        self.random.shuffle(&mut removed);
        let mut is_whole = true;
        for (index, &(job, moment)) in removed.iter().enumerate() {
            // No job can be put back for less than its shortest time, changeovers aside.
            let least = |&(job, _): &(Job, Time)| {
                self.cost.of_work(0, self.relaxation.shop.row(job)[self.relaxation.station])
            };
            let room = tolerance - self.loss() - removed[index + 1..].iter().map(least).sum::<f64>();
            let Some((unit, place)) = self.cheapest_place(job, moment, room, &mut work) else {
                is_whole = false;
                break;
            };
            self.save(unit);
            work += 60 + 2 * JOB_WORK * self.queues[unit].splice(place..place, &[job], &self.cost);
        }
        let loss = self.loss();
        if is_whole && loss <= tolerance {
            work += JOB_WORK * self.note_move(loss);
        } else {
            for (unit, places) in &mut self.saved[..self.saved_count] {
                std::mem::swap(&mut self.queues[*unit].places, places);
            }
        }
        self.removed = removed;
        work
    }

    /// The machine and place where a job costs least, if that is at most `room`. Now and then it
    /// passes over a place.
    #[inline]
    fn cheapest_place(
        &mut self,
        job: Job,
        moment: Time,
        room: f64,
        work: &mut usize,
    ) -> Option<(usize, usize)> {
        let (mut least, mut best) = (room + 1e-9, None);
        for &unit in self.relaxation.machines_for(job) {
            let (unit, cost) = (unit as usize, &self.cost);
            let (machine, len) = (self.queues[unit].machine, self.queues[unit].len());
            let time = machine.time(job);
            if cost.machine_time * time as f64 >= least {
                break;
            }
            let (base, per_tick) = self.queues[unit].least_cost_of_more(time, cost);
            *work += 8;
            if base >= least {
                continue;
            }
            let first = if len > MOST_PLACES {
                self.place_at(unit, moment).saturating_sub(MOST_PLACES / 2).max(1)
            } else {
                1
            };
            let queue = &mut self.queues[unit];
            *work += 18 + 3 * len.min(MOST_PLACES);
            // The most preparation that the job may add.
            let most_added =
                |least: f64| if per_tick > 0.0 { ((least - base) / per_tick) as Time } else { Time::MAX };
            let (mut most, preparations) = (most_added(least), queue.preparations);
            for place in first..=len.min(first + MOST_PLACES) {
                let out = queue
                    .places
                    .get(place)
                    .map_or(0, |next| preparations.between(job, next.job) - next.preparation);
                if out > most || out + preparations.between(queue.places[place - 1].job, job) > most {
                    continue;
                }
                let mut partial = queue.before(place);
                queue.add(&mut partial, job, cost);
                let loss = queue.finish(partial, place, cost) - queue.cost();
                *work += 8 * JOB_WORK;
                if loss < least && !self.random.chance(BLINK) {
                    (least, most, best) = (loss, most_added(loss), Some((unit, place)));
                }
            }
        }
        best
    }

    /// The first place of a machine whose job starts no earlier than a moment.
    fn place_at(&self, unit: usize, moment: Time) -> usize {
        1 + self.queues[unit].places[1..].partition_point(|place| place.start < moment)
    }

    /// Copies a queue before its first change.
    #[inline]
    fn save(&mut self, unit: usize) {
        if self.saved[..self.saved_count].iter().all(|saved| saved.0 != unit) {
            if self.saved.len() == self.saved_count {
                self.saved.push((0, Vec::new()));
            }
            let saved = &mut self.saved[self.saved_count];
            saved.0 = unit;
            saved.1.clone_from(&self.queues[unit].places);
            self.saved_count += 1;
        }
    }

    /// What the changed queues cost more than their copies.
    #[inline]
    fn loss(&self) -> f64 {
        let saved = self.saved[..self.saved_count].iter();
        saved.map(|(unit, places)| self.queues[*unit].cost() - places[places.len() - 1].cost).sum()
    }
}
