//! Shops that are planned machine by machine.

mod pooled;

use flowshop_exact::relaxed::raise_root_bound;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Shop;
use flowshop_plant::{Brief, Engine, busy_stations, job_by_job, lone_bottleneck, plan_cooling};
use flowshop_search::construct::neh_or_level;

use super::{Kind, kind_of};

/// The share of the work that goes to the pooled line, and the fewest jobs for which that pays.
const POOLED_SHARE: f64 = 0.15;
const LEAST_POOLED_JOBS: usize = 30;

pub(super) struct Plant;

impl Kind for Plant {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        let is_warm = shop.past().is_some() || run.best().is_some_and(|plan| plan.schedule.is_some());
        if !is_warm && shop.jobs() >= LEAST_POOLED_JOBS {
            offer_pooled_order(shop, random, threads, run);
        }
        Engine::play(shop, Brief::alone(is_warm, run), random, threads, run);
    }
}

/// Solves the pooled line, and places the jobs in its order. One busy station has a better search of its own.
fn offer_pooled_order(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    let order = &run.best().expect("there is a first plan").sequence;
    let busiest = busy_stations(shop, order).first().copied();
    let Some(busiest) = busiest.filter(|_| lone_bottleneck(shop, order, shop.leading_aim(0)).is_none())
    else {
        return;
    };
    let Some(line) = pooled::pooled(shop, &shop.plant().machines[shop.plant().machines_at(busiest).start])
    else {
        return;
    };
    let work = plan_cooling(shop, run.planned_work(), run).min(run.planned_work());
    let plan = run.aside(*line.objective(), (POOLED_SHARE * work as f64) as u64, |run| {
        let kind = kind_of(&line);
        kind.first_plan(&line, random, run);
        if !run.is_over() {
            kind.auto(&line, random, threads, run);
        }
    });
    if let Some(timeline) = plan.and_then(|plan| job_by_job(shop, &plan.sequence, run)) {
        run.offer_plan(timeline.solution());
    }
}
