//! Values, against comparing tuples of sums worked out one by one.

use super::{Aim, Measures, Objective};
use crate::run::Random;
use crate::testing::{AIMS, random_tiers};

#[test]
fn values_rank_plans_by_their_excess_and_then_tier_by_tier() {
    let mut random = Random::new(1);
    for _ in 0..2000 {
        let tiers = random_tiers(&mut random);
        let limits = [(AIMS[random.index(3)], 2), (AIMS[3 + random.index(3)], 3)];
        let limits = &limits[..random.index(3)];
        let objective = Objective::new(&tiers, limits).unwrap().with_room(|_| 4, 1).unwrap();
        let [one, other] = [(); 2].map(|()| {
            let mut measures = Measures::default();
            AIMS.iter().for_each(|&aim| measures[aim] = random.below(5) as i64);
            measures.breaches = random.chance(0.1).into();
            let excess: i64 = limits.iter().map(|&(aim, limit)| (measures[aim] - limit).max(0)).sum();
            let sum = |tier: &Vec<(Aim, i64)>| tier.iter().map(|&(aim, weight)| weight * measures[aim]).sum();
            let (breach, sums) = (measures.breaches + excess, tiers.iter().map(sum).collect::<Vec<i64>>());
            let value = objective.value(&measures);
            assert_eq!(objective.first(value), (breach == 0).then_some(sums[0]));
            assert_eq!(objective.first_ignoring_breaches(value), sums[0]);
            (value, (breach, sums))
        });
        assert_eq!(one.0.cmp(&other.0), one.1.cmp(&other.1));
    }
}

#[test]
fn a_huge_excess_fills_the_breach_field_and_no_more() {
    let tiers = [vec![(Aim::Makespan, 1)], vec![(Aim::FlowTime, 1)]];
    let objective = Objective::new(&tiers, &[(Aim::Makespan, 0)]).unwrap().with_room(|_| 1 << 54, 0).unwrap();
    let values = [1, 1 << 15, 1 << 30, 1 << 54].map(|makespan| {
        let mut measures = Measures::default();
        measures[Aim::Makespan] = makespan;
        objective.value(&measures)
    });
    assert!(values.is_sorted_by(|one, next| one < next));
    assert!(values.iter().all(|&value| !objective.is_feasible(value)));
}

#[test]
fn a_repeated_tier_is_left_out() {
    let [first, second] = [Aim::LateJobs, Aim::Makespan].map(|aim| vec![(aim, 1)]);
    let objective = Objective::new(&[first.clone(), first, second], &[]).unwrap();
    assert!(objective.is_ranking());
    assert_eq!((objective.tiers(), objective.aims()), (2, &[Aim::LateJobs, Aim::Makespan][..]));
}

#[test]
fn a_refusal_names_the_aim() {
    let refusal = |tier: &[(Aim, i64)], limits: &[(Aim, i64)]| {
        let objective = Objective::new(&[tier.to_vec()], limits);
        objective.and_then(|objective| objective.with_room(|_| 1000, 0)).unwrap_err().to_string()
    };
    let (late, flow) = (Aim::LateJobs, Aim::FlowTime);
    assert!(refusal(&[(late, 0)], &[]).starts_with("objective: late-jobs needs a weight"));
    assert!(refusal(&[(late, 1), (late, 2)], &[]).starts_with("objective: late-jobs stands twice"));
    assert!(refusal(&[(late, 1), (flow, i64::MAX)], &[]).contains("late-jobs and flow-time could overflow"));
    assert!(refusal(&[(late, 1)], &[(flow, -1)]).starts_with("at_most: flow-time is never negative"));
    assert!(refusal(&[(late, 1)], &[(flow, 1), (flow, 2)]).starts_with("at_most: flow-time has two"));
}
