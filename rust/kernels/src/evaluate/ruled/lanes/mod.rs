//! The recurrence of [`Front`](super::Front) for a batch of sequences at once, one in each lane.

mod table;

use fearless_simd::prelude::*;
use flowshop_model::shop::{Job, Shop, StationRules};

use crate::evaluate::BATCH;
use crate::simd::{Lane, vectorised};
use table::{Changes, Table};

/// A job for each lane.
pub type Row = [Job; BATCH];

/// A time for each lane.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Across<T>(pub [T; BATCH]);

/// What became of the jobs of a row.
#[derive(Clone, Copy, Default)]
pub struct Timed<T> {
    /// For a job with no operations, 0.
    pub end: Across<T>,
    pub preparation: Across<T>,
    /// 1 for a job that must wait longer than it may.
    pub breach: Across<T>,
}

#[inline(always)]
pub fn is_alike(row: &Row) -> bool {
    row.iter().fold(0, |differs, &job| differs | (job ^ row[0])) == 0
}

/// The line after a prefix in each lane.
#[derive(Clone)]
struct State<T> {
    /// When each machine is free, then each place of each buffer, earliest first.
    free: Vec<Across<T>>,
    /// Each machine's last family. Empty without changeovers.
    last: Vec<Row>,
}

impl<T: Copy> State<T> {
    fn copy_from(&mut self, other: &Self) {
        self.free.copy_from_slice(&other.free);
        self.last.copy_from_slice(&other.last);
    }
}

pub struct Lanes<'a, T> {
    shop: &'a Shop,
    times: Table<T>,
    setups: Table<T>,
    least_waits: Table<T>,
    longest_waits: Table<T>,
    changes: Changes<'a, T>,
    /// Empty if all are 0.
    releases: Vec<T>,
    /// Whether every job visits every station, and none has a rule.
    bare: bool,
    looks_ahead: bool,
    state: State<T>,
    marked: State<T>,
    timed: Vec<Timed<T>>,
    work: usize,
}

impl<'a, T: Lane> Lanes<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        let (stations, rules) = (shop.stations(), shop.rules());
        let places: usize = rules.iter().filter_map(|rules| rules.buffer).sum();
        let has_changeovers = rules.iter().any(|rules| rules.changeovers.is_some());
        let state = State {
            free: vec![Across::default(); stations + places],
            last: vec![[u32::MAX; BATCH]; if has_changeovers { stations } else { 0 }],
        };
        let releases = shop.all_jobs().map(|job| T::of(shop.terms(job).release));
        let released_late = shop.all_jobs().any(|job| shop.terms(job).release > 0);
        let bare = !shop.has_skips() && rules.iter().all(|rules| *rules == StationRules::default());
        let looks_ahead = rules.iter().any(StationRules::looks_ahead);
        let changes = Changes::new(shop);
        let passes = if bare { 2 } else { 9 + 5 * usize::from(looks_ahead) };
        let vectors = if shop.horizon() < u16::MAX.into() { 1 } else { 2 };
        let lookups = if changes.is_slow(shop) { 20 * stations } else { 0 };
        Self {
            shop,
            times: Table::times(shop),
            setups: Table::rule(shop, 0, |rules| &rules.setups),
            least_waits: Table::rule(shop, 0, |rules| &rules.min_wait),
            longest_waits: Table::rule(shop, StationRules::ANY_WAIT, |rules| &rules.max_wait),
            changes,
            releases: releases.filter(|_| released_late).collect(),
            bare,
            looks_ahead,
            marked: state.clone(),
            state,
            timed: Vec::new(),
            work: 25 + vectors * (passes * stations + places) + lookups,
        }
    }

    /// The work of appending a row.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Empties the line.
    pub fn clear(&mut self) {
        self.state.free.fill(Across::default());
        self.state.last.fill([u32::MAX; BATCH]);
    }

    /// Remembers the line as it is, for [`Self::rewind`].
    pub fn mark(&mut self) {
        self.marked.copy_from(&self.state);
    }

    pub fn rewind(&mut self) {
        self.state.copy_from(&self.marked);
    }

    /// When each machine is free.
    pub fn free(&self) -> &[Across<T>] {
        &self.state.free[..self.shop.stations()]
    }

    /// What became of the rows last appended, followed by stale entries.
    pub fn timed(&self) -> &[Timed<T>] {
        &self.timed
    }

    /// Puts the jobs of each row after the lanes' prefixes.
    pub fn append(&mut self, rows: &[Row]) -> &[Timed<T>] {
        self.timed.resize(self.timed.len().max(rows.len()), Timed::default());
        if self.bare {
            vectorised!(self.shop.kernel(), simd => self.append_bare(simd, rows));
        } else {
            vectorised!(self.shop.kernel(), simd => self.append_ruled(simd, rows));
        }
        &self.timed[..rows.len()]
    }

    #[inline(always)]
    fn releases(&self, row: &Row) -> Across<T> {
        let mut releases = Across::default();
        if !self.releases.is_empty() {
            releases.0.iter_mut().zip(row).for_each(|(release, &job)| *release = self.releases[job as usize]);
        }
        releases
    }

    #[inline(always)]
    fn append_bare<S: Simd>(&mut self, simd: S, rows: &[Row]) {
        for (index, row) in rows.iter().enumerate() {
            let alike = is_alike(row);
            if !alike {
                self.times.fetch(simd, row, false);
            }
            let releases = self.releases(row);
            for part in 0..BATCH / T::LANES {
                let first = part * T::LANES;
                let mut clock = T::load(simd, &releases.0[first..]);
                if alike {
                    for (free, &time) in self.state.free.iter_mut().zip(self.times.row(row[0])) {
                        clock = clock.max(T::load(simd, &free.0[first..])) + T::splat(simd, time);
                        T::store(clock, &mut free.0[first..]);
                    }
                } else {
                    for (free, time) in self.state.free.iter_mut().zip(&self.times.fetched) {
                        clock = clock.max(T::load(simd, &free.0[first..])) + T::load(simd, &time.0[first..]);
                        T::store(clock, &mut free.0[first..]);
                    }
                }
                T::store(clock, &mut self.timed[index].end.0[first..]);
            }
        }
    }

    #[inline(always)]
    fn append_ruled<S: Simd>(&mut self, simd: S, rows: &[Row]) {
        for (index, row) in rows.iter().enumerate() {
            let alike = is_alike(row);
            for table in [&mut self.times, &mut self.setups, &mut self.least_waits, &mut self.longest_waits] {
                table.fetch(simd, row, alike);
            }
            if !self.state.last.is_empty() {
                self.changes.fetch(simd, self.shop, row, &self.times.fetched, &mut self.state.last);
            }
            let releases = self.releases(row);
            for part in 0..BATCH / T::LANES {
                let first = part * T::LANES;
                self.pass_along(simd, T::load(simd, &releases.0[first..]), index, first);
                if self.looks_ahead {
                    self.hold_back(simd, index, first);
                }
            }
        }
    }

    /// Starts each operation as early as its machine and its job allow, in the lanes from `first`.
    #[inline(always)]
    fn pass_along<S: Simd>(&mut self, simd: S, mut arrival: T::Vector<S>, index: usize, first: usize) {
        let zero = T::splat(simd, T::default());
        let (mut last_end, mut prepared) = (zero, zero);
        let machines = self.shop.rules().iter().zip(&mut self.state.free);
        let preparations = self.changes.table.fetched.iter().zip(&self.setups.fetched);
        let times = self.times.fetched.iter().zip(&self.least_waits.fetched).zip(preparations);
        for ((rules, free), ((time, wait), (change, setup))) in machines.zip(times) {
            let (time, ready) = (T::load(simd, &time.0[first..]), T::load(simd, &free.0[first..]));
            let preparation = T::load(simd, &change.0[first..]) + T::load(simd, &setup.0[first..]);
            let lead = if rules.setup_needs_job { preparation } else { zero };
            let start = (ready + preparation).max(arrival + lead);
            let (end, skipped) = (start + time, time.simd_eq(T::FULL));
            T::store(skipped.select(ready, end), &mut free.0[first..]);
            prepared += skipped.select(zero, preparation);
            last_end = skipped.select(last_end, end);
            arrival = skipped.select(arrival, end + T::load(simd, &wait.0[first..]));
        }
        T::store(last_end, &mut self.timed[index].end.0[first..]);
        T::store(prepared, &mut self.timed[index].preparation.0[first..]);
    }

    /// Delays each operation that would wait too long, and keeps each machine until its job can leave.
    #[inline(always)]
    fn hold_back<S: Simd>(&mut self, simd: S, index: usize, first: usize) {
        let zero = T::splat(simd, T::default());
        let (mut next_start, mut next_lead, mut breach) = (zero, zero, zero);
        let mut goes_on = zero.simd_gt(zero);
        let (machines, mut places) = self.state.free.split_at_mut(self.shop.stations());
        for (station, rules) in self.shop.rules().iter().enumerate().rev() {
            let time = T::load(simd, &self.times.fetched[station].0[first..]);
            let visits = !time.simd_eq(T::FULL);
            let held = visits & goes_on;
            let needed = T::load(simd, &self.least_waits.fetched[station].0[first..]) + next_lead;
            let longest = T::load(simd, &self.longest_waits.fetched[station].0[first..]);
            breach = (held & needed.simd_gt(longest)).select(T::splat(simd, T::of(1)), breach);
            let free = T::load(simd, &machines[station].0[first..]);
            let end = held.select(free.max(next_start.saturating_sub(needed.max(longest))), free);
            let mut leaves = end;
            if let Some(count) = rules.buffer {
                let (earlier, own) = places.split_at_mut(places.len() - count);
                places = earlier;
                leaves = next_start;
                if count > 0 {
                    let place = T::load(simd, &own[0].0[first..]);
                    leaves = leaves.min(end.max(place));
                    let mut taken = held.select(next_start.max(place), place);
                    for slot in 1..count {
                        let other = T::load(simd, &own[slot].0[first..]);
                        T::store(taken.min(other), &mut own[slot - 1].0[first..]);
                        taken = taken.max(other);
                    }
                    T::store(taken, &mut own[count - 1].0[first..]);
                }
            }
            T::store(held.select(leaves, free), &mut machines[station].0[first..]);
            let mut lead = zero;
            if rules.setup_needs_job {
                lead = T::load(simd, &self.changes.table.fetched[station].0[first..])
                    + T::load(simd, &self.setups.fetched[station].0[first..]);
            }
            next_start = visits.select(end - time, next_start);
            next_lead = visits.select(lead, next_lead);
            goes_on |= visits;
        }
        T::store(breach, &mut self.timed[index].breach.0[first..]);
    }
}
