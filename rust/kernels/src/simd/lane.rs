//! Vectors of 256 bits, in the lane width that a shop's horizon allows.

use fearless_simd::prelude::*;
use fearless_simd::{u8x32, u16x16, u32x8, u64x4};

/// An unsigned time in one lane of a vector. Vector sums wrap, so lanes that hold nothing of
/// interest may overflow freely.
pub trait Lane: SimdIntElement + Send + Sync + 'static {
    type Vector<S: Simd>: SimdInt<S, Element = Self, ByteVector = u8x32<S>>;
    const LANES: usize = 256 / Self::BITS;
    const FULL: Self;

    fn of(time: i64) -> Self;
    fn time(self) -> i64;

    /// Turns four values for each lane into four vectors.
    fn transpose<S: Simd>(simd: S, group: impl Fn(usize) -> [Self; 4]) -> [Self::Vector<S>; 4];

    #[inline(always)]
    fn splat<S: Simd>(simd: S, value: Self) -> Self::Vector<S> {
        SimdBase::splat(simd, value)
    }

    /// Loads from the start of a slice.
    #[inline(always)]
    fn load<S: Simd>(simd: S, values: &[Self]) -> Self::Vector<S> {
        SimdBase::from_slice(simd, &values[..Self::LANES])
    }

    /// Stores to the start of a slice.
    #[inline(always)]
    fn store<S: Simd>(vector: Self::Vector<S>, values: &mut [Self]) {
        vector.store_slice(&mut values[..Self::LANES]);
    }
}

/// Room for `len` values that starts on a vector's boundary. Straddling two cache lines costs double.
#[inline(always)]
pub fn aligned<T: Lane>(scratch: &mut Vec<T>, len: usize) -> &mut [T] {
    scratch.resize(scratch.len().max(len + T::LANES), T::default());
    let skew = scratch.as_ptr().align_offset(32).min(T::LANES);
    &mut scratch[skew..][..len]
}

macro_rules! lane_basics {
    ($vector:ident) => {
        type Vector<S: Simd> = $vector<S>;
        const FULL: Self = Self::MAX;

        #[inline(always)]
        fn of(time: i64) -> Self {
            time as Self
        }

        #[inline(always)]
        fn time(self) -> i64 {
            self as i64
        }
    };
}

/// From words that hold two values each, the first values and the second ones. Lanes alternate
/// between `even` and `odd`, which takes only shifts and blends.
#[inline(always)]
fn unpair<S: Simd, V: SimdInt<S>>(even: V, odd: V, low: V) -> (V, V) {
    let half = <V::Element as SimdElement>::BITS as u32 / 2;
    ((even & low) | (odd << half), (even >> half) | (odd & !low))
}

#[inline(always)]
fn unpair_words<S: Simd>(simd: S, word: impl Fn(usize) -> u64) -> (u32x8<S>, u32x8<S>) {
    let even = u64x4::simd_from(simd, [word(0), word(2), word(4), word(6)]);
    let odd = u64x4::simd_from(simd, [word(1), word(3), word(5), word(7)]);
    let (first, second) = unpair(even, odd, u64x4::splat(simd, u32::MAX.into()));
    (first.bitcast(), second.bitcast())
}

impl Lane for u16 {
    lane_basics!(u16x16);

    #[inline(always)]
    fn transpose<S: Simd>(simd: S, group: impl Fn(usize) -> [Self; 4]) -> [u16x16<S>; 4] {
        let even = unpair_words(
            simd,
            #[inline(always)]
            |lane| bytemuck::cast(group(2 * lane)),
        );
        let odd = unpair_words(
            simd,
            #[inline(always)]
            |lane| bytemuck::cast(group(2 * lane + 1)),
        );
        let low = u32x8::splat(simd, u16::MAX.into());
        let (first, second) = unpair(even.0, odd.0, low);
        let (third, fourth) = unpair(even.1, odd.1, low);
        [first.bitcast(), second.bitcast(), third.bitcast(), fourth.bitcast()]
    }
}

impl Lane for u32 {
    lane_basics!(u32x8);

    #[inline(always)]
    fn transpose<S: Simd>(simd: S, group: impl Fn(usize) -> [Self; 4]) -> [u32x8<S>; 4] {
        let (first, second) = unpair_words(
            simd,
            #[inline(always)]
            |lane| bytemuck::cast::<_, [u64; 2]>(group(lane))[0],
        );
        let (third, fourth) = unpair_words(
            simd,
            #[inline(always)]
            |lane| bytemuck::cast::<_, [u64; 2]>(group(lane))[1],
        );
        [first, second, third, fourth]
    }
}

impl Lane for u64 {
    lane_basics!(u64x4);

    #[inline(always)]
    fn transpose<S: Simd>(simd: S, group: impl Fn(usize) -> [Self; 4]) -> [u64x4<S>; 4] {
        let [a, b, c, d] = [group(0), group(1), group(2), group(3)];
        [
            u64x4::simd_from(simd, [a[0], b[0], c[0], d[0]]),
            u64x4::simd_from(simd, [a[1], b[1], c[1], d[1]]),
            u64x4::simd_from(simd, [a[2], b[2], c[2], d[2]]),
            u64x4::simd_from(simd, [a[3], b[3], c[3], d[3]]),
        ]
    }
}

#[cfg(target_endian = "big")]
compile_error!("the vector kernels unpack words in little-endian order");
