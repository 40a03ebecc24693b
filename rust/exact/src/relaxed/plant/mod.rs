//! The stations of a plant, whose machines are unlike, stop, or are busy with the past.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use flowshop_model::objective::Aim;
use flowshop_model::shop::{Job, Kept, Machine, NO_JOB, SKIP, Shop, Time};

use super::capacity::{Capacity, Hours, Stops};
use super::visits::{kept, open_visits};
use super::{CLOSED, Scratch, Station, Visit};

/// The most sets of a station's machines that are bounded on their own.
const MOST_PARTS: usize = 8;

/// An operation that has not begun.
struct Task {
    visit: Visit,
    /// By class of the station's machines: whether it may run there.
    able: Vec<bool>,
    /// The visit's earliest start when stops stretch it, without and with its entry.
    reach: [Time; 2],
}

/// A station's machines, and the operations that are left for them.
pub(super) struct Pool<'a> {
    shop: &'a Shop,
    group: usize,
    hours: Vec<Hours<'a>>,
    /// Runs of interchangeable machines, counted within the station.
    classes: Vec<Range<usize>>,
    tasks: Vec<Task>,
    /// By machine: the most by which its first changeover falls short of a least one and an entry.
    spared: Vec<Time>,
}

/// Each job's end if it were alone in the plant, or [`CLOSED`]; and the stations that have work left.
pub(super) fn relax(shop: &Shop) -> (Vec<Time>, Vec<Pool<'_>>) {
    let mut arrivals: Vec<Time> = shop.all_jobs().map(|job| shop.terms(job).release).collect();
    let (mut ends, mut pools) = (vec![CLOSED; shop.jobs()], Vec::new());
    for (station, (visits, group)) in open_visits(shop).enumerate() {
        let pool = Pool::new(shop, station, group, visits, &arrivals);
        let open = pool.tasks.iter().map(|Task { visit, .. }| (visit.job, visit.head + visit.time));
        let begun = shop.all_jobs().filter_map(|job| Some((job, kept(shop, job, station).end()?)));
        for (job, end) in open.chain(begun) {
            ends[job as usize] = end;
            arrivals[job as usize] = end + shop.rules()[station].least_wait(job);
        }
        if !pool.tasks.is_empty() {
            pools.push(pool);
        }
    }
    (ends, pools)
}

/// The machine, counted within its station, to which the past holds an operation.
fn held_to(shop: &Shop, job: Job, station: usize) -> Option<usize> {
    let past = shop.past().filter(|_| kept(shop, job, station) != Kept::Nothing)?;
    Some(past.plan.machines[job as usize * shop.stations() + station] as usize)
}

/// Each machine is free at the end of the last operation that it has begun.
fn hours_at(shop: &Shop, station: usize) -> Vec<Hours<'_>> {
    let (plant, now) = (shop.plant(), shop.plant().now());
    let machines = &plant.machines[plant.machines_at(station)];
    let mut lasts = vec![(SKIP, false, Reverse(now)); machines.len()];
    for job in shop.all_jobs() {
        if let (Some(past), Some(end)) = (shop.past(), kept(shop, job, station).end()) {
            let cell = job as usize * shop.stations() + station;
            let (machine, start) = (past.plan.machines[cell] as usize, past.plan.starts[cell]);
            lasts[machine] = lasts[machine].max((start, end > start, Reverse(end)));
        }
    }
    let each = machines.iter().zip(lasts);
    each.map(|(machine, (.., Reverse(end)))| Hours { calendar: &machine.calendar, now, free: end.max(now) })
        .collect()
}

/// Splits a station into runs of interchangeable machines. A past sets every machine apart.
fn classes_at(shop: &Shop, station: usize) -> Vec<Range<usize>> {
    let (plant, mut first) = (shop.plant(), 0);
    let are_twins = |one: &Machine, next: &Machine| {
        plant.past.is_none() && one.shares_lists_with(next) && one.calendar == next.calendar
    };
    let runs = plant.machines[plant.machines_at(station)].chunk_by(are_twins);
    runs.map(|run| {
        first += run.len();
        first - run.len()..first
    })
    .collect()
}

impl<'a> Pool<'a> {
    /// Gives each visit the head that its earliest end on any machine implies.
    fn new(shop: &'a Shop, station: usize, group: usize, visits: Vec<Visit>, arrivals: &[Time]) -> Self {
        let (plant, hours, mut spared) = (shop.plant(), hours_at(shop, station), Vec::new());
        let (classes, numbers) = (classes_at(shop, station), plant.machines_at(station));
        let task = |visit: Visit| {
            let held = held_to(shop, visit.job, station);
            let machines =
                classes.iter().map(|class| (class.start, &plant.machines[numbers.start + class.start]));
            let able = machines.map(|(index, one)| held.map_or(one.can_run(visit.job), |held| held == index));
            Task { visit: Visit { head: Time::MAX, ..visit }, able: able.collect(), reach: [Time::MAX; 2] }
        };
        let mut tasks: Vec<Task> = visits.into_iter().map(task).collect();
        for (index, class) in classes.iter().enumerate() {
            let number = numbers.start + class.start;
            let (machine, hours) = (&plant.machines[number], hours[class.start]);
            let mut clock = machine.clock();
            let mut end_of = |job: Job, free, preparation| {
                clock.run(free, preparation, arrivals[job as usize], 0, machine.time(job)).1
            };
            let own = || tasks.iter().filter(|task| task.able[index]).map(|task| &task.visit);
            let first = |visit: &Visit| machine.preparation(NO_JOB, visit.job);
            let short =
                |visit: &Visit| visit.changeover + visit.entry + machine.setup(visit.job) - first(visit);
            spared.extend(own().map(short).max().iter().cycle().take(class.len()));
            let as_first = own().map(|visit| {
                end_of(visit.job, hours.free, plant.still_to_do(number, visit.job, first(visit)))
            });
            let as_first: Vec<Time> = as_first.collect();
            let Some(&opening) = as_first.iter().min() else { continue };
            for (task, as_first) in tasks.iter_mut().filter(|task| task.able[index]).zip(as_first) {
                let Visit { job, time, changeover, entry, .. } = task.visit;
                let end = as_first.min(end_of(job, opening, changeover + machine.setup(job)));
                task.visit.head = task.visit.head.min(end - time);
                for (reach, work) in task.reach.iter_mut().zip([time, time + entry]) {
                    *reach = hours.before(end, work).min(*reach);
                }
            }
        }
        Self { shop, group, hours, classes, tasks, spared }
    }

    /// The machines of a set of classes.
    fn members(&self, set: &[bool]) -> impl Iterator<Item = usize> {
        self.classes.iter().zip(set).filter(|each| *each.1).flat_map(|each| each.0.clone())
    }

    /// The whole station, and then the sets of machines to which the most work is confined.
    pub fn parts(&self) -> Parts {
        let mut loads = BTreeMap::<&[bool], Time>::new();
        self.tasks.iter().for_each(|task| *loads.entry(&task.able).or_default() += task.visit.time);
        let used: Vec<bool> =
            (0..self.classes.len()).map(|index| loads.keys().any(|set| set[index])).collect();
        let mut sets: Vec<_> = loads.into_iter().filter(|&(set, _)| set != used).collect();
        sets.sort_by_key(|&(set, load)| -(load / self.members(set).count() as Time));
        let mut taken = vec![false; used.len()];
        let part = |&(set, _): &(&[bool], Time)| {
            let is_apart = set.iter().zip(&taken).all(|(is_in, taken)| !(is_in & taken));
            taken.iter_mut().zip(set).for_each(|(taken, is_in)| *taken |= is_in & is_apart);
            (self.station(set), is_apart)
        };
        let mut whole = self.station(&used);
        // A machine may stay idle and spare nothing, but not all of them.
        let gains: Time = self.spared.iter().map(|&spared| spared.max(0)).sum();
        whole.most_spared = gains + self.spared.iter().max().map_or(0, |&most| most.min(0));
        Parts { whole, confined: sets.iter().take(MOST_PARTS).map(part).collect() }
    }

    /// These machines, with the operations that can run nowhere else.
    fn station(&self, set: &[bool]) -> Station {
        let is_confined = |task: &&Task| task.able.iter().zip(set).all(|(able, is_in)| able <= is_in);
        let tasks: Vec<&Task> = self.tasks.iter().filter(is_confined).collect();
        let hours: Vec<Hours> = self.members(set).map(|machine| self.hours[machine]).collect();
        let visits = tasks.iter().map(|task| task.visit).collect();
        let mut station = Station::new(visits, hours.len(), self.group, self.shop.aims());
        station.stops = hours.iter().any(Hours::has_gaps).then(|| {
            let latest = tasks.iter().map(|task| task.reach[0]).fold(0, Time::max);
            let load = tasks.iter().map(|task| task.visit.time + task.visit.entry).sum();
            let (capacity, mut heads) = (Capacity::of(&hours, latest, load), vec![0; self.shop.jobs()]);
            tasks.iter().for_each(|task| heads[task.visit.job as usize] = capacity.work_by(task.reach[0]));
            let least = |index: usize| tasks.iter().map(|task| task.reach[index]).fold(Time::MAX, Time::min);
            let [start, entered] = [0, 1].map(|index| capacity.work_by(least(index)));
            Stops { capacity, heads, start, entered }
        });
        station
    }
}

/// A station, and parts of it.
pub(super) struct Parts {
    pub whole: Station,
    /// Those that are marked share no machine with each other, and so no job.
    pub confined: Vec<(Station, bool)>,
}

impl Parts {
    pub fn visits(&self) -> usize {
        self.whole.visits.len() + self.confined.iter().map(|(part, _)| part.visits.len()).sum::<usize>()
    }

    /// The station's finding for an aim. See [`Tally`](super::Tally).
    pub fn bound(&self, aim: Aim, ends: &[Time], scratch: &mut Scratch) -> i64 {
        let (mut best, mut apart) = (self.whole.bound(aim, ends, scratch), 0);
        for (part, is_apart) in self.confined.iter().filter(|_| aim != Aim::Changeover) {
            let finding = part.bound(aim, ends, scratch);
            if *is_apart && !matches!(aim, Aim::Makespan | Aim::MaxTardiness) {
                apart += finding;
            }
            best = best.max(finding).max(apart);
        }
        best
    }
}

#[cfg(test)]
mod tests;
