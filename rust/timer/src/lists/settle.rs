//! Timing under longest waits and buffers, where a later station can hold a job back.
//!
//! Every rule says "no earlier than", so the earliest timetable is a least fixed point. Whole jobs
//! are timed in order of start, and again whenever one that they follow is delayed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowshop_model::error::Error;
use flowshop_model::shop::{Job, LineState, NO_JOB, Time};

use super::{Id, Lists};
use crate::sequence::route::{Breach, Visit, go_forward, hold_back, pass_through};

const NONE: Id = Id::MAX;

/// How hard to try for a timetable.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// Buffer places go to jobs in the order of the old times.
    Quick,
    /// They go in the order of a first timing with room for all.
    Fresh,
    /// As `Quick`, for lists that must not be given up lightly.
    Patient,
}

/// An operation's neighbours on its machine and in its buffer place, and when it frees each.
#[derive(Debug, Clone, Copy)]
struct Links {
    machine: Neighbours,
    place: Neighbours,
}

#[derive(Debug, Clone, Copy)]
struct Neighbours {
    before: Id,
    after: Id,
    frees: Time,
}

const ALONE: Neighbours = Neighbours { before: NONE, after: NONE, frees: 0 };

pub(super) struct Settler {
    /// The jobs in order of start, and each job's rank in it.
    order: Vec<Job>,
    ranks: Vec<usize>,
    /// By rank.
    pending: Vec<bool>,
    breaches: Vec<Option<Breach>>,
    links: Vec<Links>,
    visits: Vec<Visit>,
    turns: Vec<(Time, bool, Id)>,
}

impl Settler {
    pub fn new(order: &[Job], operations: usize) -> Self {
        Self {
            order: order.to_vec(),
            ranks: vec![0; order.iter().max().map_or(0, |&job| job as usize + 1)],
            pending: vec![true; order.len()],
            breaches: vec![None; order.len()],
            links: vec![Links { machine: ALONE, place: ALONE }; operations],
            visits: Vec::new(),
            turns: Vec::new(),
        }
    }

    pub fn settle(&mut self, lists: &mut Lists, effort: Effort) -> Option<()> {
        lists.retimed.extend((0..).zip(&lists.entries).map(|(id, entry)| (id, entry.start, entry.end)));
        lists.work += 12 * lists.len();
        self.links.fill(Links { machine: ALONE, place: ALONE });
        for pair in lists.lists.iter().flat_map(|list| list.windows(2)) {
            self.links[pair[0] as usize].machine.after = pair[1];
            self.links[pair[1] as usize].machine.before = pair[0];
        }
        let rounds = if effort == Effort::Patient { 1_000 } else { 6 };
        let buffered =
            (0..lists.shop.stations()).filter(|&station| !lists.plant.places_at(station).is_empty());
        if effort == Effort::Fresh && buffered.clone().next().is_some() {
            self.push_later(lists, rounds)?;
        }
        buffered.for_each(|station| self.hand_out_places(lists, station));
        self.push_later(lists, rounds)?;
        lists.totals.recount(lists.shop, &lists.entries);
        lists.totals.measures.breaches = self.breaches.iter().flatten().count() as i64;
        Some(())
    }

    /// Gives each job that leaves a station the buffer place that is free first, in the order in
    /// which their machines must be rid of them. Any choice is feasible; old times make it a good one.
    fn hand_out_places(&mut self, lists: &mut Lists, station: usize) {
        let (plant, entries) = (lists.plant, &lists.entries);
        self.turns.clear();
        for machine in plant.machines_at(station) {
            let mut latest = Time::MIN;
            for &id in lists.lists[machine].iter().filter(|&&id| !entries[id as usize].is_last) {
                let onward = entries[id as usize + 1].start;
                let needed =
                    entries.get(self.links[id as usize].machine.after as usize).map_or(Time::MAX, |next| {
                        match plant.past.as_ref().map(|past| past.prepared[machine]) {
                            Some(prepared) if prepared.job == next.job && entries[id as usize].has_begun => {
                                prepared.since
                            }
                            _ if next.has_begun => next.start,
                            _ => lists.clocks[machine].calendar.before(next.start, next.to_do),
                        }
                    });
                latest = latest.max(onward.min(needed));
                self.turns.push((latest, onward > latest, id));
            }
        }
        if plant.machines_at(station).len() > 1 {
            self.turns.sort_by_key(|&(leaves, waits, _)| (leaves, waits));
        }
        let mut places: BinaryHeap<_> = plant.places_at(station).map(|_| Reverse((0, NONE))).collect();
        for &(_, _, id) in &self.turns {
            let mut place = places.peek_mut().expect("the buffer has a place");
            let Reverse((free, before)) = *place;
            self.links[id as usize].place.before = before;
            if let Some(links) = self.links.get_mut(before as usize) {
                links.place.after = id;
            }
            *place = Reverse((free.max(entries[id as usize + 1].start), id));
        }
        lists.work += 30 * self.turns.len();
    }

    /// Finds the fixed point, unless that takes more than so many timings of each job.
    fn push_later(&mut self, lists: &mut Lists, rounds: usize) -> Option<()> {
        self.order.sort_by_key(|&job| lists.route(job).next().map(|id| lists.entry(id).start));
        self.order.iter().enumerate().for_each(|(rank, &job)| self.ranks[job as usize] = rank);
        for (entry, links) in lists.entries.iter_mut().zip(&mut self.links) {
            (links.machine.frees, links.place.frees) = (0, 0);
            entry.start = if entry.has_begun { entry.start } else { 0 };
        }
        self.pending.fill(true);
        let (mut rank, mut timings) = (0, rounds * (self.order.len() + 5));
        while rank < self.order.len() {
            if std::mem::take(&mut self.pending[rank]) {
                timings = timings.checked_sub(1)?;
                rank = self.time_job(lists, rank)?;
            } else {
                rank += 1;
            }
        }
        Some(())
    }

    /// Times the job of this rank. Returns the least rank that is then pending, or its own.
    fn time_job(&mut self, lists: &mut Lists, rank: usize) -> Option<usize> {
        let (shop, job) = (lists.shop, self.order[rank]);
        let freed = |links: &[Links], id: Id, of: fn(&Links) -> Time| links.get(id as usize).map_or(0, of);
        self.visits.clear();
        self.visits.extend(lists.route(job).map(|id| {
            let (entry, before) = (lists.entry(id), self.links[id as usize].machine.before);
            Visit {
                station: lists.station_of(id),
                machine: entry.machine as usize,
                free: freed(&self.links, before, |links| links.machine.frees).max(lists.plant.now()),
                to_do: entry.to_do,
                time: entry.time,
                start: entry.start,
                end: entry.end,
                begun: entry.has_begun,
            }
        }));
        go_forward(shop, &mut lists.clocks, job, &mut self.visits, 0);
        self.breaches[rank] = hold_back(shop, &mut lists.clocks, job, &mut self.visits);
        lists.work += 10 + 20 * self.visits.len();
        let mut least = rank;
        for (index, id) in lists.route(job).enumerate() {
            let (visit, old) = (&self.visits[index], self.links[id as usize]);
            // Only orders that wait for each other get this far.
            if visit.end > shop.horizon() {
                return None;
            }
            let entry = &mut lists.entries[id as usize];
            (entry.start, entry.end) = (visit.start, visit.end);
            let frees = match (self.visits.get(index + 1), shop.rules()[visit.station].buffer) {
                (None, _) | (_, None) => (visit.end, 0),
                (Some(next), Some(0)) => (next.start, 0),
                (Some(next), _) => pass_through(
                    freed(&self.links, old.place.before, |links| links.place.frees),
                    visit.end,
                    next.start,
                ),
            };
            let links = &mut self.links[id as usize];
            (links.machine.frees, links.place.frees) = frees;
            for (old, frees) in [(old.machine, frees.0), (old.place, frees.1)] {
                if old.frees != frees && old.after != NONE {
                    let follower = self.ranks[lists.entry(old.after).job as usize];
                    (self.pending[follower], least) = (true, least.min(follower));
                }
            }
        }
        Some(least)
    }

    /// The plant after lists that have just settled, and the first rule that they break.
    pub fn outcome(&self, lists: &Lists) -> (LineState, Option<Error>) {
        let mut state = LineState { measures: lists.totals.measures, ..lists.plant.empty() };
        for (machine, list) in lists.lists.iter().enumerate() {
            let frees = list.iter().map(|&id| self.links[id as usize].machine.frees);
            let last = list[lists.begun[machine]..].last().map_or(NO_JOB, |&id| lists.entry(id).job);
            state.machines[machine] = (frees.fold(lists.plant.now(), Time::max), last);
        }
        for (id, links) in (0..).zip(&self.links).filter(|(_, links)| links.place.after == NONE) {
            let places = &mut state.places[lists.plant.places_at(lists.station_of(id))];
            if let Some(place) = places.iter_mut().min() {
                *place = links.place.frees.max(*place);
            }
        }
        (
            state,
            self.breaches.iter().zip(&self.order).find_map(|(breach, &job)| Some(breach.as_ref()?.of(job))),
        )
    }
}
