//! The engine's plans, against timing them afresh and against every sequence.

use flowshop_model::objective::{Aim, JobTerms, Value};
use flowshop_model::run::{Random, Run, Solution};
use flowshop_model::shop::{Changeovers, Conditions, Job, MachineRules, Shop, StationRules, Time};
use flowshop_model::testing::{case_numbers, random_plant};
use flowshop_timer::import::timeline_of;
use flowshop_timer::sequence::value;

use crate::{Brief, Engine};

fn searched(shop: &Shop, work: u64, threads: usize, mut random: Random) -> Solution {
    let (mut run, jobs) = (Run::unlimited(), shop.all_jobs().collect::<Vec<_>>());
    run.objective = *shop.objective();
    run.offer(&jobs, value(shop, &jobs));
    let brief = Brief { work, is_warm: false, others: Vec::new() };
    run.narrowed(work, |run| Engine::play(shop, brief, &mut random, threads, run));
    run.take_best().unwrap()
}

/// The best value of any sequence that begins with the first `fixed` jobs.
fn best_sequence(shop: &Shop, sequence: &mut [Job], fixed: usize) -> Value {
    let with_next = |next| {
        sequence.swap(fixed, next);
        let best = best_sequence(shop, sequence, fixed + 1);
        sequence.swap(fixed, next);
        best
    };
    (fixed..shop.jobs()).map(with_next).min().unwrap_or_else(|| value(shop, sequence))
}

#[test]
fn a_plan_timed_afresh_has_its_value() {
    let (mut random, mut feasible) = (Random::new(1), 0);
    for case in case_numbers(240) {
        let shop = random_plant(&mut random, [3, 7, 45, 250][case % 4], case % 8 < 4);
        let plan = searched(&shop, 4_000_000, 1 + case % 3, random.split());
        if shop.objective().is_feasible(plan.value) {
            assert!(timeline_of(&shop, &plan).unwrap().value() <= plan.value, "case {case}");
            feasible += 1;
        }
    }
    assert!(feasible > 40);
}

#[test]
fn both_aims_match_the_best_sequence_of_four_jobs() {
    let mut random = Random::new(2);
    for case in case_numbers(160) {
        let shop = random_plant(&mut random, 4, case % 2 == 0);
        let best = best_sequence(&shop, &mut [0, 1, 2, 3], 0);
        let found = searched(&shop, 8_000_000, 1, random.split()).value;
        assert!(found <= best || !shop.objective().is_feasible(best), "case {case}");
    }
}

/// One machine with changeovers, due times and weights.
pub fn one_machine(jobs: usize, conditions: Conditions, random: &mut Random) -> Shop {
    let mut draw = |count: u64| random.below(count) as Time;
    let times = (0..jobs).map(|_| 1 + draw(30)).collect();
    let table = Changeovers::table((0..jobs as u32).collect(), (0..jobs * jobs).map(|_| draw(12)).collect());
    let machine =
        MachineRules { changeovers: table.ok(), first_changeovers: vec![3; jobs], ..MachineRules::default() };
    let stations = vec![StationRules { machines: vec![machine], ..StationRules::default() }];
    let jobs = (0..jobs).map(|_| JobTerms::new(0, Some(draw(15 * jobs as u64)), 1 + draw(5))).collect();
    Shop::new(times, vec![1]).unwrap().with_conditions(Conditions { jobs, stations, ..conditions }).unwrap()
}

#[test]
fn sums_and_limits_match_the_best_sequence_on_one_machine() {
    let mut random = Random::new(3);
    for case in case_numbers(80) {
        let other = [Aim::Makespan, Aim::LateJobs, Aim::MaxTardiness, Aim::Changeover][case % 4];
        let limits = if case % 3 == 0 { vec![(Aim::Changeover, 25)] } else { Vec::new() };
        let tiers = vec![vec![(Aim::Tardiness, 1), (other, 7)]];
        let shop = one_machine(6, Conditions { tiers, limits, ..Conditions::default() }, &mut random);
        let best = best_sequence(&shop, &mut [0, 1, 2, 3, 4, 5], 0);
        assert_eq!(searched(&shop, 15_000_000, 1, random.split()).value, best, "case {case}");
    }
}
