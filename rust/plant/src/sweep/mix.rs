//! How often each kind of move is drawn: in proportion to what it has lately achieved for its work.

use flowshop_model::run::Random;

use super::kinds::Kind;

/// The size of the table from which kinds are drawn.
const SLOTS: usize = 1024;
/// The work between two fillings of the table, and the part of the records that each keeps.
const WORK_PER_REFILL: f64 = 3e6;
const FADE: f64 = 0.97;
/// Each kind is credited with this much merit, at the mean rate of all.
const PRIOR_MERIT: f64 = 3.0;
/// A kind's share follows this power of its rate, but for a part that all share evenly.
const KEENNESS: f64 = 1.5;
const EVEN_SHARE: f64 = 0.1;

pub struct Mix {
    pub kinds: Vec<Kind>,
    /// By kind: its merit and its work, both fading.
    records: Vec<(f64, f64)>,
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
        if self.fresh > WORK_PER_REFILL {
            self.refill();
        }
    }

    #[cold]
    fn refill(&mut self) {
        let count = self.kinds.len() as f64;
        let (merit, work) = self.records.iter().fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
        // A kind that has had little work is presumed to be average.
        let rate = |&(own_merit, own_work): &(f64, f64)| {
            libm::pow((own_merit + PRIOR_MERIT) / (own_work + PRIOR_MERIT * work / (merit + 1.0)), KEENNESS)
        };
        let total: f64 = self.records.iter().map(rate).sum();
        let (mut reached, mut filled) = (0.0, 0);
        for (index, record) in self.records.iter_mut().enumerate() {
            reached += (1.0 - EVEN_SHARE) * rate(record) / total + EVEN_SHARE / count;
            let end = ((reached * SLOTS as f64 + 0.5) as usize).min(SLOTS);
            self.slots[filled..end].fill(index as u8);
            (filled, *record) = (end, (record.0 * FADE, record.1 * FADE));
        }
        self.fresh = 0.0;
    }
}
