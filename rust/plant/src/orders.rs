//! A random walk on the order in which whole jobs are placed.
//!
//! It sweeps along the order and tries moves that begin at each place. A move is timed for a few jobs
//! beyond its end, and the rest are taken to shift as the last of those do.

use flowshop_model::objective::{Measures, Value};
use flowshop_model::run::{Random, Run, Solution};
use flowshop_model::shop::{Job, LineState, Schedule, Shop, Time, families};
use flowshop_timer::sequence::{Placer, offer, past_turns, timing_work};

use super::Energy;

/// The most jobs that a move spans.
const REACH: usize = 200;
/// The share of moves that may span so many.
const FAR: f64 = 0.25;
/// The jobs timed beyond a move. Up to `FEW_JOBS`, all are.
const LOOK: usize = 12;
const FEW_JOBS: usize = 30;
/// The most jobs beyond a move that count towards its price.
const MOST_SHIFTED: usize = 2_000;

pub(super) struct OrderWalk<'a> {
    shop: &'a Shop,
    placer: Placer<'a>,
    random: Random,
    families: Option<&'a [u32]>,
    /// The jobs whose place in the order changes nothing, and the others.
    fixed: Vec<Job>,
    order: Vec<Job>,
    /// By place: its job's end, which is an estimate from `timed` on.
    ends: Vec<Time>,
    /// The plant with no job, and a ring of its states before each place from `place` to `timed`.
    empty: LineState,
    states: Vec<LineState>,
    place: usize,
    timed: usize,
    /// The moves tried at this place.
    tries: usize,
    /// The jobs that the latest move spans, in their new order.
    moved: Vec<Job>,
    best: (Value, Vec<Job>),
    /// The jobs placed since the last offer.
    placed: usize,
    /// The jobs timed beyond a move.
    look: usize,
}

impl<'a> OrderWalk<'a> {
    pub fn new(shop: &'a Shop, sequence: &[Job], thrift: Time, random: Random) -> Self {
        let mut placer = Placer::new(shop);
        placer.thrift = thrift;
        let (empty, mut ends) = (placer.state.clone(), Vec::new());
        let (order, fixed): (Vec<Job>, Vec<Job>) = sequence.iter().partition(|&&job| {
            placer.append(job);
            ends.extend(placer.visits.last().map(|visit| visit.end));
            !placer.visits.is_empty()
        });
        let look = if order.len() <= FEW_JOBS { order.len() } else { LOOK };
        Self {
            shop,
            random,
            families: families(shop),
            states: vec![empty.clone(); 1 + order.len().min(REACH + look)],
            best: (shop.objective().value(&placer.state.measures), order.clone()),
            placer,
            fixed,
            order,
            ends,
            empty,
            place: 0,
            timed: 0,
            tries: 0,
            moved: Vec::new(),
            placed: 0,
            look,
        }
    }

    pub fn advance(&mut self, energy: &Energy, until: u64, run: &mut Run) {
        if self.order.len() < 2 {
            run.spend(until.saturating_sub(run.work()) as usize);
        }
        let each_job = timing_work(self.shop) / self.shop.jobs();
        while run.work() < until && !run.is_over() {
            let (placed, shifted) = self.step(energy);
            run.iterations += 1;
            self.placed += placed;
            run.spend(300 + placed * each_job + 10 * shifted);
        }
        if run.is_over() || self.placed > 50 * self.order.len() {
            self.offer(run);
        }
    }

    /// Offers the best order so far, which may be the present one.
    pub fn offer(&mut self, run: &mut Run) {
        self.placer.state.copy_from(&self.empty);
        self.order.iter().for_each(|&job| _ = self.placer.append(job));
        let value = self.shop.objective().value(&self.placer.state.measures);
        if value < self.best.0 {
            self.best = (value, self.order.clone());
        }
        if self.best.0 < run.value() {
            match self.best_plan() {
                plan if self.shop.objective().is_feasible(plan.value) => run.offer_plan(plan),
                plan => offer(self.shop, &plan.sequence, run),
            }
            run.spend(timing_work(self.shop));
        }
        run.spend(timing_work(self.shop));
        self.placed = 0;
    }

    /// With a schedule where jobs may overtake, since a sequence is timed by another rule there.
    pub fn best_plan(&self) -> Solution {
        let (shop, (value, order)) = (self.shop, &self.best);
        if !shop.may_overtake() {
            return Solution {
                sequence: [&self.fixed[..], order].concat(),
                schedule: None,
                turns: Vec::new(),
                value: *value,
            };
        }
        let mut schedule = shop.past().map_or_else(|| Schedule::empty(shop), |past| past.schedule.clone());
        let mut placer = Placer::new(shop);
        placer.thrift = self.placer.thrift;
        let mut turns = past_turns(shop);
        for (turn, &job) in (shop.jobs() as i64..).zip(order) {
            placer.append(job);
            for visit in &placer.visits {
                schedule.set(shop, job, visit.machine, visit.start);
                turns[job as usize * shop.stations() + visit.station] = turn;
            }
        }
        Solution { sequence: schedule.order_of_starts(shop), schedule: Some(schedule), turns, value: *value }
    }

    fn slot(&self, place: usize) -> usize {
        place % self.states.len()
    }

    fn append(&mut self, job: Job) -> Time {
        self.placer.append(job);
        self.placer.visits.last().map_or(0, |visit| visit.end)
    }

    /// Makes the states and ends exact up to a place. Returns the number of jobs that this took.
    fn time_until(&mut self, place: usize) -> usize {
        let places = self.timed..place;
        if !places.is_empty() {
            let slot = self.slot(self.timed);
            self.placer.state.copy_from(&self.states[slot]);
            self.timed = place;
        }
        for place in places.clone() {
            self.ends[place] = self.append(self.order[place]);
            let slot = self.slot(place + 1);
            self.states[slot].copy_from(&self.placer.state);
        }
        places.len()
    }

    /// Tries one move. Returns the numbers of jobs placed and shifted.
    fn step(&mut self, energy: &Energy) -> (usize, usize) {
        self.draw_move();
        let (shop, first, len) = (self.shop, self.place, self.order.len());
        let (last, cut) = (first + self.moved.len(), len.min(first + self.moved.len() + self.look));
        let mut placed = self.time_until(cut) + cut - first;
        let slot = self.slot(first);
        self.placer.state.copy_from(&self.states[slot]);
        let (mut delay, mut shift) = (0.0, 0.0);
        let telling = self.look.div_ceil(2);
        for place in first..cut {
            let job = if place < last { self.moved[place - first] } else { self.order[place] };
            let later = (self.append(job) - self.ends[place]) as f64;
            delay += later;
            shift += if place + telling >= cut { later / telling as f64 } else { 0.0 };
        }
        let rest = cut..len.min(cut + MOST_SHIFTED);
        let whole = |mut measures: Measures, shift: Time| {
            for place in rest.clone() {
                measures.add_job(shop.terms(self.order[place]), self.ends[place] + shift);
            }
            shop.objective().value(&measures)
        };
        let old = whole(self.states[self.slot(cut)].measures, 0);
        let new = whole(self.placer.state.measures, libm::round(shift) as Time);
        if energy.loss(new - old, delay + shift * rest.len() as f64) <= energy.tolerance(&mut self.random) {
            self.order[first..last].copy_from_slice(&self.moved);
            self.timed = first;
            if cut == len && new < self.best.0 {
                self.best.0 = new;
                self.best.1.clone_from(&self.order);
            }
            placed += self.time_until(cut);
            self.ends[rest.clone()].iter_mut().for_each(|end| *end += libm::round(shift) as Time);
        }
        // A move unsettles the machines of all later jobs, so a long order gets few and thorough sweeps.
        self.tries = (self.tries + 1) % (1 + len.min(MOST_SHIFTED) / FEW_JOBS);
        self.place += usize::from(self.tries == 0);
        if self.place + 1 == len {
            (self.place, self.timed) = (0, 0);
            self.states[0].copy_from(&self.empty);
        }
        (placed, rest.len())
    }

    /// Swaps the job at this place with a later one, or exchanges two stretches that begin here.
    fn draw_move(&mut self) {
        let (ahead, random) =
            (&self.order[self.place..self.order.len().min(self.place + REACH)], &mut self.random);
        let kin =
            |one: Job, other: Job| self.families.is_some_and(|of| of[one as usize] == of[other as usize]);
        let reach = if random.chance(FAR) { REACH } else { [3, 8, 20][random.index(3)] };
        let mut span = 2 + random.index(reach.min(ahead.len() - 1));
        let run_from =
            |from: usize| ahead[from..].iter().take_while(|&&job| kin(job, ahead[from])).count().max(1);
        let kind = random.index(if self.families.is_some() { 8 } else { 4 });
        let some = |random: &mut Random, most: usize| [1, most, 1 + random.index(most)][random.index(3)];
        // The jobs that go from the front of the span to its back, or 0 for a swap of its ends.
        let front = match kind {
            0 => 0,
            1 => 1,
            2 => span - 1,
            3 => {
                [1 + random.index(4.min(span - 1)), span - 1 - random.index(4.min(span - 1))][random.index(2)]
            }
            4 => {
                // Jobs of the family before this place join it.
                let before = self.order[self.place.saturating_sub(1)];
                let from = (span - 1..ahead.len()).find(|&at| kin(ahead[at], before)).unwrap_or(span - 1);
                span = from + some(random, run_from(from));
                from
            }
            5 => {
                // Jobs from here join the next of their family.
                let count = some(random, run_from(0)).min(span - 1);
                span = (span..ahead.len()).find(|&at| kin(ahead[at], ahead[0])).unwrap_or(span);
                count
            }
            6 => {
                // The run from here goes behind a later one.
                span += run_from(span - 1) - 1;
                run_from(0).min(span - 1)
            }
            _ => {
                // A later run comes here.
                span += run_from(span - 1) - 1;
                (1..span).rev().find(|&at| !kin(ahead[at - 1], ahead[at])).unwrap_or(1)
            }
        };
        ahead[..span].clone_into(&mut self.moved);
        if front == 0 { self.moved.swap(0, span - 1) } else { self.moved.rotate_left(front) }
    }
}
