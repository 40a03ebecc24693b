//! What the data says about a line of single machines, however it was written.

use super::{SKIP, Time};

/// A row of times for each job.
pub(super) type Rows<'a> = std::slice::ChunksExact<'a, Time>;

/// No sequence ends later than this.
///
/// With one order on single machines, each step of a critical path is to a later job or a later
/// station, so the path is no longer than every job's and every station's longest time together.
pub(super) fn horizon(rows: Rows, stations: usize) -> Time {
    let mut by_station = vec![0; stations];
    let mut by_job = 0;
    for row in rows {
        let mut longest = 0;
        for (station, &time) in row.iter().enumerate() {
            by_station[station] = by_station[station].max(time);
            longest = longest.max(time);
        }
        by_job += longest;
    }
    by_job + by_station.iter().sum::<Time>()
}

/// Looks for a hub: a station such that each other one is either the first for all its jobs and
/// sends them straight to the hub, or the last for all and gets them straight from it. Such
/// stations lose nothing by copying the hub's order.
pub(super) fn one_order_suffices(rows: Rows, stations: usize) -> bool {
    let mut candidates: Vec<usize> = (0..stations).collect();
    for row in rows.filter(|row| row.iter().any(|&time| time != SKIP)) {
        candidates.retain(|&hub| {
            let visits = |part: &[Time]| part.iter().filter(|&&time| time != SKIP).count();
            row[hub] != SKIP && visits(&row[..hub]) <= 1 && visits(&row[hub + 1..]) <= 1
        });
    }
    !candidates.is_empty()
}

/// When every job passes M2, a skipped M1, D1 or D2 times the same as a visit of no length. That
/// lets the three-stage kernels run without a branch on the type.
pub(super) fn three_stage(rows: Rows, stations: usize) -> Option<Vec<[Time; 4]>> {
    if !(3..=4).contains(&stations) {
        return None;
    }
    let pack = |row: &[Time]| {
        let last = row.get(3).copied().unwrap_or(SKIP);
        let fits = row[1] != SKIP && (row[2] == SKIP || last == SKIP);
        fits.then(|| [row[0], row[1], row[2], last].map(|time| time.max(0)))
    };
    rows.map(pack).collect()
}
