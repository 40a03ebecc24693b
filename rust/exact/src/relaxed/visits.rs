//! From a shop's times and rules to the visits at each station.

use flowshop_model::shop::{Job, Kept, SKIP, Shop, StationRules, Time};

use super::{CLOSED, Station, Visit};

/// The part of a job's setup that cannot be done before it arrives.
fn lead(rules: &StationRules, job: Job) -> Time {
    if rules.setup_needs_job { rules.setup(job) } else { 0 }
}

fn earliest_start(rules: &StationRules, job: Job, arrival: Time) -> Time {
    rules.setup(job).max(arrival + lead(rules, job))
}

/// Each job's end if it were alone on the line, or [`CLOSED`] if it has no operation.
pub(super) fn ends_alone(shop: &Shop) -> Vec<Time> {
    let end = |job| {
        let (mut arrival, mut end) = (shop.terms(job).release, CLOSED);
        for (station, time) in shop.route(job) {
            let rules = &shop.rules()[station];
            end = earliest_start(rules, job, arrival) + time;
            arrival = end + rules.least_wait(job);
        }
        end
    };
    shop.all_jobs().map(end).collect()
}

/// How much of an operation the past has settled.
pub(super) fn kept(shop: &Shop, job: Job, station: usize) -> Kept {
    shop.past().map_or(Kept::Nothing, |past| past.kept[job as usize * shop.stations() + station])
}

fn is_open(shop: &Shop, job: Job, station: usize) -> bool {
    shop.row(job)[station] != SKIP && kept(shop, job, station).end().is_none()
}

fn is_being_prepared(shop: &Shop, job: Job, station: usize) -> bool {
    shop.past()
        .is_some_and(|past| past.prepared[shop.plant().machines_at(station)].iter().any(|one| one.job == job))
}

/// The stations in line order, each made when it is asked for.
pub fn stations(shop: &Shop) -> impl Iterator<Item = Station> {
    let each = open_visits(shop).zip(shop.machines());
    each.map(|((visits, group), &machines)| Station::new(visits, machines, group, shop.aims()))
}

/// For each station, the visits that have not begun, and its group. Their heads know of no past.
pub(super) fn open_visits(shop: &Shop) -> impl Iterator<Item = (Vec<Visit>, usize)> {
    let stay = |station: usize, job| {
        let rules = &shop.rules()[station];
        let lead = if is_being_prepared(shop, job, station) { 0 } else { lead(rules, job) };
        lead + shop.row(job)[station] + rules.least_wait(job)
    };
    let passage = |job| {
        let last_wait = shop.route(job).next_back().map_or(0, |(last, _)| shop.rules()[last].least_wait(job));
        let open = shop.route(job).filter(|&(station, _)| is_open(shop, job, station));
        open.map(|(station, _)| stay(station, job)).sum::<Time>() - last_wait
    };
    // By job: its arrival at its next station, the least time from then to its end, and its last group.
    let mut arrivals: Vec<Time> = shop.all_jobs().map(|job| shop.terms(job).release).collect();
    let mut rests: Vec<Time> = shop.all_jobs().map(passage).collect();
    let (mut groups, mut group) = (vec![usize::MAX; shop.jobs()], 0);
    shop.rules().iter().enumerate().map(move |(station, rules)| {
        let jobs: Vec<Job> = shop.all_jobs().filter(|&job| is_open(shop, job, station)).collect();
        group += usize::from(jobs.iter().any(|&job| groups[job as usize] == group));
        let visits =
            jobs.iter().zip(least_changeovers(rules, &jobs)).map(|(&job, (family, changeover, entry))| {
                let (index, time, setup) = (job as usize, shop.row(job)[station], rules.setup(job));
                let start = earliest_start(rules, job, arrivals[index]);
                arrivals[index] = start + time + rules.least_wait(job);
                rests[index] -= stay(station, job);
                groups[index] = group;
                Visit {
                    job,
                    family,
                    head: start - setup - changeover,
                    time: setup + changeover + time,
                    tail: rests[index] + rules.least_wait(job),
                    setup,
                    changeover,
                    entry,
                    due: shop.terms(job).due,
                    weight: shop.terms(job).weight,
                }
            });
        (visits.collect(), group)
    })
}

/// For each of a station's jobs: its family there, its least changeover, and its family's entry.
fn least_changeovers(rules: &StationRules, jobs: &[Job]) -> Vec<(u32, Time, Time)> {
    let Some(changeovers) = &rules.changeovers else { return vec![(0, 0, 0); jobs.len()] };
    let family_of = |job: Job| changeovers.families()[job as usize];
    let mut all: Vec<u32> = jobs.iter().map(|&job| family_of(job)).collect();
    all.sort_unstable();
    let (present, sizes): (Vec<u32>, Vec<usize>) =
        all.chunk_by(|one, other| one == other).map(|same| (same[0], same.len())).unzip();
    let from_others = changeovers.least_from_others(&present);
    let least = |&job: &Job| {
        let family = family_of(job);
        let rank = present.partition_point(|&other| other < family);
        let within = changeovers.between_families(family, family);
        let entering = if present.len() > 1 { from_others[rank] } else { within };
        let least = if sizes[rank] > 1 { within.min(entering) } else { entering };
        (rank as u32, least, entering - least)
    };
    jobs.iter().map(least).collect()
}
