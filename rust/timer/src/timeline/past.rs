//! The operations that have begun, which lie below the list and keep their times.

use flowshop_model::shop::{Job, NO_JOB, Time};

use super::{Entry, Stay, Timed, Timeline};

impl Timeline<'_> {
    pub(super) fn add_begun_operations(&mut self) {
        let (shop, Some(past)) = (self.shop, &self.plant.past) else { return };
        let mut begun: Vec<(Time, Time, bool, usize, Job)> = Vec::new();
        for job in shop.all_jobs() {
            let cell = |station: usize| job as usize * shop.stations() + station;
            let mut route = shop.route(job).map(|(station, _)| station).peekable();
            while let Some(station) = route.next()
                && let Some(end) = past.kept[cell(station)].end()
            {
                // Of two that tie on a machine, the one that may still stand on it came last.
                let waits = route.peek().is_some_and(|&next| past.kept[cell(next)].end().is_none());
                begun.push((past.plan.starts[cell(station)], end, waits, station, job));
            }
        }
        begun.sort_unstable();
        for (start, end, waits, station, job) in begun {
            let unit = past.plan.machines[job as usize * shop.stations() + station];
            let machine = self.plant.machines_at(station).start + unit as usize;
            self.send_to_buffer(machine);
            let (track, entry) = (&mut self.tracks[machine], self.entries.len() as Entry);
            let (is_last, rules) = (station as u32 == self.jobs[job as usize].1, track.rules);
            self.entries.push(Timed {
                job,
                machine: machine as u32,
                start,
                end,
                violation: if is_last { (end - self.plant.until).max(0) } else { 0 },
                is_last,
                leaves: end.max(self.entries[track.last as usize].leaves),
                arrival: end + rules.least_wait(job),
                latest: end + rules.longest_wait(job),
                stay: if waits && rules.buffer.is_some() { Stay::OnMachine } else { Stay::Gone },
                ..Timed::default()
            });
            track.last = entry;
            if waits || is_last {
                self.jobs[job as usize].0 = entry;
            }
        }
        for machine in (0..self.tracks.len()).filter(|&machine| past.prepared[machine].job != NO_JOB) {
            self.send_to_buffer(machine);
        }
    }

    /// A machine that has begun other work is rid of its last job, whether or not there was room.
    fn send_to_buffer(&mut self, machine: usize) {
        let last = self.tracks[machine].last;
        let Timed { stay, leaves, .. } = self.entries[last as usize];
        if stay == Stay::OnMachine {
            self.evict(last, leaves);
        }
    }
}
