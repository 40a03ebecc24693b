//! Lines of single machines, each of which may have its own order.

use flowshop_exact::learning::{self, Learner};
use flowshop_exact::relaxed::raise_root_bound;
use flowshop_model::run::{Part, Portfolio, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_plant::{Brief, Engine, plan_cooling};
use flowshop_search::search::PassingAnnealer;

use super::{Kind, kind_of};

pub(super) struct Overtaking;

impl Kind for Overtaking {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        let line = shop.in_one_order();
        kind_of(&line).first_plan(&line, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        let planned = run.planned_work();
        let useful = plan_cooling(shop, planned, run);
        search_one_order(shop, (order_share(shop) * planned.min(useful) as f64) as u64, random, threads, run);
        if !PassingAnnealer::suits(shop) {
            return Engine::play(shop, Brief::alone(true, run), random, threads, run);
        }
        let share = learning::share(shop).min(1.0);
        // Whole coolings fill the rest, which is more if the best order was proven early.
        let rest = planned.saturating_sub(run.work()).max(planned / 10);
        let rest = if threads > 1 { rest } else { (rest as f64 / (1.0 + share)) as u64 }.max(1);
        let cycle = rest / rest.div_ceil(useful);
        let mut annealer = |_| {
            let random = random.split();
            Part::new(1.0, move || PassingAnnealer::new(shop, cycle, random))
        };
        // With more threads, even a small share would be dealt a thread of its own.
        let proof = Part::new(if threads > 1 && share < 1.0 { 0.0 } else { share }, || Learner::new(shop));
        Portfolio::new(vec![annealer(0), proof], threads, annealer).play(u64::MAX, run);
    }
}

/// The share of the work that goes to plans in one order. With many jobs that all visit every
/// station, a better order gains more than overtaking does.
fn order_share(shop: &Shop) -> f64 {
    match shop.jobs() {
        _ if !shop.is_plain() => 0.3,
        ..=30 => 0.1,
        jobs if jobs <= 75 || shop.has_skips() => 0.3,
        _ => 0.7,
    }
}

/// Solves the line without overtaking, for about this much work.
fn search_one_order(shop: &Shop, work: u64, random: &mut Random, threads: usize, run: &mut Run) {
    let line = shop.in_one_order();
    let kind = kind_of(&line);
    run.narrowed(work, |run| {
        kind.bound(&line, run);
        if run.best().is_none() {
            kind.first_plan(&line, random, run);
        }
        kind.auto(&line, random, threads, run);
    });
}
