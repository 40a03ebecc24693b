use flowshop_model::run::Random;
use flowshop_model::testing::{case_numbers, random_plant};

use super::reference::{earliest_starts, judged, starts_in};
use super::{push_at_random, random_timeline};
use crate::Timeline;

#[test]
fn a_list_with_no_violation_keeps_every_rule_and_knows_its_value() {
    let (mut random, cases, mut feasible) = (Random::new(1), case_numbers(20_000), 0);
    for case in cases.clone() {
        let shop = random_plant(&mut random, 2 + case % 7, case % 4 > 0);
        let Some(timeline) = random_timeline(&shop, &mut random) else { continue };
        let list = timeline.activities();
        let measures = judged(&shop, &list, &starts_in(&shop, &timeline.schedule(), &list));
        let value = measures.map(|measures| shop.objective().value(&measures));
        assert_eq!(value, (timeline.violation() == 0).then(|| timeline.value()), "case {case}");
        assert_eq!(value.is_some(), timeline.fault().is_none(), "case {case}");
        feasible += usize::from(value.is_some());
    }
    assert!(feasible > cases.len() / 2, "{feasible}");
}

#[test]
fn pushes_and_truncations_leave_the_state_of_a_full_timing() {
    let (mut random, mut held_back) = (Random::new(2), 0);
    for case in case_numbers(4_000) {
        let shop = random_plant(&mut random, 2 + case % 9, case % 4 > 0);
        let mut timeline = Timeline::new(&shop);
        timeline.reserves_places = case % 3 == 0;
        timeline.patience = [timeline.patience, 2][usize::from(case % 5 == 0)];
        for _ in 0..10 {
            let before = timeline.timed().to_vec();
            timeline.take_first_changed();
            timeline.truncate(random.index(timeline.len() + 1));
            timeline.assert_equals_full_timing();
            push_at_random(&mut timeline, 0.7, &mut random);
            timeline.assert_equals_full_timing();
            let unchanged = timeline.take_first_changed();
            for (old, new) in before[..unchanged].iter().zip(timeline.timed()) {
                assert_eq!((old.activity(), old.start), (new.activity(), new.start), "case {case}");
            }
            held_back += timeline.timed().iter().filter(|timed| timed.is_held_back()).count();
        }
    }
    assert!(held_back > 1_000, "{held_back}");
}

#[test]
fn without_buffers_the_times_are_the_earliest() {
    let (mut random, mut held_back) = (Random::new(3), 0);
    for case in case_numbers(12_000) {
        let shop = random_plant(&mut random, 1 + case % 5, true);
        if shop.rules().iter().any(|rules| rules.buffer.is_some()) {
            continue;
        }
        let mut timeline = Timeline::new(&shop);
        timeline.patience = 10_000;
        push_at_random(&mut timeline, 0.8, &mut random);
        let list = timeline.activities();
        let starts = (timeline.violation() == 0).then(|| starts_in(&shop, &timeline.schedule(), &list));
        assert_eq!(starts, earliest_starts(&shop, &list, shop.horizon()), "case {case}");
        held_back +=
            usize::from(starts.is_some() && timeline.timed().iter().any(|timed| timed.is_held_back()));
    }
    assert!(held_back > 50, "{held_back}");
}
