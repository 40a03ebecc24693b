//! Everything that a caller can get wrong.

/// Bad input, with its place.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("{0}")]
    Shop(String),
    #[error("sequence has {found} jobs but {expected} are needed; list every job once")]
    Length { found: usize, expected: usize },
    #[error("sequence position {position}: there is no job {job}; the {jobs} jobs count from 0")]
    UnknownJob { position: usize, job: i64, jobs: usize },
    #[error("sequence position {position}: job {job} is repeated; list every job once")]
    RepeatedJob { position: usize, job: i64 },
    #[error("{name}: {problem}")]
    Setting { name: &'static str, problem: String },
    #[error("{0}")]
    Unsuited(&'static str),
    /// A job cannot keep a station's rule, in the sequence given or in any plan found.
    #[error("job {job} cannot keep {rule} at station {station}")]
    NoPlan { job: u32, station: usize, rule: &'static str },
    /// No plan was found that keeps every rule and limit, and the least bad one exceeds this limit.
    #[error("no plan was found with {aim} at most {limit}")]
    OverLimit { aim: &'static str, limit: i64 },
}

impl Error {
    #[doc(hidden)]
    pub fn setting(name: &'static str, problem: impl Into<String>) -> Self {
        Self::Setting { name, problem: problem.into() }
    }
}

/// Refuses a setting unless it `holds`.
pub fn require(holds: bool, name: &'static str, problem: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::setting(name, problem)) }
}

/// Looks up one of a setting's named choices.
pub fn choose<T: Copy>(name: &'static str, text: &str, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(label, _)| *label == text);
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let labels: Vec<_> = choices.iter().map(|&(label, _)| label).collect();
        Error::setting(name, format!("{text:?} is unknown; choose from {}", labels.join(", ")))
    })
}
