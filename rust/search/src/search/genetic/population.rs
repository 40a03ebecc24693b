//! A population, kept best first.

use std::collections::VecDeque;

use flowshop_model::objective::Value;
use flowshop_model::shop::Job;

/// A member taken out of the population.
pub(super) struct Member {
    /// Settles the order of equal values.
    pub rank: usize,
    pub sequence: Vec<Job>,
    pub value: Value,
}

/// A child that may be good enough to stay.
#[derive(Default)]
pub(super) struct Candidate {
    pub sequence: Vec<Job>,
    pub value: Value,
    pub fingerprint: u32,
}

/// The sequences stay in their slots; only the short list of ranks is kept sorted.
#[derive(Default)]
pub(super) struct Population {
    ranks: VecDeque<(Value, usize)>,
    slots: Vec<Vec<Job>>,
    /// By slot.
    fingerprints: Vec<u32>,
}

impl Population {
    pub fn new(mut members: Vec<Member>) -> Self {
        members.sort_unstable_by_key(|member| (member.value, member.rank));
        Self {
            ranks: members.iter().map(|member| member.value).zip(0..).collect(),
            fingerprints: members.iter().map(|member| fingerprint(&member.sequence)).collect(),
            slots: members.into_iter().map(|member| member.sequence).collect(),
        }
    }

    pub fn into_members(mut self) -> Vec<Member> {
        let member = |(rank, &(value, slot)): (usize, &(Value, usize))| Member {
            rank,
            sequence: std::mem::take(&mut self.slots[slot]),
            value,
        };
        self.ranks.iter().enumerate().map(member).collect()
    }

    pub fn sequence(&self, rank: usize) -> &[Job] {
        &self.slots[self.ranks[rank].1]
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone {
        self.ranks.iter().map(|&(value, _)| value)
    }

    pub fn worst(&self) -> Value {
        self.ranks.back().map_or(0, |&(value, _)| value)
    }

    fn holds(&self, child: &Candidate) -> bool {
        let is_twin =
            |(&other, sequence): (&u32, &Vec<Job>)| other == child.fingerprint && *sequence == child.sequence;
        // `contains` vectorises, and rules out most children.
        self.fingerprints.contains(&child.fingerprint)
            && self.fingerprints.iter().zip(&self.slots).any(is_twin)
    }

    /// Takes a child in place of the worst member, unless it is worse still or a member already.
    /// It ranks before its equals, so that the population drifts across plateaus. The two trade
    /// buffers, since all other threads would wait for a copy.
    pub fn admit(&mut self, child: &mut Candidate) {
        let value = child.value;
        if value > self.worst() || self.holds(child) {
            return;
        }
        let Some((_, slot)) = self.ranks.pop_back() else { return };
        self.ranks.insert(self.ranks.partition_point(|&(other, _)| other < value), (value, slot));
        std::mem::swap(&mut self.slots[slot], &mut child.sequence);
        self.fingerprints[slot] = child.fingerprint;
    }
}

/// A checksum that depends on position and vectorises. Equal ones are then compared in full.
pub(super) fn fingerprint(sequence: &[Job]) -> u32 {
    let (mut sums, mut weighted) = ([0u32; 8], [0u32; 8]);
    let (groups, rest) = sequence.as_chunks::<8>();
    for group in groups {
        for lane in 0..8 {
            sums[lane] = sums[lane].wrapping_add(group[lane]);
            weighted[lane] = weighted[lane].wrapping_add(sums[lane]);
        }
    }
    sums.iter()
        .chain(&weighted)
        .chain(rest)
        .fold(0, |hash: u32, &value| hash.rotate_left(7).wrapping_add(value))
}
