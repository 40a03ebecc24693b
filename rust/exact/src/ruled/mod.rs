//! Branch and bound for one order on single machines, under any aims and rules. It builds sequences
//! from the front. docs/bounds.md gives the argument for each rule.

mod memory;
mod outlook;
mod precedence;
mod search;
#[cfg(test)]
mod tests;

pub use search::Tree;

use flowshop_model::shop::{Job, knows_rules};

// Precedence, memory and putting late jobs last must stay sound under each rule.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

/// A bit for each job.
type JobSet = u64;
/// The most jobs of a shop that is searched.
pub const MOST_JOBS: usize = JobSet::BITS as usize;

fn set_of(jobs: impl Iterator<Item = Job>) -> JobSet {
    jobs.fold(0, |set, job| set | 1 << job)
}

#[inline]
fn members(mut set: JobSet) -> impl Iterator<Item = Job> {
    std::iter::from_fn(move || {
        let job = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(job)
    })
}
