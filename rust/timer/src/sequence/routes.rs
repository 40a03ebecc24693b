//! The search for other machines, for a job that breaks a rule on those that end it soonest.
//!
//! The checker's `timing.py` makes the same choices, so the two must change together.

use flowshop_model::shop::Activity;

use super::Decoder;

/// The most choices of machines that each search tries.
pub(super) const MOST_CHOICES: usize = 256;

/// What a sequence may still spend on its jobs' searches.
#[derive(Debug, Clone, Copy)]
pub(super) struct Budget {
    /// The holds that are left for following calendars beyond the timeline's usual patience.
    pub holds: usize,
    /// Whether a job breaks a rule. The sequence is then infeasible, and gets only the narrow search.
    pub has_failed: bool,
}

impl Budget {
    /// Ten years of shifts take up to about 10,000 holds on one choice of machines.
    pub const FULL: Self = Self { holds: 500_000, has_failed: false };
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// Changes only the two machines beside the broken rule.
    Narrow,
    /// Changes any machine.
    Wide,
    /// Changes any machine, and follows the calendars as far as the budget allows.
    Far,
}

impl Decoder<'_> {
    /// Times a job's route after the first `len` operations. If it breaks a rule, returns the place
    /// on the route of the operation before the first that starts or ends too late.
    fn try_route(&mut self, len: usize, route: &[Activity]) -> Option<usize> {
        self.timeline.truncate(len);
        assert!(self.timeline.extend(route), "whole jobs leave no machine blocked");
        let late = self.timeline.timed()[len..].iter().position(|timed| timed.violation > 0)?;
        Some(late.saturating_sub(1))
    }

    /// Takes the first machines on which a job keeps every rule, or else the fastest.
    #[cold]
    pub(super) fn search_machines(&mut self, len: usize, fastest: &[Activity]) {
        let reaches = [Reach::Narrow, Reach::Wide, Reach::Far];
        let reaches = &reaches[..if self.budget.has_failed { 1 } else { reaches.len() }];
        if !reaches.iter().any(|&reach| self.search_routes(len, fastest, reach)) {
            self.budget.has_failed = true;
            self.try_route(len, fastest);
        }
    }

    /// A breadth-first search that changes one machine at a time.
    fn search_routes(&mut self, len: usize, fastest: &[Activity], reach: Reach) -> bool {
        let (plant, mut tried) = (self.shop.plant(), vec![fastest.to_vec()]);
        for index in 0.. {
            let Some(mut route) = tried.get(index).cloned() else { break };
            let broken = match reach {
                Reach::Far if self.budget.holds == 0 => break,
                Reach::Far => self.try_route_patiently(len, &route),
                _ => self.try_route(len, &route),
            };
            let Some(broken) = broken else { return true };
            let places = match reach {
                Reach::Narrow => broken..route.len().min(broken + 2),
                _ => 0..route.len(),
            };
            for place in places {
                let Activity { job, machine: own } = route[place];
                let machines = plant.machines_at(plant.machines[own as usize].station);
                for machine in machines.filter(|&machine| plant.machines[machine].can_run(job)) {
                    if tried.len() == MOST_CHOICES {
                        break;
                    }
                    route[place].machine = machine as u32;
                    self.work += 2 * tried.len();
                    if !tried.contains(&route) {
                        tried.push(route.clone());
                    }
                }
                route[place].machine = own;
            }
        }
        false
    }

    /// As [`Self::try_route`], with the whole budget as the timeline's patience.
    fn try_route_patiently(&mut self, len: usize, route: &[Activity]) -> Option<usize> {
        let (usual, made) = (self.timeline.patience, self.timeline.holds_made());
        self.timeline.patience = self.budget.holds;
        let broken = self.try_route(len, route);
        self.timeline.patience = usual;
        self.budget.holds = self.budget.holds.saturating_sub(self.timeline.holds_made() - made);
        broken
    }
}
