//! Random changes to the machines' lists.

use std::ops::Range;

use flowshop_model::run::Random;
use flowshop_model::shop::{Plant, Shop, Time, families};
use flowshop_timer::lists::{Id, Lists};

/// How far along a list a block, or the search for a job of the same family, may reach.
const LONGEST_BLOCK: usize = 12;

/// A part of a job's route, as seen from one of its operations.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Here,
    UpTo,
    From,
    Whole,
}

impl Part {
    fn of(self, lists: &Lists, id: Id) -> Range<Id> {
        let route = lists.route(lists.entry(id).job);
        match self {
            Self::Here => id..id + 1,
            Self::UpTo => route.start..id + 1,
            Self::From => id..route.end,
            Self::Whole => route,
        }
    }
}

/// Draws moves and makes them.
pub(super) struct Mover<'a> {
    plant: &'a Plant,
    /// The operations that are not held.
    open: Vec<Id>,
    families: Option<&'a [u32]>,
    /// The operations that move together.
    block: Vec<Id>,
    pub random: Random,
}

impl<'a> Mover<'a> {
    pub fn new(shop: &'a Shop, lists: &Lists, random: Random) -> Self {
        let open = (0..lists.len() as Id).filter(|&id| !lists.entry(id).is_held).collect();
        Self { plant: shop.plant(), open, families: families(shop), block: Vec::new(), random }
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
        match (self.random.index(37), other) {
            (0..9, _) | (_, None) => lists.relocate(id, machine, index),
            (9..15, Some(other)) => self.swap(lists, id, other),
            (15..24, Some(other)) => {
                let (part, after, joins) = (self.draw_part(), self.random.index(2), self.random.index(3) > 0);
                self.carry(lists, part.of(lists, id), other, after, joins);
            }
            (24..30, Some(other)) => self.swap_jobs(lists, id, other),
            (30..33, Some(other)) => self.carry_block(lists, id, other, Part::Here),
            (33..36, Some(other)) => {
                let part = self.draw_part();
                self.carry_block(lists, id, other, part);
            }
            (_, Some(other)) => self.swap_tails(lists, id, other),
        }
    }

    fn are_kin(&self, lists: &Lists, one: Id, other: Id) -> bool {
        self.families
            .is_some_and(|of| of[lists.entry(one).job as usize] == of[lists.entry(other).job as usize])
    }

    /// Takes an operation and some that follow it, often those of its family, to just after another.
    fn carry_block(&mut self, lists: &mut Lists, id: Id, anchor: Id, part: Part) {
        let (list, index) = (lists.list(lists.entry(id).machine as usize), lists.index_of(id));
        let is_kin = |other: &&Id| self.are_kin(lists, id, **other);
        let mut span = index - list[..index].iter().rev().take(LONGEST_BLOCK).take_while(is_kin).count()
            ..index + list[index..].iter().take(LONGEST_BLOCK).take_while(is_kin).count();
        if span.len() < 2 || self.random.index(3) == 0 {
            span = index..list.len().min(index + 2 + self.random.index(2));
        }
        list[span].clone_into(&mut self.block);
        if !self.block.contains(&anchor) {
            let joins = part == Part::Here || self.random.index(2) == 0;
            for &id in self.block.iter().rev() {
                self.carry(lists, part.of(lists, id), anchor, 1, joins);
            }
        }
    }

    /// Lets two machines exchange what they run from these operations on, or some of that.
    fn swap_tails(&mut self, lists: &mut Lists, one: Id, other: Id) {
        let places = [one, other].map(|id| (lists.entry(id).machine as usize, lists.index_of(id)));
        let [first, second] = places.map(|(machine, index)| &lists.list(machine)[index..]);
        let most = if first.len().max(second.len()) <= LONGEST_BLOCK {
            LONGEST_BLOCK
        } else {
            2 + self.random.index(3)
        };
        let [first, second] = [first, second].map(|tail| &tail[..tail.len().min(most)]);
        let may_go = |tail: &[Id], machine| tail.iter().all(|&id| self.may_go(lists, id, machine));
        if places[0].0 == places[1].0 || !may_go(first, places[1].0) || !may_go(second, places[0].0) {
            return;
        }
        let count = first.len();
        self.block.clear();
        self.block.extend(first.iter().chain(second));
        for (tail, (machine, index)) in [(&self.block[..count], places[1]), (&self.block[count..], places[0])]
        {
            tail.iter().rev().for_each(|&id| lists.relocate(id, machine, index));
        }
    }

    fn may_go(&self, lists: &Lists, id: Id, machine: usize) -> bool {
        !lists.entry(id).is_held && self.plant.machines[machine].can_run(lists.entry(id).job)
    }

    /// A place at the operation's station, most often near it in time, and sometimes beside its family.
    fn place_near(&mut self, lists: &Lists, id: Id) -> (usize, usize) {
        let entry = lists.entry(id);
        let machines = self.plant.machines_at(lists.station_of(id));
        let drawn = machines.start + self.random.index(machines.len());
        let machine =
            if self.plant.machines[drawn].can_run(entry.job) { drawn } else { entry.machine as usize };
        let own = usize::from(machine == entry.machine as usize);
        let reach = [1, 2, 3, 6, 12, lists.list(machine).len() + 1][self.random.index(6)];
        let (here, step) = (lists.index_at(machine, entry.start), own + self.random.index(reach));
        let (list, later) = (lists.list(machine), self.random.index(2) == 0);
        let index = if later { here + step } else { here.saturating_sub(step) };
        if self.families.is_none() || self.random.index(5) > 0 {
            return (machine, index);
        }
        let is_kin = |&index: &usize| self.are_kin(lists, id, list[index]);
        let kin = match later {
            true => (index..list.len()).take(LONGEST_BLOCK).find(is_kin),
            false => (0..list.len().min(index + 1)).rev().take(LONGEST_BLOCK).find(is_kin),
        };
        (machine, kin.unwrap_or(index))
    }

    /// Gives two operations of one station each other's place, if both may take it.
    fn swap(&self, lists: &mut Lists, one: Id, other: Id) {
        let [first, second] = [one, other].map(|id| (lists.entry(id).machine as usize, lists.index_of(id)));
        if self.may_go(lists, one, second.0) && self.may_go(lists, other, first.0) {
            lists.relocate(one, second.0, second.1);
            lists.relocate(other, first.0, first.1);
        }
    }

    fn draw_part(&mut self) -> Part {
        [Part::UpTo, Part::From, Part::Whole, Part::Whole][self.random.index(4)]
    }

    /// Takes a job next to another, before it or 1 after it, at several stations. If it `joins`, it
    /// takes the other's machines where it can.
    fn carry(&self, lists: &mut Lists, ids: Range<Id>, anchor: Id, after: usize, joins: bool) {
        let anchors = lists.route(lists.entry(anchor).job);
        for id in ids {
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
                        || (joins && self.plant.machines[machine].can_run(entry.job)) =>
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
        for id in self.draw_part().of(lists, id) {
            if let Some(other) = others.clone().find(|&other| lists.station_of(other) == lists.station_of(id))
            {
                self.swap(lists, id, other);
            }
        }
    }
}
