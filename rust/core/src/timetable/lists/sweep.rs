//! Timing where no job is held back by a later station. Changes then only travel down the line, so
//! each machine is timed once, from its first stale operation until the old times hold again.

use super::Lists;
use crate::objective::Aim;
use crate::shop::Time;

/// The old starts between which a machine's operations must be timed again.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stale {
    from: Time,
    to: Time,
}

impl Stale {
    pub const NOTHING: Self = Self { from: Time::MAX, to: Time::MIN };
    pub const ALL: Self = Self { from: Time::MIN, to: Time::MAX };

    #[inline(always)]
    pub fn cover(&mut self, start: Time) {
        *self = Self { from: self.from.min(start), to: self.to.max(start) };
    }
}

impl Lists<'_> {
    pub(super) fn sweep(&mut self) {
        let logged = self.retimed.len();
        for machine in 0..self.lists.len() {
            let stale = std::mem::replace(&mut self.stale[machine], Stale::NOTHING);
            if stale.from <= stale.to {
                self.sweep_machine(machine, stale);
            }
        }
        self.work += 3 * self.lists.len() + 6 * (self.retimed.len() - logged);
        let lasts = self.lists.iter().filter_map(|list| list.last());
        self.totals.measures[Aim::Makespan] = lasts.map(|&id| self.entry(id).end).max().unwrap_or(0);
        if self.shop.aims().contains(&Aim::MaxTardiness) {
            self.totals.recount(self.shop, &self.entries);
            self.work += self.len() + 3 * self.shop.jobs();
        }
    }

    #[inline]
    fn sweep_machine(&mut self, machine: usize, stale: Stale) {
        let first = self.index_at(machine, stale.from).max(self.begun[machine]);
        let (before, rest) = self.lists[machine].split_at(first);
        let mut free = before.last().map_or(0, |&id| self.entry(id).end).max(self.plant.now());
        let (mut clock, until) = (self.clocks[machine], self.plant.until);
        for &id in rest {
            let entry = &mut self.entries[id as usize];
            let (start, end) = clock.run(free, entry.to_do, entry.arrival, 0, entry.time);
            let old = (entry.start, entry.end);
            free = end;
            if (start, end) == old {
                if start > stale.to {
                    break;
                }
                continue;
            }
            self.retimed.push((id, old.0, old.1));
            (entry.start, entry.end) = (start, end);
            if entry.is_last {
                self.totals.move_end(self.shop.terms(entry.job), old.1, end, until);
            } else {
                let arrival = end + entry.wait;
                let next = &mut self.entries[id as usize + 1];
                next.arrival = arrival;
                self.stale[next.machine as usize].cover(next.start);
            }
        }
        self.clocks[machine] = clock;
        self.work += 30;
    }
}
