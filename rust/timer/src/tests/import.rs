use flowshop_model::run::Random;
use flowshop_model::shop::{Job, Time};
use flowshop_model::testing::{case_numbers, random_plant};

use super::random_timeline;
use super::reference::{cell, judged, starts_in};
use crate::import::{MachineOrders, Priority};
use crate::replan::{History, after};

#[test]
fn turns_rebuild_the_list_and_its_times() {
    let mut random = Random::new(1);
    for case in case_numbers(8_000) {
        let shop = random_plant(&mut random, 2 + case % 7, case % 4 > 0);
        let Some(timeline) = random_timeline(&shop, &mut random).filter(|_| shop.may_overtake()) else {
            continue;
        };
        let (schedule, jobs) = (timeline.schedule(), shop.all_jobs().collect::<Vec<Job>>());
        let orders = MachineOrders::new(&shop, &schedule, &timeline.turns(), &jobs);
        assert_eq!(orders.timeline(Priority::Turn).unwrap().timed(), timeline.timed(), "case {case}");
        if !shop.looks_ahead() {
            for priority in [Priority::JobEnd, Priority::Start] {
                assert_eq!(orders.timeline(priority).unwrap().schedule(), schedule, "case {case}");
            }
        }
    }
}

#[test]
fn a_schedule_is_taken_as_given_exactly_if_it_keeps_every_rule() {
    let (mut random, mut verdicts) = (Random::new(2), [0; 2]);
    for case in case_numbers(20_000) {
        let shop = random_plant(&mut random, 2 + case % 7, true);
        let timeline = random_timeline(&shop, &mut random).filter(|timeline| !timeline.is_empty());
        let Some(timeline) = timeline.filter(|_| shop.may_overtake()) else { continue };
        let (mut schedule, mut list) = (timeline.schedule(), timeline.activities());
        for _ in 0..random.index(3) {
            let start = &mut schedule.starts[cell(&shop, list[random.index(list.len())])];
            *start = (*start + random.below(7) as Time - 2).max(0);
        }
        let machine = |number: u32| &shop.plant().machines[number as usize];
        list.sort_by_key(|&one| {
            let machine = machine(one.machine);
            (machine.station, schedule.starts[cell(&shop, one)], machine.time(one.job) > 0)
        });
        let measures = judged(&shop, &list, &starts_in(&shop, &schedule, &list));
        let jobs: Vec<Job> = shop.all_jobs().collect();
        let given = MachineOrders::new(&shop, &schedule, &timeline.turns(), &jobs).as_given();
        let expected = measures.map(|measures| (shop.objective().value(&measures), Some(schedule)));
        verdicts[usize::from(expected.is_some())] += 1;
        assert_eq!(given.map(|plan| (plan.value, plan.schedule)), expected, "case {case}");
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn carrying_on_with_an_unchanged_plan_is_never_worse() {
    let (mut random, mut tried) = (Random::new(3), 0);
    for case in case_numbers(20_000) {
        let shop = random_plant(&mut random, 2 + case % 7, true);
        let timeline = random_timeline(&shop, &mut random).filter(|timeline| timeline.violation() == 0);
        let Some(timeline) = timeline.filter(|_| shop.may_overtake()) else { continue };
        let (plan, mut turns) = (timeline.schedule(), timeline.turns());
        // A saved plan keeps only the order on each machine.
        let mut list = timeline.activities();
        list.sort_by_key(|&activity| plan.starts[cell(&shop, activity)]);
        (0..).zip(list).for_each(|(turn, activity)| turns[cell(&shop, activity)] = turn);
        let mut history = History::new(plan.clone(), 0, plan.ends(&shop));
        history.turns = turns;
        let (held, sequence, schedule) = after(&shop, &history).unwrap();
        let orders = MachineOrders::new(&held, &schedule, &held.past().unwrap().turns, &sequence);
        assert!(orders.best_plan().unwrap().value <= timeline.value(), "case {case}");
        tried += 1;
    }
    assert!(tried > 1_000, "{tried}");
}
