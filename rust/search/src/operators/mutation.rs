//! Mutations of one sequence.

use flowshop_model::error::{Error, choose};
use flowshop_model::run::Random;
use flowshop_model::shop::Job;

/// A change between two different random positions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mutation {
    /// Exchanges the two jobs.
    Swap,
    /// Moves the job at one to the other.
    Insertion,
    /// Reverses the segment from one to the other.
    Inversion,
}

impl std::str::FromStr for Mutation {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        choose(
            "mutation",
            name,
            &[("swap", Self::Swap), ("insertion", Self::Insertion), ("inversion", Self::Inversion)],
        )
    }
}

impl Mutation {
    /// Changes the sequence, unless it has fewer than two jobs.
    pub fn apply(self, sequence: &mut [Job], random: &mut Random) {
        if sequence.len() > 1 {
            self.apply_at(sequence, random.two_indices(sequence.len()));
        }
    }

    #[doc(hidden)]
    pub fn apply_at(self, sequence: &mut [Job], (from, to): (usize, usize)) {
        match self {
            Self::Swap => sequence.swap(from, to),
            Self::Insertion => shift(sequence, from, to),
            Self::Inversion => sequence[from.min(to)..=from.max(to)].reverse(),
        }
    }
}

/// Moves the job at `from` so that it stands at `to`.
#[inline]
pub fn shift(sequence: &mut [Job], from: usize, to: usize) {
    let job = sequence[from];
    if from < to {
        sequence.copy_within(from + 1..=to, from);
    } else {
        sequence.copy_within(to..from, to + 1);
    }
    sequence[to] = job;
}
