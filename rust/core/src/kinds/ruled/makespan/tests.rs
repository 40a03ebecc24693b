use flowshop_kernels::evaluate::ruled::Front;
use flowshop_model::kernel::Kernel;
use flowshop_model::objective::Value;
use flowshop_model::run::Portfolio;
use flowshop_model::shop::{Changeovers, Conditions, Job, StationRules, Time};
use flowshop_model::testing::{case_numbers, random_makespan_shop};
use flowshop_search::construct::offer;

use super::*;

/// The best plan after this much work on each thread, checked by the plain recurrence.
fn play(shop: &Shop, threads: usize, work: u64) -> (Vec<Job>, Value) {
    let mut run = Run::unlimited();
    offer(shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    let parts = parts(shop, work, threads, &mut Random::new(1));
    Portfolio::new(parts, threads, |_| unreachable!()).play(work, &mut run);
    let best = run.take_best().unwrap();
    let mut jobs = best.sequence.clone();
    jobs.sort_unstable();
    assert!(jobs.into_iter().eq(shop.all_jobs()));
    assert_eq!(best.value, Front::after(shop, &best.sequence).value(shop));
    (best.sequence, best.value)
}

fn brute_force(shop: &Shop, sequence: &mut [Job], fixed: usize) -> Value {
    let with_next = |next| {
        sequence.swap(fixed, next);
        let least = brute_force(shop, sequence, fixed + 1);
        sequence.swap(fixed, next);
        least
    };
    let least = (fixed..shop.jobs()).map(with_next).min();
    least.unwrap_or_else(|| Front::after(shop, sequence).value(shop))
}

#[test]
fn small_shops_reach_their_optimum() {
    let mut random = Random::new(2);
    for case in 0..70 {
        let shop = random_makespan_shop(1 + case % 7, [4, 100, 1 << 40][case % 3], suits, &mut random);
        let optimum = brute_force(&shop, &mut shop.all_jobs().collect::<Vec<_>>(), 0);
        assert_eq!(play(&shop, 1, 500_000).1, optimum, "case {case}");
    }
}

#[test]
fn every_kernel_gives_the_same_plan() {
    let mut random = Random::new(3);
    for case in case_numbers(8) {
        let (shop, threads) = (random_makespan_shop(37, 100, suits, &mut random), 1 + case % 2);
        let expected = play(&shop, threads, 1_500_000);
        for kernel in Kernel::available() {
            assert_eq!(play(&shop.clone().with_kernel(kernel, 32), threads, 1_500_000), expected);
        }
    }
}

#[test]
fn long_runs_are_gathered_and_put_in_their_best_order() {
    // The only cheap changeovers lead from each family to the one before it.
    let (jobs, families) = (240, 5);
    let time = |cell: usize| match (cell / families, cell % families) {
        (from, to) if from == to => 0,
        (from, to) if from == to + 1 => 10,
        _ => 500,
    };
    let changeovers = Changeovers::table(
        (0..jobs).map(|job| (job % families) as u32).collect(),
        (0..families * families).map(time).collect(),
    );
    let stations = vec![StationRules { changeovers: changeovers.ok(), ..StationRules::default() }];
    let conditions = Conditions { stations, ..Conditions::default() };
    let shop = Shop::new(vec![1; jobs], vec![1]).unwrap().with_conditions(conditions).unwrap();
    let mut run = Run::unlimited();
    offer(&shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    RunMover::new(&shop, Random::new(1)).advance(u64::MAX, &mut run);
    assert_eq!(run.value(), Value::from(jobs as Time + 40));
}
