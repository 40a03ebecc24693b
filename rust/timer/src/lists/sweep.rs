//! Timing where no job is held back by a later station. Changes then only travel down the line, so
//! each machine is timed once, from its first stale operation until the old times hold again.

use flowshop_model::objective::Aim;
use flowshop_model::shop::Time;

use super::Lists;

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
    /// Times at most `margin` operations beyond a machine's stale ones. If that leaves any out, it
    /// returns their price by pressure.
    pub(super) fn sweep(&mut self, margin: usize) -> Option<f64> {
        let (logged, mut rest) = (self.retimed.len(), None);
        for machine in 0..self.lists.len() {
            let stale = std::mem::replace(&mut self.stale[machine], Stale::NOTHING);
            if stale.from <= stale.to
                && let Some(price) = self.sweep_machine(machine, stale, margin)
            {
                *rest.get_or_insert(0.0) += price;
            }
        }
        self.work += 3 * self.lists.len() + 6 * (self.retimed.len() - logged);
        let lasts = self.lists.iter().filter_map(|list| list.last());
        self.totals.measures[Aim::Makespan] = lasts.map(|&id| self.entry(id).end).max().unwrap_or(0);
        if self.shop.aims().contains(&Aim::MaxTardiness) {
            self.totals.recount(self.shop, &self.entries);
            self.work += self.len() + 3 * self.shop.jobs();
        }
        rest
    }

    #[inline]
    fn sweep_machine(&mut self, machine: usize, stale: Stale, mut margin: usize) -> Option<f64> {
        let first = self.index_at(machine, stale.from).max(self.begun[machine]);
        let (before, rest) = self.lists[machine].split_at(first);
        let mut free = before.last().map_or(0, |&id| self.entry(id).end).max(self.plant.now());
        let (mut clock, until) = (self.clocks[machine], self.plant.until);
        let mut price = None;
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
            if old.0 > stale.to {
                if margin == 0 {
                    price = Some((start - old.0) as f64 * self.pressures[id as usize]);
                    break;
                }
                margin -= 1;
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
        price
    }
}
