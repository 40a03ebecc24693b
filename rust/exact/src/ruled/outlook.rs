//! What the open jobs can hope for after a prefix: a bound on each aim.

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::shop::{Job, Shop, Time};

use super::{JobSet, members, set_of};
use crate::pairs::Pair;
use crate::relaxed::{CLOSED, Open, Scratch, Station, Tally, Visit, stations};

/// A station, and how it stands for its open jobs. See [`Open`].
struct Machine {
    station: Station,
    jobs: JobSet,
    /// By job: its place among the station's visits.
    places: Vec<usize>,
    start: Time,
    entered: Time,
    spared: Time,
}

impl Machine {
    #[inline]
    fn visit(&self, job: Job) -> &Visit {
        &self.station.visits[self.places[job as usize]]
    }
}

/// An open job on its way along the line.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// Its earliest arrival at its next station, and its arrival if it is the next job of all.
    arrival: Time,
    arrival_if_next: Time,
    /// Its earliest start at the station in hand if it is the next job there.
    start_if_first: Time,
}

pub(super) struct Outlook<'a> {
    shop: &'a Shop,
    machines: Vec<Machine>,
    pairs: Vec<Pair>,
    progress: Vec<Progress>,
    ends: Vec<Time>,
    scratch: Scratch,
    /// By station: the latest that it could be free without delaying any open job, or 0 if it has none.
    pub free: Vec<Time>,
    /// No completion has a lower figure for any of the shop's aims.
    pub bounds: Measures,
}

impl<'a> Outlook<'a> {
    pub fn new(shop: &'a Shop, two_machine_bound: bool) -> Self {
        let machine = |station: Station| {
            let mut places = vec![0; shop.jobs()];
            station.visits.iter().enumerate().for_each(|(place, visit)| places[visit.job as usize] = place);
            let jobs = set_of(station.visits.iter().map(|visit| visit.job));
            Machine { station, jobs, places, start: 0, entered: 0, spared: 0 }
        };
        let machines: Vec<Machine> = stations(shop).map(machine).collect();
        let wanted = two_machine_bound && shop.aims().contains(&Aim::Makespan);
        Self {
            shop,
            pairs: if wanted { pairs(shop, &machines) } else { Vec::new() },
            machines,
            progress: vec![Progress::default(); shop.jobs()],
            ends: vec![CLOSED; shop.jobs()],
            scratch: Scratch::default(),
            free: vec![0; shop.stations()],
            bounds: Measures::default(),
        }
    }

    /// A value that no completion beats. The work ends early once it reaches `cutoff`.
    pub fn bound(&mut self, front: &Front, open: JobSet, cutoff: Value) -> Value {
        let objective = self.shop.objective();
        self.time_open_jobs(front, open);
        self.bounds = front.measures;
        members(open).for_each(|job| self.bounds.add_job(self.shop.terms(job), self.ends[job as usize]));
        for &aim in objective.aims() {
            let mut tally = Tally::new(aim, self.bounds[aim]);
            for machine in self.machines.iter().rev().filter(|machine| machine.jobs & open != 0) {
                if objective.value(&self.bounds) >= cutoff {
                    return objective.value(&self.bounds);
                }
                let Machine { ref station, start, entered, spared, .. } = *machine;
                let open = Open { ends: &self.ends, start, entered, spared };
                self.bounds[aim] = tally.add(station, station.bound_from(aim, &open, &mut self.scratch));
            }
            if aim == Aim::Makespan {
                let each = self.pairs.iter().map(|pair| self.two_machines(pair, open));
                self.bounds[aim] = each.fold(self.bounds[aim], Time::max);
            }
        }
        objective.value(&self.bounds)
    }

    /// Finds each open job's earliest end, and each machine's earliest start.
    ///
    /// A job may be ready sooner after another than if it came next, since two changeovers can be
    /// shorter than one. So each station allows for both.
    fn time_open_jobs(&mut self, front: &Front, open: JobSet) {
        self.ends.fill(CLOSED);
        for job in members(open) {
            let release = self.shop.terms(job).release;
            self.progress[job as usize] =
                Progress { arrival: release, arrival_if_next: release, start_if_first: 0 };
        }
        for (index, (machine, rules)) in self.machines.iter_mut().zip(self.shop.rules()).enumerate() {
            let (jobs, state) = (machine.jobs & open, front.machines[index]);
            let lead = |preparation: Time| if rules.setup_needs_job { preparation } else { 0 };
            let [mut start, mut entered, mut free, mut first_end] = [Time::MAX; 4];
            let mut spared = Time::MIN;
            for job in members(jobs) {
                let (visit, progress) = (machine.visit(job), &mut self.progress[job as usize]);
                let (least, preparation) =
                    (visit.setup + visit.changeover, rules.preparation(state.last, job));
                let after = |arrival: Time| (state.free + preparation).max(arrival + lead(preparation));
                let if_next = after(progress.arrival_if_next);
                let first = if jobs == open { if_next } else { after(progress.arrival) };
                progress.arrival_if_next = if_next + visit.time - least + rules.least_wait(job);
                progress.start_if_first = first;
                start = start.min(first - least);
                entered = entered.min(first - least - visit.entry);
                spared = spared.max(least + visit.entry - preparation);
                free = free.min(first - preparation);
                first_end = first_end.min(first + visit.time - least);
            }
            for job in members(jobs) {
                let (visit, progress) = (machine.visit(job), &mut self.progress[job as usize]);
                let least = visit.setup + visit.changeover;
                let later = (first_end + least).max(progress.arrival + lead(least));
                self.ends[job as usize] = later.min(progress.start_if_first) + visit.time - least;
                progress.arrival = self.ends[job as usize] + rules.least_wait(job);
            }
            (machine.start, machine.entered, machine.spared) = (start, entered, spared);
            self.free[index] = if jobs == 0 { 0 } else { free };
        }
    }

    /// The makespan of the open jobs on two machines in Mitten's order, with the least tail.
    fn two_machines(&self, pair: &Pair, open: JobSet) -> Time {
        let (from, to) = (&self.machines[pair.stations.0], &self.machines[pair.stations.1]);
        let (mut first, mut second, mut tail) = (from.start, to.start, None);
        for passage in pair.passages.iter().filter(|passage| open >> passage.job & 1 == 1) {
            first += passage.first;
            second = second.max(first + passage.lag) + passage.second;
            tail = Some(to.visit(passage.job).tail.min(tail.unwrap_or(Time::MAX)));
        }
        tail.map_or(0, |tail| second + tail)
    }
}

/// Pairs of machines with the times of whole visits. A lag is negative where a preparation can run ahead.
fn pairs(shop: &Shop, machines: &[Machine]) -> Vec<Pair> {
    let mut pairs = Pair::for_tree(shop);
    for pair in &mut pairs {
        for passage in &mut pair.passages {
            let (from, to) =
                (machines[pair.stations.0].visit(passage.job), machines[pair.stations.1].visit(passage.job));
            (passage.first, passage.lag, passage.second) =
                (from.time, from.tail - to.tail - to.time, to.time);
        }
        pair.sort();
    }
    pairs
}
