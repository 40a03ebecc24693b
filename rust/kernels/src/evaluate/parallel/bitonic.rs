//! Batcher's bitonic merge (1968), in every lane at once. Which keys it compares does not depend on
//! the keys, so the lanes never part ways.

use fearless_simd::prelude::*;

use crate::evaluate::BATCH;
use crate::simd::Lane;

/// Sorts each lane, whose keys first rise and then fall. The rows are a power of two in number, and
/// the first `zeros` of them hold only zeros.
#[inline(always)]
pub(super) fn merge<S: Simd, T: Lane>(simd: S, rows: &mut [[T; BATCH]], zeros: usize) {
    let mut span = rows.len();
    while span > 1 {
        span /= match span {
            2 => split::<S, T, 2>(simd, rows, span, zeros),
            4 | 16 => split::<S, T, 4>(simd, rows, span, zeros),
            _ => split::<S, T, 8>(simd, rows, span, zeros),
        };
    }
}

/// Splits each `span` of rows into parts that are bitonic again, and none of which has a key above
/// those of the next. Several halvings happen in registers. Returns the number of parts.
#[inline(always)]
fn split<S: Simd, T: Lane, const PARTS: usize>(
    simd: S,
    rows: &mut [[T; BATCH]],
    span: usize,
    zeros: usize,
) -> usize {
    let stride = span / PARTS;
    for block in rows[zeros & !(span - 1)..].chunks_exact_mut(span) {
        for row in 0..stride {
            for lane in (0..BATCH).step_by(T::LANES) {
                let mut keys = [T::splat(simd, T::default()); PARTS];
                for (part, key) in keys.iter_mut().enumerate() {
                    *key = T::load(simd, &block[row + part * stride][lane..]);
                }
                halve::<S, T, PARTS, 4>(&mut keys);
                halve::<S, T, PARTS, 2>(&mut keys);
                halve::<S, T, PARTS, 1>(&mut keys);
                for (part, &key) in keys.iter().enumerate() {
                    T::store(key, &mut block[row + part * stride][lane..]);
                }
            }
        }
    }
    PARTS
}

/// Orders the pairs of keys that lie `GAP` apart.
#[inline(always)]
fn halve<S: Simd, T: Lane, const PARTS: usize, const GAP: usize>(keys: &mut [T::Vector<S>; PARTS]) {
    for low in 0..PARTS.saturating_sub(GAP) {
        if low & GAP == 0 {
            let (one, other) = (keys[low], keys[low + GAP]);
            (keys[low], keys[low + GAP]) = (one.min(other), one.max(other));
        }
    }
}
