//! Plain lines where jobs may overtake, against every order on every machine.

use flowshop_model::shop::Shop;
use flowshop_model::testing::random_overtaking_line;

use crate::{Job, Method, Options, Outcome, Progress, Random, SKIP, StopReason, Time, solve};

/// Lowers `least` to the best makespan over every order of the jobs that are `left` at this
/// station, which is `free` from then, and every order at each later one.
fn brute_force(shop: &Shop, station: usize, left: u32, free: Time, ready: &mut [Time], least: &mut Time) {
    if station == shop.stations() {
        *least = ready.iter().copied().fold(0, Time::max).min(*least);
    } else if left == 0 {
        brute_force(shop, station + 1, (1 << shop.jobs()) - 1, 0, ready, least);
    }
    for job in (0..shop.jobs()).filter(|job| station < shop.stations() && left >> job & 1 == 1) {
        let (row, arrival, left) = (&shop.row(job as Job)[station..], ready[job], left ^ 1 << job);
        if row[0] == SKIP {
            return brute_force(shop, station, left, free, ready, least);
        }
        if arrival.max(free) + row.iter().map(|&time| time.max(0)).sum::<Time>() < *least {
            ready[job] = arrival.max(free) + row[0];
            brute_force(shop, station, left, ready[job], ready, least);
            ready[job] = arrival;
        }
    }
}

/// Runs `Auto` until it reaches a makespan, or has clearly missed it.
fn solve_to(shop: &Shop, target: Time, options: Options) -> Outcome {
    let mut observer = |progress: &Progress| {
        let is_done = progress.makespan.is_some_and(|makespan| makespan <= target);
        (is_done || progress.iterations > 2_000_000).then_some(StopReason::Interrupted)
    };
    solve(&crate::Shop(shop.clone()), &Method::Auto, Options { observer: Some(&mut observer), ..options })
        .unwrap()
}

#[test]
fn small_lines_reach_the_best_of_all_machine_orders() {
    let (mut random, mut gains) = (Random::new(3), 0);
    for case in 0..200 {
        let (jobs, stations) = [(3, 7), (4, 4), (4, 5), (5, 4)][case % 4];
        let (shop, mut optimum) =
            (random_overtaking_line(jobs, stations, [10, 100, 1 << 40][case % 3], &mut random), Time::MAX);
        brute_force(&shop, 0, (1 << jobs) - 1, 0, &mut vec![0; jobs], &mut optimum);
        let options = || Options { threads: 1 + case % 5 / 4, ..Options::default() };
        let outcome = solve_to(&shop, optimum, options());
        assert_eq!(outcome.value, optimum, "case {case}");
        assert!(outcome.lower_bound <= optimum && outcome.any_order);
        let Some(schedule) = outcome.plan.schedule.clone() else { continue };
        gains += 1;
        assert_eq!(schedule.check(&shop), Ok(optimum));
        assert_eq!(solve_to(&shop, optimum, options()).plan, outcome.plan);
        let warm =
            Options { initial: Some(outcome.plan.sequence), initial_schedule: Some(schedule), ..options() };
        assert_eq!(solve_to(&shop, Time::MAX, warm).value, optimum);
    }
    assert!(gains > 20, "{gains}");
}
