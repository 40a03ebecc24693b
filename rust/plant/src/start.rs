//! Lists in which each job's operations stand together. Sweeps are quickest and surest on those.

use flowshop_model::run::Run;
use flowshop_model::shop::{Activity, Job, Shop};
use flowshop_timer::Timeline;
use flowshop_timer::import::{MachineOrders, Priority};
use flowshop_timer::sequence::Decoder;

use crate::incumbent::Rank;

/// The weights of machine time that are tried in choosing the jobs' machines.
const MACHINE_TIME_WEIGHTS: [i64; 3] = [1, 0, 3];

/// The jobs of a list, in the order of their last operations.
pub fn jobs_by_last_operation(shop: &Shop, list: &[Activity]) -> Vec<Job> {
    let mut seen = vec![false; shop.jobs()];
    let from_the_end = list.iter().rev().map(|activity| activity.job);
    let mut order: Vec<Job> =
        from_the_end.filter(|&job| !std::mem::replace(&mut seen[job as usize], true)).collect();
    order.reverse();
    order
}

/// Places whole jobs in this order, on machines that end them soon and lose little time to them.
/// There is no plan if the run ends first.
pub fn job_by_job<'a>(shop: &'a Shop, order: &[Job], run: &mut Run) -> Option<Timeline<'a>> {
    let place = |&weight: &i64| {
        let mut decoder = Decoder::new(shop);
        decoder.machine_time_weight = weight;
        for &job in order {
            decoder.append(job);
            (!run.spend(decoder.take_work())).then_some(())?;
        }
        Some(decoder.timeline)
    };
    let weights = &MACHINE_TIME_WEIGHTS[..if shop.is_parallel() { MACHINE_TIME_WEIGHTS.len() } else { 1 }];
    weights.iter().filter_map(place).min_by_key(Rank::of)
}

/// A list with the same order on every machine, in which more of each job's operations stand together.
/// There is none if it would be worse, as it may be where buffer places change hands.
pub fn regrouped<'a>(timeline: &Timeline<'a>, run: &mut Run) -> Option<Timeline<'a>> {
    let shop = timeline.shop();
    let jobs: Vec<Job> = shop.all_jobs().collect();
    run.spend(200 * timeline.len());
    let tidier = MachineOrders::new(shop, &timeline.schedule(), &timeline.turns(), &jobs)
        .timeline(Priority::JobEnd)?;
    (Rank::of(&tidier) <= Rank::of(timeline)).then_some(tidier)
}
