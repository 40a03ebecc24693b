//! Stations of identical machines, for the least makespan.

mod mix;

use super::Kind;
use crate::construct::neh_or_level;
use crate::exact::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::{CriticalTabu, TabuSearch, iterate};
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
        mix::search(shop, random, threads, &mut |_, _| {}, run);
    }

    fn tabu_search(&self, shop: &Shop, settings: &TabuSearch, random: Random, run: &mut Run) {
        if !mix::suits_critical_moves(shop) || shop.jobs() < 2 {
            return settings.run(shop, random, run);
        }
        let mut search = CriticalTabu::new(shop, settings.tenure, random);
        iterate(settings.iterations, run, |run| search.step(run));
    }
}
