//! The order in which a planner would take the jobs, for each aim.

use std::cmp::Reverse;

use flowshop_model::objective::Aim;
use flowshop_model::shop::{Job, Shop};

/// The order for the leading aim of the first tier.
pub fn by_priority(shop: &Shop) -> Vec<Job> {
    for_aim(shop, shop.leading_aim(0))
}

/// The longest job first, the shortest for its weight first, or the earliest due.
pub(super) fn for_aim(shop: &Shop, aim: Aim) -> Vec<Job> {
    let mut jobs: Vec<Job> = shop.all_jobs().collect();
    match aim {
        Aim::Makespan | Aim::Changeover => jobs.sort_by_cached_key(|&job| Reverse(shop.work(job))),
        Aim::FlowTime => jobs.sort_by_cached_key(|&job| {
            let terms = shop.terms(job);
            // The bits of a float that is not negative are in its order.
            (terms.release as f64 + (shop.work(job) + 1) as f64 / terms.weight as f64).to_bits()
        }),
        Aim::Tardiness | Aim::MaxTardiness | Aim::LateJobs => jobs.sort_by_key(|&job| shop.terms(job).due),
    }
    jobs
}
