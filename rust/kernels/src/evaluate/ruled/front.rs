//! The recurrence that times one order on single machines under every rule, in its plain form.
//! Each faster path is tested against it.

use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::shop::{Job, NO_JOB, Shop, Time};

/// A machine after some jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MachineState {
    /// When its last job has left it.
    pub free: Time,
    /// That job, or [`NO_JOB`].
    pub last: Job,
    start: Time,
    preparation: Time,
}

const UNUSED: MachineState = MachineState { free: 0, last: NO_JOB, start: 0, preparation: 0 };

/// What became of a job.
pub struct Appended {
    pub end: Time,
    /// The station after which it must wait longer than it may. It is timed as if it might.
    pub breach: Option<usize>,
}

/// The line after a prefix of a sequence, with every operation as early as it can be.
#[derive(Debug)]
pub struct Front {
    /// By station.
    pub machines: Vec<MachineState>,
    /// When each place of each buffer is free, station after station.
    pub places: Vec<Time>,
    pub measures: Measures,
}

impl Front {
    pub fn new(shop: &Shop) -> Self {
        Self {
            machines: vec![UNUSED; shop.stations()],
            places: vec![0; shop.rules().iter().filter_map(|rules| rules.buffer).sum()],
            measures: Measures::default(),
        }
    }

    pub fn after(shop: &Shop, sequence: &[Job]) -> Self {
        let mut front = Self::new(shop);
        sequence.iter().for_each(|&job| _ = front.append(shop, job));
        front
    }

    #[inline]
    pub fn clear(&mut self) {
        self.machines.fill(UNUSED);
        self.places.fill(0);
        self.measures = Measures::default();
    }

    /// Becomes another front of the same shop, without allocating.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        self.machines.copy_from_slice(&other.machines);
        self.places.copy_from_slice(&other.places);
        self.measures = other.measures;
    }

    #[inline]
    pub fn value(&self, shop: &Shop) -> Value {
        shop.objective().value(&self.measures)
    }

    /// When the last job at a station began there.
    #[inline]
    pub fn start(&self, station: usize) -> Time {
        self.machines[station].start
    }

    /// Puts a job after the prefix.
    #[inline]
    pub fn append(&mut self, shop: &Shop, job: Job) -> Appended {
        let (mut arrival, mut end, mut looks_ahead) = (shop.terms(job).release, None, false);
        for (station, time) in shop.route(job) {
            let (rules, machine) = (&shop.rules()[station], &mut self.machines[station]);
            let preparation = rules.preparation(machine.last, job);
            let lead = if rules.setup_needs_job { preparation } else { 0 };
            let start = (machine.free + preparation).max(arrival + lead);
            *machine = MachineState { free: start + time, last: job, start, preparation };
            self.measures.add(Aim::Changeover, preparation);
            (arrival, end) = (start + time + rules.least_wait(job), Some(start + time));
            looks_ahead |= rules.looks_ahead();
        }
        let Some(end) = end else { return Appended { end: 0, breach: None } };
        self.measures.add_job(shop.terms(job), end);
        Appended { end, breach: if looks_ahead { self.hold_back(shop, job) } else { None } }
    }

    /// Goes back along the job's route, delaying each operation that would otherwise wait too long
    /// after its end, and keeping each machine until the job can leave it.
    fn hold_back(&mut self, shop: &Shop, job: Job) -> Option<usize> {
        let mut route = shop.route(job).rev();
        let (mut next, mut breach) = (route.next()?.0, None);
        for (station, time) in route {
            let (rules, after) = (&shop.rules()[station], self.machines[next]);
            let lead = if shop.rules()[next].setup_needs_job { after.preparation } else { 0 };
            let needed = rules.least_wait(job) + lead;
            if needed > rules.longest_wait(job) {
                breach = Some(station);
            }
            let end = self.machines[station].free.max(after.start - needed.max(rules.longest_wait(job)));
            let mut leaves = end;
            if let Some(count) = rules.buffer {
                let first = if count == 0 {
                    0
                } else {
                    shop.rules()[..station].iter().filter_map(|rules| rules.buffer).sum()
                };
                leaves = after.start;
                if let Some(place) = self.places[first..][..count].iter_mut().min() {
                    leaves = leaves.min(end.max(*place));
                    *place = after.start.max(*place);
                }
            }
            (self.machines[station].start, self.machines[station].free) = (end - time, leaves);
            next = station;
        }
        self.measures.breaches += i64::from(breach.is_some());
        breach
    }
}
