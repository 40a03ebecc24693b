//! One machine's jobs, with the prefix sums that bound a move's cost in constant time.
//!
//! A move rearranges a few stretches of the queue. A stretch that stays whole only shifts in time.
//! The jobs' costs are convex in that shift, so their slope times the shift is a lower bound.

use std::ops::Range;

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::run::Random;
use flowshop_model::shop::{Clock, Job, Machine, Preparations, Time};

use super::relaxation::Relaxation;
use crate::cost::Cost;

/// A place in a queue, and the sums up to and including it. Place 0 stands for the machine's past.
#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub job: Job,
    /// The next place whose job the machine waits for, where a shift may stop.
    next_idle: u32,
    pub start: Time,
    pub end: Time,
    pub preparation: Time,
    /// The job's earliest start, its end on the whole line, and what that end costs.
    pub head: Time,
    pub job_end: f64,
    pub end_cost: f64,
    /// Of all places up to and including this one: their cost, and its slope.
    pub cost: f64,
    pub slope: f64,
    /// The slope of the places from this one to the next idle one.
    pub pressure: f64,
}

/// A queue as a move would rebuild it, so far.
#[derive(Debug, Clone, Copy)]
pub struct Partial {
    job: Job,
    end: Time,
    pub cost: f64,
}

pub struct Queue<'a> {
    pub machine: &'a Machine,
    margins: &'a [(Time, Time)],
    pub preparations: Preparations<'a>,
    clock: Clock<'a>,
    pub places: Vec<Place>,
}

impl<'a> Queue<'a> {
    pub fn new(relaxation: &'a Relaxation, unit: usize) -> Self {
        let (machine, (end, job)) = (&relaxation.machines[unit], relaxation.origins[unit]);
        let places = vec![Place { job, end, ..Place::default() }];
        Self {
            machine,
            margins: &relaxation.margins,
            preparations: machine.preparations(),
            clock: machine.clock(),
            places,
        }
    }

    /// One more than the number of jobs.
    #[inline]
    pub fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub fn cost(&self) -> f64 {
        self.places[self.len() - 1].cost
    }

    pub fn jobs(&self) -> impl Iterator<Item = Job> {
        self.places[1..].iter().map(|place| place.job)
    }

    /// The run of one family that holds a place, or its part up to or from that place.
    pub fn run_around(&self, place: usize, families: &[u32], random: &mut Random) -> Range<usize> {
        let is_kin =
            |other: &&Place| families[other.job as usize] == families[self.places[place].job as usize];
        let start = place - self.places[1..place].iter().rev().take_while(is_kin).count();
        let end = place + self.places[place..].iter().take_while(is_kin).count();
        [start..end, start..end, start..place + 1, place..end][random.index(4)].clone()
    }

    /// The queue as it stands before a place.
    #[inline]
    pub fn before(&self, place: usize) -> Partial {
        let Place { job, end, cost, .. } = self.places[place - 1];
        Partial { job, end, cost }
    }

    /// Puts a job next, exactly.
    #[inline(always)]
    pub fn add(&mut self, partial: &mut Partial, job: Job, cost: &Cost) {
        let (preparation, time) = (self.preparations.between(partial.job, job), self.machine.time(job));
        let (head, tail) = self.margins[job as usize];
        let (_, end) = self.clock.run(partial.end, preparation, head, 0, time);
        let own = cost.of_work(preparation, time) + cost.of_end(job, (end + tail) as f64);
        *partial = Partial { job, end, cost: partial.cost + own };
    }

    /// Puts some of its own places next: the first exactly, and the others by their bound.
    #[inline(always)]
    pub fn add_shifted(&mut self, partial: &mut Partial, places: Range<usize>, cost: &Cost) {
        if places.is_empty() {
            return;
        }
        self.add(partial, self.places[places.start].job, cost);
        if places.len() > 1 {
            let (first, last) = (&self.places[places.start], &self.places[places.end - 1]);
            let (shift, reached) = (partial.end - first.end, places.end.min(first.next_idle as usize));
            let rise = shift as f64 * (self.places[reached - 1].slope - first.slope);
            let end = last.end + if reached == places.end { shift } else { 0 };
            *partial = Partial { job: last.job, end, cost: partial.cost + last.cost - first.cost + rise };
        }
    }

    /// A bound on the whole queue's cost, if it goes on with its own places from this one. Its last job
    /// is priced in full, since that alone may bear an aim such as the makespan.
    #[inline(always)]
    pub fn finish(&mut self, mut partial: Partial, place: usize, cost: &Cost) -> f64 {
        let last = self.len() - 1;
        if place < last && cost.machine_time > 0.0 {
            self.add_shifted(&mut partial, place..last, cost);
            self.add(&mut partial, self.places[last].job, cost);
        } else {
            self.add_shifted(&mut partial, place..last + 1, cost);
        }
        partial.cost
    }

    /// About the least that so much more work would cost, anywhere in the queue, and then each further tick.
    /// Under the makespan that counts the delay to its last job, which rules out most full machines at once.
    #[inline(always)]
    pub fn least_cost_of_more(&self, time: Time, cost: &Cost) -> (f64, f64) {
        let (mut base, mut per_tick) = (cost.of_work(0, time), cost.of_work(1, 0));
        if let [_, first, .., last] = &self.places[..]
            && cost.machine_time > 0.0
            && first.next_idle == u32::MAX
        {
            let (later, slope) = cost.of_end_with_slope(last.job, last.job_end + time as f64);
            (base, per_tick) = (base + later - last.end_cost, per_tick + slope);
        }
        (base, per_tick)
    }

    /// The exact cost with these jobs in place of some of its own, or infinity once it is sure to exceed
    /// `most`. Also returns the number of jobs timed.
    #[inline]
    pub fn cost_with(&mut self, places: Range<usize>, jobs: &[Job], most: f64, cost: &Cost) -> (f64, usize) {
        let mut partial = self.before(places.start);
        jobs.iter().for_each(|&job| self.add(&mut partial, job, cost));
        for place in places.end..self.len() {
            self.add(&mut partial, self.places[place].job, cost);
            let (old, timed) = (&self.places[place], jobs.len() + place - places.end + 1);
            if partial.end == old.end {
                return (partial.cost + self.cost() - old.cost, timed);
            } else if partial.end > old.end && partial.cost + self.cost() - old.cost > most {
                return (f64::INFINITY, timed);
            }
        }
        (partial.cost, jobs.len() + self.len() - places.end)
    }

    /// Puts these jobs in place of some of its own, and returns the number of jobs timed.
    #[inline]
    pub fn splice(&mut self, places: Range<usize>, jobs: &[Job], cost: &Cost) -> usize {
        let (first, len) = (places.start, self.len());
        let new_len = len + jobs.len() - places.len();
        self.places.resize(new_len.max(len), Place::default());
        self.places.copy_within(places.end..len, first + jobs.len());
        self.places.truncate(new_len);
        self.places[first..].iter_mut().zip(jobs).for_each(|(place, &job)| place.job = job);
        self.time_from(first, cost)
    }

    /// Times the places from this one on, and returns the work in jobs timed.
    pub fn time_from(&mut self, first: usize, cost: &Cost) -> usize {
        let Place { job: mut previous, mut end, cost: mut sum, mut slope, .. } = self.places[first - 1];
        for place in &mut self.places[first..] {
            let (job, (head, tail)) = (place.job, self.margins[place.job as usize]);
            let (preparation, time) = (self.preparations.between(previous, job), self.machine.time(job));
            let start;
            (start, end) = self.clock.run(end, preparation, head, 0, time);
            let job_end = (end + tail) as f64;
            let (end_cost, rate) = cost.of_end_with_slope(job, job_end);
            (previous, sum, slope) = (job, sum + cost.of_work(preparation, time) + end_cost, slope + rate);
            *place = Place {
                job,
                next_idle: 0,
                start,
                end,
                preparation,
                head,
                job_end,
                end_cost,
                cost: sum,
                slope,
                pressure: 0.0,
            };
        }
        let (mut next_idle, mut reached) = (u32::MAX, slope);
        for index in (1..self.len()).rev() {
            let before = self.places[index - 1].slope;
            let place = &mut self.places[index];
            (place.next_idle, place.pressure) = (next_idle, reached - before);
            if place.start <= place.head {
                (next_idle, reached) = (index as u32, before);
            }
        }
        self.len() - first + first / 4
    }

    /// Adds its jobs to the measures, each ending its tail later.
    pub fn measure(&self, relaxation: &Relaxation, measures: &mut Measures) {
        for place in &self.places[1..] {
            measures
                .add_job(relaxation.shop.terms(place.job), place.end + self.margins[place.job as usize].1);
            measures.add(Aim::Changeover, place.preparation);
        }
    }
}
