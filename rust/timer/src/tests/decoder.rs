use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{
    Activity, Calendar, Changeovers, Conditions, Job, MachineRules, Shop, StationRules, Time,
};
use flowshop_model::testing::{case_numbers, random_plant};

use super::random_sequence;
use super::reference::{earliest_starts, judged, starts_in};
use crate::sequence::{Decoder, refuse_hopeless_jobs};

#[test]
fn sharing_the_start_of_a_sequence_changes_no_time() {
    let mut random = Random::new(1);
    for case in case_numbers(1_200) {
        let shop = random_plant(&mut random, 2 + case % 19, case % 3 > 0);
        let (mut decoder, mut sequence) = (Decoder::new(&shop), random_sequence(&shop, &mut random));
        for _ in 0..20 {
            let (from, to) = (random.index(shop.jobs()), 1 + random.index(shop.jobs()));
            random.shuffle(&mut sequence[from..]);
            decoder.time(&sequence[..to]);
            let fresh = Decoder::after(&shop, &sequence[..to]).timeline;
            assert_eq!(decoder.timeline.timed(), fresh.timed(), "case {case}");
            fresh.assert_equals_full_timing();
        }
    }
}

#[test]
fn a_sequence_keeps_every_rule_or_says_that_it_does_not() {
    let mut random = Random::new(2);
    for case in case_numbers(4_000) {
        let shop = random_plant(&mut random, 1 + case % 8, case % 3 > 0);
        let timeline = Decoder::after(&shop, &random_sequence(&shop, &mut random)).timeline;
        let list = timeline.activities();
        let measures = judged(&shop, &list, &starts_in(&shop, &timeline.schedule(), &list));
        assert_eq!(measures.is_some(), timeline.fault().is_none(), "case {case}");
    }
}

/// Three stations of these many machines. What they state differs between machines or does not.
fn wide_plant(counts: [usize; 3], jobs: usize, until: Option<Time>, random: &mut Random) -> Shop {
    let mut draw = |count: u64| random.below(count) as Time;
    let times = (0..3 * jobs).map(|_| draw(12)).collect();
    let families: Vec<u32> = (0..jobs).map(|_| draw(4) as u32).collect();
    let mut conditions = Conditions { until, ..Conditions::default() };
    for count in counts {
        let (own_times, own_stops, period) = (draw(3) == 0, draw(2), 8 + draw(3) * 8);
        let machine = |index: usize| {
            let least = -Time::from(index > 0);
            let times = (0..jobs * usize::from(own_times)).map(|_| least + draw(12)).collect();
            let from = own_stops * draw(20);
            let stops = (0..12).map(|turn| (from + turn * period, from + turn * period + period / 2));
            MachineRules {
                times,
                calendar: Calendar::with_stops(stops.collect()).unwrap(),
                ..MachineRules::default()
            }
        };
        let machines = (0..count).map(machine).collect();
        conditions.stations.push(StationRules {
            machines,
            changeovers: Changeovers::uniform(families.clone(), draw(2) * 3).ok(),
            setups: vec![draw(3); jobs],
            setup_needs_job: draw(3) == 0,
            max_wait: vec![draw(4); jobs * usize::from(until.is_some() || draw(3) == 0)],
            buffer: (draw(3) == 0).then(|| draw(3) as usize),
            unbroken: draw(3) == 0,
            ..StationRules::default()
        });
    }
    Shop::new(times, vec![1; 3]).unwrap().with_conditions(conditions).unwrap()
}

#[test]
fn among_many_machines_the_choice_is_that_of_trying_them_all() {
    let mut random = Random::new(3);
    for case in case_numbers(120) {
        let shop = wide_plant([50 + case % 20, 2 + 60 * (case % 2), 64], 150, None, &mut random);
        let (plant, weight, mut decoder) = (shop.plant(), case as Time % 3, Decoder::new(&shop));
        decoder.machine_time_weight = weight;
        let mut sequence = random_sequence(&shop, &mut random);
        for _ in 0..12 {
            let from = random.index(shop.jobs());
            random.shuffle(&mut sequence[from..]);
            decoder.time(&sequence[..random.index(shop.jobs())]);
            for _ in 0..20 {
                let (job, station, arrival) =
                    (random.index(150) as Job, random.index(3), random.below(60) as Time);
                let able = plant.machines_at(station).filter(|&machine| plant.machines[machine].can_run(job));
                let ranks = able.map(|machine| {
                    let slot = decoder.timeline.slot(job, machine, arrival);
                    let busy = slot.preparation + plant.machines[machine].time(job);
                    (slot.end + weight * busy, slot.preparation, slot.free, machine as u32, slot.end)
                });
                let (.., machine, end) = ranks.min().unwrap();
                assert_eq!(
                    decoder.soonest(job, station, arrival),
                    (Activity { job, machine }, end),
                    "case {case}"
                );
            }
        }
    }
}

#[test]
fn a_job_is_refused_exactly_if_no_machines_and_starts_suit_it() {
    let (mut random, mut verdicts) = (Random::new(4), [0; 2]);
    for case in case_numbers(4_000) {
        let until = 40 + random.below(60) as Time;
        let shop = wide_plant([2, 1 + case % 3, 2], 1, Some(until), &mut random);
        let (plant, mut routes) = (shop.plant(), vec![Vec::new()]);
        for station in 0..3 {
            let able = plant.machines_at(station).filter(|&machine| plant.machines[machine].can_run(0));
            let steps = able.map(|machine| Activity { job: 0, machine: machine as u32 });
            routes = steps
                .flat_map(|step| routes.iter().map(move |route| [route, &[step][..]].concat()))
                .collect();
        }
        let suits = |route: &Vec<Activity>| {
            let last = &plant.machines[route[2].machine as usize];
            earliest_starts(&shop, route, until)
                .is_some_and(|starts| last.calendar.reader().after(starts[2], last.time(0)) <= until)
        };
        let is_feasible = routes.iter().any(suits);
        assert_eq!(refuse_hopeless_jobs(&shop, &mut Run::unlimited()).is_ok(), is_feasible, "case {case}");
        assert_eq!(Decoder::after(&shop, &[0]).timeline.violation() == 0, is_feasible, "case {case}");
        verdicts[usize::from(is_feasible)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
