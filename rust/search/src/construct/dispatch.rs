//! First plans by a dispatcher's rules, in little more than linear time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use flowshop_kernels::evaluate::timing_work;
use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, NO_JOB, Shop, Time, families};
use flowshop_timer::sequence::Decoder;

use super::priority::for_aim;

/// The waiting families among which the one with the least changeover is chosen.
const CHOICES: usize = 24;

/// The shares of the jobs, the longest for their weight, that are given up as late from the start.
const GIVEN_UP: [f64; 5] = [0.0, 0.1, 0.2, 0.35, 0.5];

/// Offers the orders that a planner would try first, so that the default method never loses to one:
/// the file's, and then by each aim's priority, by release, and shortest first.
pub fn simple_rules(shop: &Shop, run: &mut Run) {
    let offer = |order: &dyn Fn() -> Vec<Job>, run: &mut Run| {
        if !run.spend(timing_work(shop)) {
            super::offer(shop, &order(), run);
        }
    };
    let sorted = |key: &dyn Fn(Job) -> f64| {
        let mut jobs: Vec<Job> = shop.all_jobs().collect();
        // The bits of a float that is not negative are in its order.
        jobs.sort_by_cached_key(|&job| key(job).to_bits());
        jobs
    };
    offer(&|| shop.all_jobs().collect(), run);
    if shop.is_plain() {
        return;
    }
    for aim in [Aim::Tardiness, Aim::FlowTime, Aim::Makespan] {
        offer(&|| for_aim(shop, aim), run);
    }
    offer(&|| sorted(&|job| shop.terms(job).release as f64), run);
    offer(&|| sorted(&|job| shop.work(job) as f64), run);
    offer(&|| sorted(&|job| time_per_weight(shop, job)), run);
    if shop.aims().contains(&Aim::LateJobs) {
        let (by_due, shortest) = (for_aim(shop, Aim::LateJobs), sorted(&|job| time_per_weight(shop, job)));
        for share in GIVEN_UP {
            let longest =
                shortest.last().map(|_| shortest[((1.0 - share) * (shop.jobs() - 1) as f64) as usize]);
            let is_tried = |&job: &Job| {
                longest.is_some_and(|longest| time_per_weight(shop, job) <= time_per_weight(shop, longest))
            };
            let (tried, given_up): (Vec<Job>, Vec<Job>) = by_due.iter().partition(|job| is_tried(job));
            let order = [late_last(shop, &tried, run), given_up].concat();
            offer(&|| order.clone(), run);
        }
    }
}

fn time_per_weight(shop: &Shop, job: Job) -> f64 {
    (shop.work(job) + 1) as f64 / shop.terms(job).weight as f64
}

/// Offers each aim's order of priority, as it is and with the jobs of a family brought together over
/// ever longer stretches.
pub fn dispatch(shop: &Shop, random: &mut Random, run: &mut Run) {
    for &aim in shop.aims() {
        let mut order = for_aim(shop, aim);
        super::offer(shop, &order, run);
        if aim == Aim::Makespan {
            order = super::level(shop, random, run);
        }
        offer_batched(shop, aim, &as_released(shop, &order, run), run);
        if shop.all_jobs().any(|job| shop.terms(job).release > 0) {
            // Batches speed the line up, so that it would overtake the releases of the order above.
            order.sort_by_key(|&job| shop.terms(job).release);
            offer_batched(shop, aim, &order, run);
        }
    }
}

fn offer_batched(shop: &Shop, aim: Aim, order: &[Job], run: &mut Run) {
    let changes_over = shop.rules().iter().any(|rules| rules.changeovers.is_some());
    let (families, mut stretch) = (families(shop), 1);
    while !run.spend(4 * timing_work(shop)) {
        let sequence =
            if stretch == 1 { order.to_vec() } else { batched(shop, order, families, stretch, run) };
        super::offer(shop, &sequence, run);
        if aim == Aim::LateJobs {
            super::offer(shop, &late_last(shop, &sequence, run), run);
        }
        if !changes_over || stretch >= shop.jobs() {
            break;
        }
        stretch *= if families.is_some() { 2 } else { 16 };
    }
}

/// Always takes the job that comes first in `order` among those released when the line can take one.
fn as_released(shop: &Shop, order: &[Job], run: &mut Run) -> Vec<Job> {
    let release = |rank: usize| shop.terms(order[rank]).release;
    let mut coming: Vec<usize> = (0..order.len()).collect();
    coming.sort_by_key(|&rank| Reverse(release(rank)));
    let (mut line, mut waiting, mut now) = (Decoder::new(shop), BinaryHeap::new(), 0);
    let mut sequence = Vec::with_capacity(order.len());
    loop {
        while let Some(rank) = coming.pop_if(|rank| waiting.is_empty() || release(*rank) <= now) {
            now = now.max(release(rank));
            waiting.push(Reverse(rank));
        }
        let Some(Reverse(rank)) = waiting.pop() else { return sequence };
        let job = order[rank];
        sequence.push(job);
        let lead: Time = shop.route(job).skip(1).map(|(_, time)| time).sum();
        if !run.spend(line.take_work()) {
            now = now.max(line.append(job).unwrap_or(0) - lead);
        }
    }
}

/// Runs each family once in each stretch, going on to one that needs little changeover.
fn batched(shop: &Shop, order: &[Job], families: Option<&[u32]>, stretch: usize, run: &mut Run) -> Vec<Job> {
    let mut sequence: Vec<Job> = Vec::with_capacity(order.len());
    for jobs in order.chunks(stretch) {
        let (mut batches, mut places) = (Vec::<Vec<Job>>::new(), BTreeMap::new());
        for &job in jobs {
            let family = families.map_or(job, |families| families[job as usize]);
            let place = *places.entry(family).or_insert(batches.len());
            batches.resize(batches.len().max(place + 1), Vec::new());
            batches[place].push(job);
        }
        batches.reverse();
        while !batches.is_empty() {
            let last = sequence.last().copied().unwrap_or(NO_JOB);
            let changeover = |&place: &usize| -> Time {
                let tables =
                    shop.rules().iter().flat_map(|rules| &rules.changeovers).filter(|_| last != NO_JOB);
                tables.fold(0, |sum: Time, table| sum.saturating_add(table.between(last, batches[place][0])))
            };
            let choices = if run.spend(2 * CHOICES * shop.stations()) { 1 } else { CHOICES };
            let next = (0..batches.len()).rev().take(choices).min_by_key(changeover).unwrap_or(0);
            sequence.extend(batches.remove(next));
        }
    }
    sequence
}

/// Puts last each job that would be late in its place.
fn late_last(shop: &Shop, order: &[Job], run: &mut Run) -> Vec<Job> {
    let (mut line, mut sequence, mut late) = (Decoder::new(shop), Vec::new(), Vec::new());
    for &job in order {
        if run.spend(line.take_work()) || line.append(job).is_none_or(|end| end <= shop.terms(job).due) {
            sequence.push(job);
        } else {
            line.keep(sequence.len());
            late.push(job);
        }
    }
    [sequence, late].concat()
}
