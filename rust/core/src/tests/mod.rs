//! Tests of the whole crate, and its examples. In `tests/` they would need a second build of it.

mod any_aim;
#[path = "../../examples/bottling.rs"]
mod bottling_example;
mod kernels;
mod methods;
#[expect(clippy::field_reassign_with_default, reason = "other crates cannot write `Conditions { .. }`")]
#[path = "../../examples/plant.rs"]
mod plant_example;
mod repeats;

use crate::{Kernel, Shop};

/// The shop on each kernel that this CPU has, in each lane width.
pub(crate) fn every_kernel(shop: &Shop) -> impl Iterator<Item = Shop> {
    let widths = |kernel| [16, 32, 64].map(|bits| shop.clone().with_kernel(kernel, bits));
    Kernel::available().into_iter().flat_map(widths)
}

/// The numbers of a long test's random cases: all for `make thorough`, or else the first quarter.
pub(crate) fn case_numbers(all: usize) -> std::ops::Range<usize> {
    0..if std::env::var_os("FLOWSHOP_THOROUGH").is_some() { all } else { all / 4 }
}
