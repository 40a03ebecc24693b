//! What annealing on a plant minimises, and how much worse it lets a move be.

use flowshop_model::objective::{Aim, JobTerms, Measures, Value, as_float};
use flowshop_model::run::Random;
use flowshop_model::shop::{Shop, Time};

/// The value, with a share of the jobs' ends that leads the way where few moves change the aim.
pub(super) struct Energy {
    aim: Aim,
    /// The value of one unit of the aim.
    unit: f64,
    /// The weight of each job's end.
    guide: f64,
    temperature: f64,
}

impl Energy {
    /// For the tier of this rank, at a temperature that is this share of its scale.
    pub fn new(shop: &Shop, rank: usize, heat: f64) -> Self {
        let (aim, scale) = (shop.leading_aim(rank), shop.scale_of(rank));
        let guide = match aim {
            Aim::FlowTime | Aim::Tardiness | Aim::Changeover => 0.0,
            Aim::Makespan | Aim::MaxTardiness | Aim::LateJobs => 1.0,
        };
        Self {
            aim,
            unit: as_float(shop.objective().unit(rank)) * shop.objective().weight(rank, aim) as f64,
            guide: guide * scale / (shop.mean_time().max(1.0) * shop.jobs() as f64),
            temperature: heat * scale,
        }
    }

    /// The loss from a change in the value and in the sum of the jobs' ends.
    #[inline]
    pub fn loss(&self, value: Value, ends: f64) -> f64 {
        as_float(value) + self.guide * ends
    }

    /// The most loss with which a move passes the Metropolis test.
    #[inline]
    pub fn tolerance(&self, random: &mut Random) -> f64 {
        -self.temperature * libm::log(1.0 - random.unit())
    }

    /// The loss for each tick by which a job ends later than it does, in a plan with these measures.
    #[inline]
    pub fn slope(&self, terms: &JobTerms, end: Time, measures: &Measures) -> f64 {
        let slope = match self.aim {
            Aim::Makespan => i64::from(end == measures[Aim::Makespan]),
            Aim::FlowTime => terms.weight,
            Aim::Tardiness if end > terms.due => terms.weight,
            Aim::MaxTardiness if (end - terms.due).wrapping_mul(terms.weight) == measures[self.aim] => {
                terms.weight
            }
            _ => 0,
        };
        slope as f64 * self.unit + self.guide
    }
}
