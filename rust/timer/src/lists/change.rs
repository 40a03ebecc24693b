//! Moving operations, and taking the moves back.

use flowshop_model::objective::Aim;
use flowshop_model::shop::{Job, NO_JOB, Time};

use super::{Id, Lists, Stale};

/// An operation that has left one place for another.
pub(super) struct Relocation {
    id: Id,
    from: (usize, usize),
    to: (usize, usize),
}

impl Lists<'_> {
    /// Moves an operation that is not held to a machine that can run it. It gets this index, or the
    /// nearest that is open.
    pub fn relocate(&mut self, id: Id, machine: usize, index: usize) {
        let (job, from) = (self.entry(id).job, (self.entry(id).machine as usize, self.index_of(id)));
        debug_assert!(!self.entry(id).is_held && self.plant.machines[machine].can_run(job));
        let open = self.lists[machine].len() - usize::from(machine == from.0);
        let to = (machine, index.clamp(self.held[machine], open));
        if to == from {
            return;
        }
        let mut change = -self.preparation(from.0, from.1) - self.preparation(from.0, from.1 + 1);
        self.lists[from.0].remove(from.1);
        change += self.relink(from.0, from.1) - self.preparation(to.0, to.1);
        let list = &self.lists[machine];
        let start = match (list.get(to.1), list.last()) {
            (Some(&next), _) => self.entry(next).start,
            (None, Some(&last)) => self.entry(last).start.max(self.entry(id).start),
            (None, None) => self.entry(id).start,
        };
        self.relinked.push((id, *self.entry(id)));
        let entry = &mut self.entries[id as usize];
        (entry.start, entry.machine, entry.time) =
            (start, machine as u32, self.plant.machines[machine].time(job));
        self.lists[machine].insert(to.1, id);
        change += self.relink(to.0, to.1) + self.relink(to.0, to.1 + 1);
        self.totals.measures.add(Aim::Changeover, change);
        self.relocations.push(Relocation { id, from, to });
        self.work += 120;
    }

    /// Whether anything has moved since the last commit.
    #[inline]
    pub fn is_changed(&self) -> bool {
        !self.relocations.is_empty()
    }

    /// The job before this place of a list, for changeovers.
    #[inline]
    fn previous(&self, machine: usize, index: usize) -> Job {
        if index > self.begun[machine] { self.entry(self.lists[machine][index - 1]).job } else { NO_JOB }
    }

    /// The whole preparation before the operation at this place, if there is one.
    #[inline]
    fn preparation(&self, machine: usize, index: usize) -> Time {
        let Some(&id) = self.lists[machine].get(index) else { return 0 };
        self.plant.machines[machine].preparation(self.previous(machine, index), self.entry(id).job)
    }

    /// Notes that the operation at this place follows another than before. Returns its preparation.
    #[inline]
    pub(super) fn relink(&mut self, machine: usize, index: usize) -> Time {
        let Some(&id) = self.lists[machine].get(index) else { return 0 };
        let (previous, preparation) = (self.previous(machine, index), self.preparation(machine, index));
        let entry = &mut self.entries[id as usize];
        self.relinked.push((id, *entry));
        entry.to_do = self.plant.still_to_do(machine, previous, entry.job, preparation);
        self.stale[machine].cover(entry.start);
        preparation
    }

    /// Keeps the changes, which have been timed.
    pub fn commit(&mut self) {
        self.committed = self.totals;
        self.relocations.clear();
        self.relinked.clear();
        self.retimed.clear();
    }

    /// Takes back the timing since the last commit.
    pub(super) fn restore_times(&mut self) {
        self.work += 2 * self.retimed.len();
        for (id, start, end) in self.retimed.drain(..).rev() {
            let entry = &mut self.entries[id as usize];
            (entry.start, entry.end) = (start, end);
            if !entry.is_last {
                self.entries[id as usize + 1].arrival = end + entry.wait;
            }
        }
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self) {
        self.restore_times();
        for (id, entry) in self.relinked.drain(..).rev() {
            self.entries[id as usize] = entry;
        }
        for Relocation { id, from, to } in self.relocations.drain(..).rev() {
            self.lists[to.0].remove(to.1);
            self.lists[from.0].insert(from.1, id);
        }
        self.stale.fill(Stale::NOTHING);
        self.totals = self.committed;
    }
}
