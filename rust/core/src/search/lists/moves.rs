//! Random changes to the machines' lists.

use crate::run::Random;
use crate::shop::{Plant, Shop, Time};
use crate::timetable::lists::{Id, Lists};

/// Draws moves and makes them.
pub(super) struct Mover<'a> {
    plant: &'a Plant,
    /// The operations that are not held.
    open: Vec<Id>,
    pub random: Random,
}

impl<'a> Mover<'a> {
    pub fn new(shop: &'a Shop, lists: &Lists, random: Random) -> Self {
        let open = (0..lists.len() as Id).filter(|&id| !lists.entry(id).is_held).collect();
        Self { plant: shop.plant(), open, random }
    }

    /// Changes the lists a little, or now and then not at all.
    pub fn change(&mut self, lists: &mut Lists) {
        if self.open.is_empty() {
            return;
        }
        let id = self.open[self.random.index(self.open.len())];
        let (machine, index) = self.place_near(lists, id);
        let list = lists.list(machine);
        let other = list.get(index.min(list.len().saturating_sub(1))).copied().filter(|&other| other != id);
        match (self.random.index(10), other) {
            (0..3, _) | (_, None) => lists.relocate(id, machine, index),
            (3..5, Some(other)) => self.swap(lists, id, other),
            (5..8, Some(other)) => self.carry(lists, id, other),
            (_, Some(other)) => self.swap_jobs(lists, id, other),
        }
    }

    /// A place at the operation's station, most often near it in time.
    fn place_near(&mut self, lists: &Lists, id: Id) -> (usize, usize) {
        let entry = lists.entry(id);
        let machines = self.plant.machines_at(lists.station_of(id));
        let drawn = machines.start + self.random.index(machines.len());
        let machine =
            if self.plant.machines[drawn].can_run(entry.job) { drawn } else { entry.machine as usize };
        let own = usize::from(machine == entry.machine as usize);
        let reach = [1, 2, 3, 6, 12, lists.list(machine).len() + 1][self.random.index(6)];
        let (here, step) = (lists.index_at(machine, entry.start), own + self.random.index(reach));
        (machine, if self.random.index(2) == 0 { here + step } else { here.saturating_sub(step) })
    }

    /// Gives two operations of one station each other's place, if both may take it.
    fn swap(&self, lists: &mut Lists, one: Id, other: Id) {
        let [first, second] = [one, other].map(|id| (lists.entry(id).machine as usize, lists.index_of(id)));
        let may_go = |id, machine: usize| {
            !lists.entry(id).is_held && self.plant.machines[machine].can_run(lists.entry(id).job)
        };
        if may_go(one, second.0) && may_go(other, first.0) {
            lists.relocate(one, second.0, second.1);
            lists.relocate(other, first.0, first.1);
        }
    }

    /// The whole of an operation's route, or the part up to it or from it on.
    fn part_of_route(&mut self, lists: &Lists, id: Id) -> std::ops::Range<Id> {
        let route = lists.route(lists.entry(id).job);
        match self.random.index(4) {
            0 => route.start..id + 1,
            1 => id..route.end,
            _ => route,
        }
    }

    /// Takes a job next to another, before or after it, at several stations.
    fn carry(&mut self, lists: &mut Lists, id: Id, anchor: Id) {
        let (after, joins) = (self.random.index(2), self.random.index(3));
        let anchors = lists.route(lists.entry(anchor).job);
        for id in self.part_of_route(lists, id) {
            let (entry, station) = (*lists.entry(id), lists.station_of(id));
            let near = anchors.clone().find(|&near| lists.station_of(near) >= station);
            let beside = near
                .filter(|&near| lists.station_of(near) == station)
                .map(|near| (near, lists.entry(near).machine as usize));
            let moment: Time = near.map_or(lists.entry(anchors.end - 1).end, |near| lists.entry(near).start);
            let (machine, index) = match beside {
                _ if entry.is_held => continue,
                Some((near, machine))
                    if machine == entry.machine as usize
                        || (joins > 0 && self.plant.machines[machine].can_run(entry.job)) =>
                {
                    (machine, lists.index_of(near) + after)
                }
                _ => (entry.machine as usize, lists.index_at(entry.machine as usize, moment)),
            };
            let passed = machine == entry.machine as usize && lists.index_of(id) < index;
            lists.relocate(id, machine, index - usize::from(passed));
        }
    }

    /// Swaps two jobs at several stations.
    fn swap_jobs(&mut self, lists: &mut Lists, id: Id, other: Id) {
        let others = lists.route(lists.entry(other).job);
        for id in self.part_of_route(lists, id) {
            if let Some(other) = others.clone().find(|&other| lists.station_of(other) == lists.station_of(id))
            {
                self.swap(lists, id, other);
            }
        }
    }
}
