//! How often each kind of move is drawn: in proportion to what it has lately achieved for its work.

use flowshop_model::run::Random;

use super::moves::Kind;

/// The size of the table from which kinds are drawn.
const SLOTS: usize = 1024;

pub struct Mix {
    pub kinds: Vec<Kind>,
    /// By kind: its merit and its work, both fading.
    pub records: Vec<(f64, f64)>,
    slots: Vec<u8>,
    /// The work since the table was last filled.
    fresh: f64,
}

impl Mix {
    pub fn new(kinds: Vec<Kind>) -> Self {
        let slots = (0..SLOTS).map(|slot| (slot % kinds.len()) as u8).collect();
        Self { records: vec![(0.0, 0.0); kinds.len()], kinds, slots, fresh: 0.0 }
    }

    #[inline]
    pub fn draw(&self, random: &mut Random) -> (usize, Kind) {
        let index = self.slots[random.index(SLOTS)] as usize;
        (index, self.kinds[index])
    }

    #[inline]
    pub fn record(&mut self, index: usize, merit: f64, work: usize) {
        let record = &mut self.records[index];
        *record = (record.0 + merit, record.1 + work as f64);
        self.fresh += work as f64;
        if self.fresh > 3e6 {
            self.refill();
        }
    }

    #[cold]
    fn refill(&mut self) {
        let count = self.kinds.len() as f64;
        let (merit, work) = self.records.iter().fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
        // A kind that has had little work is presumed to be average.
        let prior = 3.0;
        let rate = |&(own_merit, own_work): &(f64, f64)| {
            libm::pow((own_merit + prior) / (own_work + prior * work / (merit + 1.0)), 1.5)
        };
        let total: f64 = self.records.iter().map(rate).sum();
        let (mut reached, mut filled) = (0.0, 0);
        for (index, record) in self.records.iter_mut().enumerate() {
            reached += 0.9 * rate(record) / total + 0.1 / count;
            let end = ((reached * SLOTS as f64 + 0.5) as usize).min(SLOTS);
            self.slots[filled..end].fill(index as u8);
            (filled, *record) = (end, (record.0 * 0.97, record.1 * 0.97));
        }
        self.fresh = 0.0;
    }
}
