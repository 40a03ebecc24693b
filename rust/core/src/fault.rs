//! Naming a rule or a limit that an infeasible plan breaks.

use flowshop_kernels::evaluate::schedule_with_fault;
use flowshop_model::error::Error;
use flowshop_model::objective::{Aim, Measures};
use flowshop_model::run::Solution;
use flowshop_model::shop::{Job, Schedule, Shop, Time, knows_rules};

// `broken_rule` must look at each rule that timing can leave broken.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

/// An infeasible plan's schedule, and a station's rule that it breaks, or else a limit.
pub(crate) fn diagnose(shop: &Shop, plan: &Solution) -> (Schedule, Error) {
    let (schedule, fault) = match &plan.schedule {
        Some(own) => (own.clone(), broken_rule(shop, own)),
        None => schedule_with_fault(shop, &plan.sequence),
    };
    let fault = fault.or_else(|| exceeded_limit(shop, &schedule));
    (schedule, fault.expect("an infeasible plan breaks a rule or a limit"))
}

/// The first job that waits too long, or ends beyond the calendars.
pub(crate) fn broken_rule(shop: &Shop, schedule: &Schedule) -> Option<Error> {
    let ends = schedule.ends(shop);
    let of_job = |job: Job| {
        let cell = |station: usize| job as usize * shop.stations() + station;
        let stations = shop.route(job).map(|(station, _)| station);
        let waits_too_long = |&(station, next): &(usize, usize)| {
            // A wait that is over is excused.
            let is_over = shop.past().is_some_and(|past| past.kept[cell(next)].end().is_some());
            !is_over
                && schedule.starts[cell(next)] - ends[cell(station)] > shop.rules()[station].longest_wait(job)
        };
        let wait = stations.clone().zip(stations.clone().skip(1)).find(waits_too_long);
        let beyond = stations.clone().find(|&station| ends[cell(station)] > shop.plant().until);
        let (station, rule) = wait.map(|(at, _)| (at, "max_wait")).or(beyond.map(|at| (at, "horizon")))?;
        Some(Error::NoPlan { job, station, rule })
    };
    shop.all_jobs().find_map(of_job)
}

/// For a schedule that keeps the stations' rules, and is known to exceed some limit.
fn exceeded_limit(shop: &Shop, schedule: &Schedule) -> Option<Error> {
    let (ends, mut measures) = (schedule.ends(shop), Measures::default());
    for job in shop.all_jobs() {
        if let Some((last, _)) = shop.route(job).next_back() {
            measures.add_job(shop.terms(job), ends[job as usize * shop.stations() + last]);
        }
    }
    let over = |aim: Aim, figure: Time| {
        let limit = shop.objective().limit(aim).filter(|&limit| figure > limit)?;
        Some(Error::OverLimit { aim: aim.name(), limit })
    };
    // The jobs' ends give every aim but the changeover, so if they keep their limits it is that.
    shop.aims().iter().find_map(|&aim| over(aim, measures[aim])).or_else(|| over(Aim::Changeover, Time::MAX))
}
