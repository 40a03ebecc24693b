//! Shops that are planned machine by machine.

use super::Kind;
use crate::construct::neh_or_level;
use crate::exact::relaxed::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::PlantAnnealer;
use crate::shop::Shop;

pub(super) struct Plant;

impl Kind for Plant {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        PlantAnnealer::play(shop, random, threads, run);
    }
}
