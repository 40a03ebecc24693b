//! Jobs that the line cannot tell apart, whose order can be fixed in advance.

use flowshop_model::objective::Aim;
use flowshop_model::shop::{Job, Shop, StationRules};

use super::{JobSet, set_of};

/// For each job, those that go before it.
pub(super) fn predecessors(shop: &Shop) -> Vec<JobSet> {
    let before = |job| set_of(shop.all_jobs().filter(|&other| precedes(shop, other, job)));
    shop.all_jobs().map(before).collect()
}

fn precedes(shop: &Shop, one: Job, other: Job) -> bool {
    let aims_at = |aims: &[Aim]| shop.aims().iter().any(|aim| aims.contains(aim));
    let has_due = aims_at(&[Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs]);
    let has_weights = has_due || aims_at(&[Aim::FlowTime]);
    let urgency = |job| {
        let terms = shop.terms(job);
        (if has_due { terms.due } else { 0 }, if has_weights { -terms.weight } else { 0 }, job)
    };
    let (first, second) = (urgency(one), urgency(other));
    first < second
        && first.1 <= second.1
        // A job that will be late anyway should make way for one that is due later.
        && (first.0 == second.0 || !aims_at(&[Aim::LateJobs]))
        && are_timed_alike(shop, one, other)
}

fn are_timed_alike(shop: &Shop, one: Job, other: Job) -> bool {
    let asks = |rules: &StationRules, job| {
        let family = rules.changeovers.as_ref().map(|changeovers| changeovers.families()[job as usize]);
        (family, rules.setup(job), rules.least_wait(job), rules.longest_wait(job))
    };
    shop.row(one) == shop.row(other)
        && shop.terms(one).release == shop.terms(other).release
        && shop.route(one).all(|(station, _)| {
            let rules = &shop.rules()[station];
            asks(rules, one) == asks(rules, other)
        })
}
