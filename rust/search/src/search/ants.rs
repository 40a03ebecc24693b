//! Ant colony optimisation.

use std::collections::VecDeque;

use flowshop_kernels::evaluate::{Evaluator, evaluator};
use flowshop_model::error::{Error, require};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, Shop};

use super::{Timed, iterate};
use crate::improve::Descender;

/// Trails older than this have evaporated for good.
const MOST_TRAILS: usize = 16;
/// The best sequence lays this share of the trails, so that the colony does not wander off.
const ELITE_SHARE: f64 = 0.1;

/// Ants build sequences place by place, drawn to the jobs that good sequences had there or earlier,
/// and improve them by moving single jobs. The best ant of each iteration lays a trail.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AntColony {
    /// Without a number, only the clock or a proof ends the run.
    pub iterations: Option<u64>,
    pub ants: u32,
    /// The share of its strength that a trail loses in each iteration.
    pub evaporation: f64,
    /// The mean number of places at which an ant ignores the trails.
    pub exploration: f64,
}

impl Default for AntColony {
    fn default() -> Self {
        Self { iterations: None, ants: 3, evaporation: 0.8, exploration: 3.0 }
    }
}

impl AntColony {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        require(self.ants > 0, "ants", "must be at least 1")?;
        require((0.0..=1.0).contains(&self.evaporation), "evaporation", "must be from 0 to 1")?;
        require(self.exploration >= 0.0, "exploration", "must be 0 or more")
    }

    #[doc(hidden)]
    pub fn run(&self, shop: &Shop, random: Random, run: &mut Run) {
        let mut evaluator = evaluator(shop);
        let first = Timed::best_of(run, evaluator.as_mut());
        run.spend(shop.times().len());
        let trails = VecDeque::from([first.sequence.clone()]);
        let mut colony = Colony {
            settings: self,
            evaluator,
            random,
            descender: Descender::default(),
            best: first,
            trails,
        };
        iterate(self.iterations, run, |run| colony.step(run));
    }
}

/// The pheromone is kept as the sequences that laid it, so it needs no table of jobs by places.
struct Colony<'a> {
    settings: &'a AntColony,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    descender: Descender,
    best: Timed,
    /// Newest first.
    trails: VecDeque<Vec<Job>>,
}

impl Colony<'_> {
    fn step(&mut self, run: &mut Run) {
        let mut leader: Option<Timed> = None;
        for _ in 0..self.settings.ants {
            let mut sequence = self.walk();
            if run.spend(50 * sequence.len()) {
                return;
            }
            let value = self.evaluator.value(&sequence);
            run.spend(sequence.len());
            let value =
                self.descender.descend(self.evaluator.as_mut(), &mut sequence, value, &mut self.random, run);
            run.offer(&sequence, value);
            if run.is_over() {
                return;
            }
            leader = leader.filter(|leader| leader.value < value).or(Some(Timed { sequence, value }));
        }
        run.iterations += 1;
        let Some(leader) = leader else { return };
        if leader.value <= self.best.value {
            self.best.copy_from(&leader);
        }
        let elite = self.random.chance(ELITE_SHARE);
        self.trails.push_front(if elite { self.best.sequence.clone() } else { leader.sequence });
        self.trails.truncate(MOST_TRAILS);
    }

    /// Builds one sequence. At each place the ant draws a trail by its strength, and takes the
    /// earliest job on it that is still free.
    fn walk(&mut self) -> Vec<Job> {
        let (len, random) = (self.best.sequence.len(), &mut self.random);
        let (mut taken, mut cursors) = (vec![false; len], [0; MOST_TRAILS]);
        let mut sequence = Vec::with_capacity(len);
        let oldest = self.trails.len() - 1;
        while sequence.len() < len {
            let age = (0..oldest).find(|_| random.chance(self.settings.evaporation)).unwrap_or(oldest);
            let (trail, cursor) = (&self.trails[age], &mut cursors[age]);
            let first = if random.chance(self.settings.exploration / len as f64) {
                random.index(len)
            } else {
                *cursor
            };
            let Some(place) = (first..len).chain(*cursor..first).find(|&place| !taken[trail[place] as usize])
            else {
                break;
            };
            if first == *cursor {
                *cursor = place;
            }
            taken[trail[place] as usize] = true;
            sequence.push(trail[place]);
        }
        sequence
    }
}
