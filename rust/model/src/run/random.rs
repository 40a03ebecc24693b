//! Random numbers whose stream never changes.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use crate::objective::Value;

/// xoshiro256++, seeded by SplitMix64. The distributions are ours, so no upgrade can alter them.
#[derive(Debug, Clone)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A generator of its own for a part of the search.
    #[doc(hidden)]
    pub fn split(&mut self) -> Self {
        Self::new(self.0.next_u64())
    }

    /// Uniform in `0..count`, but for a bias of `count` in 2^64.
    #[inline]
    pub fn below(&mut self, count: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(count)) >> 64) as u64
    }

    #[inline]
    #[doc(hidden)]
    pub fn index(&mut self, len: usize) -> usize {
        self.below(len as u64) as usize
    }

    /// Two different indices below `len`, which is at least 2.
    #[inline]
    #[doc(hidden)]
    pub fn two_indices(&mut self, len: usize) -> (usize, usize) {
        let first = self.index(len);
        let second = self.index(len - 1);
        (first, second + usize::from(second >= first))
    }

    /// Uniform in `[0, 1)`.
    #[inline]
    #[doc(hidden)]
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1u64 << 53) as f64
    }

    #[inline]
    #[doc(hidden)]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// How much worse a move may be and still pass the Metropolis test at this temperature.
    #[inline]
    #[doc(hidden)]
    pub fn tolerance(&mut self, temperature: f64) -> Value {
        // The platform's own logarithm may differ in the last bit.
        (-temperature * libm::log(1.0 - self.unit())) as Value
    }

    #[doc(hidden)]
    /// Exponential with a mean near 1, for a Metropolis test that must take a nanosecond. The bits of a
    /// float are its logarithm to base 2, to within 0.09.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        let below_one = 1f64.to_bits() - (1.0 - self.unit()).to_bits();
        below_one as i64 as f64 * (std::f64::consts::LN_2 / (1u64 << 52) as f64)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Worked out from the published definitions of SplitMix64 and xoshiro256++.
    #[test]
    fn the_stream_is_pinned() {
        let mut random = Random::new(1);
        assert_eq!([(); 4].map(|()| random.below(1_000_000)), [811612, 747104, 100150, 746216]);
    }
}
