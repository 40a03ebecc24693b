//! From an order of the jobs to an activity list, by the rule that the manual gives for sequences.

mod hopeless;
mod machine_tree;
mod routes;

use flowshop_model::error::Error;
use flowshop_model::objective::{Measures, Value};
use flowshop_model::shop::{Activity, Job, Plant, SKIP, Schedule, Shop, Time};
pub use hopeless::refuse_hopeless_jobs;
use machine_tree::{MANY_MACHINES, MachineTree};
use routes::Budget;

use crate::Timeline;
use crate::timeline::Choice;

/// The work of a search in a [`MachineTree`], beside that of the machines that it tries.
const WORK_PER_TREE_SEARCH: usize = 150;
/// The work after which [`timing_work`] has seen enough of a sequence.
const SAMPLE_WORK: usize = 10_000_000;

/// Times sequences, and does not time again the start that one shares with the one before.
pub struct Decoder<'a> {
    shop: &'a Shop,
    plant: &'a Plant,
    has_longest_waits: bool,
    /// It must not be truncated between two operations of an appended job.
    pub timeline: Timeline<'a>,
    /// In choosing a machine, the weight of the time that a job takes of it, beside the job's end.
    /// The rule for sequences has 0.
    pub machine_time_weight: Time,
    /// The jobs appended so far. With each, the list's length and the budget before it.
    jobs: Vec<(Job, usize, Budget)>,
    /// The length of the list that the past has committed.
    committed: usize,
    budget: Budget,
    /// By station, for those of many machines; and the list's length when one was last searched.
    trees: Vec<Option<MachineTree<'a>>>,
    seen: usize,
    route: Vec<Choice>,
    work: usize,
}

impl<'a> Decoder<'a> {
    /// Starts from the jobs that the past has committed, if any.
    pub fn new(shop: &'a Shop) -> Self {
        let mut timeline = Timeline::new(shop);
        timeline.reserves_places = true;
        assert!(timeline.extend(shop.past().map_or(&[], |past| &past.list)), "the past has no deadlock");
        Self {
            shop,
            plant: shop.plant(),
            has_longest_waits: shop.has_longest_waits(),
            committed: timeline.len(),
            timeline,
            machine_time_weight: 0,
            jobs: Vec::new(),
            budget: Budget::FULL,
            trees: Vec::new(),
            seen: 0,
            route: Vec::new(),
            work: 0,
        }
    }

    /// A decoder that has timed this sequence.
    pub fn after(shop: &'a Shop, sequence: &[Job]) -> Self {
        let mut decoder = Self::new(shop);
        decoder.time(sequence);
        decoder
    }

    /// Times a sequence, whole or partial, in place of the last one.
    pub fn time(&mut self, sequence: &[Job]) {
        let shop = self.shop;
        if shop.is_parallel() && !shop.looks_ahead() && shop.past().is_none() {
            return self.dispatch(sequence);
        }
        let shared = self.jobs.iter().zip(sequence).take_while(|(old, new)| old.0 == **new).count();
        self.keep(shared);
        sequence[shared..].iter().for_each(|&job| _ = self.append(job));
    }

    /// Takes back all but the first `count` appended jobs.
    pub fn keep(&mut self, count: usize) {
        if let Some(&(_, len, budget)) = self.jobs.get(count) {
            self.timeline.truncate(len);
            self.jobs.truncate(count);
            self.budget = budget;
        }
    }

    /// The work done since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) + self.timeline.take_work()
    }

    /// Puts each operation of a job last on the machine that ends it soonest, and returns the job's
    /// end. A job that the past has committed has its place already, and no end is returned.
    pub fn append(&mut self, job: Job) -> Option<Time> {
        let len = self.timeline.len();
        self.jobs.push((job, len, self.budget));
        if self.plant.past.as_ref().is_some_and(|past| past.committed[job as usize]) {
            return None;
        }
        let (shop, mut route) = (self.shop, std::mem::take(&mut self.route));
        let mut arrival = shop.terms(job).release;
        route.clear();
        for (station, _) in shop.route(job) {
            let choice = self.choose(job, station, arrival);
            arrival = choice.end + shop.rules()[station].least_wait(job);
            route.push(choice);
        }
        if !self.has_longest_waits || self.timeline.meet_longest_waits(job, &mut route) {
            self.timeline.push_chosen(job, &route);
        } else {
            self.search_machines(len, &route.iter().map(|choice| choice.activity(job)).collect::<Vec<_>>());
        }
        self.route = route;
        self.timeline.timed()[len..].last().map(|timed| timed.end)
    }

    /// The machine of a station that ends a job soonest, and that end. Ties go to the least
    /// preparation, and then to the machine that is free first.
    #[inline]
    pub fn soonest(&mut self, job: Job, station: usize, arrival: Time) -> (Activity, Time) {
        let choice = self.choose(job, station, arrival);
        (choice.activity(job), choice.end)
    }

    #[inline(always)]
    fn choose(&mut self, job: Job, station: usize, arrival: Time) -> Choice {
        let machines = self.plant.machines_at(station);
        if machines.len() >= MANY_MACHINES {
            return self.best_of_many(job, station, arrival);
        }
        self.timeline.choose(job, machines, arrival, self.machine_time_weight)
    }

    #[inline(never)]
    fn best_of_many(&mut self, job: Job, station: usize, arrival: Time) -> Choice {
        let unchanged = self.timeline.take_first_changed();
        if unchanged < self.seen {
            self.trees.iter_mut().flatten().for_each(|tree| tree.keep(unchanged));
        }
        self.seen = self.timeline.len();
        self.work += WORK_PER_TREE_SEARCH;
        self.trees.resize_with(self.shop.stations(), || None);
        let tree = self.trees[station].get_or_insert_with(|| MachineTree::new(self.shop, station));
        tree.best(&mut self.timeline, job, arrival, self.machine_time_weight)
    }

    /// Each station takes its jobs in order of arrival, ties by place in the sequence. A job that has
    /// not started arrives no earlier than those before it in the sequence that have the same first
    /// station, so that the sequence decides there.
    fn dispatch(&mut self, sequence: &[Job]) {
        let shop = self.shop;
        self.timeline.truncate(self.committed);
        self.jobs.clear();
        let (mut has_started, mut queue) = (vec![false; sequence.len()], Vec::with_capacity(sequence.len()));
        for station in 0..shop.stations() {
            let mut last_entry = 0;
            queue.clear();
            for (place, &job) in
                sequence.iter().enumerate().filter(|(_, job)| shop.row(**job)[station] != SKIP)
            {
                let mut turn = self.timeline.arrival(job);
                if !std::mem::replace(&mut has_started[place], true) {
                    last_entry = turn.max(last_entry);
                    turn = last_entry;
                }
                queue.push((turn, place));
            }
            queue.sort();
            for &(_, place) in &queue {
                let job = sequence[place];
                let choice = self.choose(job, station, self.timeline.arrival(job));
                self.timeline.push_chosen(job, &[choice]);
            }
        }
    }
}

pub fn measures(shop: &Shop, sequence: &[Job]) -> Measures {
    Decoder::after(shop, sequence).timeline.measures()
}

pub fn value(shop: &Shop, sequence: &[Job]) -> Value {
    shop.objective().value(&measures(shop, sequence))
}

/// A sequence's schedule, and the first rule that it breaks.
pub fn schedule(shop: &Shop, sequence: &[Job]) -> (Schedule, Option<Error>) {
    let timeline = Decoder::after(shop, sequence).timeline;
    (timeline.schedule(), timeline.fault())
}

/// The turns of a sequence's schedule.
pub fn turns(shop: &Shop, sequence: &[Job]) -> Vec<i64> {
    Decoder::after(shop, sequence).timeline.turns()
}

/// The work of timing a whole sequence.
pub fn timing_work(shop: &Shop) -> usize {
    let plant = shop.plant();
    *plant.timing_work.get_or_init(|| {
        let each_job = 15 * plant.machines.len() + if shop.looks_ahead() { 50 } else { 20 } * shop.stations();
        let usual = 100 + shop.jobs() * each_job;
        let has_trees = shop.machines().iter().any(|&count| count >= MANY_MACHINES);
        if !has_trees && !shop.has_longest_waits() {
            return usual;
        }
        // The cost of a search for machines depends on the data, so it is counted on a sample.
        let (mut decoder, mut work, mut jobs) = (Decoder::new(shop), 0, 0);
        decoder.take_work();
        while jobs < shop.jobs() && work < SAMPLE_WORK {
            decoder.append(jobs as Job);
            (work, jobs) = (work + decoder.take_work(), jobs + 1);
        }
        let counted = 100 + (2 * work / jobs.max(1)).saturating_mul(shop.jobs());
        if has_trees { counted + 10 * plant.machines.len() } else { counted.max(usual) }
    })
}
