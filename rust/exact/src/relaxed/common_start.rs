//! A station's bounds with all jobs there from one moment. They need little more than a pass over
//! orders sorted in advance, so they serve every node of a search too.

use std::collections::BinaryHeap;

use flowshop_model::objective::Aim;
use flowshop_model::shop::Time;

use super::station::by_time_per_weight;
use super::{Station, Visit};

/// Stands in place of the end of a job that is left out.
pub const CLOSED: Time = -1;
/// Lawler's rule is exact for half this many jobs, and still a bound beyond.
const MOST_SWEEPS: usize = 128;

/// The jobs still to come at a station. There must be at least one.
pub struct Open<'a> {
    /// By job: its earliest end on the whole line, or [`CLOSED`].
    pub ends: &'a [Time],
    /// No machine's first visit starts earlier.
    pub start: Time,
    /// The same, if that visit is lengthened at the front by its family's entry.
    pub entered: Time,
    /// The most by which the first visits' changeovers fall short of their least, with their entries.
    pub spared: Time,
}

impl Open<'_> {
    #[inline]
    fn among<'a>(&self, visits: &'a [Visit]) -> impl DoubleEndedIterator<Item = &'a Visit> {
        visits.iter().filter(|visit| self.end(visit) != CLOSED)
    }

    #[inline]
    fn end(&self, visit: &Visit) -> Time {
        self.ends[visit.job as usize]
    }
}

#[derive(Default)]
pub struct Scratch {
    /// By family: its entry, and a count or a weight of its jobs.
    families: Vec<(Time, i64)>,
    times: BinaryHeap<Time>,
    visits: Vec<Visit>,
}

impl Station {
    /// The station's finding for an aim. See [`Tally`](super::Tally).
    pub fn bound_from(&self, aim: Aim, open: &Open, scratch: &mut Scratch) -> i64 {
        match aim {
            Aim::Makespan => self.jackson(open, scratch),
            Aim::FlowTime => self.smith(open, scratch, |_| true),
            Aim::Tardiness => {
                self.paired(open, scratch).max(self.smith(open, scratch, |visit| open.end(visit) > visit.due))
            }
            Aim::MaxTardiness => self.lawler(open, scratch),
            Aim::LateJobs => self.moore(open, scratch),
            Aim::Changeover => {
                let each: Time = open.among(&self.visits).map(|visit| visit.setup + visit.changeover).sum();
                (each + self.entries(open, scratch) - open.spared).max(0)
            }
        }
    }

    /// The entries of all open families together.
    pub(super) fn entries(&self, open: &Open, scratch: &mut Scratch) -> Time {
        self.count_families(open.among(&self.visits), |_| 1, scratch);
        scratch.families.iter().map(|&(entry, _)| entry).sum()
    }

    #[inline]
    fn count_families<'a>(
        &self,
        visits: impl Iterator<Item = &'a Visit>,
        amount: impl Fn(&Visit) -> i64,
        scratch: &mut Scratch,
    ) {
        scratch.families.clear();
        if self.families > 0 {
            scratch.families.resize(self.families, (0, 0));
            for visit in visits {
                let family = &mut scratch.families[visit.family as usize];
                *family = (visit.entry, family.1 + amount(visit));
            }
        }
    }

    /// The earliest end of the last of some visits, given their times and their families' entries.
    #[inline]
    fn last_end(&self, open: &Open, load: Time, entries: Time) -> Time {
        let end = self.end_of(open, load).max(open.entered + self.share(load + entries));
        let Some(stops) = &self.stops else { return end };
        end.max(stops.capacity.moment_of(stops.entered + i128::from(load + entries)))
    }

    /// The earliest end of this much work.
    #[inline]
    fn end_of(&self, open: &Open, load: Time) -> Time {
        let end = open.start + self.share(load);
        let Some(stops) = &self.stops else { return end };
        end.max(stops.capacity.moment_of(stops.start + i128::from(load)))
    }

    /// The least makespan: longest tails first (Jackson, 1955).
    fn jackson(&self, open: &Open, scratch: &mut Scratch) -> Time {
        self.count_families(open.among(&self.visits), |_| 1, scratch);
        let (mut load, mut entries, mut bound) = (0, 0, 0);
        for visit in open.among(&self.by_tail) {
            load += visit.time;
            if let Some((entry, _)) = scratch.families.get_mut(visit.family as usize) {
                entries += std::mem::take(entry);
            }
            bound = bound.max(self.last_end(open, load, entries) + visit.tail);
        }
        bound
    }

    /// The least weighted sum of some jobs' ends, beyond their earliest (Smith, 1956; for several
    /// machines Eastman, Even and Isaacs, 1964).
    #[inline]
    fn smith(&self, open: &Open, scratch: &mut Scratch, counts: impl Fn(&Visit) -> bool) -> i64 {
        let visits = || open.among(&self.by_ratio).filter(|visit| counts(visit));
        let (mut load, mut weight, mut queued, mut rest) = (0, 0, 0, 0);
        for visit in visits() {
            load += visit.time;
            weight += visit.weight;
            queued += product(visit.weight, load);
            rest += product(visit.weight, open.start + visit.tail - open.end(visit));
        }
        if self.machines > 1 {
            let own: i128 = visits().map(|visit| product(visit.weight, visit.time)).sum();
            queued = (own + (2 * queued - own) / self.machines as i128 + 1) / 2;
        } else if self.families > 0 {
            // Each job also waits for the entries up to its own family's, which are in Smith's order at best.
            self.count_families(visits(), |visit| visit.weight, scratch);
            scratch.families.retain(|&(_, weight)| weight > 0);
            scratch.families.sort_unstable_by(|&one, &other| by_time_per_weight(one, other));
            let (mut entries, mut delay) = (0, product(weight, open.entered - open.start));
            for &(entry, weight) in &scratch.families {
                entries += entry;
                delay += product(weight, entries);
            }
            queued += delay.max(0);
        }
        (queued + rest).max(0) as i64
    }

    /// The least tardiness beyond that of the earliest ends: the ends of the shortest visits against
    /// the earliest deadlines.
    fn paired(&self, open: &Open, scratch: &mut Scratch) -> i64 {
        self.count_families(open.among(&self.by_time), |_| 1, scratch);
        let families = || scratch.families.iter().filter(|&&(_, size)| size > 0);
        let entry = families().map(|&(entry, _)| entry).min().unwrap_or(0);
        let largest = families().map(|&(_, size)| size).max().unwrap_or(i64::MAX);
        let mut bound = 0;
        for layer in &self.layers {
            let heavy = |visits| open.among(visits).filter(|visit| visit.weight >= layer.weight);
            // The families begun beyond one for each machine, and the jobs that they have room for.
            let (mut changes, mut room) = (1 - self.machines as Time, largest);
            let (mut load, mut beyond) = (0, 0);
            for (short, urgent) in heavy(&self.by_time).zip(heavy(&self.by_deadline)) {
                if room == 0 {
                    (changes, room) = (changes + 1, largest);
                }
                (load, room) = (load + short.time, room - 1);
                let end = self.end_of(open, load + changes.max(0) * entry).max(open.start + short.time);
                beyond += (end - urgent.deadline()).max(0) - (open.end(urgent) - urgent.due).max(0);
            }
            bound += layer.step * beyond.max(0);
        }
        bound
    }

    /// The least largest weighted tardiness: the job that costs least there goes last (Lawler, 1973).
    fn lawler(&self, open: &Open, scratch: &mut Scratch) -> i64 {
        self.count_families(open.among(&self.by_deadline), |_| 1, scratch);
        let Scratch { families, visits, .. } = scratch;
        visits.clear();
        visits.extend(open.among(&self.by_deadline).rev());
        let mut load: Time = visits.iter().map(|visit| visit.time).sum();
        let mut entries: Time = families.iter().map(|&(entry, _)| entry).sum();
        let (mut end, mut bound) = (self.last_end(open, load, entries), 0);
        for _ in 0..MOST_SWEEPS {
            let (before, mut least) = (visits.len(), i64::MAX);
            visits.retain(|visit| {
                let tardiness = (end - visit.deadline()).max(0);
                let cost = tardiness.saturating_mul(visit.weight);
                least = least.min(cost);
                if cost <= bound {
                    load -= visit.time;
                    if let Some((entry, size)) = families.get_mut(visit.family as usize) {
                        *size -= 1;
                        entries -= if *size == 0 { *entry } else { 0 };
                    }
                    end = self.last_end(open, load, entries);
                }
                cost > bound
            });
            match visits.len() {
                0 => break,
                left if left == before => bound = least,
                _ => {}
            }
        }
        bound
    }

    /// The least weight of late jobs among those that could each be on time (Moore, 1968).
    fn moore(&self, open: &Open, scratch: &mut Scratch) -> i64 {
        let mut bound = 0;
        for layer in &self.layers {
            let counts = |visit: &&Visit| visit.weight >= layer.weight && open.end(visit) <= visit.due;
            let mut load = 0;
            scratch.times.clear();
            for visit in open.among(&self.by_deadline).filter(counts) {
                scratch.times.push(visit.time);
                load += visit.time;
                if self.end_of(open, load) > visit.deadline() {
                    load -= scratch.times.pop().expect("a time was just added");
                    bound += layer.step;
                }
            }
        }
        bound
    }
}

#[inline]
fn product(weight: i64, time: Time) -> i128 {
    i128::from(weight) * i128::from(time)
}
