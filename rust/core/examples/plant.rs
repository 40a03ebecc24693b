//! Plans a made-up plant for the least tardiness: a mixer, then two unlike fillers.
//!
//! `cargo run -p flowshop-core --example plant`

use std::time::Duration;

use flowshop_core::{
    Aim, Calendar, Conditions, Error, JobTerms, MachineRules, Method, Options, SKIP, Schedule, Shop,
    StationRules, Time, solve,
};

const JOBS: usize = 4;
/// Minutes of mixing, and of filling on the old filler.
const TIMES: [[Time; 2]; JOBS] = [[20, 60], [35, 45], [15, 80], [30, 50]];
/// The new filler is faster, but cannot run the second job.
const NEW_FILLER: [Time; JOBS] = [40, SKIP, 55, 30];
const DUE: [Time; JOBS] = [90, 100, 110, 120];
const COOLING: Time = 10;
/// The old filler stops for maintenance, and its work pauses.
const STOP: (Time, Time) = (60, 90);

fn plan() -> Result<(Schedule, Time), Error> {
    let [mut old, mut new] = <[MachineRules; 2]>::default();
    old.calendar = Calendar::with_stops(vec![STOP])?;
    new.times = NEW_FILLER.to_vec();
    let [mut mixing, mut filling] = <[StationRules; 2]>::default();
    mixing.min_wait = vec![COOLING; JOBS];
    filling.machines = vec![old, new];
    let conditions = Conditions {
        aims: vec![Aim::Tardiness],
        jobs: DUE.map(|due| JobTerms::new(0, Some(due), 1)).to_vec(),
        stations: vec![mixing, filling],
        ..Conditions::default()
    };
    let shop = Shop::new(TIMES.concat(), vec![1, 2])?.with_conditions(conditions)?;
    let options = Options { time_limit: Some(Duration::from_millis(200)), ..Options::default() };
    let outcome = solve(&shop, &Method::Auto, options)?;
    // A plan brings its own schedule where its sequence alone would give another.
    let schedule = outcome.plan.schedule.map_or_else(|| shop.schedule(&outcome.plan.sequence), Ok)?;
    Ok((schedule, outcome.value))
}

fn main() -> Result<(), Error> {
    let (schedule, tardiness) = plan()?;
    println!("{tardiness} minutes late in all");
    for (job, (starts, machines)) in schedule.starts.chunks(2).zip(schedule.machines.chunks(2)).enumerate() {
        let filler = ["old", "new"][machines[1] as usize];
        println!("job {job} is mixed at {} and filled at {} on the {filler} filler", starts[0], starts[1]);
    }
    Ok(())
}

#[test]
fn prints_a_plan_that_keeps_the_rules_and_has_its_value() -> Result<(), Error> {
    let (Schedule { starts, machines, .. }, value) = plan()?;
    let (mut busy, mut tardiness) = (std::collections::HashSet::new(), 0);
    for (job, [mixing, filling]) in TIMES.into_iter().enumerate() {
        let (mixed, filled, new) =
            (starts[2 * job] + mixing, starts[2 * job + 1], machines[2 * job + 1] == 1);
        let work = if new { NEW_FILLER[job] } else { filling };
        assert!(work != SKIP && filled >= mixed + COOLING);
        let works = |minute: &Time| new || !(STOP.0..STOP.1).contains(minute);
        let end = (filled..).filter(works).nth(work as usize - 1).expect("time has no end") + 1;
        assert!((mixed - mixing..mixed).all(|minute| busy.insert((None, minute))));
        assert!((filled..end).all(|minute| busy.insert((Some(new), minute))));
        tardiness += (end - DUE[job]).max(0);
    }
    assert_eq!(tardiness, value);
    main()
}
