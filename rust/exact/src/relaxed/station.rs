//! A station on its own: alike machines, and the least that each job asks of them.

use flowshop_model::objective::{Aim, JobTerms};
use flowshop_model::shop::{Job, Time};

use super::capacity::Stops;

/// The most weights by which jobs are sorted into layers.
const MOST_LAYERS: usize = 4;

/// An operation together with the least preparation before it.
#[derive(Debug, Clone, Copy)]
pub struct Visit {
    pub job: Job,
    /// Numbered from 0 among the station's own families.
    pub family: u32,
    /// The earliest start. It may be negative, since a machine's first job needs no changeover.
    pub head: Time,
    /// The setup, the changeover and the operation.
    pub time: Time,
    /// The least time from the visit's end to the job's.
    pub tail: Time,
    pub setup: Time,
    /// The least changeover after any other job.
    pub changeover: Time,
    /// How much longer the least changeover from another family is. One family has one entry.
    pub entry: Time,
    pub due: Time,
    pub weight: i64,
}

impl Visit {
    /// The visit must end by then if the job is to be on time.
    #[inline]
    pub(super) fn deadline(&self) -> Time {
        self.due - self.tail
    }
}

/// The jobs of at least some weight. A weighted sum is at least that of `step` times each layer's plain sum.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub weight: i64,
    pub step: i64,
}

pub struct Station {
    /// No more than there are visits.
    pub(super) machines: usize,
    /// Stations of one group follow each other and share no job.
    pub(super) group: usize,
    pub visits: Vec<Visit>,
    /// Zero if no family has an entry.
    pub(super) families: usize,
    pub(super) layers: Vec<Layer>,
    /// Only in a plant, and only for the bound before any job is placed.
    pub(super) stops: Option<Stops>,
    /// A limit on [`Open::spared`](super::Open::spared), where machines are set up for a family.
    pub(super) most_spared: Time,
    // Each order is empty unless an aim needs it.
    /// Longest first.
    pub(super) by_tail: Vec<Visit>,
    /// The jobs with a weight, by time per weight.
    pub(super) by_ratio: Vec<Visit>,
    /// The jobs with a weight and a due time.
    pub(super) by_time: Vec<Visit>,
    pub(super) by_deadline: Vec<Visit>,
}

impl Station {
    pub(super) fn new(visits: Vec<Visit>, machines: usize, group: usize, aims: &[Aim]) -> Self {
        let wanted = |users: &[Aim], keep: fn(&Visit) -> bool| -> Vec<Visit> {
            let used = users.iter().any(|aim| aims.contains(aim));
            visits.iter().copied().filter(|visit| used && keep(visit)).collect()
        };
        let can_cost = |visit: &Visit| visit.weight > 0 && visit.due < JobTerms::NEVER;
        let mut by_tail = wanted(&[Aim::Makespan], |_| true);
        let mut by_ratio = wanted(&[Aim::FlowTime, Aim::Tardiness], |visit| visit.weight > 0);
        let mut by_time = wanted(&[Aim::Tardiness], can_cost);
        let mut by_deadline = wanted(&[Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs], can_cost);
        by_tail.sort_by_key(|visit| -visit.tail);
        by_ratio.sort_by(|one, other| by_time_per_weight((one.time, one.weight), (other.time, other.weight)));
        by_time.sort_by_key(|visit| visit.time);
        by_deadline.sort_by_key(Visit::deadline);
        let families = visits.iter().map(|visit| visit.family as usize + 1).max();
        Self {
            machines: machines.min(visits.len()),
            group,
            families: families.filter(|_| visits.iter().any(|visit| visit.entry > 0)).unwrap_or(0),
            layers: layers(&visits),
            stops: None,
            most_spared: Time::MAX,
            visits,
            by_tail,
            by_ratio,
            by_time,
            by_deadline,
        }
    }

    /// The least time in which the machines can do this much work.
    #[inline]
    pub(super) fn share(&self, load: Time) -> Time {
        if self.machines == 1 { load } else { -(-load).div_euclid(self.machines as Time) }
    }
}

/// Smith's order, for pairs of a time and a positive weight.
pub(super) fn by_time_per_weight(one: (Time, i64), other: (Time, i64)) -> std::cmp::Ordering {
    (i128::from(one.0) * i128::from(other.1)).cmp(&(i128::from(other.0) * i128::from(one.1)))
}

fn layers(visits: &[Visit]) -> Vec<Layer> {
    let mut all: Vec<i64> = visits.iter().map(|visit| visit.weight).filter(|&weight| weight > 0).collect();
    all.sort_unstable();
    let mut weights = all.clone();
    weights.dedup();
    if weights.len() > MOST_LAYERS {
        weights = (0..MOST_LAYERS).map(|rank| all[rank * all.len() / MOST_LAYERS]).collect();
        weights.dedup();
    }
    let below = [0].into_iter().chain(weights.iter().copied());
    weights.iter().zip(below).map(|(&weight, below)| Layer { weight, step: weight - below }).collect()
}
