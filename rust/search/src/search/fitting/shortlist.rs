//! The best children of a level.

pub(super) struct Shortlist {
    width: usize,
    /// Each a guide above an origin, so that no tie is left to the sorting algorithm.
    entries: Vec<u64>,
    /// A guide that enough children already beat.
    pub cutoff: f32,
}

const SIGN: u32 = 1 << 31;

impl Shortlist {
    pub fn new(width: usize) -> Self {
        Self { width, entries: Vec::new(), cutoff: f32::INFINITY }
    }

    #[inline]
    pub fn add(&mut self, guide: f32, origin: u32) {
        // This maps floats to whole numbers in the same order.
        let bits = guide.to_bits();
        let rank = if bits & SIGN == 0 { bits | SIGN } else { !bits };
        self.entries.push(u64::from(rank) << 32 | u64::from(origin));
        if self.entries.len() >= 2 * self.width {
            self.trim();
        }
    }

    fn trim(&mut self) {
        if self.entries.len() > self.width {
            let rank = (*self.entries.select_nth_unstable(self.width - 1).1 >> 32) as u32;
            self.cutoff = f32::from_bits(if rank & SIGN == 0 { !rank } else { rank ^ SIGN });
            self.entries.truncate(self.width);
        }
    }

    /// Empties the list, and gives the origins of its children, the best first.
    pub fn drain(&mut self) -> impl Iterator<Item = u32> {
        self.trim();
        self.entries.sort_unstable();
        self.cutoff = f32::INFINITY;
        self.entries.drain(..).map(|entry| entry as u32)
    }
}
