//! One pass along a part of the list, trying moves that begin at each place.
//!
//! The timeline stands at the place reached. A move is timed from there to a checkpoint a little
//! past its end, and judged by its *potential* there: the cost so far plus the price of the
//! machines' state. Most moves are given up at the first checkpoint.

use std::ops::Range;

use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Job, NO_JOB, Shop};
use flowshop_timer::Timeline;

use super::mix::Mix;
use super::moves::{Mover, UNASSIGNED, kinds};
use super::prices::Prices;
use crate::cost::Cost;
use crate::incumbent::Rank;

/// What holds for a whole sweep.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub cost: &'a Cost,
    pub prices: &'a Prices,
    /// The temperature where a tick's delay costs the later jobs 1.
    pub temperature: f64,
    /// The work to spend on each operation.
    pub work: usize,
    /// The operations timed beyond a move.
    pub look: usize,
    /// Whether moves may part a job's operations.
    pub may_split: bool,
    /// If given, each move is timed to the end of the list, and its true value must stay below this.
    pub ceiling: Option<Value>,
}

/// The list deadlocks further on than the move that caused it was timed.
pub struct Deadlock;

pub struct Walker<'a> {
    shop: &'a Shop,
    pub timeline: Timeline<'a>,
    pub list: Vec<Activity>,
    mover: Mover<'a>,
    pub mix: Mix,
    random: Random,
    /// By place: the cost of the timeline's operations before it.
    costs: Vec<f64>,
    /// By checkpoint: the list's potential, which is known from the place reached up to `known`.
    potentials: Vec<f64>,
    known: usize,
    /// By checkpoint and machine: the machine's next job.
    next_jobs: Vec<Job>,
    /// By checkpoint: the jobs that have operations on both sides, and the price of their arrival.
    in_flight: Vec<Vec<(Job, f64)>>,
    /// The best plan met on the way, in a list short enough to be timed whole.
    pub met: (Rank, Vec<Activity>),
}

impl<'a> Walker<'a> {
    pub fn new(shop: &'a Shop, random: Random) -> Self {
        Self {
            shop,
            timeline: Timeline::new(shop),
            list: Vec::new(),
            mover: Mover::new(shop),
            mix: Mix::new(kinds(shop, false)),
            random,
            costs: Vec::new(),
            potentials: Vec::new(),
            known: 0,
            next_jobs: Vec::new(),
            in_flight: Vec::new(),
            met: (Rank::WORST, Vec::new()),
        }
    }

    /// Sweeps these places of a copy of the list, or as many as the run allows.
    pub fn sweep(&mut self, list: &[Activity], places: Range<usize>, settings: Settings, run: &mut Run) {
        list.clone_into(&mut self.list);
        if self.try_sweep(places, settings, run).is_err() {
            list.clone_into(&mut self.list);
        }
    }

    fn try_sweep(&mut self, places: Range<usize>, settings: Settings, run: &mut Run) -> Result<(), Deadlock> {
        let (len, stride) = (self.list.len(), settings.prices.stride);
        self.costs.resize(len + 1, 0.0);
        self.potentials.resize(len / stride + 2, 0.0);
        self.next_jobs.resize((len / stride + 2) * self.shop.plant().machines.len(), NO_JOB);
        self.in_flight.resize(len / stride + 2, Vec::new());
        self.note_next_jobs(0..len, settings.prices);
        let kinds = kinds(self.shop, settings.may_split);
        if kinds != self.mix.kinds {
            self.mix = Mix::new(kinds);
        }
        self.timeline.truncate(0);
        self.known = 0;
        let (mut place, mut credit) = (places.start, 0isize);
        while place < places.end {
            if !self.timeline.extend(&self.list[self.timeline.len()..place]) {
                return Err(Deadlock);
            }
            credit += (self.run_at(place) * settings.work) as isize;
            let pressure = settings.prices.total(place / stride).max(1.0);
            let temperature = settings.temperature * libm::pow(pressure, 0.5);
            while credit > 0 {
                let work = self.try_move(place..places.end, &settings, temperature)?;
                credit -= work as isize;
                run.iterations += 1;
                if run.spend(work) {
                    return Ok(());
                }
            }
            place += self.run_at(place);
        }
        Ok(())
    }

    /// How many operations of one job stand together from this place on.
    #[inline]
    fn run_at(&self, place: usize) -> usize {
        self.list[place..].iter().take_while(|next| next.job == self.list[place].job).count()
    }

    /// Draws a move at the start of these places, makes it if it passes, and returns the work.
    fn try_move(
        &mut self,
        places: Range<usize>,
        settings: &Settings,
        temperature: f64,
    ) -> Result<usize, Deadlock> {
        let (place, (index, kind)) = (places.start, self.mix.draw(&mut self.random));
        let anchor = self.random.index(self.run_at(place).min(places.len()));
        let mut merit = 0.0;
        if self.mover.draw(kind, &self.list[places], anchor, &self.timeline, &mut self.random) {
            let (end, stride) = (place + self.mover.moved.len(), settings.prices.stride);
            let horizon = self.list.len().min(end + settings.look).div_ceil(stride);
            if self.known < horizon {
                self.survey(place, horizon + 2, settings)?;
            }
            let mut tolerance = temperature * self.random.exponential();
            if settings.may_split {
                let seams = |list: &[Activity]| {
                    list.windows(2).filter(|pair| pair[0].job != pair[1].job).count() as f64
                };
                tolerance -= 1.0 * temperature * (seams(&self.mover.moved) - seams(&self.list[place..end]));
            }
            let loss = self.price_move(place, horizon, tolerance, settings);
            if let Some(loss) = loss {
                self.list[place..end].copy_from_slice(&self.mover.moved);
                self.note_next_jobs(place..end, settings.prices);
                self.known = 0;
                merit = libm::pow((loss.abs() / temperature).min(3.0), 1.0);
                if self.timeline.len() == self.list.len() && self.list.len() <= 8 * (self.list.len() - place)
                {
                    let rank = Rank::of(&self.timeline);
                    if rank < self.met.0 {
                        self.met = (rank, self.list.clone());
                    }
                }
            }
            self.timeline.truncate(place);
        }
        let work = 150 + 5 * self.mover.moved.len() + self.timeline.take_work() * 3 / 2;
        self.mix.record(index, merit, work);
        Ok(work)
    }

    /// Times the drawn move up to the checkpoint `horizon`, and returns its loss unless that is more
    /// than `tolerance`.
    fn price_move(
        &mut self,
        place: usize,
        horizon: usize,
        tolerance: f64,
        settings: &Settings,
    ) -> Option<f64> {
        let (len, stride) = (self.list.len(), settings.prices.stride);
        let weight = self.random.index(3) as i64;
        let mut pushed = 0;
        while let Some(index) =
            self.mover.moved[pushed..].iter().position(|next| next.machine & UNASSIGNED != 0)
        {
            self.timeline.extend(&self.mover.moved[pushed..pushed + index]).then_some(())?;
            pushed += index;
            self.mover.moved[pushed].machine = self.best_machine(self.mover.moved[pushed], weight);
        }
        self.timeline.extend(&self.mover.moved[pushed..]).then_some(())?;
        if self.mover.moved[..] == self.list[place..place + self.mover.moved.len()] {
            return None;
        }
        let (mut loss, first) = (0.0, (place + self.mover.moved.len()).div_ceil(stride));
        let checkpoints = (0..).map(|step| horizon.min(first + (1 << step) - 1));
        for checkpoint in checkpoints {
            self.timeline
                .extend(&self.list[self.timeline.len()..len.min(checkpoint * stride)])
                .then_some(())?;
            loss = self.potential(checkpoint, settings) - self.potentials[checkpoint];
            let doubt = if checkpoint == horizon {
                0.0
            } else {
                0.05 * settings.cost.unit * settings.prices.total(checkpoint).max(1.0)
            };
            if loss > tolerance + doubt {
                return None;
            } else if checkpoint == horizon {
                break;
            }
        }
        if let Some(ceiling) = settings.ceiling {
            (self.timeline.extend(&self.list[self.timeline.len()..]) && self.timeline.value() < ceiling)
                .then_some(())?;
        }
        Some(loss)
    }

    /// The machine of an operation's station that ends it soonest, counting the time that it takes of
    /// the machine with this weight.
    fn best_machine(&mut self, Activity { job, machine }: Activity, weight: i64) -> u32 {
        let (plant, arrival) = (self.shop.plant(), self.timeline.arrival(job));
        let machines = plant.machines_at(plant.machines[(machine & !UNASSIGNED) as usize].station);
        if machines.len() == 1 {
            return machines.start as u32;
        }
        let able = machines.filter(|&machine| plant.machines[machine].can_run(job));
        let best = able.min_by_key(|&machine| {
            let slot = self.timeline.slot(job, machine, arrival);
            slot.end + weight * (slot.preparation + plant.machines[machine].time(job))
        });
        best.expect("the operation has a machine") as u32
    }

    /// Works out the list's own potentials from a place up to a checkpoint.
    fn survey(&mut self, place: usize, horizon: usize, settings: &Settings) -> Result<(), Deadlock> {
        let (len, stride) = (self.list.len(), settings.prices.stride);
        self.known = horizon.min(len.div_ceil(stride));
        for checkpoint in place / stride + 1..=self.known {
            if !self.timeline.extend(&self.list[self.timeline.len()..len.min(checkpoint * stride)]) {
                return Err(Deadlock);
            }
            self.potentials[checkpoint] = self.potential(checkpoint, settings);
        }
        self.timeline.truncate(place);
        Ok(())
    }

    /// The potential of the timeline, which stands at this checkpoint or at the end of the list.
    #[inline]
    fn potential(&mut self, checkpoint: usize, Settings { cost, prices, .. }: &Settings) -> f64 {
        let (first, len) = (self.timeline.take_first_changed(), self.timeline.len());
        let mut sum = self.costs[first];
        for (total, timed) in self.costs[first + 1..].iter_mut().zip(&self.timeline.timed()[first..]) {
            sum += cost.of(timed);
            *total = sum;
        }
        if len == self.list.len() {
            return sum;
        }
        for &(job, price) in &self.in_flight[checkpoint] {
            sum += price * self.timeline.arrival(job) as f64;
        }
        let machines = &self.shop.plant().machines;
        let next_jobs = &self.next_jobs[checkpoint * machines.len()..];
        for (machine, (&price, &next)) in prices.at(checkpoint).iter().zip(next_jobs).enumerate() {
            if next != NO_JOB {
                let (free, last) = self.timeline.machine_state(machine);
                let preparation = self.timeline.preparation(machine, last, next) as f64;
                sum += price * (self.timeline.worked(machine, free) as f64 + preparation)
                    + cost.preparation * preparation;
            }
        }
        sum
    }

    /// Brings `next_jobs` up to date for the checkpoints among these places, which have changed.
    fn note_next_jobs(&mut self, places: Range<usize>, prices: &Prices) {
        let (shop, stride) = (self.shop, prices.stride);
        let machines = self.shop.plant().machines.len();
        for checkpoint in (places.start / stride + 1..places.end.div_ceil(stride)).rev() {
            let (row, later) = self.next_jobs[checkpoint * machines..].split_at_mut(machines);
            row.copy_from_slice(&later[..machines]);
            let [in_flight, later] =
                self.in_flight.get_disjoint_mut([checkpoint, checkpoint + 1]).expect("they differ");
            in_flight.clone_from(later);
            for &Activity { job, machine } in self.list[checkpoint * stride..].iter().take(stride).rev() {
                row[machine as usize] = job;
                in_flight.retain(|other| other.0 != job);
                let station = shop.plant().machines[machine as usize].station;
                if shop.row(job)[..station].iter().any(|&time| time >= 0) {
                    in_flight.push((job, prices.of_arrival(job as usize * shop.stations() + station)));
                }
            }
        }
    }
}
