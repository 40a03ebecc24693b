//! The working time of several machines together, as a clock that counts work.

use flowshop_model::shop::{Calendar, Time};

/// When a machine can take work: by its calendar once it is free, and at all times before `now`,
/// into which its first visit may reach back.
#[derive(Clone, Copy)]
pub(super) struct Hours<'a> {
    pub calendar: &'a Calendar,
    pub now: Time,
    pub free: Time,
}

impl Hours<'_> {
    pub fn has_gaps(&self) -> bool {
        self.free.max(self.calendar.last_resumption()) > self.now
    }

    /// The latest moment from which this much work is done by `end`.
    pub fn before(&self, end: Time, work: Time) -> Time {
        let mut reader = self.calendar.reader();
        let (first, begin) = (reader.worked(self.free), reader.worked(end) - work);
        if begin < first { self.now - (first - begin) } else { reader.resumes(begin).min(end) }
    }

    /// Each moment from `now` on at which work resumes (1) or stops (-1), as far as `until` at least.
    fn changes(&self, until: Time) -> Vec<(Time, i128)> {
        let mut reader = self.calendar.reader();
        let mut from = reader.unbroken_from(self.free, 0);
        let mut changes = vec![(from, 1)];
        while from < self.calendar.last_resumption().min(until) {
            let to = reader.stop_from(from);
            from = reader.unbroken_from(to, 0);
            changes.extend([(to, -1), (from, 1)]);
        }
        changes
    }
}

/// From a moment on, so many machines work.
struct Step {
    from: Time,
    work: i128,
    machines: i128,
}

/// The work that some machines can have done by each moment, counted from `now`.
pub(super) struct Capacity {
    /// The first is at `now`. In the last, and before the first, all machines work.
    steps: Vec<Step>,
}

impl Capacity {
    /// It leaves out the stops that come after one machine could have done `load` from `start`.
    pub fn of(machines: &[Hours], start: Time, load: Time) -> Self {
        let ends = machines.iter().map(|hours| hours.calendar.reader().after(start.max(hours.free), load));
        let until = ends.fold(Time::MAX, Time::min);
        let mut changes: Vec<_> = machines.iter().flat_map(|hours| hours.changes(until)).collect();
        changes.sort_by_key(|&(moment, _)| moment);
        let mut steps = vec![Step { from: machines[0].now, work: 0, machines: 0 }];
        for (from, change) in changes {
            let last = &steps[steps.len() - 1];
            let work = last.work + last.machines * i128::from(from - last.from);
            steps.push(Step { from, work, machines: last.machines + change });
        }
        Self { steps }
    }

    pub fn work_by(&self, moment: Time) -> i128 {
        let (step, machines) = self.last_step(|step| step.from <= moment);
        step.work + machines * i128::from(moment - step.from)
    }

    /// The first moment by which this much work can be done.
    pub fn moment_of(&self, work: i128) -> Time {
        let (step, machines) = self.last_step(|step| step.work < work);
        step.from - (step.work - work).div_euclid(machines) as Time
    }

    /// The last step that is past, or else the first, and the machines that then work.
    fn last_step(&self, is_past: impl Fn(&Step) -> bool) -> (&Step, i128) {
        match self.steps.partition_point(is_past) {
            0 => (&self.steps[0], self.steps[self.steps.len() - 1].machines),
            count => (&self.steps[count - 1], self.steps[count - 1].machines),
        }
    }
}

/// A station whose machines lose working time, with its heads on their capacity's clock.
pub(super) struct Stops {
    pub capacity: Capacity,
    /// By job.
    pub heads: Vec<i128>,
    /// The least head, and the least of a visit that is lengthened by its entry.
    pub start: i128,
    pub entered: i128,
}
