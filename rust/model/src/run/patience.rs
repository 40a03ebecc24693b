//! When a run that was given no time limit gives up on a small shop.

use std::time::Duration;

use crate::objective::Value;

/// The work planned for up to this many jobs. A quarter more takes under a second at 2 ns a unit.
const FEW_JOBS: u64 = 10;
const WORK_FOR_FEW: u64 = 390_000_000;
/// The planned work fills at most one part in this many of the time limit, so that a slow computer
/// gets through it too.
const PART_OF_LIMIT: u128 = 3;
/// A bound that closes the gap by one part in this many suggests that a proof is near.
const PART_OF_GAP: Value = 4;

#[derive(Clone, Copy)]
pub struct Patience {
    /// The searches fit their coolings into this much work, and the run never stalls before it is done.
    pub(super) planned: u64,
    /// The bound when it last came much nearer to the best plan, and the work done by then.
    bound: Value,
    last_advance: u64,
}

impl Patience {
    /// There is none for a shop so large that it can put the whole limit to use.
    pub fn of(jobs: usize, limit: Option<Duration>) -> Option<Self> {
        let size = (jobs as u64).max(FEW_JOBS).checked_pow(4)?;
        let planned = size.checked_mul(WORK_FOR_FEW / FEW_JOBS.pow(4))?;
        let fits = limit.is_none_or(|limit| u128::from(planned) <= limit.as_nanos() / PART_OF_LIMIT);
        fits.then_some(Self { planned, bound: 0, last_advance: 0 })
    }

    pub(super) fn note_bound(&mut self, bound: Value, best: Value, work: u64) {
        if self.bound == 0 || bound - self.bound >= (best - self.bound) / PART_OF_GAP {
            (self.bound, self.last_advance) = (bound, work);
        }
    }

    /// Whether the planned work is done, and a quarter as much since the plan or the bound last gained.
    pub(super) fn is_spent(&self, work: u64, last_gain: u64) -> bool {
        work >= self.planned && work >= last_gain.max(self.last_advance) + self.planned / 4
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: Option<Duration> = Some(Duration::from_secs(10));

    #[test]
    fn patience_grows_with_the_jobs_until_the_limit_takes_over() {
        let planned = [10, 11, 15, 17].map(|jobs| Patience::of(jobs, LIMIT).unwrap().planned);
        assert!(planned.is_sorted_by(|one, next| one < next));
        assert!([18, 100_000, usize::MAX].iter().all(|&jobs| Patience::of(jobs, LIMIT).is_none()));
    }

    #[test]
    fn a_late_gain_or_a_much_better_bound_puts_off_the_end() {
        let mut patience = Patience::of(10, LIMIT).unwrap();
        let planned = patience.planned;
        patience.note_bound(900, Value::MAX, 0);
        assert!(!patience.is_spent(planned - 1, 0) && patience.is_spent(planned, 0));
        assert!(!patience.is_spent(planned, planned - 1) && patience.is_spent(2 * planned, planned));
        patience.note_bound(910, 1000, planned);
        assert!(patience.is_spent(planned, 0));
        patience.note_bound(930, 1000, planned);
        assert!(!patience.is_spent(planned, 0));
    }
}
