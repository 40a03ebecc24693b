//! A shop's times and rules in lane width, and the way from a job in each lane to vectors.

use fearless_simd::Simd;
use flowshop_model::shop::{Job, SKIP, Shop, StationRules, Time};

use super::{Across, Row};
use crate::evaluate::BATCH;
use crate::simd::Lane;

/// The most entries in a table of changeovers by pair of families.
const MOST_PAIR_ENTRIES: usize = 1 << 21;

/// Rows with an entry for each station, in groups of four, and the rows last fetched.
pub(super) struct Table<T> {
    entries: Vec<[T; 4]>,
    /// By station.
    pub fetched: Vec<Across<T>>,
}

impl<T: Lane> Table<T> {
    /// A table of no rows always gives `idle`.
    fn new(shop: &Shop, rows: usize, idle: T, entry: impl Fn(usize, usize) -> Time) -> Self {
        let groups = shop.stations().div_ceil(4);
        let mut entries = vec![[idle; 4]; rows * groups];
        for (row, entries) in entries.chunks_exact_mut(groups).enumerate() {
            for (station, cell) in entries.as_flattened_mut()[..shop.stations()].iter_mut().enumerate() {
                *cell = T::of(entry(row, station).min(shop.horizon()));
            }
        }
        Self { entries, fetched: vec![Across([idle; BATCH]); 4 * groups] }
    }

    /// Each job's time at each station. A skip is [`Lane::FULL`].
    pub fn times(shop: &Shop) -> Self {
        const { assert!(SKIP == -1) };
        Self::new(shop, shop.jobs(), T::default(), |job, station| shop.row(job as Job)[station])
    }

    /// One of the rules that have a time for each job.
    pub fn rule(shop: &Shop, idle: Time, list: fn(&StationRules) -> &[Time]) -> Self {
        let used = shop.rules().iter().any(|rules| !list(rules).is_empty());
        let entry = |job, station: usize| list(&shop.rules()[station]).get(job).copied().unwrap_or(idle);
        Self::new(shop, if used { shop.jobs() } else { 0 }, T::of(idle.min(shop.horizon())), entry)
    }

    #[inline(always)]
    pub fn row(&self, row: u32) -> &[T] {
        let groups = self.fetched.len() / 4;
        self.entries[row as usize * groups..][..groups].as_flattened()
    }

    #[inline(always)]
    pub fn fetch<S: Simd>(&mut self, simd: S, rows: &Row, alike: bool) {
        let groups = self.fetched.len() / 4;
        if self.entries.is_empty() {
            return;
        }
        if alike {
            let entries = self.entries[rows[0] as usize * groups..][..groups].as_flattened();
            for (out, &entry) in self.fetched.iter_mut().zip(entries) {
                *out = Across([entry; BATCH]);
            }
            return;
        }
        // Rows of one known length spare the loop below its bounds checks.
        let mut lanes = [&self.entries[..groups]; BATCH];
        for (lane, &row) in lanes.iter_mut().zip(rows) {
            let start = row as usize * groups;
            *lane = &self.entries[start..start + groups];
        }
        for (group, out) in (0..groups).zip(self.fetched.as_chunks_mut::<4>().0) {
            for part in 0..BATCH / T::LANES {
                let first = part * T::LANES;
                let vectors = T::transpose(
                    simd,
                    #[inline(always)]
                    |lane| lanes[first + lane][group],
                );
                for (out, vector) in out.iter_mut().zip(vectors) {
                    T::store(vector, &mut out.0[first..]);
                }
            }
        }
    }
}

/// Where the changeovers come from.
pub(super) struct Changes<'a, T> {
    /// Each job's family, if every machine has the same families and the same job before.
    families: Option<&'a [u32]>,
    count: u32,
    /// A row for each pair of those families, and then one for each family as the first.
    pub table: Table<T>,
}

impl<'a, T: Lane> Changes<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        let lists = || shop.rules().iter().flat_map(|rules| &rules.changeovers).map(|table| table.families());
        let first = lists().next();
        let count = first.and_then(|families| families.iter().max()).map_or(0, |&last| last as usize + 1);
        let pairs = count.saturating_mul(count + 1);
        let fits = pairs.saturating_mul(shop.stations()) <= MOST_PAIR_ENTRIES;
        let families = first.filter(|&first| fits && !shop.has_skips() && lists().all(|list| list == first));
        let entry = |pair: usize, station: usize| match &shop.rules()[station].changeovers {
            Some(table) if pair < count * count => {
                table.between_families((pair / count) as u32, (pair % count) as u32)
            }
            _ => 0,
        };
        let table = Table::new(shop, families.map_or(0, |_| pairs), T::default(), entry);
        Self { families, count: count as u32, table }
    }

    /// Whether changeovers have to be looked up lane by lane.
    pub fn is_slow(&self, shop: &Shop) -> bool {
        self.families.is_none() && shop.rules().iter().any(|rules| rules.changeovers.is_some())
    }

    /// Fetches the changeovers into these jobs. `last` has each station's last family, or `u32::MAX`.
    #[inline(always)]
    pub fn fetch<S: Simd>(
        &mut self,
        simd: S,
        shop: &Shop,
        jobs: &Row,
        times: &[Across<T>],
        last: &mut [Row],
    ) {
        if let Some(families) = self.families {
            let mut pairs = [0; BATCH];
            for ((pair, last), &job) in pairs.iter_mut().zip(&mut last[0]).zip(jobs) {
                let family = families[job as usize];
                *pair = std::mem::replace(last, family).min(self.count) * self.count + family;
            }
            return self.table.fetch(simd, &pairs, super::is_alike(&pairs));
        }
        let stations = shop.rules().iter().zip(times).zip(last).zip(&mut self.table.fetched);
        for (((rules, times), last), out) in stations {
            let Some(table) = &rules.changeovers else { continue };
            for lane in 0..BATCH {
                let (from, to) = (last[lane], table.families()[jobs[lane] as usize]);
                out.0[lane] = T::of(if from == u32::MAX { 0 } else { table.between_families(from, to) });
                last[lane] = if times.0[lane] == T::FULL { from } else { to };
            }
        }
    }
}
