//! A sequence with both ends fixed and the middle open.

use flowshop_kernels::evaluate::{append, prepend};
use flowshop_model::shop::{Job, Shop, Time};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Front,
    Back,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Front, Self::Back];

    pub fn other(self) -> Self {
        if self == Self::Front { Self::Back } else { Self::Front }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Node {
    /// Four rows of stations: heads, tails, the load placed at the front, and that at the back.
    rows: Vec<Time>,
    /// A bit for each job that is not yet placed.
    pub open: Vec<u64>,
    pub depth: usize,
}

impl Node {
    pub fn root(shop: &Shop) -> Self {
        let mut open = vec![0; shop.jobs().div_ceil(64)];
        shop.all_jobs().for_each(|job| open[job as usize / 64] |= 1 << (job % 64));
        Self { rows: vec![0; 4 * shop.stations()], open, depth: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + 8 * (self.rows.len() + self.open.len())
    }

    #[inline]
    fn row(&self, index: usize) -> &[Time] {
        let stations = self.rows.len() / 4;
        &self.rows[index * stations..][..stations]
    }

    /// The heads of the front or the tails of the back.
    #[inline]
    pub fn edge(&self, side: Side) -> &[Time] {
        self.row(side as usize)
    }

    #[inline]
    pub fn edge_mut(&mut self, side: Side) -> &mut [Time] {
        let stations = self.rows.len() / 4;
        &mut self.rows[side as usize * stations..][..stations]
    }

    /// Heads, then tails.
    pub fn edges(&self) -> &[Time] {
        &self.rows[..self.rows.len() / 2]
    }

    #[inline]
    pub fn placed_load(&self, side: Side) -> &[Time] {
        self.row(2 + side as usize)
    }

    #[inline]
    pub fn is_open(&self, job: Job) -> bool {
        self.open[job as usize / 64] >> (job % 64) & 1 == 1
    }

    /// Turns into a child of `parent`, in the room that it has.
    pub fn become_child(&mut self, parent: &Self, side: Side, job: Job, shop: &Shop) {
        self.rows.clone_from(&parent.rows);
        self.open.clone_from(&parent.open);
        self.depth = parent.depth + 1;
        self.open[job as usize / 64] &= !(1 << (job % 64));
        let row = shop.row(job);
        match side {
            Side::Front => append(self.edge_mut(side), row),
            Side::Back => prepend(self.edge_mut(side), row),
        }
        for (load, &time) in self.rows[(2 + side as usize) * row.len()..].iter_mut().zip(row) {
            *load += time.max(0);
        }
    }

    /// With every job placed, the makespan.
    pub fn makespan(&self) -> Time {
        self.edge(Side::Front)
            .iter()
            .zip(self.edge(Side::Back))
            .map(|(head, tail)| head + tail)
            .max()
            .unwrap_or(0)
    }
}

/// The jobs whose bits are set.
pub(super) fn members(bits: &[u64]) -> impl Iterator<Item = Job> {
    bits.iter().zip((0..).step_by(64)).flat_map(|(&word, first): (&u64, Job)| {
        let rest = |word: &u64| Some(word & (word - 1)).filter(|&word| word != 0);
        std::iter::successors((word != 0).then_some(word), rest)
            .map(move |word| first + word.trailing_zeros())
    })
}
