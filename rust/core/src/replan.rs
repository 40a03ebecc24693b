//! A shop from the moment up to which an earlier plan was followed.

use crate::error::{Error, require};
use crate::evaluate::plant::schedule;
use crate::shop::{Job, Kept, MAX_TOTAL_TIME, Past, Prepared, SKIP, Schedule, Shop, Time};
use crate::timetable::lists::Lists;

/// An earlier plan, in terms of today's jobs and machines, and how far it was followed.
///
/// The shop's [`first_changeovers`](crate::MachineRules::first_changeovers) must speak of `now`: a
/// machine's first operation that has not begun counts as its first.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct History {
    /// With [`SKIP`] as the start of a new operation, and as the machine where that is gone.
    pub plan: Schedule,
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
        Self { plan, now, ends, frozen_until: now, preparation: 0, preparing: Vec::new() }
    }
}

impl Shop {
    /// This shop, held to its history; and the plan of carrying on as planned with new jobs last,
    /// as its jobs in order of start and its schedule, to start a solve from.
    pub fn after(&self, history: &History) -> Result<(Self, Vec<Job>, Schedule), Error> {
        let (mut past, plan) = read(self, history)?;
        let stations = self.stations();
        let is_known = |&job: &Job| {
            history.plan.starts[job as usize * stations..][..stations].iter().any(|&start| start != SKIP)
        };
        let (known, new): (Vec<Job>, Vec<Job>) = plan.order_of_starts(self).into_iter().partition(is_known);
        let committed: Vec<Job> = known.iter().copied().filter(|&job| past.committed[job as usize]).collect();
        let shop = self.with_past(past.clone())?;

        carry_on(&shop, &plan, &known, &mut past)?;
        let (whole, _) = schedule(&self.with_past(past.clone())?, &new);
        carry_on(&shop, &plan, &committed, &mut past)?;
        Ok((self.with_past(past)?, [known, new].concat(), whole))
    }
}

/// Commits these jobs to their planned machines and orders. If today's rules make those orders wait
/// for each other, whatever is not held follows one order instead.
fn carry_on(shop: &Shop, plan: &Schedule, jobs: &[Job], past: &mut Past) -> Result<(), Error> {
    let in_one_order = || {
        let mut plan = plan.clone();
        for (rank, &job) in jobs.iter().enumerate() {
            let cells = shop.route(job).map(|(station, _)| job as usize * shop.stations() + station);
            for cell in cells.filter(|&cell| past.kept[cell] == Kept::Nothing) {
                plan.starts[cell] = past.now + rank as Time;
            }
        }
        Lists::new(shop, &plan, jobs)
    };
    let mut lists = Lists::new(shop, plan, jobs).or_else(in_one_order).ok_or_else(|| {
        let station = shop.rules().iter().position(|rules| rules.looks_ahead()).unwrap_or(0);
        Error::NoPlan { job: jobs[0], station, rule: "past" }
    })?;
    (past.state, past.breach) = lists.outcome();
    past.schedule = lists.schedule();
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
    let (schedule, state, preparation) = (Schedule::empty(shop), plant.empty(), history.preparation);
    Ok((Past { now, kept, prepared, preparation, committed, schedule, state, breach: None }, plan))
}
