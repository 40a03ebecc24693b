//! Stations of identical machines, for the least makespan.

use super::Kind;
use crate::construct::neh_or_level;
use crate::exact::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::{Annealer, CriticalTabu, Part, Portfolio, TabuSearch, iterate};
use crate::shop::Shop;

pub(super) struct Parallel;

impl Kind for Parallel {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        if suits_critical_moves(shop) {
            anneal_then_tabu(shop, random, threads, run);
        } else {
            Portfolio::new(Vec::new(), threads, |_| annealer(shop, None, 0, random.split()))
                .play(u64::MAX, run);
        }
    }

    fn tabu_search(&self, shop: &Shop, settings: &TabuSearch, random: Random, run: &mut Run) {
        if !suits_critical_moves(shop) || shop.jobs() < 2 {
            return settings.run(shop, random, run);
        }
        let mut search = CriticalTabu::new(shop, settings.tenure, random);
        iterate(settings.iterations, run, |run| search.step(run));
    }
}

/// On a larger shop, setting out the queues would keep the clock waiting, and one move is too little.
fn suits_critical_moves(shop: &Shop) -> bool {
    shop.times().len() <= 100_000
}

fn annealer<'a>(shop: &'a Shop, mirror: Option<&'a Shop>, cooling: u64, random: Random) -> Part<'a> {
    Part::new(1.0, move || Annealer::new(shop, mirror, cooling, random))
}

fn critical_tabu<'a>(shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(1.0, move || CriticalTabu::new(shop, TabuSearch::default().tenure, random))
}

/// Anneals the sequence on the line and on its mirror, then works on the critical path. Two short
/// rounds settle easy shops early; the third takes the rest of the budget.
fn anneal_then_tabu(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    let mirror = shop.mirrored();
    for fraction in [2560, 160, 10] {
        let cooling = run.planned_work() / fraction;
        let mut either_way =
            |index: usize| annealer(shop, [None, Some(&mirror)][index % 2], cooling, random.split());
        Portfolio::new(vec![either_way(0), either_way(1)], threads, either_way)
            .play(if threads == 1 { 2 * cooling } else { cooling }, run);
        if run.is_over() {
            return;
        }
        let tabu = |_| critical_tabu(shop, random.split());
        Portfolio::new(Vec::new(), threads, tabu)
            .play(if fraction == 10 { u64::MAX } else { 6 * cooling }, run);
    }
}
