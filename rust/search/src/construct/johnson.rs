//! Johnson's rule, stretched over lines of any length.

use flowshop_exact::Passage;
use flowshop_model::shop::{Job, Shop, Time};

/// Takes a job's work but for its last visit as its first time, and its work but for its first
/// visit as its second. On two machines this is Johnson's optimal order.
pub fn johnson(shop: &Shop) -> Vec<Job> {
    let key = |job| {
        let time = |visit: Option<(usize, Time)>| visit.map_or(0, |(_, time)| time);
        let mut route = shop.route(job);
        // A job that visits one station comes last if that is the line's first, and else first.
        let first = if route.clone().count() == 1 && shop.row(job)[0] < 0 { 0 } else { time(route.next()) };
        let second = time(route.next_back());
        Passage { job, first, lag: shop.work(job) - first - second, second }.johnson_key()
    };
    let mut keys: Vec<_> = shop.all_jobs().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(_, job)| job).collect()
}
