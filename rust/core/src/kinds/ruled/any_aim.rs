//! The searches that suit any aims under any rules.

use crate::kinds::greedy;
use crate::run::Random;
use crate::search::Part;
use crate::shop::Shop;

/// The mix, with shares that add up to 1.
pub(super) fn parts<'a>(shop: &'a Shop, random: &mut Random) -> Vec<Part<'a>> {
    vec![greedy(1.0, shop, random.split())]
}

/// The part for a thread that has no other.
pub(super) fn extra<'a>(shop: &'a Shop, random: &mut Random) -> Part<'a> {
    greedy(1.0, shop, random.split())
}
