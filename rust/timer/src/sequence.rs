//! From an order of the jobs to an activity list, by the rule that the manual gives for sequences.

use flowshop_model::error::Error;
use flowshop_model::objective::{Measures, Value};
use flowshop_model::run::Run;
use flowshop_model::shop::{Activity, Job, Plant, SKIP, Schedule, Shop, Time};

use crate::Timeline;

/// The most choices of machines that each search tries for a job that breaks a rule on the fastest.
const MOST_CHOICES: usize = 256;
/// The work that a decoder may spend on long walks along calendars, for each sequence.
const LONG_WALKS: usize = 20_000_000;
/// The holds in one such walk. They outlast ten years of shifts.
const LONG_PATIENCE: usize = 100_000;

/// Times sequences, and does not time again the start that one shares with the one before.
pub struct Decoder<'a> {
    shop: &'a Shop,
    pub timeline: Timeline<'a>,
    /// In choosing a machine, the weight of the time that a job takes of it, beside the job's end.
    /// The rule for sequences has 0.
    pub machine_time_weight: Time,
    /// The jobs appended so far. With each, the list's length and `walked` before it.
    jobs: Vec<(Job, usize, usize)>,
    /// The length of the list that the past has committed.
    committed: usize,
    walked: usize,
    route: Vec<Activity>,
    work: usize,
}

impl<'a> Decoder<'a> {
    /// Starts from the jobs that the past has committed, if any.
    pub fn new(shop: &'a Shop) -> Self {
        let mut timeline = Timeline::new(shop);
        timeline.reserves_places = true;
        assert!(timeline.extend(shop.past().map_or(&[], |past| &past.list)), "the past has no deadlock");
        let (committed, jobs, route) = (timeline.len(), Vec::new(), Vec::new());
        Self { shop, timeline, machine_time_weight: 0, jobs, committed, walked: 0, route, work: 0 }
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
        if let Some(&(_, len, walked)) = self.jobs.get(count) {
            self.timeline.truncate(len);
            self.jobs.truncate(count);
            self.walked = walked;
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
        self.jobs.push((job, len, self.walked));
        if self.shop.past().is_some_and(|past| past.committed[job as usize]) {
            return None;
        }
        let (mut arrival, mut route) = (self.shop.terms(job).release, std::mem::take(&mut self.route));
        route.clear();
        for (station, _) in self.shop.route(job) {
            let (activity, end) = self.soonest(job, station, arrival);
            arrival = end + self.shop.rules()[station].least_wait(job);
            route.push(activity);
        }
        if self.try_route(len, &route).is_some() && self.shop.has_longest_waits() {
            self.try_other_machines(len, &route);
        }
        self.route = route;
        self.timeline.timed()[len..].last().map(|timed| timed.end)
    }

    /// The machine of a station that ends a job soonest, and that end. Ties go to the least
    /// preparation, and then to the machine that is free first.
    #[inline]
    pub fn soonest(&mut self, job: Job, station: usize, arrival: Time) -> (Activity, Time) {
        let plant = self.shop.plant();
        let mut best = ((Time::MAX, 0, 0), 0, 0);
        for machine in plant.machines_at(station).filter(|&machine| plant.machines[machine].can_run(job)) {
            let slot = self.timeline.slot(job, machine, arrival);
            let busy = slot.preparation + plant.machines[machine].time(job);
            let rank = (slot.end + self.machine_time_weight * busy, slot.preparation, slot.free);
            if rank < best.0 {
                best = (rank, machine as u32, slot.end);
            }
        }
        (Activity { job, machine: best.1 }, best.2)
    }

    /// Times a job's route after the first `len` operations. If it breaks a rule, returns the place
    /// on the route of the first operation that is waited after for too long, or else of the last.
    fn try_route(&mut self, len: usize, route: &[Activity]) -> Option<usize> {
        self.timeline.truncate(len);
        assert!(self.timeline.extend(route), "whole jobs leave no machine blocked");
        let late = self.timeline.timed()[len..].iter().position(|timed| timed.violation > 0)?;
        Some(late.saturating_sub(1))
    }

    /// Looks for machines on which a job keeps every rule, and takes the first that do. It changes
    /// the machines beside the broken rule first, then any, and then follows the calendars further.
    #[cold]
    fn try_other_machines(&mut self, len: usize, fastest: &[Activity]) {
        let patience = self.timeline.patience;
        let mut found = self.search_routes(len, fastest, false) || self.search_routes(len, fastest, true);
        if !found && self.walked < LONG_WALKS {
            self.timeline.patience = LONG_PATIENCE;
            found = self.search_routes(len, fastest, true);
            self.timeline.patience = patience;
        }
        if !found {
            self.try_route(len, fastest);
        }
    }

    /// A breadth-first search that changes one machine at a time.
    fn search_routes(&mut self, len: usize, fastest: &[Activity], anywhere: bool) -> bool {
        let (plant, mut tried) = (self.shop.plant(), vec![fastest.to_vec()]);
        for index in 0.. {
            let Some(route) = tried.get(index).cloned() else { break };
            self.work += self.timeline.take_work();
            let Some(broken) = self.try_route(len, &route) else { return true };
            if self.timeline.patience == LONG_PATIENCE {
                let work = self.timeline.take_work();
                (self.work, self.walked) = (self.work + work, self.walked + work);
                if self.walked >= LONG_WALKS {
                    break;
                }
            }
            let places = if anywhere { 0..route.len() } else { broken..route.len().min(broken + 2) };
            for place in places {
                let Activity { job, machine } = route[place];
                for machine in plant.machines_at(plant.machines[machine as usize].station) {
                    if tried.len() < MOST_CHOICES && plant.machines[machine].can_run(job) {
                        let mut other = route.clone();
                        other[place].machine = machine as u32;
                        self.work += tried.len();
                        if !tried.contains(&other) {
                            tried.push(other);
                        }
                    }
                }
            }
        }
        false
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
                let (activity, _) = self.soonest(job, station, self.timeline.arrival(job));
                assert!(self.timeline.push(activity), "there is no buffer to fill");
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

/// Refuses a plant on which some job breaks a rule even alone and with no changeover, whichever
/// machines it takes. Once the run is over, the jobs that are left are taken on trust.
pub fn refuse_hopeless_jobs(shop: &Shop, run: &mut Run) -> Result<(), Error> {
    let plant = shop.is_plant().then(|| shop.plant());
    let may_break = |plant: &&Plant| plant.until < Time::MAX || shop.has_longest_waits();
    let Some(plant) = plant.filter(may_break) else { return Ok(()) };
    // A job may do better after another than first, and after a past none is alone in a buffer.
    let shares_buffers = plant.past.is_some() && shop.rules().iter().any(|rules| rules.buffer.is_some());
    if shares_buffers || plant.machines.iter().any(|machine| !machine.first_changeovers.is_empty()) {
        return Ok(());
    }
    let mut decoder = Decoder::new(shop);
    decoder.timeline.truncate(0);
    for job in shop.all_jobs() {
        decoder.keep(0);
        let has_operations = decoder.append(job).is_some();
        if has_operations && decoder.timeline.timed().iter().any(|timed| timed.violation > 0) {
            let able = |(station, _)| {
                plant.machines[plant.machines_at(station)].iter().filter(|one| one.can_run(job)).count()
            };
            let routes = shop.route(job).map(able).fold(1, usize::saturating_mul);
            if routes <= MOST_CHOICES && decoder.walked < LONG_WALKS {
                return decoder.timeline.fault().map_or(Ok(()), Err);
            }
        }
        if run.spend(decoder.take_work()) && job > 100 {
            break;
        }
    }
    Ok(())
}

/// The work of timing a whole sequence.
pub fn timing_work(shop: &Shop) -> usize {
    let each_job =
        15 * shop.plant().machines.len() + if shop.looks_ahead() { 50 } else { 20 } * shop.stations();
    100 + shop.jobs() * each_job
}
