//! Every kernel and lane width against timing one sequence at a time. A failure shrinks to a small shop.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::every_kernel;
use crate::{Insertion, Job, SKIP, Shop, Time, Timer, two_opt};

/// A shop, and a few sequences of its jobs.
fn cases() -> impl Strategy<Value = (Shop, Vec<Vec<Job>>)> {
    let sizes = (1..20usize, 1..7usize, prop_oneof![Just(4), Just(3_000), Just(1 << 34)], 1..4usize);
    sizes.prop_flat_map(|(jobs, stations, longest, most_machines): (_, _, Time, _)| {
        let times = prop_oneof![vec(SKIP..longest, jobs * stations), vec(1..longest, jobs * stations)];
        let shop = (times, vec(1..=most_machines, stations))
            .prop_map(|(times, machines)| Shop::new(times, machines).unwrap());
        (shop, vec(Just((0..jobs as Job).collect::<Vec<_>>()).prop_shuffle(), 1..20))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_batch_is_timed_as_its_sequences_are((shop, sequences) in cases()) {
        let expected: Vec<_> = sequences.iter().map(|sequence| shop.makespan(sequence).unwrap()).collect();
        for shop in every_kernel(&shop) {
            let mut found = vec![0; sequences.len()];
            Timer::new(&shop).makespans(&sequences.concat(), &mut found);
            prop_assert_eq!(&found, &expected);
        }
    }

    #[test]
    fn the_best_insertion_is_the_first_best_place((shop, sequences) in cases()) {
        let (&job, rest) = sequences[0].split_first().unwrap();
        let at = |position: usize| {
            let sequence = [&rest[..position], &[job], &rest[position..]].concat();
            Insertion { position, makespan: shop.makespan(&sequence).unwrap() }
        };
        let expected = (0..=rest.len()).map(at).min_by_key(|place| place.makespan).unwrap();
        for shop in every_kernel(&shop) {
            prop_assert_eq!(Timer::new(&shop).best_insertion(rest, job), expected);
        }
    }

    #[test]
    fn two_opt_keeps_each_reversal_that_gains((shop, sequences) in cases()) {
        let mut expected = sequences[0].clone();
        for left in 0..shop.jobs() {
            for right in left + 1..shop.jobs() {
                let mut trial = expected.clone();
                trial[left..=right].reverse();
                if shop.makespan(&trial).unwrap() < shop.makespan(&expected).unwrap() {
                    expected = trial;
                }
            }
        }
        for shop in every_kernel(&shop) {
            let mut found = sequences[0].clone();
            two_opt(&shop, &mut found, None).unwrap();
            prop_assert_eq!(&found, &expected);
        }
    }
}
