//! Timetables of random plants, against rules checked tick by tick and against timing from nothing.

use super::*;
use crate::evaluate::{evaluator, plant, value};
use crate::objective::{Aim, JobTerms, Measures};
use crate::run::Random;
use crate::shop::{Calendar, Changeovers, Conditions, MachineRules, NO_JOB, SKIP, StationRules};

/// A small plant with a random mix of rules. Only with `looks_ahead` has it buffers and longest waits.
pub(crate) fn random_plant(random: &mut Random, jobs: usize, looks_ahead: bool) -> Shop {
    let stations = 1 + random.index(4);
    let mut draw = |count: u64| random.below(count) as Time;
    let times = (0..jobs * stations).map(|_| if draw(8) == 0 { SKIP } else { draw(9) }).collect();
    let families: Vec<u32> = (0..jobs).map(|_| draw(3) as u32).collect();
    let aims =
        [Aim::Makespan, Aim::FlowTime, Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs, Aim::Changeover];
    let first = draw(6) as usize;
    let mut conditions = Conditions {
        aims: vec![aims[first], aims[(first + 1 + draw(5) as usize) % 6]],
        jobs: (0..jobs).map(|_| JobTerms::new(draw(2) * draw(20), Some(draw(60)), 1 + draw(3))).collect(),
        overtaking: true,
        ..Conditions::default()
    };
    for _ in 0..stations {
        let machine = |index: Time| {
            let mut list = |odds, least, count| -> Vec<Time> {
                let len = if draw(odds) == 0 { jobs } else { 0 };
                (0..len).map(|_| least + draw(count)).collect()
            };
            let (times, setups, first_changeovers) =
                (list(2, -index.min(1), 9), list(4, 0, 3), list(4, 0, 4));
            let changeovers = Changeovers::table(families.clone(), list(1, 0, 5).repeat(9)[..9].to_vec());
            let stops = (0..draw(4)).map(|_| (draw(60), draw(9))).map(|(from, len)| (from, from + len));
            let calendar = Calendar::with_stops(stops.collect::<Vec<_>>()).unwrap();
            MachineRules { times, setups, first_changeovers, changeovers: changeovers.ok(), calendar }
        };
        let machines = (0..[1, 1, 2, 3][(conditions.stations.len() + first) % 4]).map(machine).collect();
        let wait = draw(2) * draw(3);
        conditions.stations.push(StationRules {
            machines,
            min_wait: vec![wait; jobs],
            max_wait: if looks_ahead && draw(3) == 0 { vec![wait + draw(9); jobs] } else { Vec::new() },
            buffer: (looks_ahead && draw(2) == 0).then(|| draw(3) as usize),
            setup_needs_job: draw(4) == 0,
            unbroken: draw(3) == 0,
            ..StationRules::default()
        });
    }
    let shop = Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap();
    if shop.is_plant() { shop } else { random_plant(random, jobs, looks_ahead) }
}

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
        let (schedule, fault) = plant::schedule(&shop, &sequence);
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
        let (mut evaluator, mut sequence) = (evaluator(&shop), shop.all_jobs().collect::<Vec<_>>());
        for _ in 0..20 {
            let (from, to) = (random.index(shop.jobs()), 1 + random.index(shop.jobs()));
            random.shuffle(&mut sequence[from..]);
            assert_eq!(evaluator.value(&sequence[..to]), value(&shop, &sequence[..to]));
        }
    }
}
