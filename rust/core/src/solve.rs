//! The one way in to every method.

use std::time::{Duration, Instant};

use crate::error::require;
use crate::evaluate::{evaluator, makespan};
use crate::exact::raise_root_bound;
use crate::run::Run;
use crate::{
    AntColony, Error, Genetic, Improvement, Insertion, IteratedGreedy, Job, Observer, Plan, Random, Rules,
    Schedule, SequenceCheck, Shop, StopReason, TabuSearch, Time, construct, exact, search,
};

/// More threads than this are taken as this many.
const MOST_THREADS: usize = 64;

/// A method with its settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The best mix of the others for the line.
    Auto,
    Genetic(Genetic),
    /// Johnson's rule: exact for two machines, a heuristic beyond.
    Johnson,
    /// Inserts the jobs one by one, longest first (Nawaz, Enscore and Ham, 1983).
    Neh,
    /// Johnson's order within each type of a three-stage shop, the best merge, then local search.
    MergeDp,
    IteratedGreedy(IteratedGreedy),
    TabuSearch(TabuSearch),
    AntColony(AntColony),
    BranchAndBound(Rules),
}

/// What a run may use, and where it starts.
pub struct Options<'a> {
    /// When the clock started.
    pub start: Instant,
    pub time_limit: Option<Duration>,
    pub seed: u64,
    pub threads: usize,
    /// A warm start. The outcome is never worse.
    pub initial: Option<Vec<Job>>,
    /// The warm start's own schedule, where its sequence alone does not give it.
    pub initial_schedule: Option<Schedule>,
    pub observer: Option<Observer<'a>>,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self {
            start: Instant::now(),
            time_limit: None,
            seed: 0,
            threads: 1,
            initial: None,
            initial_schedule: None,
            observer: None,
        }
    }
}

/// The best plan of a run, and what is known about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Outcome {
    pub plan: Plan,
    pub lower_bound: Time,
    /// Whether the bound holds for every feasible schedule, or only where all machines share one order.
    pub any_order: bool,
    pub stop_reason: StopReason,
    pub improvements: Vec<Improvement>,
    /// A genetic algorithm's best makespan at the start and after each generation.
    pub generations: Vec<Time>,
}

/// Runs a method until its own rules, a proof, the clock or the observer end it.
pub fn solve(shop: &Shop, method: &Method, options: Options) -> Result<Outcome, Error> {
    require(options.threads > 0, "threads", "must be at least 1")?;
    method.validate(shop)?;
    let warm_start =
        options.initial.map(|sequence| warm_start(shop, sequence, options.initial_schedule)).transpose()?;
    let mut run = Run::new(options.start, options.time_limit, options.observer);
    run.stop_at_bound = !matches!(method, Method::Genetic(settings) if !settings.stop_at_bound);
    raise_root_bound(shop, &mut run);
    let root_bound = run.bound();
    if let Some(plan) = warm_start {
        run.offer_plan(plan);
    }
    if shop.jobs() > 0 && !run.is_over() {
        method.run(shop, Random::new(options.seed), options.threads.min(MOST_THREADS), &mut run);
    }
    if run.best().is_none() {
        construct::offer(shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    }
    Ok(Outcome {
        plan: run.take_best().expect("a plan was offered"),
        lower_bound: run.bound(),
        any_order: shop.one_order_suffices() || run.bound() == root_bound,
        stop_reason: run.reason().unwrap_or(StopReason::Finished),
        improvements: run.improvements,
        generations: run.generations,
    })
}

/// One pass of 2-opt over a sequence: every segment is reversed once, and kept so if that is
/// strictly better. Returns the makespan. The observer can end the pass early.
pub fn two_opt(shop: &Shop, sequence: &mut [Job], observer: Option<Observer>) -> Result<Time, Error> {
    let makespan = shop.makespan(sequence)?;
    let mut run = Run::new(Instant::now(), None, observer);
    Ok(crate::improve::two_opt(evaluator(shop).as_mut(), sequence, makespan, &mut run))
}

/// The first best place for a job that is not in the partial `sequence`. If the observer ends the
/// search early, it is the best of the places tried.
pub fn best_insertion(
    shop: &Shop,
    sequence: &[i64],
    job: i64,
    observer: Option<Observer>,
) -> Result<Insertion, Error> {
    SequenceCheck::new(shop.jobs()).distinct(&[sequence, &[job]].concat())?;
    let sequence: Vec<Job> = sequence.iter().map(|&job| job as Job).collect();
    Ok(evaluator(shop).best_insertion(
        &sequence,
        job as Job,
        0,
        &mut Run::new(Instant::now(), None, observer),
    ))
}

fn warm_start(shop: &Shop, sequence: Vec<Job>, schedule: Option<Schedule>) -> Result<Plan, Error> {
    SequenceCheck::new(shop.jobs()).complete(&sequence)?;
    let plain = Plan { makespan: makespan(shop, &sequence), sequence, schedule: None };
    // On single machines, bounds hold only for plans that are a sequence.
    let Some(schedule) = schedule.filter(|_| shop.is_parallel()) else { return Ok(plain) };
    let makespan = schedule.check(shop)?;
    Ok(if makespan < plain.makespan { Plan { makespan, schedule: Some(schedule), ..plain } } else { plain })
}

impl Method {
    fn validate(&self, shop: &Shop) -> Result<(), Error> {
        match self {
            Self::Genetic(settings) => settings.validate(shop),
            Self::IteratedGreedy(settings) => settings.validate(),
            Self::TabuSearch(settings) => settings.validate(),
            Self::AntColony(settings) => settings.validate(),
            Self::MergeDp if !shop.is_three_stage() => Err(Error::Unsuited(
                "MergeDP needs two shared machines followed by one or two dedicated ones; use Auto or NEH on this line",
            )),
            Self::BranchAndBound(_) if shop.is_parallel() => Err(Error::Unsuited(
                "BranchAndBound needs a single machine at every station; use Auto on this line",
            )),
            Self::Auto | Self::Johnson | Self::Neh | Self::MergeDp | Self::BranchAndBound(_) => Ok(()),
        }
    }

    fn run(&self, shop: &Shop, random: Random, threads: usize, run: &mut Run) {
        match self {
            Self::Genetic(settings) => settings.run(shop, random, threads, run),
            Self::Auto => search::auto(shop, random, threads, run),
            Self::Johnson => construct::offer(shop, &construct::johnson(shop), run),
            Self::Neh => construct::neh(shop, evaluator(shop).as_mut(), run),
            Self::MergeDp => construct::merge_dp(shop, random, run),
            Self::IteratedGreedy(settings) => settings.run(shop, random, run),
            Self::TabuSearch(settings) => settings.run(shop, random, run),
            Self::AntColony(settings) => settings.run(shop, random, run),
            Self::BranchAndBound(rules) => exact::branch_and_bound(shop, *rules, random, run),
        }
    }
}
