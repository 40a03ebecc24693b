//! Lists in which each job's operations stand together. Sweeps are quickest and surest on those.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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

/// The jobs by weighted shortest processing time, each taken once it is released, as if the line were
/// one machine with the load of its busiest station.
pub fn shortest_first(shop: &Shop) -> Vec<Job> {
    let loads =
        shop.loads().into_iter().zip(shop.machines()).map(|(load, &machines)| load as f64 / machines as f64);
    let pace = loads.fold(0.0, f64::max) / shop.jobs() as f64;
    let mut coming: Vec<Job> = shop.all_jobs().collect();
    coming.sort_by_key(|&job| Reverse(shop.terms(job).release));
    let (mut order, mut waiting, mut now) = (Vec::new(), BinaryHeap::new(), 0.0);
    loop {
        while let Some(job) =
            coming.pop_if(|job| waiting.is_empty() || shop.terms(*job).release as f64 <= now)
        {
            now = f64::max(now, shop.terms(job).release as f64);
            // The bits of a float that is not negative are in its order.
            waiting.push(Reverse((
                ((shop.work(job) + 1) as f64 / shop.terms(job).weight as f64).to_bits(),
                job,
            )));
        }
        let Some(Reverse((_, job))) = waiting.pop() else { return order };
        order.push(job);
        now += pace;
    }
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
