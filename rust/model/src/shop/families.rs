//! The job families that matter most to a search.

use super::Shop;

/// Each job's family at the station with the longest changeovers, if jobs share families there.
pub fn families(shop: &Shop) -> Option<&[u32]> {
    let tables = shop.rules().iter().flat_map(|rules| &rules.changeovers);
    let shared = tables.filter(|table| {
        let mut families = table.families().to_vec();
        families.sort_unstable();
        families.dedup();
        families.len() < shop.jobs()
    });
    shared.max_by_key(|table| table.longest_into().into_iter().max()).map(|table| table.families())
}
