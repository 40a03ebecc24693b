//! One station of several machines against enumeration.

use flowshop_model::objective::{Aim, JobTerms, Measures};
use flowshop_model::run::Random;
use flowshop_model::shop::Time;

use super::{Scratch, Station, Tally, Visit};

/// The least figure over every way to put the visits on the machines, each with its last family.
fn least(aim: Aim, visits: &[Visit], machines: &mut [(Time, Option<u32>)], so_far: Measures) -> i64 {
    let mut best = if visits.is_empty() { so_far[aim] } else { i64::MAX };
    for (index, visit) in visits.iter().enumerate() {
        let rest = [&visits[..index], &visits[index + 1..]].concat();
        for machine in 0..machines.len() {
            let (free, last) = machines[machine];
            let changeover =
                last.map_or(0, |last| visit.changeover + Time::from(last != visit.family) * visit.entry);
            let end = (free + changeover).max(visit.head + visit.changeover) + visit.time - visit.changeover;
            let mut measures = so_far;
            measures.add(Aim::Changeover, changeover);
            measures.add_job(&JobTerms::new(0, Some(visit.due), visit.weight), end + visit.tail);
            machines[machine] = (end, Some(visit.family));
            best = best.min(least(aim, &rest, machines, measures));
            machines[machine] = (free, last);
        }
    }
    best
}

#[test]
fn no_plan_on_several_machines_beats_a_station_bound() {
    let aims =
        [Aim::Makespan, Aim::FlowTime, Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs, Aim::Changeover];
    let (mut random, mut raised) = (Random::new(13), [0; 6]);
    for case in 0..1800 {
        let (aim, machines, spread) = (aims[case % 6], 2 + case / 6 % 2, [1, 8][case / 12 % 2]);
        let mut draw = |limit| random.below(limit) as Time;
        let entries = [draw(9), draw(9), draw(9)];
        let visit = |job| {
            let (family, changeover) = (draw(3) as u32, draw(3));
            let (head, time, tail) = (draw(spread) - changeover, changeover + draw(12), draw(spread));
            let (entry, due, weight) = (entries[family as usize], draw(20), draw(4));
            Visit { job, family, head, time, tail, setup: 0, changeover, entry, due, weight }
        };
        let visits: Vec<Visit> = (0..if machines == 2 && case % 5 == 0 { 5 } else { 4 }).map(visit).collect();
        let ends: Vec<Time> = visits.iter().map(|visit| visit.head + visit.time + visit.tail).collect();
        let mut floor = Measures::default();
        for (visit, &end) in visits.iter().zip(&ends) {
            floor.add_job(&JobTerms::new(0, Some(visit.due), visit.weight), end);
        }
        let optimum = least(aim, &visits, &mut vec![(0, None); machines], Measures::default());
        let station = Station::new(visits, machines, 0, &[aim]);
        let bound =
            Tally::new(aim, floor[aim]).add(&station, station.bound(aim, &ends, &mut Scratch::default()));
        assert!(bound <= optimum, "{aim:?} on {machines} machines: {:?}", station.visits);
        raised[case % 6] += usize::from(bound > floor[aim]);
    }
    assert!(raised.iter().all(|&count| count > 0), "{raised:?}");
}
