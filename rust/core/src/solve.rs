//! The one way in to every method.

use std::time::{Duration, Instant};

use flowshop_exact::Rules;
use flowshop_kernels::evaluate::{evaluator, schedule_with_fault, value};
use flowshop_model::error::{Error, require};
use flowshop_model::objective::Value;
use flowshop_model::run::{Patience, Random, Run, Solution, StopReason};
use flowshop_model::shop::{Job, Schedule, SequenceCheck, Shop, Time};
use flowshop_plant::break_ties_after;
use flowshop_search::construct;
use flowshop_search::search::{AntColony, Genetic, IteratedGreedy, TabuSearch};
use flowshop_timer::import::MachineOrders;
use flowshop_timer::sequence::{refuse_hopeless_jobs, turns};

use crate::fault::{broken_rule, diagnose};
use crate::kinds::kind_of;
use crate::outcome::{Improvement, Observer, Outcome, Plan, figure, makespan_of, observed_run};

/// More threads than this are taken as this many.
const MOST_THREADS: usize = 64;
/// The work, and the most time, for finding the least bad plan where the root bound exceeds a limit
/// or the calendars' horizon.
const BRIEF_WORK: u64 = 100_000_000;
const BRIEF_TIME: Duration = Duration::from_secs(1);

/// A method with its settings.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The best mix of the others for the line.
    Auto,
    Genetic(Genetic),
    /// Johnson's rule: exact for two machines, a heuristic beyond.
    Johnson,
    /// Inserts the jobs one by one, in an order that suits the aim (Nawaz, Enscore and Ham, 1983).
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
    /// Whether a search with no end of its own may give up on a small shop before the time limit.
    pub may_stall: bool,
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
            may_stall: false,
            seed: 0,
            threads: 1,
            initial: None,
            initial_schedule: None,
            observer: None,
        }
    }
}

/// Runs a method until its own rules, a proof, the clock or the observer end it. If every plan that
/// it tried breaks a rule or a limit, that is [`Error::NoPlan`] or [`Error::OverLimit`].
pub fn solve(shop: &crate::Shop, method: &Method, options: Options) -> Result<Outcome, Error> {
    solve_with_turns(shop, method, options, &[])
}

/// As [`solve`], given the [`Outcome::turns`] that belong to the warm start's schedule.
pub fn solve_with_turns(
    shop: &crate::Shop,
    method: &Method,
    options: Options,
    initial_turns: &[i64],
) -> Result<Outcome, Error> {
    let mut outcome = solve_least_bad(shop, method, options, initial_turns)?;
    outcome.fault.take().map_or(Ok(outcome), Err)
}

/// As [`solve_with_turns`], but where no plan is found that keeps every rule and limit, it returns
/// the one that breaks them least, with its [`Outcome::fault`].
pub fn solve_least_bad(
    shop: &crate::Shop,
    method: &Method,
    options: Options,
    initial_turns: &[i64],
) -> Result<Outcome, Error> {
    let shop = &shop.0;
    require(
        [0, shop.times().len()].contains(&initial_turns.len()),
        "initial",
        "the turns do not fit this shop",
    )?;
    require(options.threads > 0, "threads", "must be at least 1")?;
    method.validate(shop)?;
    let warm_start = options
        .initial
        .map(|sequence| warm_start(shop, sequence, options.initial_schedule, initial_turns))
        .transpose()?;
    let mut run = observed_run(shop, options.start, options.time_limit, options.observer);
    run.objective = *shop.objective();
    run.stop_at_bound = !matches!(method, Method::Genetic(settings) if !settings.stop_at_bound);
    if options.may_stall && !method.ends_in_a_proof(shop) {
        run.patience = Patience::of(shop.jobs(), options.time_limit);
    }
    let hopeless_job = refuse_hopeless_jobs(shop, &mut run).err();
    kind_of(shop).bound(shop, &mut run);
    let root_bound = run.bound();
    let limit_is_out_of_reach = !shop.objective().is_feasible(root_bound);
    if limit_is_out_of_reach {
        run.cut_short(BRIEF_WORK, BRIEF_TIME);
    }
    if let Some(plan) = warm_start {
        run.offer_plan(plan);
    }
    if shop.jobs() > 0
        && (!run.is_over() || *method == Method::Auto && run.reason() == Some(StopReason::Optimal))
        && hopeless_job.is_none()
    {
        method.run(shop, Random::new(options.seed), options.threads.min(MOST_THREADS), &mut run);
    }
    if run.best().is_none() {
        construct::offer(shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    }
    let mut outcome = outcome_of(shop, run, root_bound);
    if let Some(fault) = &mut outcome.fault {
        if let Some(cause) = hopeless_job {
            *fault = cause;
        }
        // The least bad plan is never optimal, and a brief search has not used the caller's time.
        outcome.stop_reason = match outcome.stop_reason {
            StopReason::Optimal => StopReason::Finished,
            StopReason::TimeLimit | StopReason::Stalled if limit_is_out_of_reach => StopReason::Finished,
            reason => reason,
        };
    }
    Ok(outcome)
}

/// What a run that has a plan has found.
fn outcome_of(shop: &Shop, mut run: Run, root_bound: Value) -> Outcome {
    let (objective, mut best) = (shop.objective(), run.take_best().expect("a plan was offered"));
    let (mut timed, fault) = (!objective.is_feasible(best.value)).then(|| diagnose(shop, &best)).unzip();
    if best.schedule.is_none() {
        if fault.is_some() {
            // The search may have timed a job that breaks a rule in another way than this schedule does.
            best.value = value(shop, &best.sequence);
        }
        if shop.is_plant() {
            best.turns = turns(shop, &best.sequence);
        }
        if let Some(past) = shop.past() {
            // Such a sequence says nothing of the jobs that the past has committed.
            timed.get_or_insert_with(|| schedule_with_fault(shop, &best.sequence).0);
            best.sequence.retain(|&job| !past.committed[job as usize]);
            best.sequence.splice(..0, past.order.iter().copied());
        }
        best.schedule = timed;
    }
    let steps = run.improvements.iter().filter(|step| objective.is_feasible(step.value));
    let improvements = steps.map(|step| Improvement {
        seconds: step.seconds,
        makespan: figure(shop, step.value),
        lower_bound: figure(shop, step.bound),
    });
    let mut improvements: Vec<_> = improvements.collect();
    // Gains in later tiers alone would repeat an entry.
    improvements.dedup_by_key(|step| (step.makespan, step.lower_bound));
    // A search's bound holds only for the plans that are no more in breach than it is.
    let lower_bound =
        objective.first_ignoring_breaches(if fault.is_some() { root_bound } else { run.bound() });
    Outcome {
        value: objective.first_ignoring_breaches(best.value),
        plan: Plan { makespan: makespan_of(shop, &best), sequence: best.sequence, schedule: best.schedule },
        turns: best.turns,
        lower_bound,
        any_order: shop.may_overtake()
            || shop.one_order_suffices()
            || lower_bound == objective.first_ignoring_breaches(root_bound),
        stop_reason: run.reason().unwrap_or(StopReason::Finished),
        improvements,
        generations: run.generations,
        fault,
    }
}

/// The bound that every solve starts from. It holds for every feasible schedule. If the observer
/// ends the work early, it is the best of the bounds worked out.
pub fn lower_bound(shop: &crate::Shop, observer: Option<Observer>) -> Time {
    let shop = &shop.0;
    let mut run = observed_run(shop, Instant::now(), None, observer);
    kind_of(shop).bound(shop, &mut run);
    shop.objective().first_ignoring_breaches(run.bound())
}

fn warm_start(
    shop: &Shop,
    sequence: Vec<Job>,
    schedule: Option<Schedule>,
    turns: &[i64],
) -> Result<Solution, Error> {
    SequenceCheck::new(shop.jobs()).complete(&sequence)?;
    let plain = Solution { value: value(shop, &sequence), sequence, schedule: None, turns: Vec::new() };
    let own = match schedule {
        Some(schedule) if shop.is_parallel() && shop.is_plain() => {
            Some(Solution { value: schedule.check(shop)?.into(), schedule: Some(schedule), ..plain.clone() })
        }
        Some(schedule) if shop.may_overtake() || shop.past().is_some() => {
            schedule.check_machines(shop)?;
            let turns = shop.past().filter(|_| turns.is_empty()).map_or(turns, |past| &past.turns);
            let plan = MachineOrders::new(shop, &schedule, turns, &plain.sequence).best_plan();
            // Where jobs skip stations, the order of their first starts may not be the line's one order.
            let in_order = |plan| Solution { sequence: plain.sequence.clone(), ..plan };
            if shop.may_overtake() { plan } else { plan.map(in_order) }
        }
        // In one order, bounds hold only for plans that are a sequence.
        _ => None,
    };
    // A schedule that only exceeds a limit is still worth starting from.
    let keeps_rules = |own: &Solution| {
        shop.objective().is_feasible(own.value)
            || (shop.objective().has_limits()
                && own.schedule.as_ref().is_some_and(|schedule| broken_rule(shop, schedule).is_none()))
    };
    let better = own.filter(|own| own.value < plain.value && keeps_rules(own));
    Ok(better.unwrap_or(plain))
}

impl Method {
    fn validate(&self, shop: &Shop) -> Result<(), Error> {
        match self {
            Self::Genetic(settings) => settings.validate(shop),
            Self::IteratedGreedy(settings) => settings.validate(),
            Self::TabuSearch(settings) => settings.validate(),
            Self::AntColony(settings) => settings.validate(),
            Self::Johnson | Self::MergeDp if !shop.is_plain() || shop.overtakes_on_single_machines() => {
                Err(Error::Unsuited(
                    "Johnson and MergeDP know no rules and no aim but the makespan; use Auto, GA, IGA, NEH, IteratedGreedy, TabuSearch or AntColony",
                ))
            }
            Self::MergeDp if !shop.is_three_stage() => Err(Error::Unsuited(
                "MergeDP needs two shared machines followed by one or two dedicated ones; use Auto or NEH on this line",
            )),
            Self::BranchAndBound(_) if kind_of(shop).prover().is_none() => Err(Error::Unsuited(
                "BranchAndBound needs one order on single machines with no calendars, or identical machines with no rules and no aim but the makespan; use Auto on this line",
            )),
            Self::Auto | Self::Johnson | Self::Neh | Self::MergeDp | Self::BranchAndBound(_) => Ok(()),
        }
    }

    /// Whether it is worth waiting for a proof. On single machines, the trees reach one for nearly
    /// every shop that is small enough to stall.
    fn ends_in_a_proof(&self, shop: &Shop) -> bool {
        match self {
            Self::Auto => !shop.is_parallel() && kind_of(shop).prover().is_some(),
            _ => matches!(self, Self::BranchAndBound(_)),
        }
    }

    fn run(&self, shop: &Shop, mut random: Random, threads: usize, run: &mut Run) {
        let kind = kind_of(shop);
        if *self == Self::Auto {
            return break_ties_after(shop, random, run, |random, run| {
                if run.best().is_none() {
                    kind.first_plan(shop, random, run);
                }
                construct::simple_rules(shop, run);
                if !run.is_over() {
                    kind.auto(shop, random, threads, run);
                }
            });
        }
        let builds_its_own = matches!(self, Self::Genetic(_) | Self::Johnson | Self::Neh | Self::MergeDp);
        if !builds_its_own && run.best().is_none() {
            kind.first_plan(shop, &mut random, run);
        }
        match self {
            _ if run.is_over() => {}
            Self::Genetic(settings) => settings.run(shop, random, threads, run),
            Self::Auto => unreachable!("it has run above"),
            Self::Johnson => construct::offer(shop, &construct::johnson(shop), run),
            Self::Neh => construct::neh(shop, evaluator(shop).as_mut(), run),
            Self::MergeDp => construct::merge_dp(shop, random, run),
            Self::IteratedGreedy(settings) => settings.run(shop, random, run),
            Self::TabuSearch(settings) => kind.tabu_search(shop, settings, random, run),
            Self::AntColony(settings) => settings.run(shop, random, run),
            Self::BranchAndBound(rules) => {
                kind.prover().expect("validated")(shop, *rules, random, threads, run);
            }
        }
    }
}
