//! Running sums and maxima across the lanes of a vector.
//!
//! Shifts within a half of the vector are cheap and those between the halves are not, so each half
//! is scanned alone and one value is then carried over.

use fearless_simd::prelude::*;
use fearless_simd::u8x32;

use crate::simd::Lane;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scan {
    /// The sum of each lane and those before it.
    Sum,
    /// The largest of each lane and those before it.
    MaxBefore,
    /// The largest of each lane and those after it.
    MaxAfter,
}

impl Scan {
    /// Returns the scan, and in every lane the sum or the largest of the whole vector.
    #[inline(always)]
    pub fn of<S: Simd, T: Lane>(self, simd: S, mut vector: T::Vector<S>) -> (T::Vector<S>, T::Vector<S>) {
        if T::BITS <= 16 {
            vector = self.spread::<S, T, 2, 14>(simd, vector);
        }
        if T::BITS <= 32 {
            vector = self.spread::<S, T, 4, 12>(simd, vector);
        }
        vector = self.spread::<S, T, 8, 8>(simd, vector);
        let (size, backwards, zero) = (T::BITS / 8, self == Self::MaxAfter, u8x32::splat(simd, 0));
        let source = if backwards { 0 } else { 16 - size };
        let pattern = u8x32::from_fn(
            simd,
            #[inline(always)]
            |byte| (source + byte % size) as u8,
        );
        let halves = vector.to_bytes().swizzle_dyn_within_blocks(pattern);
        let carried = if backwards { halves.slide::<16>(zero) } else { zero.slide::<16>(halves) };
        let whole = self.combine::<S, T>(halves.bitcast(), halves.slide::<16>(halves).bitcast());
        (self.combine::<S, T>(vector, carried.bitcast()), whole)
    }

    /// Combines each lane with the one `BYTES` away in its half, which is `BYTES + REST` long.
    #[inline(always)]
    fn spread<S: Simd, T: Lane, const BYTES: usize, const REST: usize>(
        self,
        simd: S,
        vector: T::Vector<S>,
    ) -> T::Vector<S> {
        let (bytes, zero) = (vector.to_bytes(), u8x32::splat(simd, 0));
        let shifted = if self == Self::MaxAfter {
            bytes.slide_within_blocks::<BYTES>(zero)
        } else {
            zero.slide_within_blocks::<REST>(bytes)
        };
        self.combine::<S, T>(vector, shifted.bitcast())
    }

    #[inline(always)]
    fn combine<S: Simd, T: Lane>(self, one: T::Vector<S>, other: T::Vector<S>) -> T::Vector<S> {
        if self == Self::Sum { one + other } else { one.max(other) }
    }
}
