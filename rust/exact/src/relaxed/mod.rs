//! Bounds on every aim from one station at a time. They hold for every feasible schedule, whatever
//! its orders. docs/bounds.md gives the argument for each.

mod capacity;
mod common_start;
mod plant;
mod preemptive;
mod station;
mod visits;

pub(super) use common_start::{CLOSED, Open, Scratch};
pub(super) use station::{Station, Visit};
pub(super) use visits::stations;

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::run::Run;
use flowshop_model::shop::{Shop, Time};

use super::root::plain_bound;
use plant::{Parts, Pool};

/// Raises the run's bound to the best of these bounds, or as far as time allows.
pub fn raise_root_bound(shop: &Shop, run: &mut Run) {
    let mut bound = root_bound(shop, run);
    if shop.is_by_machine() && shop.plant().until < Time::MAX {
        let has_makespan = shop.aims().contains(&Aim::Makespan);
        let makespan =
            if has_makespan { bound } else { root_bound(&shop.for_makespan(), run) }[Aim::Makespan];
        // Some job then ends beyond the calendars in every plan.
        bound.breaches = i64::from(makespan > shop.plant().until);
    }
    run.raise_bound(shop.objective().value(&bound));
}

fn root_bound(shop: &Shop, run: &mut Run) -> Measures {
    if shop.is_by_machine() {
        let (ends, pools) = plant::relax(shop);
        return combine(shop, &ends, pools.iter().map(Pool::parts), run);
    }
    let used = stations(shop).filter(|station| !station.visits.is_empty());
    combine(shop, &visits::ends_alone(shop), used.map(|whole| Parts { whole, confined: Vec::new() }), run)
}

/// A bound on each aim, from the jobs' earliest ends and the stations that have work.
fn combine(shop: &Shop, ends: &[Time], stations: impl Iterator<Item = Parts>, run: &mut Run) -> Measures {
    // Small shops get the whole bound even with no time at all.
    let large = shop.times().len() > 5_000;
    let mut bound = Measures::default();
    bound[Aim::Changeover] = shop.past().map_or(0, |past| past.preparation);
    for job in shop.all_jobs().filter(|&job| ends[job as usize] != CLOSED) {
        bound.add_job(shop.terms(job), ends[job as usize]);
    }
    // An operation that has begun may be shorter than today's times say.
    if shop.aims().contains(&Aim::Makespan) && shop.past().is_none() {
        bound[Aim::Makespan] = bound[Aim::Makespan].max(plain_bound(shop, run));
    }
    let mut tallies: Vec<Tally> = shop.aims().iter().map(|&aim| Tally::new(aim, bound[aim])).collect();
    let mut scratch = Scratch::default();
    for station in stations {
        for tally in &mut tallies {
            bound[tally.aim] = tally.add(&station.whole, station.bound(tally.aim, ends, &mut scratch));
        }
        if run.spend(shop.jobs() + 500 * station.visits() * tallies.len()) && large {
            break;
        }
    }
    bound
}

impl Station {
    /// The station's finding for an aim before any job is placed. See [`Tally`].
    fn bound(&self, aim: Aim, ends: &[Time], scratch: &mut Scratch) -> i64 {
        let open = Open {
            ends,
            start: self.sum_of_least(1, |visit| visit.head),
            entered: self.sum_of_least(1, |visit| visit.head - visit.entry),
            spared: self
                .most_spared
                .min(-self.sum_of_least(self.machines, |visit| -visit.changeover - visit.entry)),
        };
        let mut found = self.bound_from(aim, &open, scratch).max(self.preemptive_bound(aim, ends, None));
        if let Some(stops) = &self.stops {
            found = found.max(self.preemptive_bound(aim, ends, Some(stops)));
        }
        if aim != Aim::Makespan {
            return found;
        }
        // Each machine has a first and a last job of its own.
        let idle = [|visit: &Visit| visit.head - visit.entry, |visit: &Visit| visit.tail]
            .map(|end| self.sum_of_least(self.machines, end));
        let load: Time = self.visits.iter().map(|visit| visit.time).sum();
        found.max(self.share(idle[0] + load + self.entries(&open, scratch) + idle[1]))
    }

    fn sum_of_least(&self, count: usize, figure: fn(&Visit) -> Time) -> Time {
        let mut figures: Vec<Time> = self.visits.iter().map(figure).collect();
        figures.select_nth_unstable(count - 1);
        figures[..count].iter().sum()
    }
}

/// Puts the stations' findings for one aim together.
///
/// For an aim that is a maximum, a finding is a bound. For the changeover it is the station's own
/// part. For a sum over jobs it is what the station's jobs must cost beyond their earliest ends, so
/// the findings of stations that share no job add up.
pub(super) struct Tally {
    aim: Aim,
    /// The figure with every job at its earliest end.
    floor: i64,
    bound: i64,
    group: usize,
    in_group: i64,
}

impl Tally {
    pub fn new(aim: Aim, floor: i64) -> Self {
        Self { aim, floor, bound: floor, group: 0, in_group: 0 }
    }

    /// Counts a finding, and returns the bound so far.
    #[inline]
    pub fn add(&mut self, station: &Station, finding: i64) -> i64 {
        self.bound = match self.aim {
            Aim::Makespan | Aim::MaxTardiness => self.bound.max(finding),
            Aim::Changeover => self.bound + finding,
            Aim::FlowTime | Aim::Tardiness | Aim::LateJobs => {
                self.in_group = finding + if station.group == self.group { self.in_group } else { 0 };
                self.group = station.group;
                self.bound.max(self.floor + self.in_group)
            }
        };
        self.bound
    }
}

#[cfg(test)]
mod tests;
