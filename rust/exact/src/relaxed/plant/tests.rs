//! The bound of random plants against every choice of the machines' lists.

use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Calendar, Conditions, MachineRules, Schedule, StationRules};
use flowshop_model::testing::random_plant;
use flowshop_timer::import::MachineOrders;
use flowshop_timer::replan::History;
use flowshop_timer::sequence::schedule;

use super::*;
use crate::relaxed::root_bound;

const MOST_PLANS: usize = 1_500;

fn bound(shop: &Shop) -> Value {
    shop.objective().value(&root_bound(shop, &mut Run::new(std::time::Instant::now(), None, None)))
}

/// The least value over every machine and turn of these operations, in order of station.
fn least(shop: &Shop, plan: &mut Schedule, open: &[(usize, Job)], last: (usize, usize)) -> Value {
    let Some(&(station, _)) = open.first() else {
        // A line that keeps one order goes by this one, in which committed jobs come first.
        let mut order = plan.order_of_starts(shop);
        if let Some(past) = shop.past() {
            order.retain(|&job| !past.committed[job as usize]);
            order.splice(..0, past.order.iter().copied());
        }
        let timeline = MachineOrders::new(shop, plan, &[], &order).best_timeline();
        return timeline.map_or(Value::MAX, |timeline| timeline.value());
    };
    let mut best = Value::MAX;
    for (index, &(_, job)) in open.iter().enumerate().filter(|(_, one)| one.0 == station) {
        let rest = [&open[..index], &open[index + 1..]].concat();
        for machine in shop.plant().machines_at(station).filter(|&machine| (station, machine) >= last) {
            if shop.plant().machines[machine].can_run(job) {
                plan.set(shop, job, machine, 1_000 - open.len() as Time);
                best = best.min(least(shop, plan, &rest, (station, machine)));
            }
        }
    }
    best
}

/// The best value of any lists, if they are few enough and some keep every rule.
fn optimum(shop: &Shop) -> Option<Value> {
    let (mut open, mut plans) = (Vec::new(), 1);
    for station in 0..shop.stations() {
        let is_open =
            |&job: &Job| shop.row(job)[station] != SKIP && kept(shop, job, station) == Kept::Nothing;
        for (count, job) in shop.all_jobs().filter(is_open).enumerate() {
            open.push((station, job));
            plans *= count + shop.machines()[station];
        }
    }
    let mut plan = shop.past().map_or_else(|| Schedule::empty(shop), |past| past.plan.clone());
    let best = (plans <= MOST_PLANS).then(|| least(shop, &mut plan, &open, (0, 0)));
    best.filter(|&best| shop.objective().is_feasible(best))
}

/// Checks each shop, and that the first aim's bound is often exact.
fn check(shops: impl Iterator<Item = Shop>) {
    let mut exact = [0; Aim::COUNT];
    for (case, shop) in shops.enumerate() {
        let Some(optimum) = optimum(&shop) else { continue };
        assert!(bound(&shop) <= optimum, "case {case}: {shop:?}");
        let [ours, best] = [bound(&shop), optimum].map(|value| shop.objective().first(value));
        exact[shop.aims()[0] as usize] += usize::from(ours == best && best > Some(0));
    }
    assert!(exact.iter().all(|&count| count > 10), "{exact:?}");
}

/// A shop after a plan that ran at `pace` halves of its true times, and so may break every rule.
fn interrupted(shop: &Shop, now: Time, pace: Time, random: &mut Random) -> Option<Shop> {
    let mut order: Vec<Job> = shop.all_jobs().collect();
    random.shuffle(&mut order);
    let (mut plan, _) = schedule(shop, &order);
    let mut ends = plan.ends(shop);
    plan.starts
        .iter_mut()
        .chain(&mut ends)
        .filter(|time| **time > 0)
        .for_each(|time| *time = *time * pace / 2);
    let mut history = History::new(plan, now, ends);
    history.frozen_until += (random.below(2) * random.below(15)) as Time;
    history.preparation = random.below(3) as Time;
    let (job, station) = (order[random.index(order.len())], random.index(shop.stations()));
    if shop.row(job)[station] != SKIP {
        history.preparing.push((job, station, now - random.below(5) as Time));
    }
    flowshop_timer::replan::after(shop, &history).ok().map(|(shop, ..)| shop)
}

#[test]
fn no_lists_beat_the_bound() {
    let mut random = Random::new(1);
    check((0..2_500).map(|case| random_plant(&mut random, 2 + case % 4, case % 5 == 0)));
}

#[test]
fn no_lists_that_respect_the_past_beat_the_bound() {
    let mut random = Random::new(2);
    check((0..2_500).filter_map(|case| {
        let shop = random_plant(&mut random, 2 + case % 5, case % 4 == 0);
        interrupted(&shop, random.below(30) as Time, 1 + case as Time % 3, &mut random)
    }));
}

#[test]
fn the_bound_is_exact_when_everything_has_begun() {
    let mut random = Random::new(3);
    for case in 0..200 {
        let shop = random_plant(&mut random, 5, false);
        let shop = interrupted(&shop, 900, 2 + case % 2, &mut random).unwrap();
        assert_eq!(Some(bound(&shop)), optimum(&shop), "case {case}");
    }
}

/// The bound for four jobs of 10 ticks at one station.
fn of_four_jobs(aim: Aim, machines: Vec<MachineRules>) -> Value {
    let stations = vec![StationRules { machines, ..StationRules::default() }];
    let conditions = Conditions { aims: vec![aim], stations, ..Conditions::default() };
    bound(&Shop::new(vec![10; 4], vec![1]).unwrap().with_conditions(conditions).unwrap())
}

#[test]
fn stops_eligibility_and_first_changeovers_count() {
    let any = MachineRules::default;
    let stopping = MachineRules { calendar: Calendar::with_stops(vec![(10, 100)]).unwrap(), ..any() };
    assert_eq!(of_four_jobs(Aim::Makespan, vec![any(), stopping.clone()]), 30);
    assert_eq!(of_four_jobs(Aim::FlowTime, vec![stopping]), 10 + 110 + 120 + 130);
    let only = |times: [Time; 4]| MachineRules { times: times.to_vec(), ..any() };
    assert_eq!(of_four_jobs(Aim::Makespan, vec![any(), only([10, SKIP, SKIP, SKIP])]), 30);
    let apart = vec![only([10, 10, SKIP, SKIP]), only([SKIP, SKIP, 10, 10]), only([SKIP; 4])];
    assert_eq!(of_four_jobs(Aim::FlowTime, apart), 60);
    let set_up = || MachineRules { first_changeovers: vec![7, 5, 6, 8], ..any() };
    assert_eq!(of_four_jobs(Aim::Changeover, vec![set_up(), set_up()]), 5);
    assert_eq!(of_four_jobs(Aim::Makespan, vec![set_up()]), 45);
}
