//! A bound from the work that a station can do neither early nor late (energetic reasoning).

use flowshop_model::run::Run;
use flowshop_model::shop::{SKIP, Shop, Time};

/// The most moments tried at each end of a schedule.
const MOST_MOMENTS: usize = 128;

/// Raises the bound on the makespan. It holds for every feasible schedule.
pub fn raise_energy_bound(shop: &Shop, run: &mut Run) {
    let mut heads = vec![0; shop.jobs()];
    let mut tails: Vec<Time> = shop.all_jobs().map(|job| shop.work(job)).collect();
    let mut bound = 0;
    for (station, &machines) in shop.machines().iter().enumerate() {
        if run.spend(200 * shop.jobs()) {
            break;
        }
        let (mut forwards, mut backwards, mut load) = (Vec::new(), Vec::new(), 0);
        for ((job, head), tail) in shop.all_jobs().zip(&mut heads).zip(&mut tails) {
            let time = shop.row(job)[station];
            if time != SKIP {
                *tail -= time;
                forwards.push((*head, time));
                backwards.push((*tail, time));
                *head += time;
                load += time;
            }
        }
        let late = idlest_moments(&backwards, machines);
        for (start, before) in idlest_moments(&forwards, machines) {
            for &(end, after) in &late {
                let between = load - before - after;
                if between > 0 {
                    bound = bound.max(start + (between - 1) / machines as Time + 1 + end);
                }
            }
        }
    }
    run.raise_bound(bound.into());
}

/// The heads by which the machines must have stood idle for longer than by any before, each with the
/// most work that can be done by then. A visit is a head and a time.
fn idlest_moments(visits: &[(Time, Time)], machines: usize) -> Vec<(Time, Time)> {
    let mut events: Vec<(Time, Time)> =
        visits.iter().flat_map(|&(head, time)| [(head, 1), (head + time, -1)]).collect();
    events.sort_unstable();
    let (mut clock, mut running, mut work, mut most_idle) = (0, 0, 0, -1);
    let mut moments = Vec::new();
    for (moment, change) in events {
        work += running * (moment - clock);
        (clock, running) = (moment, running + change);
        let idle = machines as i128 * i128::from(moment) - i128::from(work);
        if change > 0 && idle > most_idle && moments.len() < MOST_MOMENTS {
            most_idle = idle;
            moments.push((moment, work));
        }
    }
    moments
}
