//! A station's bounds with each job's own head, on one machine that is as fast as all together and
//! may interrupt a visit.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowshop_model::objective::Aim;
use flowshop_model::shop::Time;

use super::capacity::Stops;
use super::{Station, Visit};

impl Station {
    /// The station's finding for an aim, given each job's earliest end. See [`Tally`](super::Tally).
    pub(super) fn preemptive_bound(&self, aim: Aim, ends: &[Time], stops: Option<&Stops>) -> i64 {
        let earliest = |visit: &Visit| ends[visit.job as usize];
        let layers = self.layers.iter().map(|layer| {
            let visits = if aim == Aim::FlowTime { &self.by_ratio } else { &self.by_deadline };
            let counts = |visit: &&Visit| {
                visit.weight >= layer.weight && (aim != Aim::LateJobs || earliest(visit) <= visit.due)
            };
            (layer, visits.iter().filter(counts).copied().collect::<Vec<_>>())
        });
        // The sum over the layers of a figure for visits in order of deadline, and the earliest ends in rising order.
        let summed = |figure: &dyn Fn(&[Visit], &[Time]) -> i64| -> i64 {
            let each = layers.clone().map(|(layer, visits)| {
                let ends: Vec<Time> =
                    self.run(&visits, stops, |_, left| left).iter().map(|&(_, end)| end).collect();
                layer.step * figure(&visits, &ends).max(0)
            });
            each.sum()
        };
        match aim {
            Aim::Makespan => self.lateness(&self.visits, stops, |visit| -visit.tail),
            Aim::MaxTardiness => {
                let each = layers
                    .map(|(layer, visits)| layer.weight * self.lateness(&visits, stops, Visit::deadline));
                each.max().unwrap_or(0)
            }
            Aim::FlowTime => summed(&|visits, ends| {
                visits.iter().zip(ends).map(|(visit, end)| end + visit.tail - earliest(visit)).sum()
            }),
            Aim::Tardiness => summed(&|visits, ends| {
                let beyond = |(visit, end): (&Visit, &Time)| {
                    (end - visit.deadline()).max(0) - (earliest(visit) - visit.due).max(0)
                };
                visits.iter().zip(ends).map(beyond).sum()
            }),
            Aim::LateJobs => summed(&|visits, ends| {
                let on_time = visits
                    .iter()
                    .fold(0, |count, visit| count + usize::from(ends[count] <= visit.deadline()));
                (visits.len() - on_time) as i64
            }),
            Aim::Changeover => 0,
        }
    }

    /// The least time by which some visit must pass its deadline, or 0 (Jackson, 1955; Horn, 1974).
    fn lateness(&self, visits: &[Visit], stops: Option<&Stops>, deadline: fn(&Visit) -> Time) -> Time {
        let ends = self.run(visits, stops, |visit, _| deadline(visit));
        ends.iter().map(|&(visit, end)| end - deadline(visit)).fold(0, Time::max)
    }

    /// Always works on the visit of least rank, given its work left. Returns the ends in rising order.
    fn run<'a>(
        &self,
        visits: &'a [Visit],
        stops: Option<&Stops>,
        rank: impl Fn(&Visit, Time) -> Time,
    ) -> Vec<(&'a Visit, Time)> {
        // The clock counts work, of which there is a unit for each working machine in a tick.
        let speed = self.machines as i128;
        let head = |visit: &Visit| {
            stops.map_or(speed * i128::from(visit.head), |stops| stops.heads[visit.job as usize])
        };
        let moment = |work: i128| match stops {
            Some(stops) => stops.capacity.moment_of(work),
            None => -(-work).div_euclid(speed) as Time,
        };
        let mut coming: Vec<(i128, usize)> =
            visits.iter().enumerate().map(|(index, visit)| (head(visit), index)).collect();
        coming.sort_unstable_by_key(|&arrival| Reverse(arrival));
        let (mut waiting, mut ends, mut now) = (BinaryHeap::new(), Vec::new(), 0);
        while ends.len() < visits.len() {
            let next = coming.last().map_or(i128::MAX, |&(head, _)| head);
            let unfinished = match waiting.pop() {
                Some(Reverse((_, index, left))) if now + i128::from(left) <= next => {
                    now += i128::from(left);
                    ends.push((&visits[index], moment(now)));
                    continue;
                }
                Some(Reverse((_, index, left))) => Some((index, left - (next - now) as Time)),
                None => None,
            };
            now = next;
            let arrived = coming.pop().map(|(_, index)| (index, visits[index].time));
            for (index, left) in unfinished.into_iter().chain(arrived) {
                waiting.push(Reverse((rank(&visits[index], left), index, left)));
            }
        }
        ends
    }
}
