//! First plans by a dispatcher's rules, in little more than linear time.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_kernels::evaluate::timing_work;
use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, NO_JOB, Shop, Time, families};

use super::priority::for_aim;

/// The waiting families among which the one with the least changeover is chosen.
const CHOICES: usize = 24;

/// Offers each aim's order of priority, as it is and with the jobs of a family brought together over
/// ever longer stretches.
pub fn dispatch(shop: &Shop, random: &mut Random, run: &mut Run) {
    for &aim in shop.aims() {
        let mut order = for_aim(shop, aim);
        super::offer(shop, &order, run);
        if aim == Aim::Makespan {
            order = super::level(shop, random, run);
        }
        offer_batched(shop, aim, &as_released(shop, &order), run);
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
            super::offer(shop, &late_last(shop, &sequence), run);
        }
        if !changes_over || stretch >= shop.jobs() {
            break;
        }
        stretch *= if families.is_some() { 2 } else { 16 };
    }
}

/// Always takes the job that comes first in `order` among those released when the line can take one.
fn as_released(shop: &Shop, order: &[Job]) -> Vec<Job> {
    let release = |rank: usize| shop.terms(order[rank]).release;
    let mut coming: Vec<usize> = (0..order.len()).collect();
    coming.sort_by_key(|&rank| Reverse(release(rank)));
    let (mut front, mut waiting, mut now) = (Front::new(shop), BinaryHeap::new(), 0);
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
        now = now.max(front.append(shop, job).end - lead);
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
fn late_last(shop: &Shop, order: &[Job]) -> Vec<Job> {
    let (mut front, mut trial) = (Front::new(shop), Front::new(shop));
    let (mut sequence, late): (Vec<Job>, Vec<Job>) = order.iter().partition(|&&job| {
        trial.copy_from(&front);
        let in_time = trial.append(shop, job).end <= shop.terms(job).due;
        if in_time {
            std::mem::swap(&mut front, &mut trial);
        }
        in_time
    });
    sequence.extend(late);
    sequence
}
