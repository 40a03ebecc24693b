use std::time::Duration;

use flowshop_kernels::evaluate::tour::Node;
use flowshop_kernels::evaluate::value;
use flowshop_model::objective::{Aim, JobTerms, Value};
use flowshop_model::run::{Search, StopReason};
use flowshop_model::shop::{Changeovers, Conditions, Job, SKIP, StationRules, Time};
use flowshop_model::testing::case_numbers;

use super::*;
use crate::{Method, Options};

/// A no-wait line with changeovers and setups, many of its times zero. If it is `spoilt`, it may
/// have anything that keeps it from being a tour.
fn random_shop(jobs: usize, spoilt: bool, random: &mut Random) -> Shop {
    let (stations, top) = (1 + random.index(4), [2, 4, 100, 1 << 38][random.index(4)]);
    let draw = |count: usize, random: &mut Random| -> Vec<Time> {
        (0..count).map(|_| if random.chance(0.2) { 0 } else { random.below(top) as Time }).collect()
    };
    let spoil = |random: &mut Random| spoilt && random.chance(0.15);
    let mut times = draw(jobs * stations, random);
    if spoil(random) {
        times[random.index(jobs * stations)] = SKIP;
    }
    let mut conditions = Conditions::default();
    let aims = [
        &[Aim::Makespan][..],
        &[Aim::Changeover],
        &[Aim::Makespan, Aim::FlowTime],
        &[Aim::Changeover, Aim::Makespan],
    ];
    conditions.aims = aims[random.index(4)].to_vec();
    if spoil(random) {
        conditions.jobs =
            draw(jobs, random).into_iter().map(|release| JobTerms::new(release, None, 1)).collect();
    }
    for station in 0..stations {
        let min_wait = if random.chance(0.3) { draw(jobs, random) } else { vec![0; jobs] };
        let mut rules = StationRules { max_wait: min_wait.clone(), min_wait, ..StationRules::default() };
        if station == 0 || random.chance(0.5) {
            let count = if random.chance(0.5) { jobs } else { 3 };
            let families = (0..jobs).map(|job| (job % count) as u32).collect();
            let mut table = draw(count * count, random);
            table[1] += 1;
            rules.changeovers = Some(Changeovers::table(families, table).unwrap());
        }
        if random.chance(0.3) {
            rules.setups = draw(jobs, random);
        }
        if spoil(random) {
            rules.max_wait = draw(jobs, random);
        }
        rules.setup_needs_job = spoil(random);
        rules.buffer = spoil(random).then(|| random.index(2));
        conditions.stations.push(rules);
    }
    Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap()
}

fn each_order(sequence: &mut [Job], placed: usize, see: &mut impl FnMut(&[Job])) {
    if placed == sequence.len() {
        see(sequence);
    }
    for other in placed..sequence.len() {
        sequence.swap(placed, other);
        each_order(sequence, placed + 1, see);
        sequence.swap(placed, other);
    }
}

fn table(shop: &Shop) -> Option<Distances<'_>> {
    Metric::of(shop)?.between_jobs(&mut Run::unlimited())
}

fn started(shop: &Shop) -> Run<'static> {
    let mut run = Run::unlimited();
    run.objective = *shop.objective();
    flowshop_search::construct::offer(shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    run
}

/// The best length and the bound that the prover reaches with no other search to help it.
fn proven_alone(distances: &Distances) -> (Time, Time) {
    let mut run = started(distances.shop);
    if let Some(mut prover) = TourProver::new(distances, &mut run) {
        prover.advance(u64::MAX, &mut run);
    }
    (distances.best(&run), distances.bound(&run))
}

#[test]
fn lengths_and_proofs_agree_with_timing_every_order() {
    let (mut random, mut tours) = (Random::new(1), 0);
    for case in case_numbers(4000) {
        let shop = random_shop(2 + case % 5, case % 2 == 0, &mut random);
        let Some(distances) = table(&shop) else {
            assert_eq!(case % 2, 0, "case {case} is a tour");
            continue;
        };
        let (mut least, mut next) = (Value::MAX, vec![0; distances.nodes]);
        each_order(&mut shop.all_jobs().collect::<Vec<_>>(), 0, &mut |sequence| {
            let mut head = distances.depot();
            for &job in sequence.iter().rev() {
                next[job as usize] = std::mem::replace(&mut head, job as Node);
            }
            next[shop.jobs()] = head;
            let value = value(&shop, sequence);
            assert_eq!(shop.objective().first(value), Some(distances.length(&next)), "case {case}");
            least = least.min(value);
        });
        let least = shop.objective().first(least).unwrap();
        assert_eq!(proven_alone(&distances), (least, least), "case {case}");
        tours += 1;
    }
    assert!((60..90).contains(&(100 * tours / case_numbers(4000).len())), "{tours}");
}

/// The programme of Held and Karp over sets of jobs.
fn shortest_tour(distances: &Distances) -> Time {
    let (jobs, depot) = (distances.depot(), distances.depot());
    let mut rest = vec![[0; 16]; 1 << jobs];
    for left in 0..rest.len() {
        for from in 0..=depot {
            let ways = (0..jobs).filter(|to| left >> to & 1 == 1);
            let lengths = ways.map(|to| distances.between(from, to) + rest[left ^ 1 << to][to as usize]);
            rest[left][from as usize] = lengths.min().unwrap_or(distances.between(from, depot));
        }
    }
    rest[rest.len() - 1][depot as usize]
}

#[test]
fn larger_shops_are_solved_to_the_optimum_of_a_dynamic_programme() {
    let mut random = Random::new(2);
    for case in case_numbers(500) {
        let shop = random_shop(7 + case % 5, false, &mut random);
        let distances = table(&shop).unwrap();
        let least = shortest_tour(&distances);
        assert_eq!(proven_alone(&distances), (least, least), "case {case}");
        let mut run = started(&shop);
        solve(&shop, &mut random, 1 + case % 3, &mut run);
        assert_eq!((distances.best(&run), distances.bound(&run)), (least, least), "case {case}");
    }
}

fn no_wait_line(jobs: usize, stations: usize, random: &mut Random) -> Shop {
    let times = (0..jobs * stations).map(|_| 1 + random.below(99) as Time).collect();
    let rules = StationRules { max_wait: vec![0; jobs], ..StationRules::default() };
    let conditions = Conditions { stations: vec![rules; stations], ..Conditions::default() };
    Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap()
}

#[test]
fn a_prover_that_is_stopped_at_any_point_claims_no_more_than_is_true() {
    let mut random = Random::new(3);
    for case in 0..200 {
        let shop = no_wait_line(10, 8, &mut random);
        let distances = table(&shop).unwrap();
        let mut run = started(&shop);
        let Some(mut prover) = TourProver::new(&distances, &mut run) else { continue };
        prover.advance(run.work() + random.below(300_000), &mut run);
        run.stop(StopReason::TimeLimit);
        prover.advance(u64::MAX, &mut run);
        assert!(distances.bound(&run) <= shortest_tour(&distances), "case {case}");
    }
}

#[test]
fn edge_assembly_alone_comes_near_the_proven_optimum() {
    let shop = no_wait_line(40, 10, &mut Random::new(4));
    let (distances, mut run) = (table(&shop).unwrap(), started(&shop));
    let hints = Hints::of(&distances, &mut run).unwrap();
    EdgeAssembly::new(&distances, &hints.neighbours, Random::new(0)).advance(50_000_000, &mut run);
    let (_, optimum) = proven_alone(&distances);
    assert!((optimum..=optimum + optimum / 1000).contains(&distances.best(&run)));
}

#[test]
fn rejoined_pieces_come_near_the_assignment_bound() {
    let shop = no_wait_line(300, 5, &mut Random::new(5));
    let (distances, mut run) = (table(&shop).unwrap(), started(&shop));
    rejoin_pieces(&Metric::of(&shop).unwrap(), u64::MAX, &mut Random::new(0), &mut run);
    let mut jobs = run.best().unwrap().sequence.clone();
    jobs.sort_unstable();
    assert!(jobs.into_iter().eq(shop.all_jobs()));
    let bound = distances.length(&Hints::of(&distances, &mut run).unwrap().successors);
    assert!((bound..bound + bound / 50).contains(&distances.best(&run)));
}

#[test]
fn a_seed_gives_one_plan_and_a_warm_start_is_kept() {
    let shop = no_wait_line(40, 10, &mut Random::new(6));
    let solved = |threads, initial| {
        let options =
            Options { threads, initial, time_limit: Some(Duration::from_secs(600)), ..Options::default() };
        let outcome = crate::solve(&crate::Shop(shop.clone()), &Method::Auto, options).unwrap();
        assert_eq!(outcome.stop_reason, StopReason::Optimal);
        outcome.plan.sequence
    };
    for threads in [1, 3] {
        let sequence = solved(threads, None);
        assert_eq!(solved(threads, None), sequence);
        assert_eq!(solved(2, Some(sequence.clone())), sequence);
    }
}
