//! The changeovers along one sequence. *Gap* `g` lies just before position `g`.

use flowshop_model::shop::Job;

use super::table::Table;
use crate::simd::Lane;

#[derive(Default)]
pub(super) struct Links<T> {
    /// For each gap and station, the changeover that spans the gap.
    times: Vec<T>,
    /// For each patchy station and gap, the machine's jobs before and after the gap.
    neighbours: Vec<Vec<[Job; 2]>>,
}

/// The jobs before and after a gap.
#[inline(always)]
pub(super) fn around(sequence: &[Job], gap: usize, blank: Job) -> [Job; 2] {
    [gap.wrapping_sub(1), gap].map(|position| sequence.get(position).copied().unwrap_or(blank))
}

/// What a lane holds at a patchy station, where it differs from gap to gap.
pub(super) struct Patch {
    /// The machine's jobs before and after the block.
    outer: [Job; 2],
    /// The block's first and last jobs on the machine, unless it has none.
    inner: Option<[Job; 2]>,
}

impl<T: Lane> Links<T> {
    pub fn lay_out(&mut self, table: &Table<T>, sequence: &[Job]) {
        self.times.clear();
        if !table.has_changeovers {
            return self.times.resize((sequence.len() + 1) * table.stations, T::default());
        }
        for gap in 0..=sequence.len() {
            let [before, after] = around(sequence, gap, table.blank);
            self.times.extend_from_slice(table.between(before, after));
        }
        self.neighbours.resize(table.patchy.len(), Vec::new());
        for (&station, gaps) in table.patchy.iter().zip(&mut self.neighbours) {
            gaps.clear();
            gaps.resize(sequence.len() + 1, [table.blank; 2]);
            let or_else = |job, other| if table.row(job)[station].time == T::FULL { other } else { job };
            for (position, &job) in sequence.iter().enumerate() {
                gaps[position + 1][0] = or_else(job, gaps[position][0]);
            }
            for (position, &job) in sequence.iter().enumerate().rev() {
                gaps[position][1] = or_else(job, gaps[position + 1][1]);
            }
            for (row, &[before, after]) in self.times.chunks_exact_mut(table.stations).zip(gaps.iter()) {
                row[station] = table.between(before, after)[station];
            }
        }
    }

    #[inline(always)]
    pub fn at(&self, gap: usize, stations: usize) -> &[T] {
        &self.times[gap * stations..][..stations]
    }

    /// The block between two gaps, at the patchy station of this rank.
    pub fn patch(&self, rank: usize, start: usize, end: usize) -> Patch {
        let ([before, first], [last, after]) = (self.neighbours[rank][start], self.neighbours[rank][end]);
        Patch { outer: [before, after], inner: (first != after).then_some([first, last]) }
    }

    /// The changeovers into and out of a block that is put in a gap, at a patchy station.
    ///
    /// Where the machine's neighbour on one side is the block itself, the job beyond it stands in.
    /// The head or tail on that side holds a correction for the changeover that closes the block's
    /// old place, which is taken off again.
    #[inline(always)]
    pub fn ends(&self, table: &Table<T>, rank: usize, patch: &Patch, gap: usize) -> [T; 2] {
        let station = table.patchy[rank];
        let time = |from, to| table.between(from, to)[station].time();
        let [before, after] = self.neighbours[rank][gap];
        let Some([first, last]) = patch.inner else { return [T::default(), T::of(time(before, after))] };
        let [left, right] = patch.outer;
        let correction = || time(left, right).wrapping_sub(time(before, after));
        let enter =
            if before == last { time(left, first).wrapping_sub(correction()) } else { time(before, first) };
        let leave =
            if after == first { time(last, right).wrapping_sub(correction()) } else { time(last, after) };
        [T::of(enter), T::of(leave)]
    }
}

impl Patch {
    /// The changeover that closes the block's old place.
    pub fn bridge<T: Lane>(&self, table: &Table<T>, station: usize) -> T {
        table.between(self.outer[0], self.outer[1])[station]
    }

    /// Whether the block's first job on the machine is this one.
    pub fn begins_with(&self, job: Job) -> bool {
        self.inner.is_some_and(|[first, _]| first == job)
    }
}
