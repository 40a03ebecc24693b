//! What one cooling works on: a tier of the aims, subject to the tiers before it and to the limits.

use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::shop::Shop;

/// An aim, and the cost of one unit of its figure.
#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub aim: Aim,
    pub weight: f64,
    /// The figure below which a gain is worth nothing.
    pub limit: Option<i64>,
}

/// A weighted sum of aims.
type Sum = Vec<(Aim, i64)>;

/// A sum that must stay within a limit. Its multiplier rises while the search is over the limit.
#[derive(Debug, Clone)]
struct Constraint {
    sum: Sum,
    limit: i64,
    multiplier: f64,
}

/// The multipliers with which a limit and an earlier tier start, and the range that they keep to.
const LIMIT_MULTIPLIER: f64 = 1.0;
const TIER_MULTIPLIER: f64 = 5.0;
const MULTIPLIERS: (f64, f64) = (0.01, 1e4);
/// The factors on a multiplier after a plan that is over the limit, and after one that is not.
const RISE: f64 = 1.4;
const FALL: f64 = 0.9;

#[derive(Debug, Clone)]
pub struct Goal {
    sum: Sum,
    constraints: Vec<Constraint>,
    /// The least value that is worse than the best plan in an earlier tier, or that exceeds a limit.
    pub ceiling: Option<Value>,
    pub is_tie_break: bool,
    /// The aim that weighs most in the tier.
    pub leading_aim: Aim,
}

impl Goal {
    /// The tier of this rank, with the earlier ones as good as in the `best` plan. The rank after the
    /// last tier is the tie-break on flow time.
    pub fn new(shop: &Shop, rank: usize, best: &Measures) -> Self {
        let objective = shop.objective();
        let tier = |rank: usize| -> Sum {
            let terms = objective.aims().iter().map(|&aim| (aim, objective.weight(rank, aim)));
            terms.filter(|&(_, weight)| weight > 0).collect()
        };
        let limits = objective.aims().iter().filter_map(|&aim| {
            Some(Constraint {
                sum: vec![(aim, 1)],
                limit: objective.limit(aim)?,
                multiplier: LIMIT_MULTIPLIER,
            })
        });
        let earlier = (0..rank).map(|rank| Constraint {
            sum: tier(rank),
            limit: objective.figure(rank, best),
            multiplier: TIER_MULTIPLIER,
        });
        let sum = if rank < objective.tiers() { tier(rank) } else { vec![(Aim::FlowTime, 1)] };
        let is_tie_break = rank == objective.tiers();
        let leading_aim = if is_tie_break { Aim::FlowTime } else { shop.leading_aim(rank) };
        let value = objective.value(best);
        let ceiling = match rank.checked_sub(1).map(|earlier| objective.unit(earlier)) {
            Some(unit) => Some((value / unit + 1) * unit),
            None => {
                (objective.has_limits() && objective.is_feasible(value)).then(|| objective.least_infeasible())
            }
        };
        Self { sum, constraints: limits.chain(earlier).collect(), ceiling, is_tie_break, leading_aim }
    }

    /// Adjusts the multipliers to the plan at which the search stands.
    pub fn follow(&mut self, plan: &Measures) {
        for Constraint { sum, limit, multiplier } in &mut self.constraints {
            let figure: i128 =
                sum.iter().map(|&(aim, weight)| i128::from(weight) * i128::from(plan[aim])).sum();
            *multiplier *= if figure > i128::from(*limit) { RISE } else { FALL };
            *multiplier = multiplier.clamp(MULTIPLIERS.0, MULTIPLIERS.1);
        }
    }

    /// Whether an aim counts in the tier itself.
    pub fn minimises(&self, aim: Aim) -> bool {
        self.sum.iter().any(|term| term.0 == aim)
    }

    pub fn minimises_a_largest_figure(&self) -> bool {
        self.minimises(Aim::Makespan) || self.minimises(Aim::MaxTardiness)
    }

    /// The tier's terms and the constraints' terms. In each sum, the heaviest has its own `scale`.
    pub fn terms(&self, scale: impl Fn(Aim) -> f64) -> Vec<Term> {
        let scaled = |sum: &Sum, multiplier: f64, limit: Option<i64>| -> Vec<Term> {
            let heaviest = sum.iter().map(|&(aim, weight)| weight as f64 / scale(aim)).fold(0.0, f64::max);
            let term = |&(aim, weight): &(Aim, i64)| Term {
                aim,
                weight: multiplier * weight as f64 / heaviest,
                limit: limit.filter(|_| sum.len() == 1).map(|limit| limit / weight),
            };
            sum.iter().map(term).collect()
        };
        let constraints =
            self.constraints.iter().flat_map(|one| scaled(&one.sum, one.multiplier, Some(one.limit)));
        scaled(&self.sum, 1.0, None).into_iter().chain(constraints).collect()
    }
}
