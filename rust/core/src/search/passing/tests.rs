use super::*;
use crate::run::{Solution, StopReason};
use crate::shop::{Conditions, SKIP};
use crate::{Method, Options, Outcome, Progress, solve};

/// A line with overtaking, skips and visits of no length.
fn random_line(jobs: usize, stations: usize, longest: u64, random: &mut Random) -> Shop {
    let skips = [0.0, 0.2, 0.4][random.index(3)];
    loop {
        let time = |_| if random.chance(skips) { SKIP } else { random.below(longest) as Time };
        let line = Shop::new((0..jobs * stations).map(time).collect(), vec![1; stations]).unwrap();
        let shop = line.with_conditions(Conditions { overtaking: true, ..Conditions::default() }).unwrap();
        if shop.may_overtake() {
            return shop;
        }
    }
}

fn checked(shop: &Shop, pieces: &[Piece]) -> Solution {
    let plan = plan_of(shop, pieces);
    assert_eq!(plan.schedule.as_ref().unwrap().check(shop).map(Value::from), Ok(plan.value));
    plan
}

/// Walks at random, so that the jobs end up in many pieces.
#[test]
fn every_price_is_exact_and_a_limit_hides_only_dearer_places() {
    let (mut random, mut seen) = (Random::new(1), [0; 3]);
    for case in 0..60 {
        let shop = random_line(2 + case % 9, 4 + case % 4, [4, 100, 1 << 40][case % 3], &mut random);
        let (mut stretch, mut pricer) = (Stretch::new(&shop), Pricer::new(&shop));
        stretch.pieces = shop.all_jobs().map(|job| Piece::whole(&shop, job)).collect();
        for _ in 0..30 {
            let (whole, station) =
                (Piece::whole(&shop, random.index(shop.jobs()) as Job), random.index(shop.stations()));
            let part = [whole.before(station), whole.onward(station)][random.index(2)].unwrap_or(whole);
            stretch.remove(part);
            stretch.retime();
            let mut scan = |limit| {
                let mut places = Vec::new();
                pricer.scan(&stretch, part, limit, |place, price| {
                    places.push((place, price));
                    limit
                });
                places
            };
            let mut places = scan(Time::MAX);
            let (chosen, limit) = places[random.index(places.len())];
            let within = scan(limit);
            let (without, floor) = (stretch.pieces.clone(), stretch.makespan());
            for &(place, price) in &places {
                place.insert(part, &mut stretch);
                assert_eq!(checked(&shop, &stretch.pieces).value, price.max(floor).into(), "{place:?}");
                stretch.pieces.clone_from(&without);
                seen[match place {
                    Place::Between { .. } => 0,
                    Place::Passing { .. } => 1,
                    Place::Passed { .. } => 2,
                }] += 1;
            }
            places.retain(|place| place.1 <= limit);
            assert_eq!(within, places);
            chosen.insert(part, &mut stretch);
            let plan = checked(&shop, &stretch.pieces);
            assert!(checked(&shop, &pieces_of(&shop, &plan)).value <= plan.value);
        }
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}

#[test]
fn windows_of_a_long_line_give_true_makespans() {
    let mut random = Random::new(2);
    for _ in 0..6 {
        let (shop, mut run) = (random_line(90, 6, 100, &mut random), Run::unlimited());
        crate::construct::offer(&shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
        let first = run.value();
        PassingAnnealer::new(&shop, 15_000_000, random.split()).advance(40_000_000, &mut run);
        let best = run.take_best().unwrap();
        assert!(best.value < first);
        assert_eq!(best.schedule.unwrap().check(&shop).map(Value::from), Ok(best.value));
    }
}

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
    solve(shop, &Method::Auto, Options { observer: Some(&mut observer), ..options }).unwrap()
}

#[test]
fn small_lines_reach_the_best_of_all_machine_orders() {
    let (mut random, mut gains) = (Random::new(3), 0);
    for case in 0..200 {
        let (jobs, stations) = [(3, 7), (4, 4), (4, 5), (5, 4)][case % 4];
        let (shop, mut optimum) =
            (random_line(jobs, stations, [10, 100, 1 << 40][case % 3], &mut random), Time::MAX);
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
