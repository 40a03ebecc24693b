//! A population, kept best first.

use crate::{Job, Time};

#[derive(Clone, Copy)]
struct Member {
    makespan: Time,
    fingerprint: u64,
    slot: usize,
}

/// The sequences stay in their slots; only the short list of members is sorted.
pub(super) struct Population {
    size: usize,
    members: Vec<Member>,
    slots: Vec<Vec<Job>>,
    free: Vec<usize>,
}

impl Population {
    pub fn new(size: usize) -> Self {
        Self { size, members: Vec::new(), slots: Vec::new(), free: Vec::new() }
    }

    pub fn sequence(&self, rank: usize) -> &[Job] {
        &self.slots[self.members[rank].slot]
    }

    pub fn makespans(&self) -> impl DoubleEndedIterator<Item = Time> + ExactSizeIterator + Clone {
        self.members.iter().map(|member| member.makespan)
    }

    /// Adds a member whatever it is. [`Self::sort`] must follow.
    pub fn add(&mut self, sequence: &[Job], makespan: Time) {
        let slot = self.store(sequence);
        self.members.push(Member { makespan, fingerprint: fingerprint(sequence), slot });
    }

    pub fn sort(&mut self) {
        self.members.sort_by_key(|member| member.makespan);
    }

    /// Takes a child in place of the worst member, unless it is worse still or a member already.
    /// It ranks before its equals, so that the population drifts across plateaus.
    pub fn admit(&mut self, child: &[Job], makespan: Time) {
        let rank = self.members.partition_point(|member| member.makespan < makespan);
        if rank == self.size {
            return;
        }
        let fingerprint = fingerprint(child);
        let mut equals = self.members[rank..].iter().take_while(|member| member.makespan == makespan);
        if equals.any(|member| member.fingerprint == fingerprint && self.slots[member.slot] == child) {
            return;
        }
        self.free.extend(self.members.pop().map(|worst| worst.slot));
        let slot = self.store(child);
        self.members.insert(rank, Member { makespan, fingerprint, slot });
    }

    fn store(&mut self, sequence: &[Job]) -> usize {
        if let Some(slot) = self.free.pop() {
            self.slots[slot].copy_from_slice(sequence);
            return slot;
        }
        self.slots.push(sequence.to_vec());
        self.slots.len() - 1
    }

    /// Lets `change` rewrite any member's sequence and makespan, in any order.
    pub fn rewrite(&mut self, change: impl FnOnce(&mut [(&mut [Job], Time)])) {
        self.members.sort_unstable_by_key(|member| member.slot);
        let slots = self.slots.iter_mut().zip(&self.members);
        let mut entries: Vec<_> =
            slots.map(|(slot, member)| (slot.as_mut_slice(), member.makespan)).collect();
        change(&mut entries);
        for (member, (sequence, makespan)) in self.members.iter_mut().zip(entries) {
            *member = Member { makespan, fingerprint: fingerprint(sequence), ..*member };
        }
        self.sort();
    }
}

/// A checksum that depends on position and vectorises. Equal ones are then compared in full.
fn fingerprint(sequence: &[Job]) -> u64 {
    let (mut sums, mut weighted) = ([0u32; 8], [0u32; 8]);
    let (groups, rest) = sequence.as_chunks::<8>();
    for group in groups {
        for lane in 0..8 {
            sums[lane] = sums[lane].wrapping_add(group[lane]);
            weighted[lane] = weighted[lane].wrapping_add(sums[lane]);
        }
    }
    let mix = |hash: u64, &value: &u32| hash.rotate_left(7).wrapping_add(value.into());
    sums.iter().chain(&weighted).chain(rest).fold(0, mix)
}
