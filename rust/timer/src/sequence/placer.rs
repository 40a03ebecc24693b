//! Placing one whole job at a time after those before it, which suits every rule.

use flowshop_model::objective::Aim;
use flowshop_model::shop::{Clock, Job, LineState, Plant, Shop, Time};

use super::route::{Breach, Visit, beyond_calendars, go_forward, hold_back, pass_through};

/// The most choices of machines that are tried for a job that breaks a rule on the fastest.
const MOST_CHOICES: usize = 256;

pub struct Placer<'a> {
    shop: &'a Shop,
    plant: &'a Plant,
    clocks: Vec<Clock<'a>>,
    has_longest_waits: bool,
    /// In choosing a machine, the weight of the time that a job takes of it, beside its end.
    pub thrift: Time,
    pub state: LineState,
    /// Those of the job placed last.
    pub visits: Vec<Visit>,
}

impl<'a> Placer<'a> {
    /// Starts from the jobs that the past has committed, if any.
    pub fn new(shop: &'a Shop) -> Self {
        let plant = shop.plant();
        Self {
            shop,
            plant,
            clocks: plant.machines.iter().map(|machine| machine.clock()).collect(),
            has_longest_waits: shop.rules().iter().any(|rules| !rules.max_wait.is_empty()),
            thrift: 0,
            state: plant.past.as_ref().map_or_else(|| plant.empty(), |past| past.state.clone()),
            visits: Vec::new(),
        }
    }

    /// Puts each operation of a job last on the machine that ends it soonest. A committed job has
    /// its place already.
    pub fn append(&mut self, job: Job) -> Option<Breach> {
        self.visits.clear();
        if self.plant.past.as_ref().is_some_and(|past| past.committed[job as usize]) {
            return None;
        }
        let mut arrival = self.shop.terms(job).release;
        for (station, _) in self.shop.route(job) {
            let visit = self.soonest(station, job, arrival);
            arrival = visit.end + self.shop.rules()[station].least_wait(job);
            self.visits.push(visit);
        }
        let breach = if self.has_longest_waits {
            hold_back(self.shop, &mut self.clocks, job, &mut self.visits)
                .filter(|_| !self.try_other_machines(job))
        } else {
            beyond_calendars(self.shop, &self.visits)
        };
        for index in 0..self.visits.len() {
            let (visit, next) = (self.visits[index], self.visits.get(index + 1));
            let leaves = match next.filter(|_| self.shop.rules()[visit.station].buffer.is_some()) {
                None => visit.end,
                Some(next) => match self.state.places[self.plant.places_at(visit.station)].iter_mut().min() {
                    None => next.start,
                    Some(place) => {
                        let leaves;
                        (leaves, *place) = pass_through(*place, visit.end, next.start);
                        leaves
                    }
                },
            };
            self.occupy(visit.machine, job, leaves);
        }
        if let Some(last) = self.visits.last() {
            self.state.measures.add_job(self.shop.terms(job), last.end);
        }
        self.state.measures.breaches += i64::from(breach.is_some());
        breach
    }

    /// A job's visit to the machine of a station that ends it soonest. Ties go to the least
    /// preparation, and then to the machine that is free first.
    #[inline]
    pub(super) fn soonest(&mut self, station: usize, job: Job, arrival: Time) -> Visit {
        let mut best = Visit { end: Time::MAX, ..Visit::default() };
        for machine in self.plant.machines_at(station) {
            if self.plant.machines[machine].can_run(job) {
                let mut visit = self.visit(machine, job);
                (visit.start, visit.end) =
                    self.clocks[machine].run(visit.free, visit.to_do, arrival, 0, visit.time);
                let cost = |visit: &Visit| visit.end + self.thrift * (visit.to_do + visit.time);
                if (cost(&visit), visit.to_do, visit.free) < (cost(&best), best.to_do, best.free) {
                    best = visit;
                }
            }
        }
        best
    }

    /// Counts a job's preparation on a machine, which it leaves then.
    #[inline]
    pub(super) fn occupy(&mut self, machine: usize, job: Job, leaves: Time) {
        let (_, previous) = std::mem::replace(&mut self.state.machines[machine], (leaves, job));
        self.state.measures.add(Aim::Changeover, self.plant.machines[machine].preparation(previous, job));
    }

    /// A visit that is not yet timed.
    #[inline(always)]
    fn visit(&self, machine: usize, job: Job) -> Visit {
        let ((free, previous), own) = (self.state.machines[machine], &self.plant.machines[machine]);
        let to_do = self.plant.still_to_do(machine, previous, job, own.preparation(previous, job));
        Visit { station: own.station, machine, free, to_do, time: own.time(job), ..Visit::default() }
    }

    /// Looks for machines on which the job keeps every rule, and takes the first that do. A breach
    /// is most likely mended near its station, so each try changes a machine there.
    #[cold]
    fn try_other_machines(&mut self, job: Job) -> bool {
        let mut tried = vec![self.visits.iter().map(|visit| visit.machine).collect::<Vec<_>>()];
        for index in 0.. {
            let Some(machines) = tried.get(index).cloned() else { break };
            let mut visits: Vec<Visit> = machines.iter().map(|&machine| self.visit(machine, job)).collect();
            go_forward(self.shop, &mut self.clocks, job, &mut visits, 0);
            let Some(breach) = hold_back(self.shop, &mut self.clocks, job, &mut visits) else {
                self.visits = visits;
                return true;
            };
            let at = visits.partition_point(|visit| visit.station < breach.station);
            for (place, visit) in visits.iter().enumerate().skip(at).take(2) {
                for machine in self.plant.machines_at(visit.station) {
                    let mut other = machines.clone();
                    other[place] = machine;
                    let is_new = tried.len() < MOST_CHOICES && !tried.contains(&other);
                    if is_new && self.plant.machines[machine].can_run(job) {
                        tried.push(other);
                    }
                }
            }
        }
        false
    }
}
