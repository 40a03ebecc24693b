//! Shops that are planned machine by machine.

use super::{Kind, greedy};
use crate::construct::neh_or_level;
use crate::exact::relaxed::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::{Annealer, ListAnnealer, Part, Portfolio};
use crate::shop::Shop;

/// The share of the work that goes to the order of the jobs, before the machines' own lists.
const ORDER_SHARE: f64 = 0.3;
/// The most work that one cooling can put to use, for each pair of operations at a station.
const WORK_PER_PAIR: u64 = 100_000;

pub(super) struct Plant;

impl Kind for Plant {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        let useful = WORK_PER_PAIR.saturating_mul((shop.jobs() * shop.times().len()) as u64);
        let cycle = run.planned_work().min(useful);
        if !shop.may_overtake() {
            return order_jobs(shop, cycle, random, threads, u64::MAX, run);
        }
        let for_order = (ORDER_SHARE * cycle as f64) as u64;
        order_jobs(shop, for_order, random, threads, for_order, run);
        let annealer = |_| {
            let random = random.split();
            Part::new(1.0, move || ListAnnealer::new(shop, cycle - for_order, random))
        };
        Portfolio::new(Vec::new(), threads, annealer).play(u64::MAX, run);
    }
}

/// Searches sequences for this much work.
fn order_jobs(shop: &Shop, cooling: u64, random: &mut Random, threads: usize, work: u64, run: &mut Run) {
    let annealer = |random: Random| Part::new(1.0, move || Annealer::new(shop, None, cooling, random));
    let parts = vec![
        annealer(random.split()),
        greedy(if shop.jobs() <= 30 { 1.0 } else { 0.0 }, shop, random.split()),
    ];
    Portfolio::new(parts, threads, |_| annealer(random.split())).play(work, run);
}
