//! The queues of a whole line, swept forwards and backwards in turn.

use flowshop_model::run::Random;
use flowshop_model::shop::Time;

use super::station::{Station, Tolerances};

/// The most doublings along the longest path. Paths start at half as many halvings, which leaves
/// room in an `f64` for their number. An overflow would spoil the choice of moves, never a plan.
const MOST_DOUBLINGS: f64 = 1600.0;

pub(super) struct Line {
    /// In the order of the next sweep.
    pub stations: Vec<Station>,
    /// Whether the next sweep runs against time.
    pub backwards: bool,
    pub makespan: Time,
    /// The weight of a path of no length.
    origin: f64,
    tolerances: Tolerances,
}

impl Line {
    pub fn new(stations: Vec<Station>, makespan: Time) -> Self {
        let tolerances = std::array::from_fn(|index| -libm::log((index as f64 + 0.5) / 256.0));
        Self { stations, backwards: false, makespan, origin: 1.0, tolerances }
    }

    /// Sets the time that doubles a path's weight, and weighs all paths again.
    pub fn soften(&mut self, softness: f64, random: &mut Random) {
        let softness = softness.max(self.makespan.max(1) as f64 / MOST_DOUBLINGS);
        self.origin = libm::exp2(-0.5 * self.makespan as f64 / softness);
        for visit in self.stations.iter_mut().flat_map(|station| &mut station.visits) {
            visit.weight = libm::exp2(visit.time as f64 / softness);
        }
        self.sweep(None, random);
    }

    /// Sweeps each station in turn. The temperature is a share of the weight of all paths.
    pub fn sweep(&mut self, temperature: Option<f64>, random: &mut Random) {
        let jobs = self.stations[0].visits.len() - 1;
        for index in 0..self.stations.len() {
            let (earlier, rest) = self.stations.split_at_mut(index);
            let (station, later) = rest.split_first_mut().expect("the index is a station's");
            let mut total = 0.0;
            for (job, visit) in station.visits[..jobs].iter_mut().enumerate() {
                (visit.release, visit.end) = earlier
                    .last()
                    .map_or((self.origin, 0), |before| (before.visits[job].paths, before.visits[job].end));
                visit.delivery = later.first().map_or(self.origin, |after| after.visits[job].paths);
                total += visit.release * visit.paths;
            }
            station.sweep(temperature.map(|share| share * total), &self.tolerances, random);
        }
        self.stations.reverse();
        self.backwards = !self.backwards;
        self.makespan = self.stations[0].visits.iter().map(|visit| visit.end).max().unwrap_or(0);
    }
}
