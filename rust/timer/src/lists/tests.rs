//! Timetables of random plants, against rules checked tick by tick and against timing from nothing.

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::run::Random;
use flowshop_model::shop::NO_JOB;
use flowshop_model::testing::random_plant;

use super::*;
use crate::sequence::{self, PlantLine, value};

/// The value of lists that must keep every rule, from their starts alone.
fn judged(lists: &Lists) -> Value {
    let (shop, mut measures) = (lists.shop, Measures::default());
    let mut buffered = vec![vec![0; 1 + shop.horizon() as usize]; shop.stations()];
    for (machine, list) in lists.plant.machines.iter().zip(&lists.lists) {
        let works = |tick| machine.calendar.reader().stop_from(tick) != tick;
        let rules = &shop.rules()[machine.station];
        let mut needed = Time::MAX;
        for (index, &id) in list.iter().enumerate().rev() {
            let Entry { job, start, end, is_last, .. } = *lists.entry(id);
            let worked = (start..end).filter(|&tick| works(tick)).count() as Time;
            assert!(works(start) && worked == machine.time(job) && (start == end || works(end - 1)));
            assert!(end <= needed && (!machine.unbroken || end - start == worked));
            if is_last {
                measures.add_job(shop.terms(job), end);
            } else {
                let onward = lists.entry(id + 1).start;
                assert!((rules.least_wait(job)..=rules.longest_wait(job)).contains(&(onward - end)));
                (needed.min(onward)..onward).for_each(|tick| buffered[machine.station][tick as usize] += 1);
            }
            let previous = index.checked_sub(1).map_or(NO_JOB, |index| lists.entry(list[index]).job);
            let preparation = machine.preparation(previous, job);
            measures.add(Aim::Changeover, preparation);
            needed = (0..=start).rev().filter(|&tick| works(tick)).nth(preparation as usize).unwrap();
            let arrival = match lists.route(job).start == id {
                true => shop.terms(job).release,
                false => lists.entry(id - 1).end + shop.rules()[lists.station_of(id - 1)].least_wait(job),
            };
            assert!(arrival <= if machine.setup_needs_job { needed } else { start });
        }
    }
    for (rules, counts) in shop.rules().iter().zip(buffered) {
        assert!(rules.buffer.is_none_or(|places| counts.iter().all(|&count| count <= places)));
    }
    shop.objective().value(&measures)
}

#[test]
fn moved_lists_keep_every_rule_and_know_their_value() {
    let (mut random, mut judged_count) = (Random::new(1), 0);
    for case in 0..600 {
        let shop = random_plant(&mut random, 2 + case % 7, case % 3 > 0);
        let mut sequence: Vec<Job> = shop.all_jobs().collect();
        random.shuffle(&mut sequence);
        let (schedule, fault) = sequence::schedule(&shop, &sequence);
        let Some(mut lists) = Lists::new(&shop, &schedule, &sequence).filter(|lists| lists.len() > 0) else {
            continue;
        };
        if fault.is_none() && shop.shortest_time() > 0 {
            assert!(lists.value() <= value(&shop, &sequence), "case {case}");
        }
        for step in 0..30 {
            let before = (lists.value(), lists.schedule());
            lists.weigh(|_, _, _| 1.0);
            for _ in 0..1 + random.index(3) {
                let id = random.index(lists.len()) as Id;
                let able = |&machine: &usize| lists.plant.machines[machine].can_run(lists.entry(id).job);
                let machines: Vec<usize> =
                    lists.plant.machines_at(lists.station_of(id)).filter(able).collect();
                lists.relocate(id, machines[random.index(machines.len())], random.index(shop.jobs()));
            }
            if !shop.looks_ahead() && !lists.preview(|_, _, _| step % 5 > 0) {
                lists.undo();
                assert_eq!((lists.value(), lists.schedule()), before);
                continue;
            }
            let value = lists.retime([Effort::Quick, Effort::Fresh][step % 2]);
            if value.is_some_and(|value| shop.objective().is_feasible(value)) {
                assert_eq!(value, Some(judged(&lists)), "case {case}");
                judged_count += 1;
            }
            if value.is_some() && random.index(2) == 0 {
                lists.commit();
                let swept = lists.schedule();
                if !shop.looks_ahead() {
                    lists.outcome();
                    lists.commit();
                    assert_eq!(lists.schedule(), swept, "case {case}: the two ways of timing differ");
                }
            } else {
                lists.undo();
                assert_eq!((lists.value(), lists.schedule()), before);
            }
        }
    }
    assert!(judged_count > 8_000, "{judged_count}");
}

#[test]
fn sharing_the_start_of_a_sequence_changes_no_value() {
    let mut random = Random::new(2);
    for case in 0..100 {
        let shop = random_plant(&mut random, 2 + case % 19, case % 3 > 0);
        let (mut evaluator, mut sequence) = (PlantLine::new(&shop), shop.all_jobs().collect::<Vec<_>>());
        for _ in 0..20 {
            let (from, to) = (random.index(shop.jobs()), 1 + random.index(shop.jobs()));
            random.shuffle(&mut sequence[from..]);
            assert_eq!(evaluator.value(&sequence[..to]), value(&shop, &sequence[..to]));
        }
    }
}
