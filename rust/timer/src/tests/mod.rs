//! The timer on random plants, against plain references that count tick by tick.

mod decoder;
mod import;
mod reference;
mod timeline;

use flowshop_model::run::Random;
use flowshop_model::shop::{Activity, Job, Shop};

use crate::Timeline;

/// Pushes operations of random jobs on random machines until the list is whole or none is taken.
/// The lower `stickiness` is, the more a job's operations are split up by those of others.
fn push_at_random(timeline: &mut Timeline, stickiness: f64, random: &mut Random) {
    let (shop, mut job, mut refusals) = (timeline.shop(), 0, 0);
    let plant = shop.plant();
    while timeline.len() < operations(shop) && refusals < 50 {
        if !random.chance(stickiness) {
            job = random.index(shop.jobs()) as Job;
        }
        let done = timeline.timed().iter().filter(|timed| timed.job == job).count();
        let Some((station, _)) = shop.route(job).nth(done) else { continue };
        let able: Vec<_> =
            plant.machines_at(station).filter(|&one| plant.machines[one].can_run(job)).collect();
        let activity = Activity { job, machine: able[random.index(able.len())] as u32 };
        refusals += usize::from(!timeline.push(activity));
    }
}

/// A whole random list, unless it ran into a deadlock.
fn random_timeline<'a>(shop: &'a Shop, random: &mut Random) -> Option<Timeline<'a>> {
    let mut timeline = Timeline::new(shop);
    push_at_random(&mut timeline, [0.0, 0.5, 0.9][random.index(3)], random);
    (timeline.len() == operations(shop)).then_some(timeline)
}

fn operations(shop: &Shop) -> usize {
    shop.all_jobs().map(|job| shop.route(job).count()).sum()
}

fn random_sequence(shop: &Shop, random: &mut Random) -> Vec<Job> {
    let mut sequence: Vec<Job> = shop.all_jobs().collect();
    random.shuffle(&mut sequence);
    sequence
}
