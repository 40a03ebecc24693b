//! Tabu search on a schedule's critical path, for stations of several machines.
//!
//! It takes an operation of a critical path and moves it to another place at its station, or
//! exchanges it with one on another machine. A move is judged by the longest path through what it
//! changes. That is exact, as no change within a station alters what the other stations ask of it.

use crate::evaluate::schedule;
use crate::objective::Value;
use crate::run::{Random, Run, Search};
use crate::shop::{Job, SKIP, Shop, Time};
use crate::timetable::{Operation, Timetable};

/// Steps without a better plan before the search goes back to the best one.
const PATIENCE: u64 = 200_000;

/// A place in one of a station's queues.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    machine: usize,
    index: usize,
}

#[derive(Clone, Copy)]
struct Move {
    station: usize,
    from: Place,
    to: Place,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Insert,
    Swap,
    /// Exchanges the rest of the two queues.
    Cross,
}

/// The best move seen so far; ties are drawn by lot.
struct Choice {
    price: Time,
    ties: usize,
    best: Option<Move>,
}

impl Choice {
    #[inline]
    fn consider(&mut self, price: Time, candidate: Move, random: &mut Random) {
        if price <= self.price {
            self.ties = if price < self.price { 1 } else { self.ties + 1 };
            if self.ties == 1 || random.index(self.ties) == 0 {
                (self.price, self.best) = (price, Some(candidate));
            }
        }
    }
}

pub(crate) struct CriticalTabu<'a> {
    shop: &'a Shop,
    random: Random,
    tenure: u64,
    current: Option<Timetable<'a>>,
    /// By station and job: the step until which the operation may not move.
    frozen: Vec<u64>,
    steps: u64,
    /// The step at which to go back to the run's best plan, and that plan's makespan.
    retreat: u64,
    known: Value,
    path: Vec<(usize, Place)>,
}

/// The end of the operation before `index`, and the tail of the one at `next`.
#[inline]
fn gap(operations: &[Operation], queue: &[Job], index: usize, next: usize) -> (Time, Time) {
    let before = index.checked_sub(1).map_or(0, |index| operations[queue[index] as usize].end);
    (before, queue.get(next).map_or(0, |&job| operations[job as usize].tail))
}

#[inline]
fn through(operation: &Operation, (before, after): (Time, Time)) -> Time {
    operation.release.max(before) + operation.time + operation.delivery.max(after)
}

impl<'a> CriticalTabu<'a> {
    pub fn new(shop: &'a Shop, tenure: u32, random: Random) -> Self {
        Self {
            shop,
            random,
            tenure: tenure.into(),
            current: None,
            frozen: vec![0; shop.times().len()],
            steps: 0,
            retreat: 0,
            known: Value::MAX,
            path: Vec::new(),
        }
    }

    /// Follows one critical path, chosen at random, back from the end.
    fn trace(&mut self, timetable: &Timetable) {
        self.path.clear();
        let (jobs, mut station) = (self.shop.jobs(), self.shop.stations() - 1);
        let offset = self.random.index(jobs);
        let last = (offset..jobs)
            .chain(0..offset)
            .find(|&job| timetable.station(station)[job].end == timetable.makespan);
        let mut job = last.unwrap_or(0) as Job;
        loop {
            let operations = timetable.station(station);
            if operations[job as usize].time != SKIP {
                let end = operations[job as usize].end;
                let locate = |(machine, queue): (usize, &Vec<Job>)| {
                    let first = queue.partition_point(|&other| operations[other as usize].end < end);
                    let mut equals =
                        queue[first..].iter().take_while(|&&other| operations[other as usize].end == end);
                    equals
                        .position(|&other| other == job)
                        .map(|index| Place { machine, index: first + index })
                };
                let mut place = timetable.queues[station]
                    .iter()
                    .enumerate()
                    .find_map(locate)
                    .expect("a visit is in a queue");
                let queue = &timetable.queues[station][place.machine];
                loop {
                    self.path.push((station, place));
                    let (release, before) =
                        (operations[job as usize].release, gap(operations, queue, place.index, 0).0);
                    if place.index == 0 || before < release || (before == release && self.random.chance(0.5))
                    {
                        break;
                    }
                    place.index -= 1;
                    job = queue[place.index];
                }
            }
            let Some(earlier) = station.checked_sub(1) else { return };
            station = earlier;
        }
    }

    /// Prices the moves of one critical operation, and returns the work that took.
    fn explore(&mut self, timetable: &Timetable, station: usize, from: Place, choice: &mut Choice) -> usize {
        let (operations, queues) = (timetable.station(station), &timetable.queues[station]);
        let frozen = &self.frozen[station * self.shop.jobs()..][..self.shop.jobs()];
        let own = &queues[from.machine];
        let operation = &operations[own[from.index] as usize];
        let is_frozen = |job: Job| frozen[job as usize] > self.steps;
        let stuck = is_frozen(own[from.index]);
        let mut consider = |price: Time, to: Place, kind: Kind, tabu: bool| {
            if !tabu {
                choice.consider(price, Move { station, from, to, kind }, &mut self.random);
            }
        };
        let hole = gap(operations, own, from.index, from.index + 1);
        if let Some(&next) = own.get(from.index + 1) {
            let (other, (before, after)) =
                (&operations[next as usize], gap(operations, own, from.index, from.index + 2));
            let end = other.release.max(before) + other.time;
            let price = (end + other.delivery).max(through(operation, (end, after)));
            if price != timetable.makespan {
                consider(
                    price,
                    Place { index: from.index + 1, ..from },
                    Kind::Insert,
                    stuck || is_frozen(next),
                );
            }
        }
        let mut places = 0;
        for (machine, queue) in queues.iter().enumerate().filter(|&(machine, _)| machine != from.machine) {
            // Before this place the operation could not start sooner, and after the loop's end no
            // shorter tail would help it.
            let first = queue.partition_point(|&job| operations[job as usize].end <= operation.release);
            for index in first..=queue.len() {
                places += 1;
                let (to, place) = (Place { machine, index }, gap(operations, queue, index, index));
                consider(through(operation, place).max(hole.0 + hole.1), to, Kind::Insert, stuck);
                if operation.release < hole.0 && place.0 < hole.0 {
                    let rest = queue.get(index).map_or(hole.0, |&job| {
                        let other = &operations[job as usize];
                        other.release.max(hole.0) + other.tail
                    });
                    consider(
                        rest.max(operation.release.max(place.0) + operation.tail),
                        to,
                        Kind::Cross,
                        stuck,
                    );
                }
                if let Some(&job) = queue.get(index) {
                    let price = through(operation, gap(operations, queue, index, index + 1))
                        .max(through(&operations[job as usize], hole));
                    consider(price, to, Kind::Swap, stuck || is_frozen(job));
                }
                if place.1 <= operation.delivery {
                    break;
                }
            }
        }
        (50 * queues.len()).max(5 * places)
    }

    fn apply(&mut self, timetable: &mut Timetable, Move { station, from, to, kind }: Move) {
        let queues = &mut timetable.queues[station];
        let job = queues[from.machine][from.index];
        let other = queues[to.machine]
            .get(to.index)
            .copied()
            .filter(|_| kind != Kind::Insert || from.machine == to.machine);
        for job in other.into_iter().chain([job]) {
            let tenure = self.tenure + self.random.below(1 + 3 * self.path.len() as u64 / 2);
            self.frozen[station * self.shop.jobs() + job as usize] = self.steps + tenure;
        }
        match (kind, other) {
            (Kind::Swap, Some(other)) => {
                (queues[from.machine][from.index], queues[to.machine][to.index]) = (other, job)
            }
            (Kind::Cross, _) => {
                let (own, others) =
                    (queues[from.machine].split_off(from.index), queues[to.machine].split_off(to.index));
                queues[from.machine].extend(others);
                queues[to.machine].extend(own);
            }
            _ => {
                queues[from.machine].remove(from.index);
                queues[to.machine].insert(to.index, job);
            }
        }
        timetable.update(station);
    }

    pub fn step(&mut self, run: &mut Run) {
        let mut timetable = match self.current.take() {
            Some(timetable) if run.value() == self.known && self.steps < self.retreat => timetable,
            _ => {
                let Some(plan) = run.best() else { return };
                self.retreat = self.steps + PATIENCE;
                Timetable::new(
                    self.shop,
                    &plan.schedule.clone().unwrap_or_else(|| {
                        schedule(self.shop, &plan.sequence).expect("a plain line has no rule to break")
                    }),
                )
            }
        };
        self.steps += 1;
        run.iterations += 1;
        self.trace(&timetable);
        let mut choice = Choice { price: Time::MAX, ties: 0, best: None };
        for step in 0..self.path.len() {
            let (station, place) = self.path[step];
            if run.spend(self.explore(&timetable, station, place, &mut choice)) {
                return;
            }
        }
        if let Some(best) = choice.best {
            self.apply(&mut timetable, best);
            debug_assert!(timetable.makespan >= choice.price);
        }
        if !run.spend(3 * self.shop.times().len()) && Value::from(timetable.makespan) < run.value() {
            run.offer_plan(timetable.plan());
            self.retreat = self.steps + PATIENCE;
        }
        (self.known, self.current) = (run.value(), Some(timetable));
    }
}

impl Search for CriticalTabu<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while !run.spend(50) && run.work() < until {
            self.step(run);
        }
    }
}
