//! What the data says about a line, however it was written.

use super::{SKIP, Shop, Time};

/// No sequence ends later than this.
///
/// With one order on single machines, each step of a critical path is to a later job or a later
/// station, so the path is no longer than every job's and every station's longest time together.
pub(super) fn horizon(shop: &Shop) -> Time {
    let total = shop.all_jobs().map(|job| shop.work(job)).sum();
    if shop.is_parallel() {
        return total;
    }
    let mut by_station = vec![0; shop.stations()];
    let mut by_job = 0;
    for job in shop.all_jobs() {
        let mut longest = 0;
        for (station, time) in shop.route(job) {
            by_station[station] = by_station[station].max(time);
            longest = longest.max(time);
        }
        by_job += longest;
    }
    total.min(by_job + by_station.iter().sum::<Time>())
}

/// Looks for a hub: a station such that each other one is either the first for all its jobs and
/// sends them straight to the hub, or the last for all and gets them straight from it. Such
/// stations lose nothing by copying the hub's order.
pub(super) fn one_order_suffices(shop: &Shop) -> bool {
    if shop.is_parallel() {
        return false;
    }
    let mut candidates: Vec<usize> = (0..shop.stations()).collect();
    for job in shop.all_jobs().filter(|&job| shop.route(job).next().is_some()) {
        candidates.retain(|&hub| {
            let visits = |part: &[Time]| part.iter().filter(|&&time| time != SKIP).count();
            let row = shop.row(job);
            row[hub] != SKIP && visits(&row[..hub]) <= 1 && visits(&row[hub + 1..]) <= 1
        });
    }
    !candidates.is_empty()
}

/// When every job passes M2, a skipped M1, D1 or D2 times the same as a visit of no length. That
/// lets the three-stage kernels run without a branch on the type.
pub(super) fn three_stage(shop: &Shop) -> Option<Vec<[Time; 4]>> {
    if shop.is_parallel() || !(3..=4).contains(&shop.stations()) {
        return None;
    }
    let pack = |job| {
        let row = shop.row(job);
        let last = row.get(3).copied().unwrap_or(SKIP);
        let fits = row[1] != SKIP && (row[2] == SKIP || last == SKIP);
        fits.then(|| [row[0], row[1], row[2], last].map(|time| time.max(0)))
    };
    shop.all_jobs().map(pack).collect()
}
