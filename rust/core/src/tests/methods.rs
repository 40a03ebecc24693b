//! Seeded random lines of every kind. These run with debug assertions, so every predicted price
//! inside the searches is also checked against a full evaluation.

use std::time::Duration;

use super::every_kernel;
use crate::{
    AntColony, Genetic, Insertion, IteratedGreedy, Job, Method, Options, Random, Rules, SKIP, Shop,
    TabuSearch, Time, Timer, solve,
};

fn random_shop(random: &mut Random, jobs: u64, parallel: bool) -> Shop {
    let stations = 1 + random.below(7);
    let most = [3, 20, 5_000, 1 << 30][random.below(4) as usize];
    let (least, skips) = (random.below(2), random.below(3) == 0);
    let time = |_| if skips && random.below(3) == 0 { SKIP } else { (least + random.below(most)) as Time };
    let times = (0..jobs * stations).map(time).collect();
    let machines = (0..stations).map(|_| 1 + random.below(if parallel { 7 } else { 1 }) as usize).collect();
    Shop::new(times, machines).unwrap()
}

fn optimum(shop: &Shop, sequence: &mut [Job], fixed: usize) -> Time {
    let with_next = |next| {
        sequence.swap(fixed, next);
        let best = optimum(shop, sequence, fixed + 1);
        sequence.swap(fixed, next);
        best
    };
    (fixed..shop.jobs()).map(with_next).min().unwrap_or_else(|| shop.makespan(sequence).unwrap())
}

#[test]
fn best_moves_equal_trying_every_place() {
    let mut random = Random::new(1);
    for case in 0..120 {
        let shop = random_shop(&mut random, 2 + case % 23, case % 4 == 0);
        let sequence: Vec<Job> = (0..shop.jobs() as Job).rev().collect();
        let moved = |from: usize, position: usize| {
            let mut moved = sequence.clone();
            let job = moved.remove(from);
            moved.insert(position, job);
            Insertion { position, makespan: shop.makespan(&moved).unwrap() }
        };
        let best = |from| {
            (0..shop.jobs())
                .filter(|&to| to != from)
                .map(|to| moved(from, to))
                .min_by_key(|best| best.makespan)
        };
        let expected: Vec<_> = (0..shop.jobs()).filter_map(best).collect();
        for shop in every_kernel(&shop) {
            assert_eq!(Timer::new(&shop).best_moves(&sequence), expected, "{shop:?}");
        }
    }
}

#[test]
fn proofs_equal_brute_force() {
    let mut random = Random::new(2);
    for case in 0..400 {
        let shop = random_shop(&mut random, 1 + case % 7, false);
        let mut sequence: Vec<Job> = (0..shop.jobs() as Job).collect();
        let expected = optimum(&shop, &mut sequence, 0);
        for method in [Method::Auto, Method::BranchAndBound(Rules::default())] {
            let outcome =
                solve(&shop, &method, Options { initial: Some(sequence.clone()), ..Options::default() })
                    .unwrap();
            assert_eq!((outcome.plan.makespan, outcome.lower_bound), (expected, expected), "{shop:?}");
        }
    }
}

#[test]
fn every_method_returns_a_plan_that_is_what_it_says() {
    let (mut random, iterations) = (Random::new(3), Some(5));
    let methods = [
        Method::Auto,
        Method::Johnson,
        Method::Neh,
        Method::Genetic(Genetic { population_size: 6, generations: 35, ..Genetic::improved() }),
        Method::IteratedGreedy(IteratedGreedy { iterations, ..IteratedGreedy::default() }),
        Method::TabuSearch(TabuSearch { iterations: Some(300), ..TabuSearch::default() }),
        Method::AntColony(AntColony { iterations, ..AntColony::default() }),
    ];
    for case in 0..120 {
        let shop = random_shop(&mut random, case % 19, case % 2 == 0);
        for method in &methods {
            let options = Options {
                time_limit: Some(Duration::from_millis(15)),
                threads: 1 + case as usize % 3,
                ..Options::default()
            };
            let plan = solve(&shop, method, options).unwrap().plan;
            // A warm start is checked and timed afresh, and with no time it comes back as it is.
            let again = Options {
                time_limit: Some(Duration::ZERO),
                initial: Some(plan.sequence.clone()),
                initial_schedule: plan.schedule.clone(),
                ..Options::default()
            };
            let checked = solve(&shop, method, again).unwrap();
            assert!(
                checked.plan.makespan == plan.makespan || plan.schedule.is_some(),
                "{method:?} on {shop:?}"
            );
            assert!(
                (checked.lower_bound..=plan.makespan).contains(&checked.plan.makespan),
                "{method:?} on {shop:?}"
            );
        }
    }
}
