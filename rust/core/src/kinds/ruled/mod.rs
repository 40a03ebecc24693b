//! One order on single machines, under any aims and rules.

use super::{Kind, greedy};
use crate::construct::neh_or_level;
use crate::exact::ruled::raise_root_bound;
use crate::run::{Random, Run};
use crate::search::Portfolio;
use crate::shop::Shop;

pub(super) struct Ruled;

impl Kind for Ruled {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        Portfolio::new(Vec::new(), threads, |_| greedy(1.0, shop, random.split())).play(u64::MAX, run);
    }
}
