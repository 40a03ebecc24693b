//! Shops that are planned machine by machine.

use flowshop_exact::relaxed::raise_root_bound;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Shop;
use flowshop_plant::Engine;
use flowshop_search::construct::neh_or_level;

use super::Kind;

pub(super) struct Plant;

impl Kind for Plant {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        Engine::play(shop, random, threads, run);
    }
}
