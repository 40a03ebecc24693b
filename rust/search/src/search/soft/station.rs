//! One station's queues, rearranged in a sweep from one end of time to the other.
//!
//! A length t is held as the *weight* 2^(t / softness). Weights multiply along a path and add up over
//! paths, so their total is a smooth stand-in for the longest path. The weights of the paths before
//! the sweep's place and after it are known, so a change there is priced exactly in a few products.

use std::hint::select_unpredictable as select;

use flowshop_model::run::Random;
use flowshop_model::shop::{Job, SKIP, Time};

/// The most machines with which a machine trades at one place.
pub(super) const MOST_PARTNERS: usize = 4;

/// A job at the station.
#[derive(Clone, Copy, Default)]
pub(super) struct Visit {
    pub time: Time,
    /// The weight of the time.
    pub weight: f64,
    /// The weights of all paths up to the job's arrival, and of all from its next station on.
    pub release: f64,
    pub delivery: f64,
    /// The weight of all paths from the visit's start. A sweep leaves that of all paths to its end,
    /// which is the same thing to the next sweep, as that runs backwards.
    pub paths: f64,
    /// The true end, in the last sweep's direction of time.
    pub end: Time,
    /// The next job on the machine.
    next: usize,
}

impl Visit {
    /// The weight of all paths from the visit's start, if those of its successor weigh `rest`.
    #[inline(always)]
    fn before(&self, rest: f64) -> f64 {
        self.weight * (self.delivery + rest)
    }
}

#[derive(Clone, Copy)]
struct Machine {
    /// The first job that the sweep has not passed, and the last that it has.
    first: usize,
    passed: usize,
    /// The weight of all paths to the end of that last job, and its true end.
    front: f64,
    clock: Time,
}

/// How much weight a move may add: 256 equally likely multiples of the temperature.
pub(super) type Tolerances = [f64; 256];

pub(super) struct Station {
    /// By job. One more, of no weight, ends every queue.
    pub visits: Vec<Visit>,
    machines: Vec<Machine>,
}

impl Station {
    pub fn new(times: impl Iterator<Item = Time>, queues: &[Vec<Job>]) -> Self {
        let mut visits: Vec<_> = times.chain([0]).map(|time| Visit { time, ..Visit::default() }).collect();
        let none = visits.len() - 1;
        let link = |queue: &Vec<Job>| {
            let mut first = none;
            for &job in queue.iter().rev() {
                visits[job as usize].next = std::mem::replace(&mut first, job as usize);
            }
            Machine { first, passed: none, front: 0.0, clock: 0 }
        };
        let machines = queues.iter().map(link).collect();
        Self { visits, machines }
    }

    fn none(&self) -> usize {
        self.visits.len() - 1
    }

    /// Each machine's jobs, with their visits.
    pub fn queued(&self) -> impl Iterator<Item = (usize, usize, &Visit)> {
        self.machines.iter().enumerate().flat_map(move |(index, machine)| {
            std::iter::successors(Some(machine.first), |&job| Some(self.visits[job].next))
                .take_while(|&job| job != self.none())
                .map(move |job| (index, job, &self.visits[job]))
        })
    }

    /// Times every visit from its arrival, held in `end`, and leaves the queues reversed. Moves are
    /// tried on the way if there is a temperature.
    pub fn sweep(&mut self, temperature: Option<f64>, tolerances: &Tolerances, random: &mut Random) {
        let (none, count) = (self.none(), self.machines.len());
        while let Some(own) = self.free_first() {
            if let Some(temperature) = temperature {
                self.exchange_with_next(own, temperature * tolerances[random.index(tolerances.len())]);
                for step in 1..count.min(MOST_PARTNERS + 1) {
                    let step = if count > MOST_PARTNERS + 1 { 1 + random.index(count - 1) } else { step };
                    let other = if own + step < count { own + step } else { own + step - count };
                    let bytes = random.below(u64::MAX).to_le_bytes();
                    self.regroup(own, other, |way| temperature * tolerances[usize::from(bytes[way])]);
                }
            }
            // The moves may have taken all its jobs.
            let own = if self.machines[own].first == none { self.free_first().unwrap_or(own) } else { own };
            let machine = &mut self.machines[own];
            let job = machine.first;
            let visit = &mut self.visits[job];
            (machine.first, visit.next, machine.passed) = (visit.next, machine.passed, job);
            machine.front = visit.weight * (visit.release + machine.front);
            machine.clock = machine.clock.max(visit.end) + visit.time;
            (visit.paths, visit.end) = (machine.front, machine.clock);
        }
        for machine in &mut self.machines {
            *machine = Machine { first: machine.passed, passed: none, front: 0.0, clock: 0 };
        }
        for visit in self.visits.iter_mut().filter(|visit| visit.time == SKIP) {
            visit.paths = visit.release;
        }
    }

    /// Of the machines with jobs left, the one that is free first.
    #[inline(always)]
    fn free_first(&self) -> Option<usize> {
        let (mut least, mut best) = (Time::MAX, 0);
        for (index, machine) in self.machines.iter().enumerate() {
            let clock = select(machine.first == self.none(), Time::MAX, machine.clock);
            (least, best) = (least.min(clock), select(clock < least, index, best));
        }
        (least < Time::MAX).then_some(best)
    }

    #[inline(always)]
    fn exchange_with_next(&mut self, machine: usize, tolerance: f64) {
        let Machine { first, front, .. } = self.machines[machine];
        let one = self.visits[first];
        if one.next == self.none() {
            return;
        }
        let two = self.visits[one.next];
        let later = one.before(self.visits[two.next].paths);
        let sooner = two.before(later);
        let old = (front + one.release) * one.paths + two.release * two.paths;
        if (front + two.release) * sooner + one.release * later < old + tolerance {
            (self.visits[first].next, self.visits[first].paths) = (two.next, later);
            (self.visits[one.next].next, self.visits[one.next].paths) = (first, sooner);
            self.machines[machine].first = one.next;
        }
    }

    /// Takes the first jobs of two queues, and puts them back before the two rests in the best of the
    /// six ways, each with its own tolerance. The heavier queue goes to the lighter front.
    #[inline(always)]
    fn regroup(&mut self, own: usize, other: usize, tolerance: impl Fn(usize) -> f64) {
        let (x, y) = (self.machines[own].first, self.machines[other].first);
        let (front, other_front) = (self.machines[own].front, self.machines[other].front);
        let mut firsts = (x, y);
        if x != self.none() && y != self.none() {
            let (one, two) = (self.visits[x], self.visits[y]);
            let (a, b) = (one.next, two.next);
            // A name lists a queue: `xyb` weighs the paths from x, with y and then the rest b behind it.
            let (rest_a, rest_b) = (self.visits[a].paths, self.visits[b].paths);
            let (xa, yb, xb, ya) = (one.paths, two.paths, one.before(rest_b), two.before(rest_a));
            let (xya, xyb, yxa, yxb) = (one.before(ya), one.before(yb), two.before(xa), two.before(xb));
            let from_x = [xa, xb, xya, xyb, xa, xb];
            let from_y = [yb, ya, ya, yb, yxa, yxb];
            let queues = [[xa, xb, xya, xyb, yxa, yxb], [yb, ya, rest_b, rest_a, rest_b, rest_a]];
            let (mut least, mut best) = (f64::INFINITY, 0);
            for way in 0..6 {
                let (u, v) = (queues[0][way], queues[1][way]);
                let (straight, crossed) = (front * u + other_front * v, front * v + other_front * u);
                let price = one.release * from_x[way]
                    + two.release * from_y[way]
                    + if straight < crossed { straight } else { crossed }
                    - if way == 0 { 0.0 } else { tolerance(way) };
                best = select(price < least, way, best);
                least = if price < least { price } else { least };
            }
            (self.visits[x].next, self.visits[x].paths) = ([a, b, y, y, a, b][best], from_x[best]);
            (self.visits[y].next, self.visits[y].paths) = ([b, a, a, b, x, x][best], from_y[best]);
            firsts = ([x, x, x, x, y, y][best], [y, y, b, a, b, a][best]);
        }
        let cross = (self.visits[firsts.0].paths > self.visits[firsts.1].paths) != (front <= other_front);
        self.machines[own].first = select(cross, firsts.1, firsts.0);
        self.machines[other].first = select(cross, firsts.0, firsts.1);
    }
}
