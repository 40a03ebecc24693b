//! Several aims in one number.

use super::{Aim, Measures, Value};
use crate::error::Error;

/// The most bits of one aim's figure, which leaves room to add two of them.
const AIM_BITS: u32 = 62;
const VALUE_BITS: u32 = 126;

/// The aims, most important first. A [`Value`] holds their figures side by side, each in bits of
/// its own and below the count of breaches, so that comparing two values compares aim by aim. A
/// value made of a bound on each aim is a bound on the value. With one aim, the value is its figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Objective {
    aims: [Aim; Aim::COUNT],
    shifts: [u32; Aim::COUNT],
    len: usize,
    breach_shift: u32,
}

impl Objective {
    pub const MAKESPAN: Self =
        Self { aims: [Aim::Makespan; Aim::COUNT], shifts: [0; Aim::COUNT], len: 1, breach_shift: AIM_BITS };

    /// `most` gives a figure that no plan exceeds.
    pub fn new(aims: &[Aim], most: impl Fn(Aim) -> i128, most_breaches: usize) -> Result<Self, Error> {
        let refuse = |problem: String| Err(Error::setting("objective", problem));
        if aims.is_empty() || (1..aims.len()).any(|rank| aims[..rank].contains(&aims[rank])) {
            return refuse("name at least one aim, and none twice".into());
        }
        let bits = |figure: i128| i128::BITS - figure.leading_zeros();
        let mut objective = Self { len: aims.len(), breach_shift: 0, ..Self::MAKESPAN };
        for (rank, &aim) in aims.iter().enumerate().rev() {
            let width = bits(most(aim));
            if width > AIM_BITS {
                let name = aim.name();
                return refuse(format!(
                    "{name} could overflow; use fewer decimals, a larger unit or smaller weights"
                ));
            }
            (objective.aims[rank], objective.shifts[rank]) = (aim, objective.breach_shift);
            objective.breach_shift += width.max(1);
        }
        if objective.breach_shift + bits(most_breaches as i128) > VALUE_BITS {
            return refuse(
                "these aims together could overflow; use fewer aims, fewer decimals or a larger unit".into(),
            );
        }
        Ok(objective)
    }

    #[inline]
    pub fn aims(&self) -> &[Aim] {
        &self.aims[..self.len]
    }

    #[inline]
    pub fn value(&self, measures: &Measures) -> Value {
        if self.len == 1 && measures.breaches == 0 {
            return measures[self.aims[0]].into();
        }
        let figures =
            self.aims().iter().zip(self.shifts).map(|(&aim, shift)| Value::from(measures[aim]) << shift);
        figures.sum::<Value>() + (Value::from(measures.breaches) << self.breach_shift)
    }

    /// The value of one unit of the aim of this rank.
    #[inline]
    pub fn unit(&self, rank: usize) -> Value {
        1 << self.shifts[rank]
    }

    /// Whether a value belongs to a plan that keeps every rule.
    #[inline]
    pub fn is_feasible(&self, value: Value) -> bool {
        value >> self.breach_shift == 0
    }

    /// The first aim's figure, if the plan keeps every rule.
    #[inline]
    pub fn first(&self, value: Value) -> Option<i64> {
        self.is_feasible(value).then_some((value >> self.shifts[0]) as i64)
    }

    /// The rank of the first aim in which a value has not met a bound, or else the last.
    #[inline]
    pub fn open_rank(&self, value: Value, bound: Value) -> usize {
        (0..self.len - 1).find(|&rank| (value ^ bound) >> self.shifts[rank] != 0).unwrap_or(self.len - 1)
    }
}
