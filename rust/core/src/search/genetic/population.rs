//! A population, kept best first.

use crate::{Job, Time};

/// A member taken out of the population.
pub(super) struct Member {
    /// Settles the order of equal makespans.
    pub rank: usize,
    pub sequence: Vec<Job>,
    pub makespan: Time,
}

/// The sequences stay in their slots; only the short list of ranks is kept sorted.
#[derive(Default)]
pub(super) struct Population {
    ranks: Vec<(Time, usize)>,
    slots: Vec<Vec<Job>>,
    /// By slot.
    fingerprints: Vec<u32>,
}

impl Population {
    pub fn new(mut members: Vec<Member>) -> Self {
        members.sort_unstable_by_key(|member| (member.makespan, member.rank));
        Self {
            ranks: members.iter().map(|member| member.makespan).zip(0..).collect(),
            fingerprints: members.iter().map(|member| fingerprint(&member.sequence)).collect(),
            slots: members.into_iter().map(|member| member.sequence).collect(),
        }
    }

    pub fn into_members(mut self) -> Vec<Member> {
        let member = |(rank, &(makespan, slot)): (usize, &(Time, usize))| Member {
            rank,
            sequence: std::mem::take(&mut self.slots[slot]),
            makespan,
        };
        self.ranks.iter().enumerate().map(member).collect()
    }

    pub fn sequence(&self, rank: usize) -> &[Job] {
        &self.slots[self.ranks[rank].1]
    }

    pub fn makespans(&self) -> impl DoubleEndedIterator<Item = Time> + ExactSizeIterator + Clone {
        self.ranks.iter().map(|&(makespan, _)| makespan)
    }

    /// Takes a child in place of the worst member, unless it is worse still or a member already.
    /// It ranks before its equals, so that the population drifts across plateaus.
    pub fn admit(&mut self, child: &[Job], makespan: Time, fingerprint: u32) {
        let Some(&(_, slot)) = self.ranks.last().filter(|&&(worst, _)| makespan <= worst) else { return };
        let twin = |(&other, sequence): (&u32, &Vec<Job>)| other == fingerprint && sequence == child;
        if self.fingerprints.contains(&fingerprint) && self.fingerprints.iter().zip(&self.slots).any(twin) {
            return;
        }
        self.ranks.pop();
        self.ranks.insert(self.ranks.partition_point(|&(other, _)| other < makespan), (makespan, slot));
        self.slots[slot].copy_from_slice(child);
        self.fingerprints[slot] = fingerprint;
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
