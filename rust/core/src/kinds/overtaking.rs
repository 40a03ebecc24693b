//! Lines of single machines, each of which may have its own order.

use super::{Kind, kind_of};
use crate::exact::relaxed::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::PlantAnnealer;
use crate::shop::Shop;

/// The share of the work that goes to plans in one order.
const ORDER_SHARE: f64 = 0.3;
/// The most work that one cooling can put to use, for each pair of operations at a station.
const WORK_PER_PAIR: u64 = 100_000;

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
        let useful = WORK_PER_PAIR.saturating_mul((shop.jobs() * shop.times().len()) as u64);
        let cycle = run.planned_work().min(useful);
        let for_order = (ORDER_SHARE * cycle as f64) as u64;
        search_one_order(shop, for_order, random, threads, run);
        PlantAnnealer::play(shop, random, threads, run);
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
