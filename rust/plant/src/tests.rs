//! The annealer's plans, against timing them afresh and against every sequence.

use flowshop_model::run::Solution;
use flowshop_model::shop::Job;
use flowshop_model::testing::random_plant;
use flowshop_timer::lists::Lists;
use flowshop_timer::sequence::{offer, value};

use super::*;

fn annealed(shop: &Shop, random: Random) -> Solution {
    let mut run = Run::unlimited();
    run.objective = *shop.objective();
    offer(shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
    PlantAnnealer::new(shop, 500_000, random).advance(1_500_000, &mut run);
    run.take_best().unwrap()
}

#[test]
fn plans_are_no_worse_than_their_value() {
    let mut random = Random::new(1);
    for case in 0..40 {
        let shop = random_plant(&mut random, [3, 7, 45, 250][case % 4], case % 8 < 4);
        let plan = annealed(&shop, random.split());
        match &plan.schedule {
            None => assert_eq!(value(&shop, &plan.sequence), plan.value, "case {case}"),
            // Lists may hand out buffer places in another way.
            Some(_) if shop.looks_ahead() => assert!(shop.objective().is_feasible(plan.value)),
            Some(_) => {
                let lists = Lists::of(&shop, &plan).unwrap();
                assert!(lists.value() <= plan.value, "case {case}");
            }
        }
    }
}

#[test]
fn both_aims_match_the_best_sequence_of_three_jobs() {
    let mut random = Random::new(2);
    let sequences: [[Job; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    for case in 0..30 {
        let shop = random_plant(&mut random, 3, false);
        let best = sequences.iter().map(|sequence| value(&shop, sequence)).min().unwrap();
        assert!(annealed(&shop, random.split()).value <= best, "case {case}");
    }
}
