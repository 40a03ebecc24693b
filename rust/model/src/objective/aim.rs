//! The aims, and how each is measured.

use std::ops::{Index, IndexMut};

use crate::error::{Error, choose};

/// Something to minimise. A job's *end* is that of its last operation, and its *tardiness* is how
/// far that lies past its due time. A job with no operations counts for nothing.
///
/// More aims will come, so give a `match` on this type a wildcard arm.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The latest end.
    Makespan,
    /// The sum of weight x (end - release).
    FlowTime,
    /// The sum of weight x tardiness.
    Tardiness,
    /// The largest weight x tardiness.
    MaxTardiness,
    /// The sum of the weights of late jobs.
    LateJobs,
    /// The sum of all changeover and setup time.
    Changeover,
}

const NAMES: [(&str, Aim); Aim::COUNT] = [
    ("makespan", Aim::Makespan),
    ("flow-time", Aim::FlowTime),
    ("tardiness", Aim::Tardiness),
    ("max-tardiness", Aim::MaxTardiness),
    ("late-jobs", Aim::LateJobs),
    ("changeover", Aim::Changeover),
];

impl Aim {
    #[doc(hidden)]
    pub const COUNT: usize = 6;

    #[inline]
    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }
}

impl std::str::FromStr for Aim {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        choose("objective", name, &NAMES)
    }
}

/// When a job may start, when it should end, and how much it matters.
///
/// More fields will come, so make one with [`JobTerms::new`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct JobTerms {
    pub release: i64,
    /// It may be negative, for a job that is overdue at the start.
    pub due: i64,
    pub weight: i64,
}

impl JobTerms {
    /// The due time of a job that is never late.
    pub const NEVER: i64 = 1 << 61;
    #[doc(hidden)]
    pub const PLAIN: Self = Self { release: 0, due: Self::NEVER, weight: 1 };

    pub fn new(release: i64, due: Option<i64>, weight: i64) -> Self {
        Self { release, due: due.unwrap_or(Self::NEVER), weight }
    }
}

/// Every aim's figure for a plan, whole or partial, or a bound on each. Only those of the shop's
/// own aims are sure not to have wrapped.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Measures {
    figures: [i64; Aim::COUNT],
    /// The jobs that cannot keep a rule. A plan with any is no plan, and ranks after all others.
    pub breaches: i64,
}

impl Measures {
    /// Counts a job that has operations and ends then.
    #[inline(always)]
    pub fn add_job(&mut self, terms: &JobTerms, end: i64) {
        let tardiness = (end - terms.due).max(0).wrapping_mul(terms.weight);
        self[Aim::Makespan] = self[Aim::Makespan].max(end);
        self.add(Aim::FlowTime, (end - terms.release).wrapping_mul(terms.weight));
        self.add(Aim::Tardiness, tardiness);
        self[Aim::MaxTardiness] = self[Aim::MaxTardiness].max(tardiness);
        self.add(Aim::LateJobs, if end > terms.due { terms.weight } else { 0 });
    }

    #[inline(always)]
    pub fn add(&mut self, aim: Aim, amount: i64) {
        self[aim] = self[aim].wrapping_add(amount);
    }
}

impl Index<Aim> for Measures {
    type Output = i64;

    #[inline(always)]
    fn index(&self, aim: Aim) -> &i64 {
        &self.figures[aim as usize]
    }
}

impl IndexMut<Aim> for Measures {
    #[inline(always)]
    fn index_mut(&mut self, aim: Aim) -> &mut i64 {
        &mut self.figures[aim as usize]
    }
}
