//! Tiers of weighted aims, and limits on aims, in one number.

use super::{Aim, Measures, Value};
use crate::error::{Error, require};

/// The most bits of one figure, which leaves room to add two of them.
const FIGURE_BITS: u32 = 62;
const VALUE_BITS: u32 = 126;
/// The least bits of the breach field of a shop with limits, so that a search can tell excesses apart.
const LEAST_EXCESS_BITS: u32 = 16;
const MOST_TIERS: usize = 8;

/// What a solve minimises: *tiers*, most important first, each a weighted sum of aims; and limits on aims.
///
/// A [`Value`] holds the tiers' sums side by side, each in bits of its own, so that comparing two
/// values compares tier by tier. Above them is the *breach field*: [`Measures::breaches`] plus the
/// amounts by which aims exceed their limits, or as much of that as fits. A value never falls when
/// a measure rises, so one made of a bound on each aim is a bound on the value. With one tier, the
/// value of a plan that keeps every rule is that tier's sum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Objective {
    /// The first `aim_count` are those that a tier or a limit names.
    aims: [Aim; Aim::COUNT],
    aim_count: usize,
    tiers: usize,
    is_ranking: bool,
    shifts: [u32; MOST_TIERS],
    breach_shift: u32,
    /// By tier and aim.
    weights: [[i64; Aim::COUNT]; MOST_TIERS],
    /// By aim.
    limits: [Option<i64>; Aim::COUNT],
}

impl Objective {
    pub const MAKESPAN: Self = {
        let mut objective = Self { aim_count: 1, tiers: 1, ..Self::EMPTY };
        objective.weights[0][Aim::Makespan as usize] = 1;
        objective
    };

    const EMPTY: Self = Self {
        aims: [Aim::Makespan; Aim::COUNT],
        aim_count: 0,
        tiers: 0,
        is_ranking: true,
        shifts: [0; MOST_TIERS],
        breach_shift: FIGURE_BITS,
        weights: [[0; Aim::COUNT]; MOST_TIERS],
        limits: [None; Aim::COUNT],
    };

    /// Checks tiers of weighted aims, and limits. A tier that repeats an earlier one breaks no tie,
    /// and is left out. The result gives no values before [`Self::with_room`].
    pub(crate) fn new(tiers: &[Vec<(Aim, i64)>], limits: &[(Aim, i64)]) -> Result<Self, Error> {
        let refuse = |name, aim: Aim, problem| Err(Error::setting(name, format!("{} {problem}", aim.name())));
        require(!tiers.is_empty(), "objective", "name at least one aim, and none twice")?;
        let mut objective = Self { is_ranking: limits.is_empty(), ..Self::EMPTY };
        for tier in tiers {
            require(!tier.is_empty(), "objective", "name at least one aim in each tier")?;
            let mut weights = [0; Aim::COUNT];
            for &(aim, weight) in tier {
                if weight < 1 {
                    return refuse("objective", aim, "needs a weight of at least 1");
                }
                if std::mem::replace(&mut weights[aim as usize], weight) != 0 {
                    return refuse("objective", aim, "stands twice in one tier; add its weights up");
                }
                objective.name(aim);
            }
            if objective.weights[..objective.tiers].contains(&weights) {
                continue;
            }
            require(objective.tiers < MOST_TIERS, "objective", &format!("use at most {MOST_TIERS} tiers"))?;
            objective.is_ranking &= matches!(tier[..], [(_, 1)]);
            objective.weights[objective.tiers] = weights;
            objective.tiers += 1;
        }
        for &(aim, limit) in limits {
            if limit < 0 {
                return refuse("at_most", aim, "is never negative; give a limit of 0 or more");
            }
            if objective.limits[aim as usize].replace(limit).is_some() {
                return refuse("at_most", aim, "has two limits; keep the lower one");
            }
            objective.name(aim);
        }
        Ok(objective)
    }

    fn name(&mut self, aim: Aim) {
        if !self.aims().contains(&aim) {
            self.aims[self.aim_count] = aim;
            self.aim_count += 1;
        }
    }

    /// Gives each tier its bits in a value. `most` gives a figure that no plan exceeds.
    pub(crate) fn with_room(
        mut self,
        most: impl Fn(Aim) -> i128,
        most_breaches: usize,
    ) -> Result<Self, Error> {
        let bits = |figure: i128| i128::BITS - figure.leading_zeros();
        let overflow = |what: &str| {
            let remedy = "use fewer decimals, a larger unit or smaller weights";
            Err(Error::setting("objective", format!("{what} could overflow; {remedy}")))
        };
        let mut largest = [0; Aim::COUNT];
        for &aim in self.aims().iter().rev() {
            largest[aim as usize] = most(aim);
            if bits(largest[aim as usize]) > FIGURE_BITS {
                return overflow(aim.name());
            }
        }
        self.breach_shift = 0;
        for rank in (0..self.tiers).rev() {
            let terms =
                self.weights[rank].iter().zip(largest).map(|(&weight, most)| i128::from(weight) * most);
            let width = bits(terms.fold(0, i128::saturating_add));
            if width > FIGURE_BITS {
                let aims = self.aims().iter().filter(|&&aim| self.weight(rank, aim) > 0);
                let names: Vec<_> = aims.map(|aim| aim.name()).collect();
                return overflow(&format!("the weighted sum of {}", names.join(" and ")));
            }
            self.shifts[rank] = self.breach_shift;
            self.breach_shift += width.max(1);
        }
        let breach_bits =
            bits(most_breaches as i128).max(if self.has_limits() { LEAST_EXCESS_BITS } else { 0 });
        require(
            self.breach_shift + breach_bits <= VALUE_BITS,
            "objective",
            "these aims together could overflow; use fewer aims, fewer decimals or a larger unit",
        )?;
        Ok(self)
    }

    /// Every aim that a tier or a limit names, in order of first mention, tiers first. In a
    /// [ranking](Self::is_ranking) that is the aim of each tier.
    #[inline]
    pub fn aims(&self) -> &[Aim] {
        &self.aims[..self.aim_count]
    }

    #[inline]
    pub fn tiers(&self) -> usize {
        self.tiers
    }

    /// An aim's weight in the tier of this rank, or 0 if it is not there.
    #[inline]
    pub fn weight(&self, rank: usize, aim: Aim) -> i64 {
        self.weights[rank][aim as usize]
    }

    /// The most that a plan's figure for this aim may be.
    #[inline]
    pub fn limit(&self, aim: Aim) -> Option<i64> {
        self.limits[aim as usize]
    }

    #[inline]
    pub fn has_limits(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    /// Whether each tier is one aim of weight 1, and there are no limits.
    #[inline]
    pub fn is_ranking(&self) -> bool {
        self.is_ranking
    }

    /// The weighted sum of the tier of this rank.
    #[inline]
    pub fn figure(&self, rank: usize, measures: &Measures) -> i64 {
        if self.is_ranking {
            return measures[self.aims[rank]];
        }
        let terms = self.aims().iter().map(|&aim| measures[aim].wrapping_mul(self.weight(rank, aim)));
        terms.fold(0, i64::wrapping_add)
    }

    #[inline]
    pub fn value(&self, measures: &Measures) -> Value {
        if !self.is_ranking || measures.breaches != 0 {
            return self.value_in_general(measures);
        }
        if self.tiers == 1 {
            return measures[self.aims[0]].into();
        }
        self.aims().iter().zip(self.shifts).map(|(&aim, shift)| Value::from(measures[aim]) << shift).sum()
    }

    fn value_in_general(&self, measures: &Measures) -> Value {
        let excess =
            |&aim: &Aim| self.limit(aim).map_or(0, |limit| measures[aim].saturating_sub(limit).max(0));
        let breach = self.aims().iter().map(excess).fold(measures.breaches, i64::saturating_add);
        let room = (1 << (VALUE_BITS - self.breach_shift)) - 1;
        let sums = (0..self.tiers).map(|rank| Value::from(self.figure(rank, measures)) << self.shifts[rank]);
        sums.sum::<Value>() + (Value::from(breach).min(room) << self.breach_shift)
    }

    /// The value of one unit of the tier of this rank.
    #[inline]
    pub fn unit(&self, rank: usize) -> Value {
        1 << self.shifts[rank]
    }

    /// Whether a value belongs to a plan that keeps every rule and limit.
    #[inline]
    pub fn is_feasible(&self, value: Value) -> bool {
        value >> self.breach_shift == 0
    }

    /// A value above that of every feasible plan, and above that of no other.
    #[inline]
    pub fn least_infeasible(&self) -> Value {
        1 << self.breach_shift
    }

    /// The first tier's sum, if the plan keeps every rule and limit.
    #[inline]
    pub fn first(&self, value: Value) -> Option<i64> {
        self.is_feasible(value).then_some((value >> self.shifts[0]) as i64)
    }

    /// The first tier's sum, whatever the breach field holds.
    #[inline]
    pub fn first_ignoring_breaches(&self, value: Value) -> i64 {
        ((value & ((1 << self.breach_shift) - 1)) >> self.shifts[0]) as i64
    }

    /// The rank of the first tier in which a value has not met a bound, or else the last.
    #[inline]
    pub fn open_rank(&self, value: Value, bound: Value) -> usize {
        (0..self.tiers - 1).find(|&rank| (value ^ bound) >> self.shifts[rank] != 0).unwrap_or(self.tiers - 1)
    }
}
