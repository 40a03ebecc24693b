//! Tests of the whole crate, and its examples. In `tests/` they would need a second build of it.

mod any_aim;
#[path = "../../examples/bottling.rs"]
mod bottling_example;
mod kernels;
mod methods;
mod overtaking;
#[path = "../../examples/plant.rs"]
mod plant_example;
mod repeats;
mod sums;

use crate::Shop;

/// The shop on each kernel that this CPU has, in each lane width.
fn every_kernel(shop: &Shop) -> impl Iterator<Item = Shop> {
    flowshop_model::testing::every_kernel(&shop.0).map(Shop)
}
