//! Refuted nodes, remembered in a table of bounded size.

use flowshop_model::shop::{Shop, Time};

use super::tree::Node;

const WAYS: usize = 4;
const FIRST_SLOTS: usize = 256;

/// A slot holds a proven bound, the open jobs and the edges of a node. The open jobs are compared
/// in full, so a hash collision costs a slot and never a proof.
pub(super) struct Memory {
    slots: Vec<Time>,
    /// Words in a slot.
    width: usize,
    most_slots: usize,
    stored: usize,
    /// A sink's head and a source's tail lie on one path only, that of the machine's own bound. They
    /// have no say in a refutation by any other path, and are stored as zero.
    ignored: Vec<bool>,
}

impl Memory {
    pub fn new(shop: &Shop, most_bytes: usize) -> Self {
        let (root, [source, sink]) = (Node::root(shop), shop.sources_and_sinks());
        let width = 1 + root.open.len() + root.edges().len();
        Self {
            slots: Vec::new(),
            width,
            most_slots: most_bytes / (8 * width),
            stored: 0,
            ignored: [sink, source].concat(),
        }
    }

    fn bucket(&self, node: &Node) -> std::ops::Range<usize> {
        let mix = |hash: u64, word: &u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let size = WAYS * self.width;
        let index = (u128::from(node.open.iter().fold(0, mix)) * (self.slots.len() / size) as u128) >> 64;
        index as usize * size..(index as usize + 1) * size
    }

    /// A slot's edges, if it has the node's open jobs.
    fn edges<'a>(slot: &'a [Time], node: &Node) -> Option<&'a [Time]> {
        let (open, edges) = slot[1..].split_at(node.open.len());
        open.iter().zip(&node.open).all(|(&stored, &word)| stored == word as Time).then_some(edges)
    }

    /// The best bound proven for a node with the same open jobs and no later on any machine.
    pub fn recall(&self, node: &Node) -> Time {
        let Some(bucket) = self.slots.get(self.bucket(node)) else { return 0 };
        let covers = |slot: &&[Time]| {
            Self::edges(slot, node)
                .is_some_and(|stored| stored.iter().zip(node.edges()).all(|(stored, edge)| stored <= edge))
        };
        bucket.chunks_exact(self.width).filter(covers).map(|slot| slot[0]).max().unwrap_or(0)
    }

    /// Notes that no completion of the node is shorter than `bound`.
    pub fn store(&mut self, node: &Node, bound: Time) {
        let slots = self.slots.len() / self.width;
        // Starting small keeps short solves quick. What is lost in growing is soon learnt again.
        if self.stored >= slots / 2 && (4 * slots).max(FIRST_SLOTS) <= self.most_slots {
            self.slots = Vec::new();
            (self.slots, self.stored) = (vec![0; (4 * slots).max(FIRST_SLOTS) * self.width], 0);
        }
        let range = self.bucket(node);
        let Some(bucket) = self.slots.get_mut(range) else { return };
        self.stored += 1;
        let edges =
            || node.edges().iter().zip(&self.ignored).map(|(&edge, &ignored)| if ignored { 0 } else { edge });
        let useless = |slot: &[Time]| {
            slot[0] == 0
                || (slot[0] <= bound
                    && Self::edges(slot, node)
                        .is_some_and(|stored| edges().zip(stored).all(|(edge, &stored)| edge <= stored)))
        };
        let way = bucket.chunks_exact(self.width).position(useless).unwrap_or(self.stored % WAYS);
        let entry = [bound].into_iter().chain(node.open.iter().map(|&word| word as Time)).chain(edges());
        bucket[way * self.width..].iter_mut().zip(entry).for_each(|(word, value)| *word = value);
    }
}

#[cfg(test)]
mod tests {
    use flowshop_model::run::Random;

    use super::*;
    use crate::tree::Side;

    #[test]
    fn a_full_table_stays_within_its_bytes_and_keeps_the_latest_node() {
        let (shop, mut random) = (Shop::new(vec![1; 40 * 3], vec![1; 3]).unwrap(), Random::new(1));
        let (most_bytes, mut jobs) = (100_000, shop.all_jobs().collect::<Vec<_>>());
        let mut memory = Memory::new(&shop, most_bytes);
        for bound in 1..20_000 {
            random.shuffle(&mut jobs);
            let node = jobs[..6].iter().fold(Node::root(&shop), |parent, &job| {
                let mut child = Node::default();
                child.become_child(&parent, Side::Front, job, &shop);
                child
            });
            memory.store(&node, bound);
            assert_eq!(memory.recall(&node), bound);
        }
        assert!((most_bytes / 4..=most_bytes).contains(&(memory.slots.capacity() * size_of::<Time>())));
    }
}
