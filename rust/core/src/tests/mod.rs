//! Tests of the whole crate. They stand here rather than in `tests/`, which would need a second
//! optimised build of the crate.

mod any_aim;
mod kernels;
mod methods;
mod repeats;

use crate::{Kernel, Shop};

/// The shop on each kernel that this CPU has, in each lane width.
pub(crate) fn every_kernel(shop: &Shop) -> impl Iterator<Item = Shop> {
    let widths = |kernel| [16, 32, 64].map(|bits| shop.clone().with_kernel(kernel, bits));
    Kernel::available().into_iter().flat_map(widths)
}
