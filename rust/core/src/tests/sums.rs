//! Weighted sums and limits in every method, against each aim's own figure for every sequence.

use std::time::Duration;

use flowshop_model::testing::{AIMS, case_numbers, random_tiers};

use super::every_kernel;
use crate::{
    Aim, AntColony, Calendar, Changeovers, Conditions, Error, Genetic, History, INFEASIBLE, IteratedGreedy,
    Job, JobTerms, MachineRules, Method, Options, Random, Rules, Schedule, Shop, StationRules, StopReason,
    TabuSearch, Time, Timer, lower_bound, solve, solve_least_bad,
};

const STATIONS: usize = 3;

/// A line, and rules that every sequence can keep. `kind` picks single machines with no rules, the
/// same with rules, with overtaking too, parallel machines, or machines that stop.
fn random_line(jobs: usize, kind: usize, random: &mut Random) -> (Shop, Conditions) {
    let mut list = |len: usize, count| (0..len).map(|_| random.below(count) as Time).collect::<Vec<_>>();
    let times = list(jobs * STATIONS, 9).iter().map(|time| time + 1).collect();
    let terms = list(jobs, 30).into_iter().zip(list(jobs, 3));
    let terms = terms.map(|(due, weight)| JobTerms::new(0, Some(due), 1 + weight)).collect();
    let station = |_| StationRules {
        changeovers: Changeovers::table((0..jobs as u32).map(|job| job % 3).collect(), list(9, 6)).ok(),
        buffer: [None, Some(0), Some(1)][list(1, 3)[0] as usize],
        max_wait: list(jobs * (jobs % 2), 9),
        machines: Vec::from_iter((kind == 4).then(|| MachineRules {
            calendar: Calendar::with_stops(vec![(9, 14)]).unwrap(),
            ..Default::default()
        })),
        ..StationRules::default()
    };
    let stations = (0..if kind == 0 { 0 } else { STATIONS }).map(station).collect();
    let line = Shop::new(times, vec![1, if kind == 3 { 2 } else { 1 }, 1]).unwrap();
    (line, Conditions { jobs: terms, stations, overtaking: kind == 2, ..Conditions::default() })
}

fn sequences(jobs: Job) -> Vec<Vec<Job>> {
    let Some(last) = jobs.checked_sub(1) else { return vec![Vec::new()] };
    let with_last =
        |rest: Vec<Job>| (0..=rest.len()).map(move |at| [&rest[..at], &[last], &rest[at..]].concat());
    sequences(last).into_iter().flat_map(with_last).collect()
}

fn methods() -> [Method; 7] {
    let (iterations, population_size, generations) = (Some(3), 6, 10);
    [
        Method::Auto,
        Method::BranchAndBound(Rules::default()),
        Method::Neh,
        Method::Genetic(Genetic { population_size, generations, ..Genetic::improved() }),
        Method::IteratedGreedy(IteratedGreedy { iterations, ..IteratedGreedy::default() }),
        Method::TabuSearch(TabuSearch { iterations, ..TabuSearch::default() }),
        Method::AntColony(AntColony { iterations, ..AntColony::default() }),
    ]
}

#[test]
fn every_method_honours_sums_and_limits() {
    let (mut random, mut outcomes) = (Random::new(1), [0; 2]);
    for case in case_numbers(400) {
        let (jobs, kind) = (2 + case % 4, case % 5);
        let (line, conditions) = random_line(jobs, kind, &mut random);
        let alone = AIMS
            .map(|aim| line.with_conditions(Conditions { aims: vec![aim], ..conditions.clone() }).unwrap());
        let figure = |aim: Aim, sequence: &[Job]| alone[aim as usize].value(sequence).unwrap();
        let (all, tiers, limited) =
            (sequences(jobs as Job), random_tiers(&mut random), AIMS[random.index(6)]);
        let limit = figure(limited, &all[0]) * [10, 9, 7, 1000][random.index(4)] / 10;
        let sum =
            |sequence: &[Job]| tiers[0].iter().map(|&(aim, weight)| weight * figure(aim, sequence)).sum();
        let value =
            |sequence: &Vec<Job>| if figure(limited, sequence) > limit { INFEASIBLE } else { sum(sequence) };
        let expected: Vec<i64> = all.iter().map(value).collect();
        let stated =
            Conditions { tiers: tiers.clone(), limits: vec![(limited, limit)], ..conditions.clone() };
        let shop = line.with_conditions(stated).unwrap();
        for shop in every_kernel(&shop) {
            let mut found = vec![0; all.len()];
            Timer::new(&shop).values(&all.concat(), &mut found);
            assert_eq!(found, expected, "case {case}");
            Timer::new(&shop).makespans(&all[0], &mut found[..1]);
            assert_eq!(found[0], figure(Aim::Makespan, &all[0]), "case {case}");
        }
        assert!(all.iter().all(|sequence| lower_bound(&shop, None) <= sum(sequence)), "case {case}");

        for (index, method) in methods().iter().enumerate().filter(|&(index, _)| index != 1 || kind < 2) {
            let is_exact = index < 2 && kind < 2;
            let time_limit = (!is_exact).then_some(Duration::from_millis(10));
            let options = Options { time_limit, threads: 1 + case % 7 / 6, ..Options::default() };
            let outcome = solve_least_bad(&shop, method, options, &[]).unwrap();
            let (plan, context) = (&outcome.plan, format!("case {case}, {method:?}"));
            let schedule = plan.schedule.clone().unwrap_or_else(|| shop.schedule(&plan.sequence).unwrap());
            assert_eq!(shop.ends(&schedule).unwrap().into_iter().max(), Some(plan.makespan), "{context}");
            assert!(outcome.lower_bound <= outcome.value, "{context}");
            if shop.schedule(&plan.sequence).as_ref() == Ok(&schedule) {
                assert_eq!(outcome.value, sum(&plan.sequence), "{context}");
                assert_eq!(outcome.fault.is_some(), value(&plan.sequence) == INFEASIBLE, "{context}");
            }
            if let Some(fault) = &outcome.fault {
                assert_eq!(*fault, Error::OverLimit { aim: limited.name(), limit }, "{context}");
                assert!(plan.schedule.is_some() && outcome.stop_reason != StopReason::Optimal, "{context}");
            }
            if is_exact {
                let rank = |sequence: &Vec<Job>| (figure(limited, sequence).max(limit), sum(sequence));
                assert_eq!(all.iter().map(rank).min(), Some(rank(&plan.sequence)), "{context}");
            }
            outcomes[usize::from(outcome.fault.is_some())] += 1;
        }
        assert!(matches!(solve(&shop, &Method::Johnson, Options::default()), Err(Error::Unsuited(_))));
    }
    assert!(outcomes.iter().all(|&count| count > 50), "{outcomes:?}");
}

/// With no time limit, this search would otherwise never end.
#[test]
fn a_limit_below_the_root_bound_gets_only_a_brief_search() {
    let (line, conditions) = random_line(80, 3, &mut Random::new(2));
    let shop = line.with_conditions(Conditions { limits: vec![(Aim::FlowTime, 1)], ..conditions }).unwrap();
    let outcome = solve_least_bad(&shop, &Method::Auto, Options::default(), &[]).unwrap();
    assert_eq!(outcome.fault, Some(Error::OverLimit { aim: "flow-time", limit: 1 }));
    assert_eq!(outcome.stop_reason, StopReason::Finished);
    assert_eq!(solve(&shop, &Method::Neh, Options::default()).err(), outcome.fault);
}

#[test]
fn a_hopeless_job_gives_the_jobs_in_their_own_order() {
    let line = Shop::new(vec![5, 5, 30, 30, 1, 1], vec![1, 1]).unwrap();
    let shop = line.with_conditions(Conditions { until: Some(50), ..Conditions::default() }).unwrap();
    let outcome = solve_least_bad(&shop, &Method::Auto, Options::default(), &[]).unwrap();
    assert_eq!(outcome.fault, Some(Error::NoPlan { job: 1, station: 1, rule: "horizon" }));
    assert_eq!(outcome.plan.schedule.unwrap().starts, [0, 5, 5, 35, 35, 65]);
    assert_eq!((outcome.plan.makespan, outcome.value), (66, 66));
    assert!((60..=66).contains(&outcome.lower_bound));
}

#[test]
fn a_replan_keeps_its_limits_and_starts_from_a_plan_that_exceeds_one() {
    let line = Shop::new(vec![4, 4, 4], vec![2]).unwrap();
    let conditions = Conditions { limits: vec![(Aim::Makespan, 7)], ..Conditions::default() };
    let plan = Schedule { starts: vec![0, 0, 4], machines: vec![0, 1, 1] };
    let history = History::new(plan, 1, vec![4, 4, -1]);
    let (shop, sequence, schedule) = line.with_conditions(conditions).unwrap().after(&history).unwrap();
    let options = Options { initial: Some(sequence), initial_schedule: Some(schedule), ..Options::default() };
    let outcome = solve_least_bad(&shop, &Method::Auto, options, &[]).unwrap();
    assert_eq!((outcome.value, outcome.fault), (8, Some(Error::OverLimit { aim: "makespan", limit: 7 })));
}

#[test]
fn a_plan_that_breaks_a_rule_has_a_schedule_and_a_bound_below_its_value() {
    let (mut random, mut faults) = (Random::new(3), 0);
    for case in case_numbers(400) {
        let jobs = 3 + 2 * (case % 2);
        let (line, mut conditions) = random_line(jobs, 1 + case / 2 % 4, &mut random);
        for rules in &mut conditions.stations {
            (rules.setup_needs_job, rules.unbroken) = (random.chance(0.5), random.chance(0.5));
        }
        conditions.until = random.chance(0.5).then(|| 10 + random.below(50) as Time);
        conditions.limits = vec![(AIMS[case % 6], random.below(200) as i64)];
        let shop =
            line.with_conditions(Conditions { tiers: random_tiers(&mut random), ..conditions }).unwrap();
        let options = Options { time_limit: Some(Duration::from_millis(5)), ..Options::default() };
        let outcome = solve_least_bad(&shop, &Method::Auto, options, &[]).unwrap();
        assert!(outcome.lower_bound <= outcome.value, "case {case}");
        if let Some(Error::NoPlan { .. }) = outcome.fault {
            let ends = shop.ends(&outcome.plan.schedule.unwrap()).unwrap();
            assert_eq!(ends.into_iter().max(), Some(outcome.plan.makespan), "case {case}");
            assert_eq!(shop.makespan(&outcome.plan.sequence), Ok(INFEASIBLE), "case {case}");
            faults += 1;
        }
    }
    assert!(faults > 20, "{faults}");
}
