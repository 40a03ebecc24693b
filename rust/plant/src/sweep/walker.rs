//! One pass along a part of the list, trying moves that begin at each place.
//!
//! The timeline stands at the place reached. A move is timed from there, checkpoint by checkpoint,
//! only until its verdict is clear. Most are given up at the first checkpoint after their end.

use std::ops::Range;

use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Shop, Time};
use flowshop_timer::Timeline;

use super::checkpoints::{Checkpoints, Estimate};
use super::kinds::kinds;
use super::mix::Mix;
use super::moves::{Mover, UNASSIGNED};
use super::prices::Prices;
use crate::cost::Cost;
use crate::incumbent::{Incumbent, Rank};

/// The work of drawing a move, and of each operation that it spans.
const MOVE_WORK: usize = 200;
const SPAN_WORK: usize = 8;
/// How far ahead the choice of a machine looks for the machine's next job.
const NEXT_JOB_REACH: usize = 40;
/// The temperature at a place grows by this power of what a delay there costs.
const PRESSURE_POWER: f64 = 0.42;
/// How far an estimate may be too low, and too high, as a share of the price of its spread of delays.
/// Costs are convex in the delays, so it is seldom too high.
const RISK: f64 = 0.5;
const FINAL_RISK: f64 = 2.0;
const HOPE: f64 = 0.01;
/// The checkpoints that are recorded beyond those that a move needs, for the next moves.
const SPARE_CHECKPOINTS: usize = 7;
/// A move's merit is by how many temperatures it changes the cost either way, up to this many.
const MOST_MERIT: f64 = 3.0;

/// What holds for a whole sweep.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub cost: &'a Cost,
    pub prices: &'a Prices,
    /// The temperature where a tick's delay costs the later jobs 1.
    pub temperature: f64,
    /// The work to spend on each operation.
    pub work: usize,
    /// The most operations timed beyond a move.
    pub look: usize,
    /// Whether a move that delays all later work alike must be timed that far too.
    pub is_final: bool,
    /// If moves may part a job's operations: what each break between them costs, in temperatures.
    /// Without that, the list would lose its shape for no gain.
    pub seam_cost: Option<f64>,
    /// If given, each move is timed to the end of the list, and its true value must stay below this.
    pub ceiling: Option<Value>,
}

/// The list deadlocks further on than the move that caused it was timed.
struct Deadlock;

enum Verdict {
    Pass {
        loss: f64,
    },
    Fail,
    /// The present list must first be recorded up to this checkpoint.
    Open(usize),
}

pub struct Walker<'a> {
    shop: &'a Shop,
    pub timeline: Timeline<'a>,
    pub list: Vec<Activity>,
    mover: Mover<'a>,
    mix: Mix,
    random: Random,
    checkpoints: Checkpoints,
    /// The present list is recorded from the place reached up to this checkpoint.
    recorded: usize,
    /// The best plan met on the way, in a list short enough to be timed whole.
    met: (Rank, Vec<Activity>),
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
            checkpoints: Checkpoints::default(),
            recorded: 0,
            met: (Rank::WORST, Vec::new()),
        }
    }

    /// Sweeps these places of a copy of the list, or as many as the run allows.
    pub fn sweep(&mut self, list: &[Activity], places: Range<usize>, settings: Settings, run: &mut Run) {
        list.clone_into(&mut self.list);
        let kinds = kinds(self.shop, settings.seam_cost.is_some());
        if kinds != self.mix.kinds {
            self.mix = Mix::new(kinds);
        }
        self.checkpoints.reset(self.shop, list, settings.prices);
        self.timeline.truncate(0);
        self.recorded = 0;
        if self.walk(places, &settings, run).is_err() {
            list.clone_into(&mut self.list);
        }
        #[cfg(debug_assertions)]
        self.timeline.assert_equals_full_timing();
    }

    /// Offers the best plan that it has met between the ends of sweeps.
    pub fn offer_best_met(&mut self, best: &mut Incumbent, run: &mut Run) {
        if self.met.0 < best.rank {
            self.timeline.truncate(0);
            assert!(self.timeline.extend(&self.met.1), "it has been timed before");
            best.offer(&self.timeline, run);
        }
    }

    fn walk(&mut self, places: Range<usize>, settings: &Settings, run: &mut Run) -> Result<(), Deadlock> {
        let (mut place, mut credit) = (places.start, 0isize);
        while place < places.end {
            self.time_until(place).then_some(()).ok_or(Deadlock)?;
            credit += (self.piece_at(place) * settings.work) as isize;
            let pressure = settings.prices.total(place / settings.prices.stride).max(1.0);
            let temperature = settings.temperature * libm::pow(pressure, PRESSURE_POWER);
            while credit > 0 {
                let work = self.try_move(place..places.end, settings, temperature)?;
                credit -= work as isize;
                run.iterations += 1;
                if run.spend(work) {
                    return Ok(());
                }
            }
            place += self.piece_at(place);
        }
        Ok(())
    }

    /// Pushes the list's own operations up to a place, and says whether that met no deadlock.
    #[inline]
    fn time_until(&mut self, place: usize) -> bool {
        self.timeline.extend(&self.list[self.timeline.len()..place.min(self.list.len())])
    }

    /// How many operations of one job stand together from this place on.
    #[inline]
    fn piece_at(&self, place: usize) -> usize {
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
        let anchor = self.random.index(self.piece_at(place).min(places.len()));
        let mut merit = 0.0;
        if self.mover.draw(kind, &self.list[places], anchor, &self.timeline, &mut self.random) {
            let end = place + self.mover.moved.len();
            let mut tolerance = temperature * self.random.exponential();
            if let Some(seam_cost) = settings.seam_cost {
                let seams = |list: &[Activity]| {
                    list.windows(2).filter(|pair| pair[0].job != pair[1].job).count() as f64
                };
                tolerance -=
                    seam_cost * temperature * (seams(&self.mover.moved) - seams(&self.list[place..end]));
            }
            let mut verdict = Verdict::Open(end.div_ceil(settings.prices.stride));
            while let Verdict::Open(checkpoint) = verdict {
                if checkpoint > self.recorded {
                    self.record(place, checkpoint + SPARE_CHECKPOINTS, settings)?;
                }
                verdict = self.judge(place, tolerance, settings);
                if let Verdict::Pass { loss } = verdict {
                    self.make_move(place..end, settings);
                    merit = (loss.abs() / temperature).min(MOST_MERIT);
                }
                self.timeline.truncate(place);
            }
        }
        let work = MOVE_WORK + SPAN_WORK * self.mover.moved.len() + 2 * self.timeline.take_work();
        self.mix.record(index, merit, work);
        Ok(work)
    }

    /// Records the present list from a place up to a checkpoint.
    fn record(&mut self, place: usize, last: usize, settings: &Settings) -> Result<(), Deadlock> {
        let stride = settings.prices.stride;
        let first = self.recorded.max(place / stride) + 1;
        self.recorded = last.min(self.list.len().div_ceil(stride));
        for checkpoint in first..=self.recorded {
            self.time_until(checkpoint * stride).then_some(()).ok_or(Deadlock)?;
            self.checkpoints.record(checkpoint, &mut self.timeline, settings.cost);
        }
        self.timeline.truncate(place);
        Ok(())
    }

    /// Times the drawn move until it is clear whether it loses more than `tolerance`.
    fn judge(&mut self, place: usize, tolerance: f64, settings: &Settings) -> Verdict {
        let (end, Settings { cost, prices, .. }) = (place + self.mover.moved.len(), settings);
        if !self.push_move(place) || self.mover.moved[..] == self.list[place..end] {
            return Verdict::Fail;
        }
        let last = self.list.len().min(end + settings.look).div_ceil(prices.stride);
        let (mut checkpoint, mut step) = (end.div_ceil(prices.stride), 1);
        loop {
            if checkpoint > self.recorded {
                return Verdict::Open(last.min(checkpoint + step));
            } else if !self.time_until(checkpoint * prices.stride) {
                return Verdict::Fail;
            }
            let Estimate { loss, delays: (least, most) } =
                self.checkpoints.compare(checkpoint, &mut self.timeline, cost, prices);
            let spread = if settings.is_final { most.max(0) - least.min(0) } else { most - least };
            let doubt =
                if checkpoint == last { 0.0 } else { spread as f64 * prices.total(checkpoint).max(1.0) };
            let risk = if settings.is_final { FINAL_RISK } else { RISK };
            if loss - HOPE * doubt > tolerance {
                return Verdict::Fail;
            } else if loss + risk * doubt <= tolerance {
                let keeps = |ceiling| self.time_until(usize::MAX) && self.timeline.value() < ceiling;
                return if settings.ceiling.is_none_or(keeps) {
                    Verdict::Pass { loss }
                } else {
                    Verdict::Fail
                };
            }
            (checkpoint, step) = (last.min(checkpoint + step), step + 1);
        }
    }

    /// Puts the drawn move, which the timeline has just timed, into the list.
    fn make_move(&mut self, places: Range<usize>, settings: &Settings) {
        self.list[places.clone()].copy_from_slice(&self.mover.moved);
        self.checkpoints.follow(self.shop, &self.list, places.clone(), settings.prices);
        self.recorded = 0;
        let len = self.list.len();
        if len <= 8 * (self.timeline.len() - places.start) && self.time_until(len) {
            let rank = Rank::of(&self.timeline);
            if rank < self.met.0 {
                self.met = (rank, self.list.clone());
            }
        }
    }

    /// Pushes the drawn move, choosing the machines that it leaves open. Says whether that met no deadlock.
    fn push_move(&mut self, place: usize) -> bool {
        let (mut pushed, weight) = (0, self.random.index(3) as Time);
        while let Some(open) =
            self.mover.moved[pushed..].iter().position(|next| next.machine & UNASSIGNED != 0)
        {
            if !self.timeline.extend(&self.mover.moved[pushed..pushed + open]) {
                return false;
            }
            pushed += open;
            self.mover.moved[pushed].machine = self.best_machine(place, pushed, weight);
        }
        self.timeline.extend(&self.mover.moved[pushed..])
    }

    /// The machine that ends the move's operation at this index soonest. The time that it takes of the
    /// machine counts with this weight, the changeover to the machine's next job included.
    fn best_machine(&mut self, place: usize, index: usize, weight: Time) -> u32 {
        let (Activity { job, machine }, moved) = (self.mover.moved[index], &self.mover.moved);
        let (plant, timeline) = (self.shop.plant(), &mut self.timeline);
        let machines = plant.machines_at(plant.machines[(machine & !UNASSIGNED) as usize].station);
        let (mut best, arrival) = ((Time::MAX, machines.start), timeline.arrival(job));
        if machines.len() > 1 {
            for machine in machines.filter(|&machine| plant.machines[machine].can_run(job)) {
                let slot = timeline.slot(job, machine, arrival);
                let mut busy = slot.preparation + plant.machines[machine].time(job);
                let ahead = moved[index + 1..].iter().chain(&self.list[place + moved.len()..]);
                let mut ahead = ahead.take(if weight > 0 { NEXT_JOB_REACH } else { 0 });
                if let Some(next) = ahead.find(|next| next.machine & !UNASSIGNED == machine as u32) {
                    let last = timeline.machine_state(machine).1;
                    busy += timeline.preparation(machine, job, next.job)
                        - timeline.preparation(machine, last, next.job);
                }
                best = best.min((slot.end + weight * busy, machine));
            }
        }
        best.1 as u32
    }
}
