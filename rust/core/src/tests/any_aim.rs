//! The vector path for aims and rules, on every kernel and lane width, against timing one sequence
//! at a time. A failure shrinks to a small shop.

use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::every_kernel;
use crate::{
    Aim, Changeovers, Conditions, INFEASIBLE, Insertion, IteratedGreedy, Job, JobTerms, Kernel, Method,
    Options, Progress, Random, SKIP, Shop, StationRules, StopReason, Time, Timer, solve, two_opt,
};

const AIMS: [Aim; 6] =
    [Aim::Makespan, Aim::FlowTime, Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs, Aim::Changeover];

/// A shop in which each rule is stated or not by chance.
pub(super) fn ruled_shop(jobs: usize, stations: usize, longest: Time, aims: &[Aim], seed: u64) -> Shop {
    let random = std::cell::RefCell::new(Random::new(seed));
    let below = |count: Time| random.borrow_mut().below(count as u64) as Time;
    let list = |len: usize, count: Time| (0..len).map(|_| below(count)).collect::<Vec<_>>();
    let [skips, releases, changeovers, own_families, setups, waits, limits, buffers] =
        [(); 8].map(|()| below(3) == 0);
    let time = |_| if skips && below(3) == 0 { SKIP } else { below(longest) };
    let times = (0..jobs * stations).map(time).collect();
    let span = longest * (jobs + stations) as Time / 2;
    let families = || list(jobs, 4).into_iter().map(|family| family as u32).collect::<Vec<_>>();
    let shared = families();
    let mut conditions = Conditions { aims: aims.to_vec(), ..Conditions::default() };
    for _ in 0..jobs {
        let due = (below(8) > 0).then(|| below(span) - longest);
        conditions.jobs.push(JobTerms::new(if releases { below(span) } else { 0 }, due, below(5)));
    }
    for _ in 0..stations {
        let mut rules = StationRules::default();
        let families = if own_families { families() } else { shared.clone() };
        rules.changeovers = match below(3) {
            0 if changeovers => Changeovers::uniform(families, below(longest)).ok(),
            1 if changeovers => Changeovers::table(families, list(16, longest)).ok(),
            _ => None,
        };
        let sometimes = |stated, count| if stated && below(2) == 0 { list(jobs, count) } else { Vec::new() };
        rules.setups = sometimes(setups, longest);
        rules.min_wait = sometimes(waits, longest);
        rules.max_wait = sometimes(limits, longest);
        rules.max_wait.iter_mut().zip(&rules.min_wait).for_each(|(most, least)| *most += least);
        rules.setup_needs_job = below(4) == 0;
        rules.buffer = (buffers && below(3) > 0).then(|| below(4) as usize);
        conditions.stations.push(rules);
    }
    Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap()
}

/// A shop with up to so many aims, and a few sequences of its jobs.
fn cases(most_aims: usize) -> impl Strategy<Value = (Shop, Vec<Vec<Job>>)> {
    let aims = (Just(AIMS.to_vec()).prop_shuffle(), 1..=most_aims);
    let sizes = (1..36usize, 1..7usize, prop_oneof![Just(4), Just(900), Just(3_000), Just(1 << 30)]);
    (sizes, aims, any::<u64>()).prop_flat_map(|((jobs, stations, longest), (aims, count), seed)| {
        let sequence = Just((0..jobs as Job).collect::<Vec<_>>()).prop_shuffle();
        (
            Just(ruled_shop(jobs, stations, longest, &aims[..count], seed)),
            proptest::collection::vec(sequence, 1..20),
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_batch_is_timed_as_its_sequences_are((shop, sequences) in cases(2)) {
        let expected: Vec<_> = sequences.iter().map(|sequence| shop.value(sequence).unwrap()).collect();
        for shop in every_kernel(&shop) {
            let mut found = vec![0; sequences.len()];
            Timer::new(&shop).values(&sequences.concat(), &mut found);
            prop_assert_eq!(&found, &expected);
        }
    }

    /// The plant search and the tree share their plans on such lines. The two may time a job that
    /// waits too long in different ways.
    #[test]
    fn the_plant_timer_gives_feasible_sequences_the_same_values((shop, sequences) in cases(2)) {
        for sequence in &sequences {
            let expected = flowshop_kernels::evaluate::value(&shop.0, sequence);
            let found = flowshop_timer::sequence::value(&shop.0, sequence);
            let least_infeasible = shop.0.objective().least_infeasible();
            prop_assert_eq!(found.min(least_infeasible), expected.min(least_infeasible));
        }
    }

    #[test]
    fn the_best_insertion_is_the_first_best_place((shop, sequences) in cases(1)) {
        let (&job, rest) = sequences[0].split_first().unwrap();
        let at = |position: usize| {
            let sequence = [&rest[..position], &[job], &rest[position..]].concat();
            Insertion { position, makespan: shop.value(&sequence).unwrap() }
        };
        let feasible = || (0..=rest.len()).map(at).filter(|place| place.makespan != INFEASIBLE);
        let expected = feasible().min_by_key(|place| place.makespan);
        let moved = feasible().filter(|place| place.position > 0).min_by_key(|place| place.makespan);
        for shop in every_kernel(&shop) {
            let kept = |place: &Insertion| place.makespan != INFEASIBLE;
            prop_assert_eq!(Some(Timer::new(&shop).best_insertion(rest, job)).filter(kept), expected);
        }
        let found = Timer::new(&shop).best_moves(&sequences[0]);
        prop_assert_eq!(found.first().copied().filter(|place| place.makespan != INFEASIBLE), moved);
    }

    #[test]
    fn two_opt_keeps_each_reversal_that_gains((shop, sequences) in cases(1)) {
        let mut expected = sequences[0].clone();
        prop_assume!(shop.value(&expected).unwrap() != INFEASIBLE);
        for left in 0..shop.jobs() {
            for right in left + 1..shop.jobs() {
                let mut trial = expected.clone();
                trial[left..=right].reverse();
                let value = shop.value(&trial).unwrap();
                if value != INFEASIBLE && value < shop.value(&expected).unwrap() {
                    expected = trial;
                }
            }
        }
        let mut found = sequences[0].clone();
        two_opt(&shop, &mut found, None).unwrap();
        prop_assert_eq!(&found, &expected);
    }
}

/// The values that `Auto` reports until one is low enough.
fn reports(shop: &Shop, threads: usize, initial: Option<Vec<Job>>, enough: i64) -> Vec<i64> {
    let mut values = Vec::new();
    let mut observer = |progress: &Progress| {
        values.extend(progress.value.filter(|_| progress.improved));
        progress.value.is_some_and(|value| value <= enough).then_some(StopReason::Finished)
    };
    // The limit only ends a search that would fail.
    let time_limit = Some(Duration::from_secs(60));
    let options =
        Options { time_limit, threads, initial, observer: Some(&mut observer), ..Options::default() };
    let outcome = solve(shop, &Method::Auto, options).unwrap();
    assert_eq!(shop.value(&outcome.plan.sequence).unwrap(), outcome.value);
    values
}

#[test]
fn auto_matches_iterated_greedy_and_repeats_on_another_kernel() {
    let greedy = Method::IteratedGreedy(IteratedGreedy { iterations: Some(2), ..Default::default() });
    let mut solved = 0;
    for seed in 0..12 {
        let aims = [AIMS[seed % 6], AIMS[(seed + 1) % 6]];
        let shop = ruled_shop(27, 3, 50, &aims[..1 + seed / 9], seed as u64);
        let Ok(rival) = solve(&shop, &greedy, Options::default()) else { continue };
        let (threads, start) = (1 + seed % 5 / 3, (seed % 4 == 0).then(|| (0..27).collect::<Vec<_>>()));
        let values = reports(&shop, threads, start.clone(), rival.value);
        assert!(values.last().is_some_and(|&value| value <= rival.value), "seed {seed}");
        let other = shop.with_kernel(Kernel::available()[0], 32);
        assert_eq!(reports(&other, threads, start, rival.value), values, "seed {seed}");
        solved += 1;
    }
    assert!(solved >= 8);
}
