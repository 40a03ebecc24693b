//! Checking that a list of numbers is a sequence of jobs.

use super::Job;
use crate::error::Error;

/// A reusable check for sequences over a given number of jobs.
#[derive(Debug, Clone)]
pub struct SequenceCheck {
    seen: Vec<u8>,
}

impl SequenceCheck {
    pub fn new(jobs: usize) -> Self {
        Self { seen: vec![0; jobs] }
    }

    /// Copies `values` into `out`, which is as long, provided that they list every job once.
    #[inline]
    pub fn copy_complete<T: Copy + Into<i64>>(&mut self, values: &[T], out: &mut [Job]) -> Result<(), Error> {
        let jobs = self.seen.len();
        if values.len() != jobs {
            return Err(Error::Length { found: values.len(), expected: jobs });
        }
        // As many values as jobs leave no job unseen only if they are a permutation. Marking
        // without reading back is twice as fast as looking for a repeat at each step.
        self.seen.fill(0);
        let seen = self.seen.as_mut_slice();
        let mut mark = |value: &T| seen.get_mut((*value).into() as u64 as usize).map(|flag| *flag = 1);
        let (groups, rest) = values.as_chunks::<8>();
        let known = groups.iter().all(|group| group.iter().all(|value| mark(value).is_some()))
            && rest.iter().all(|value| mark(value).is_some());
        if !known || self.seen.iter().fold(1, |all, &flag| all & flag) == 0 {
            return self.distinct(values);
        }
        for (job, &value) in out.iter_mut().zip(values) {
            *job = value.into() as Job;
        }
        Ok(())
    }

    /// Accepts values that list every job once.
    pub fn complete<T: Copy + Into<i64>>(&mut self, values: &[T]) -> Result<Vec<Job>, Error> {
        let mut sequence = vec![0; values.len()];
        self.copy_complete(values, &mut sequence)?;
        Ok(sequence)
    }

    /// Accepts values that list no job twice.
    pub fn distinct<T: Copy + Into<i64>>(&mut self, values: &[T]) -> Result<(), Error> {
        let jobs = self.seen.len();
        self.seen.fill(0);
        for (position, &value) in values.iter().enumerate() {
            let job = value.into();
            match usize::try_from(job).ok().and_then(|index| self.seen.get_mut(index)) {
                None => return Err(Error::UnknownJob { position, job, jobs }),
                Some(1) => return Err(Error::RepeatedJob { position, job }),
                Some(flag) => *flag = 1,
            }
        }
        Ok(())
    }
}
