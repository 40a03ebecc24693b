//! A short cut to the best of many machines: branch and bound on a tournament tree of their free times.

use flowshop_model::shop::{Clock, Job, Shop, Time};

use crate::Timeline;
use crate::timeline::Choice;

/// With fewer machines at a station, it is quicker to try them all.
pub(super) const MANY_MACHINES: usize = 48;

/// A free time, and the machine that has it.
type Node = (Time, u32);

/// Each leaf holds a lower bound on when its machine is free. Pushes only make machines free later,
/// so a leaf is brought up to date only when a search meets it, and is reset when the list shrinks.
pub(super) struct MachineTree<'a> {
    station: usize,
    /// The station's first machine.
    first: usize,
    /// The root is node 1, the children of `k` are `2k` and `2k + 1`, and the second half are leaves.
    nodes: Vec<Node>,
    /// For each update of a leaf: the list's length at the time, and what the leaf held before.
    updates: Vec<(usize, Node)>,
    /// The machines' clock, if they share a calendar.
    clock: Option<Clock<'a>>,
}

/// The operation for which a machine is sought, with its least setup and time on any of them.
struct Query {
    job: Job,
    arrival: Time,
    machine_time_weight: Time,
    setup: Time,
    time: Time,
}

impl<'a> MachineTree<'a> {
    pub fn new(shop: &'a Shop, station: usize) -> Self {
        let numbers = shop.plant().machines_at(station);
        let machines = &shop.plant().machines[numbers.clone()];
        let shares_calendar = machines.iter().all(|machine| machine.calendar == machines[0].calendar);
        let mut nodes = vec![(0, 0); machines.len()];
        nodes.extend(numbers.clone().map(|machine| (0, machine as u32)));
        (1..machines.len()).rev().for_each(|node| nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]));
        let clock = shares_calendar.then(|| machines[0].clock());
        Self { station, first: numbers.start, nodes, updates: Vec::new(), clock }
    }

    /// Forgets what was learnt from more than the first `len` operations of the list.
    pub fn keep(&mut self, len: usize) {
        while let Some((_, leaf)) = self.updates.pop_if(|update| update.0 > len) {
            self.set(leaf);
        }
    }

    /// The same choice as trying every machine gives.
    pub fn best(
        &mut self,
        timeline: &mut Timeline,
        job: Job,
        arrival: Time,
        machine_time_weight: Time,
    ) -> Choice {
        while self.update(timeline, self.nodes[1]) {}
        let shop = timeline.shop();
        let (setup, time) = (shop.rules()[self.station].setup(job), shop.row(job)[self.station]);
        let mut best = Choice::NONE;
        self.search(timeline, &Query { job, arrival, machine_time_weight, setup, time }, 1, &mut best);
        best
    }

    fn search(&mut self, timeline: &mut Timeline, query: &Query, node: usize, best: &mut Choice) {
        let Query { job, arrival, machine_time_weight, setup, time } = *query;
        let (free, machine) = self.nodes[node];
        let end = match &mut self.clock {
            Some(clock) => clock.run(free, setup, arrival, 0, time).1,
            None => (free + setup).max(arrival) + time,
        };
        let cost = end + machine_time_weight * (setup + time);
        if ((cost, setup, free), machine) >= (best.rank(), best.machine) {
            return;
        }
        if node < self.nodes.len() / 2 {
            let first = 2 * node + usize::from(self.nodes[2 * node + 1] < self.nodes[2 * node]);
            self.search(timeline, query, first, best);
            self.search(timeline, query, first ^ 1, best);
        } else {
            self.update(timeline, (free, machine));
            let choice =
                timeline.choose(job, machine as usize..machine as usize + 1, arrival, machine_time_weight);
            *best = std::cmp::min_by_key(*best, choice, |choice| (choice.rank(), choice.machine));
        }
    }

    /// Brings a leaf up to date, and says whether it was out of date.
    fn update(&mut self, timeline: &Timeline, leaf: Node) -> bool {
        let (free, _) = timeline.machine_state(leaf.1 as usize);
        if free != leaf.0 {
            self.updates.push((timeline.len(), leaf));
            self.set((free, leaf.1));
        }
        free != leaf.0
    }

    fn set(&mut self, leaf: Node) {
        let mut node = self.nodes.len() / 2 + leaf.1 as usize - self.first;
        self.nodes[node] = leaf;
        while node > 1 {
            node /= 2;
            self.nodes[node] = self.nodes[2 * node].min(self.nodes[2 * node + 1]);
        }
    }
}
