//! The bound on the makespan that every run starts from. It holds for every feasible schedule.

use flowshop_model::run::Run;
use flowshop_model::shop::{SKIP, Shop, Time};

use super::pairs::Pair;

/// Raises the run's bound to the best of the longest job, the one-station bounds and Johnson's
/// two-machine bounds, or as far as time allows.
pub fn raise_plain_bound(shop: &Shop, run: &mut Run) {
    let bound = plain_bound(shop, run);
    run.raise_bound(bound.into());
    run.spend(shop.times().len());
}

/// That bound on the makespan. It ignores the rules, which only delay operations.
pub(super) fn plain_bound(shop: &Shop, run: &mut Run) -> Time {
    // Small shops get the whole bound even with no time at all: it takes microseconds.
    let large = shop.times().len() > 20_000;
    let mut out_of_time = |work| large && run.spend(work);
    let mut bound = station_bound(shop, &mut out_of_time);
    // With a lag between two machines, jobs can gain by overtaking, and Mitten's order is no bound
    // unless one order is known to suffice.
    let jobs = shop.all_jobs().take_while(|_| !out_of_time(30 * shop.stations()));
    for mut pair in Pair::among(shop, jobs, usize::from(shop.has_hub() || shop.one_order_suffices())) {
        if out_of_time(50 * pair.passages.len()) {
            break;
        }
        pair.sort();
        bound = bound.max(pair.bound());
    }
    bound
}

/// Each machine of a station waits for a first job, works, and leaves a last job to finish.
fn station_bound(shop: &Shop, mut out_of_time: impl FnMut(usize) -> bool) -> Time {
    let work: Vec<Time> = shop.all_jobs().map(|job| shop.work(job)).collect();
    let mut done = vec![0; shop.jobs()];
    let (mut heads, mut tails) = (Vec::new(), Vec::new());
    let mut bound = work.iter().copied().max().unwrap_or(0);
    for (station, &machines) in shop.machines().iter().enumerate() {
        if station > 0 && out_of_time(10 * shop.jobs()) {
            break;
        }
        let mut load = 0;
        for ((job, done), work) in shop.all_jobs().zip(&mut done).zip(&work) {
            let time = shop.row(job)[station];
            if time != SKIP {
                heads.push(*done);
                *done += time;
                tails.push(work - *done);
                load += time;
            }
        }
        let used = machines.min(heads.len());
        if used > 0 {
            let total = drain_smallest(&mut heads, used) + load + drain_smallest(&mut tails, used);
            bound = bound.max((total + used as Time - 1) / used as Time);
        }
    }
    bound
}

/// The sum of the `count` smallest values. Leaves the list empty.
fn drain_smallest(values: &mut Vec<Time>, count: usize) -> Time {
    values.select_nth_unstable(count - 1);
    values.drain(..).take(count).sum()
}
