//! A shop from the moment up to which an earlier plan was followed.

use std::collections::{BTreeSet, VecDeque};

use flowshop_model::error::{Error, require};
use flowshop_model::shop::{Job, Kept, MAX_TOTAL_TIME, Past, Prepared, SKIP, Schedule, Shop, Time};

use crate::import::MachineOrders;
use crate::sequence::Decoder;

/// An earlier plan, in terms of today's jobs and machines, and how far it was followed.
///
/// The shop's [`first_changeovers`](flowshop_model::shop::MachineRules::first_changeovers) must speak of `now`: a
/// machine's first operation that has not begun counts as its first.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct History {
    /// With [`SKIP`] as the start of a new operation, and as the machine where that is gone.
    pub plan: Schedule,
    /// By job and station, or empty: of two operations of no length that share a moment on a machine,
    /// that with the lower turn was to go first.
    pub turns: Vec<i64>,
    /// An operation that began earlier keeps its machine and start. Nothing else starts earlier.
    pub now: Time,
    /// By job and station: the end of each operation that has begun.
    pub ends: Vec<Time>,
    /// An operation planned to begin earlier keeps its turn, if its machine can still run it.
    pub frozen_until: Time,
    /// The changeovers and setups of the operations that have begun.
    pub preparation: Time,
    /// Preparations under way: the job, the station, and when its planned machine began.
    pub preparing: Vec<(Job, usize, Time)>,
}

impl History {
    pub fn new(plan: Schedule, now: Time, ends: Vec<Time>) -> Self {
        Self { plan, turns: Vec::new(), now, ends, frozen_until: now, preparation: 0, preparing: Vec::new() }
    }
}

/// The shop, held to its history; and the plan of carrying on as planned with new jobs last,
/// as its sequence and its schedule, to start a solve from.
pub fn after(original: &Shop, history: &History) -> Result<(Shop, Vec<Job>, Schedule), Error> {
    let (mut past, plan) = read(original, history)?;
    let (stations, mut today) = (original.stations(), original.clone());
    // A job that has begun was released by then. Its flow time could otherwise be negative.
    for (cell, _) in past.kept.iter().enumerate().filter(|(_, kept)| kept.end().is_some()) {
        today.release_by((cell / stations) as Job, plan.starts[cell]);
    }
    let is_known = |&job: &Job| {
        history.plan.starts[job as usize * stations..][..stations].iter().any(|&start| start != SKIP)
    };
    let (mut known, mut new): (Vec<Job>, Vec<Job>) =
        plan.order_of_starts(original).into_iter().partition(is_known);
    new.sort_unstable();
    let shop = today.with_past(past.clone())?;
    if !shop.may_overtake() {
        known = one_order(&shop, &plan, &history.turns, &known, true)
            .or_else(|_| one_order(&shop, &plan, &[], &known, true))
            .or_else(|_| one_order(&shop, &plan, &[], &known, false))?;
    }
    let committed: Vec<Job> = known.iter().copied().filter(|&job| past.committed[job as usize]).collect();

    carry_on(&shop, &plan, &known, &mut past)?;
    let mut whole = Decoder::after(&today.with_past(past.clone())?, &new).timeline.solution_with_schedule();
    if new.is_empty() && shop.may_overtake() {
        // The decoder reserves more buffer places than a plan needs.
        let kept = MachineOrders::new(&shop, &plan, &history.turns, &known).best_plan();
        whole = kept.filter(|kept| kept.value <= whole.value).unwrap_or(whole);
    }
    carry_on(&shop, &plan, &committed, &mut past)?;
    past.turns = whole.turns;
    Ok((today.with_past(past)?, [known, new].concat(), whole.schedule.expect("it was asked for")))
}

/// One order for a line of single machines, as near to that of `jobs` as may be. On each machine
/// it keeps the turns of the operations that are held, and with `as_planned` those of the rest.
fn one_order(
    shop: &Shop,
    plan: &Schedule,
    turns: &[i64],
    jobs: &[Job],
    as_planned: bool,
) -> Result<Vec<Job>, Error> {
    let (past, plant) = (shop.past().expect("the shop has a past"), shop.plant());
    let turn = |job: Job, station: usize| {
        let cell = job as usize * shop.stations() + station;
        let (start, takes_time) = (plan.starts[cell], plant.machines[station].time(job) > 0);
        let tie = turns.get(cell).copied().unwrap_or(0);
        match past.kept[cell] {
            Kept::Times { end } => (0, start, end > start, tie),
            Kept::Turn => (1, start, takes_time, tie),
            Kept::Nothing if as_planned => (2, start, takes_time, tie),
            Kept::Nothing => (2, 0, false, 0),
        }
    };
    let mut waiting = vec![BTreeSet::new(); shop.stations()];
    for &job in jobs {
        shop.route(job).for_each(|(station, _)| _ = waiting[station].insert((turn(job, station), job)));
    }
    let (mut left, mut order) = (VecDeque::from(jobs.to_vec()), Vec::new());
    while let Some(&first) = left.front() {
        let blocked_at = |job: Job| {
            let mut stations = shop.route(job).map(|(station, _)| station);
            stations.find(|&station| waiting[station].first().is_some_and(|next| next.0 < turn(job, station)))
        };
        let Some(index) = left.iter().position(|&job| blocked_at(job).is_none()) else {
            return Err(Error::NoPlan { job: first, station: blocked_at(first).unwrap_or(0), rule: "order" });
        };
        let job = left.remove(index).expect("it was just found");
        shop.route(job).for_each(|(station, _)| _ = waiting[station].remove(&(turn(job, station), job)));
        order.push(job);
    }
    Ok(order)
}

/// Commits these jobs to their planned machines and orders. If today's rules make those orders wait
/// for each other, whatever is not held follows one order instead.
fn carry_on(shop: &Shop, plan: &Schedule, jobs: &[Job], past: &mut Past) -> Result<(), Error> {
    let timed = |plan: &Schedule, turns: &[i64]| MachineOrders::new(shop, plan, turns, jobs).best_timeline();
    let in_one_order = || {
        let mut plan = plan.clone();
        for (rank, &job) in jobs.iter().enumerate() {
            let cells = shop.route(job).map(|(station, _)| job as usize * shop.stations() + station);
            for cell in cells.filter(|&cell| past.kept[cell] == Kept::Nothing) {
                plan.starts[cell] = past.now + rank as Time;
            }
        }
        timed(&plan, &[])
    };
    let timeline =
        timed(plan, &past.turns).or_else(|| timed(plan, &[])).or_else(in_one_order).ok_or_else(|| {
            let station = shop.rules().iter().position(|rules| rules.looks_ahead()).unwrap_or(0);
            Error::NoPlan { job: jobs[0], station, rule: "past" }
        })?;
    past.list = timeline.activities();
    past.order = jobs.to_vec();
    past.committed.fill(false);
    jobs.iter().for_each(|&job| past.committed[job as usize] = true);
    Ok(())
}

/// What the history settles, and its plan with a start and an able machine for every operation.
fn read(shop: &Shop, history: &History) -> Result<(Past, Schedule), Error> {
    let (plant, cells, now) = (shop.plant_in_full(), shop.times().len(), history.now);
    let tables = [&history.plan.starts, &history.plan.machines, &history.ends];
    let fits = |table: &&Vec<Time>| {
        table.len() == cells && table.iter().all(|time| (SKIP..=MAX_TOTAL_TIME).contains(time))
    };
    require(tables.iter().all(fits), "plan", "the plan does not fit this shop")?;
    require([0, cells].contains(&history.turns.len()), "plan", "the turns do not fit this shop")?;
    let in_range = [now, history.preparation].iter().all(|time| (0..=MAX_TOTAL_TIME).contains(time));
    require(in_range, "now", "the time is out of range")?;
    let (mut plan, mut kept, mut committed) =
        (history.plan.clone(), vec![Kept::Nothing; cells], vec![false; shop.jobs()]);
    for job in shop.all_jobs() {
        let (mut earliest, mut may_have_begun) = (now, true);
        for (station, _) in shop.route(job) {
            let (cell, machines) =
                (job as usize * shop.stations() + station, &plant.machines[plant.machines_at(station)]);
            let (start, machine) = (plan.starts[cell], machines.get(plan.machines[cell] as usize));
            let is_able = machine.is_some_and(|machine| machine.can_run(job));
            if (0..now).contains(&start) {
                let is_whole = may_have_begun && machine.is_some() && history.ends[cell] >= start;
                require(
                    is_whole,
                    "plan",
                    "an operation has begun without its machine, its end or the one before it",
                )?;
                kept[cell] = Kept::Times { end: history.ends[cell] };
            } else if !is_able {
                let able = machines.iter().enumerate().filter(|(_, machine)| machine.can_run(job));
                plan.machines[cell] =
                    able.min_by_key(|(_, machine)| machine.time(job)).map_or(0, |(index, _)| index as i64);
            } else if (now..history.frozen_until).contains(&start) {
                kept[cell] = Kept::Turn;
            }
            may_have_begun = kept[cell].end().is_some();
            plan.starts[cell] = if start == SKIP { earliest } else { start };
            earliest = earliest.max(start);
            committed[job as usize] |= kept[cell] != Kept::Nothing;
        }
    }
    let mut prepared = vec![Prepared::NOTHING; plant.machines.len()];
    for &(job, station, since) in &history.preparing {
        let cell = job as usize * shop.stations() + station;
        let machine = history.plan.machines.get(cell).filter(|_| station < shop.stations());
        let machine = machine.and_then(|&machine| plant.machines_at(station).nth(machine as usize));
        let machine =
            machine.ok_or_else(|| Error::setting("plan", "a changeover is under way on no machine"))?;
        let mut calendar = plant.machines[machine].calendar.reader();
        prepared[machine] =
            Prepared { job, since, done: calendar.worked(now) - calendar.worked(since.clamp(0, now)) };
    }
    let (preparation, order, list) = (history.preparation, Vec::new(), Vec::new());
    let turns = history.turns.clone();
    Ok((Past { now, kept, prepared, preparation, committed, order, list, plan: plan.clone(), turns }, plan))
}

#[cfg(test)]
mod tests {
    use flowshop_model::objective::{Aim, JobTerms};

    use super::*;
    use flowshop_model::shop::Conditions;

    #[test]
    fn a_job_that_has_begun_counts_as_released_by_then() {
        let jobs = vec![JobTerms::new(1000, None, 1), JobTerms::new(0, None, 1)];
        let conditions = Conditions { aims: vec![Aim::FlowTime], jobs, ..Conditions::default() };
        let shop = Shop::new(vec![1, 1], vec![1]).unwrap().with_conditions(conditions).unwrap();
        let history = History::new(Schedule { starts: vec![0, 5], machines: vec![0, 0] }, 2, vec![1, SKIP]);
        let (shop, sequence, _) = after(&shop, &history).unwrap();
        // The first job ran from 0 to 1, and the second runs from 2 to 3.
        assert_eq!(crate::sequence::value(&shop, &sequence), 4);
    }
}
