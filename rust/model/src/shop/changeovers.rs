//! The time that a machine needs between two jobs.

use std::sync::Arc;

use super::{Job, Time};
use crate::error::Error;

/// Changeovers by family. They take memory for each job and each pair of families, never for each
/// pair of jobs, unless every job is a family of its own in a table.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Changeovers {
    /// By job.
    families: Arc<[u32]>,
    count: usize,
    /// A row for each earlier family. Empty where `uniform` holds for every change.
    table: Arc<[Time]>,
    uniform: Time,
}

impl Changeovers {
    /// One time for any change of family. `families` has a number for each job, from 0.
    pub fn uniform(families: Vec<u32>, time: Time) -> Result<Self, Error> {
        Self::checked(Self {
            count: count(&families),
            families: families.into(),
            table: [].into(),
            uniform: time,
        })
    }

    /// A square table of times, with a row for each earlier family.
    pub fn table(families: Vec<u32>, table: Vec<Time>) -> Result<Self, Error> {
        let side = table.len().isqrt();
        if side * side != table.len() || side < count(&families) {
            return Err(Error::setting("changeovers", "give a square table that holds every family"));
        }
        Self::checked(Self { count: side, families: families.into(), table: table.into(), uniform: 0 })
    }

    fn checked(self) -> Result<Self, Error> {
        let negative = self.uniform < 0 || self.table.iter().any(|&time| time < 0);
        if negative { Err(Error::setting("changeovers", "a time is negative")) } else { Ok(self) }
    }

    /// Whether the two share their memory, and so are equal.
    pub(super) fn is_clone_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.families, &other.families)
            && Arc::ptr_eq(&self.table, &other.table)
            && self.uniform == other.uniform
    }

    /// The shorter of the two for every change, if they share their families.
    pub(super) fn least_of(one: &Self, other: &Self) -> Option<Self> {
        if one == other {
            return Some(one.clone());
        }
        if one.families != other.families {
            return None;
        }
        if one.table.is_empty() && other.table.is_empty() {
            return Some(Self { uniform: one.uniform.min(other.uniform), ..one.clone() });
        }
        let count = one.count.min(other.count);
        let pairs = (0..count as u32).flat_map(|from| (0..count as u32).map(move |to| (from, to)));
        let least = |(from, to)| one.between_families(from, to).min(other.between_families(from, to));
        Some(Self { families: one.families.clone(), count, table: pairs.map(least).collect(), uniform: 0 })
    }

    /// The same families, with every time changed.
    pub fn map(&self, change: impl Fn(Time) -> Time) -> Self {
        Self {
            table: self.table.iter().map(|&time| change(time)).collect(),
            uniform: change(self.uniform),
            ..self.clone()
        }
    }

    /// Each job's family, the table and its width, unless one time holds for every change.
    pub(super) fn as_table(&self) -> Option<(&[u32], &[Time], usize)> {
        (!self.table.is_empty()).then_some((&self.families, &self.table, self.count))
    }

    /// Each job's family.
    #[inline]
    #[doc(hidden)]
    pub fn families(&self) -> &[u32] {
        &self.families
    }

    #[inline]
    #[doc(hidden)]
    pub fn between_families(&self, from: u32, to: u32) -> Time {
        if self.table.is_empty() {
            Time::from(from != to) * self.uniform
        } else {
            self.table[from as usize * self.count + to as usize]
        }
    }

    #[inline]
    #[doc(hidden)]
    pub fn between(&self, from: Job, to: Job) -> Time {
        self.between_families(self.families[from as usize], self.families[to as usize])
    }

    /// For each of two or more different families, the least changeover into it from another of them.
    #[doc(hidden)]
    pub fn least_from_others(&self, families: &[u32]) -> Vec<Time> {
        if self.table.is_empty() {
            return vec![self.uniform; families.len()];
        }
        let mut least = vec![Time::MAX; families.len()];
        for &from in families {
            for (least, &to) in least.iter_mut().zip(families).filter(|&(_, &to)| to != from) {
                *least = self.between_families(from, to).min(*least);
            }
        }
        least
    }

    /// For each family, the longest changeover into it.
    #[doc(hidden)]
    pub fn longest_into(&self) -> Vec<Time> {
        let mut longest = vec![if self.count > 1 { self.uniform } else { 0 }; self.count];
        for row in self.table.chunks_exact(self.count.max(1)) {
            longest.iter_mut().zip(row).for_each(|(longest, &time)| *longest = time.max(*longest));
        }
        longest
    }
}

fn count(families: &[u32]) -> usize {
    families.iter().max().map_or(0, |&family| family as usize + 1)
}
