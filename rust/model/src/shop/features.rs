//! What a shop uses, and what a fast path supports.
//!
//! Each fast path lists what it supports in one [`Support`], and gets no shop that uses anything
//! else. So a new feature is kept from all of them until they opt in.

use super::{Shop, StationRules, knows_rules};
use crate::objective::Aim;

// Each rule needs a feature. `unbroken` and `machines` count as `ByMachine`.
knows_rules!(changeovers, setups, setup_needs_job, min_wait, max_wait, buffer, unbroken, machines);

/// Something that sets a shop apart from single machines that every job visits, with one aim and no rule.
#[derive(Debug, Clone, Copy)]
pub enum Feature {
    /// A station has several machines.
    Parallel,
    /// The machines say more than their stations do, or there is a past.
    ByMachine,
    Skips,
    Releases,
    Changeovers,
    Setups,
    SetupNeedsJob,
    MinWait,
    MaxWait,
    Buffer,
    /// There is more than one tier.
    LaterTiers,
    /// A tier is not just one aim of weight 1.
    WeightedSums,
    Limits,
}

/// A set of features, and of aims in the first tier, with a bit for each.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Features(u64);

const fn feature_bit(feature: Feature) -> u64 {
    1 << (Aim::COUNT + feature as usize)
}

const fn aim_bit(aim: Aim) -> u64 {
    1 << aim as usize
}

impl Features {
    pub(super) fn of(shop: &Shop) -> Self {
        let objective = shop.objective();
        let anywhere = |states: fn(&StationRules) -> bool| shop.rules().iter().any(states);
        let total_weight =
            |rank| shop.aims().iter().map(|&aim| objective.weight(rank, aim)).fold(0, i64::saturating_add);
        let features = [
            (Feature::Parallel, shop.is_parallel()),
            (Feature::ByMachine, shop.is_by_machine()),
            (Feature::Skips, shop.has_skips()),
            (Feature::Releases, shop.terms.iter().any(|terms| terms.release > 0)),
            (Feature::Changeovers, anywhere(|rules| rules.changeovers.is_some())),
            (Feature::Setups, anywhere(|rules| !rules.setups.is_empty())),
            (Feature::SetupNeedsJob, anywhere(|rules| rules.setup_needs_job)),
            (Feature::MinWait, anywhere(|rules| !rules.min_wait.is_empty())),
            (Feature::MaxWait, anywhere(|rules| !rules.max_wait.is_empty())),
            (Feature::Buffer, anywhere(|rules| rules.buffer.is_some())),
            (Feature::LaterTiers, objective.tiers() > 1),
            (Feature::WeightedSums, (0..objective.tiers()).any(|rank| total_weight(rank) > 1)),
            (Feature::Limits, objective.has_limits()),
        ];
        let used =
            features.into_iter().filter_map(|(feature, is_used)| is_used.then_some(feature_bit(feature)));
        let first_aims = shop.aims().iter().filter(|&&aim| objective.weight(0, aim) > 0);
        Self(used.chain(first_aims.map(|&aim| aim_bit(aim))).sum())
    }
}

/// All that a fast path can handle. It may still decline a shop for its size or its data.
#[derive(Debug, Clone, Copy)]
pub struct Support(Features);

impl Support {
    /// What the plain kernels, trees and searches support.
    pub const PLAIN: Self = Self::of(&[Aim::Makespan], &[Feature::Parallel, Feature::Skips]);

    /// For shops whose first tier has only these aims, and that use only these features.
    pub const fn of(mut first_aims: &[Aim], mut features: &[Feature]) -> Self {
        let mut bits = 0;
        while let [aim, rest @ ..] = first_aims {
            (bits, first_aims) = (bits | aim_bit(*aim), rest);
        }
        while let [feature, rest @ ..] = features {
            (bits, features) = (bits | feature_bit(*feature), rest);
        }
        Self(Features(bits))
    }

    #[inline]
    pub fn covers(self, shop: &Shop) -> bool {
        shop.features.0 & !self.0.0 == 0
    }
}
