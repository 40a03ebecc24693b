//! The shop as callers see it: the model's, with the methods that need timing.

use flowshop_kernels::evaluate;
use flowshop_model::error::Error;
use flowshop_model::kernel::Kernel;
use flowshop_model::objective::Aim;
use flowshop_model::shop::{self as model, Conditions, Job, Schedule, SequenceCheck, Time};
use flowshop_timer::replan::{self, History};

use crate::outcome::figure;

/// An ordered list of stations, each with its machines, and every job's time at each.
#[derive(Debug, Clone)]
pub struct Shop(pub(crate) model::Shop);

impl Shop {
    /// Takes a row of times for each job, with [`SKIP`](crate::SKIP) for no visit, and each station's
    /// number of machines.
    pub fn new(times: Vec<Time>, machines: Vec<usize>) -> Result<Self, Error> {
        model::Shop::new(times, machines).map(Self)
    }

    /// Evaluates with this kernel, in lanes at least this wide. No result depends on either.
    pub fn with_kernel(self, kernel: Kernel, least_lane_bits: u32) -> Self {
        Self(self.0.with_kernel(kernel, least_lane_bits))
    }

    /// This line under these aims and rules. A rule that changes nothing counts as not stated.
    pub fn with_conditions(&self, conditions: Conditions) -> Result<Self, Error> {
        self.0.with_conditions(conditions).map(Self)
    }

    /// This shop with the makespan as its only aim, and no limits.
    pub fn for_makespan(&self) -> Self {
        Self(self.0.for_makespan())
    }

    /// This shop, held to its history; and the plan of carrying on as planned with new jobs last,
    /// as its sequence and its schedule, to start a solve from.
    pub fn after(&self, history: &History) -> Result<(Self, Vec<Job>, Schedule), Error> {
        let (shop, sequence, schedule) = replan::after(&self.0, history)?;
        Ok((Self(shop), sequence, schedule))
    }

    #[inline]
    pub fn jobs(&self) -> usize {
        self.0.jobs()
    }

    #[inline]
    pub fn stations(&self) -> usize {
        self.0.stations()
    }

    #[inline]
    pub fn kernel(&self) -> Kernel {
        self.0.kernel()
    }

    /// Every aim that a tier or a limit names, in order of first mention.
    #[inline]
    pub fn aims(&self) -> &[Aim] {
        self.0.aims()
    }

    /// The narrowest lane that holds every makespan and position, with one value to spare.
    #[inline]
    pub fn lane_bits(&self) -> u32 {
        self.0.lane_bits()
    }

    /// Whether the shop has no rule or limit, and no aim but the makespan.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.0.is_plain()
    }

    /// Whether the line is two shared machines, then one or two dedicated ones.
    #[inline]
    pub fn is_three_stage(&self) -> bool {
        self.0.is_three_stage()
    }

    /// Whether some optimal schedule is known to use one job order on all machines.
    #[inline]
    pub fn one_order_suffices(&self) -> bool {
        self.0.one_order_suffices()
    }

    /// Whether plans may have another order on each machine.
    #[inline]
    pub fn may_overtake(&self) -> bool {
        self.0.may_overtake()
    }

    /// The makespan of a sequence that lists every job once, or [`INFEASIBLE`](crate::INFEASIBLE).
    /// Limits play no part.
    pub fn makespan<T: Copy + Into<i64>>(&self, sequence: &[T]) -> Result<Time, Error> {
        Ok(evaluate::makespan(&self.0, &SequenceCheck::new(self.jobs()).complete(sequence)?))
    }

    /// The first tier's sum for a sequence that lists every job once, or
    /// [`INFEASIBLE`](crate::INFEASIBLE) if it breaks a rule or exceeds a limit.
    pub fn value<T: Copy + Into<i64>>(&self, sequence: &[T]) -> Result<i64, Error> {
        Ok(figure(&self.0, evaluate::value(&self.0, &SequenceCheck::new(self.jobs()).complete(sequence)?)))
    }

    /// The schedule of a sequence that lists every job once. Limits play no part.
    pub fn schedule<T: Copy + Into<i64>>(&self, sequence: &[T]) -> Result<Schedule, Error> {
        evaluate::schedule(&self.0, &SequenceCheck::new(self.jobs()).complete(sequence)?)
    }

    /// When each operation of a schedule ends, on its machine and with its pauses, by job and station.
    pub fn ends(&self, schedule: &Schedule) -> Result<Vec<Time>, Error> {
        schedule.check_machines(&self.0)?;
        Ok(schedule.ends(&self.0))
    }
}
