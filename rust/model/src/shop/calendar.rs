//! When a machine works: a map between clock time and working time.

use std::sync::Arc;

use super::{MAX_TOTAL_TIME, Time};
use crate::error::{Error, require};

/// The end of the last window.
const NEVER: Time = Time::MAX / 2;

/// A stretch of working time, from included to excluded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Window {
    from: Time,
    to: Time,
    /// The working time before it.
    before: Time,
    /// The longest of this window and the later ones, the last apart.
    longest_ahead: Time,
}

/// The times at which a machine works. After its last stop it works for ever.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Calendar(Arc<[Window]>);

impl Default for Calendar {
    fn default() -> Self {
        Self([Window { from: 0, to: NEVER, before: 0, longest_ahead: 0 }].into())
    }
}

impl Calendar {
    /// A machine that works from time 0 except in these stops, each from (included) and to
    /// (excluded). They may overlap and come in any order.
    pub fn with_stops(mut stops: Vec<(Time, Time)>) -> Result<Self, Error> {
        let in_range = stops.iter().all(|&(from, to)| from <= to && to <= MAX_TOTAL_TIME);
        require(in_range, "downtime", "a stop ends before it begins, or too late")?;
        stops.retain(|&(from, to)| from < to);
        stops.sort_unstable();
        let (mut windows, mut from, mut before) = (Vec::new(), 0, 0);
        for (to, resumption) in stops.into_iter().chain([(NEVER, NEVER)]) {
            if from < to {
                windows.push(Window { from, to, before, longest_ahead: 0 });
                before += to - from;
            }
            from = from.max(resumption);
        }
        let mut longest = 0;
        for window in windows.iter_mut().rev().skip(1) {
            longest = longest.max(window.to - window.from);
            window.longest_ahead = longest;
        }
        Ok(Self(windows.into()))
    }

    /// The end of the last stop, or 0 for a machine that never stops.
    #[doc(hidden)]
    #[inline]
    pub fn last_resumption(&self) -> Time {
        self.0[self.0.len() - 1].from
    }

    /// The index of the first window that `is_past` denies, which is likely to be near `hint`.
    #[inline]
    fn search(&self, hint: usize, is_past: impl Fn(&Window) -> bool) -> usize {
        let windows = &self.0[..self.0.len() - 1];
        let near = hint.saturating_sub(1)..windows.len().min(hint + 3);
        let begins_before = near.start == 0 || is_past(&windows[near.start - 1]);
        if begins_before && windows.get(near.end).is_none_or(|window| !is_past(window)) {
            near.start + windows[near].iter().filter(|window| is_past(window)).count()
        } else {
            windows.partition_point(is_past)
        }
    }

    /// A reader, which is quickest when asked about times near each other.
    #[doc(hidden)]
    #[inline]
    pub fn reader(&self) -> Reader<'_> {
        Reader { calendar: self, index: 0, window: self.0[0] }
    }
}

/// Answers questions about a calendar, and remembers the window of its last answer.
#[derive(Debug, Clone, Copy)]
pub struct Reader<'a> {
    calendar: &'a Calendar,
    index: usize,
    window: Window,
}

impl Reader<'_> {
    #[inline]
    fn seek(&mut self, is_past: impl Fn(&Window) -> bool) -> Window {
        self.index = self.calendar.search(self.index, is_past);
        self.window = self.calendar.0[self.index];
        self.window
    }

    /// True only if the machine works from `from` to just past `to`. It may be false even then.
    #[inline(always)]
    pub fn surely_works(&self, from: Time, to: Time) -> bool {
        self.window.from <= from && to < self.window.to
    }

    /// The working time before a moment.
    #[inline(always)]
    pub fn worked(&mut self, moment: Time) -> Time {
        let is_near = self.surely_works(moment, moment);
        let window = if is_near { self.window } else { self.seek(|window| window.to <= moment) };
        window.before + (moment - window.from).max(0)
    }

    /// The moment of work at which this much has been done and more begins.
    #[inline]
    pub fn resumes(&mut self, work: Time) -> Time {
        let window = self.seek(|window| window.before + (window.to - window.from) <= work);
        window.from + (work - window.before).max(0)
    }

    /// The end of work of this length that begins then.
    #[inline]
    pub fn after(&mut self, start: Time, work: Time) -> Time {
        if work == 0 {
            return start;
        }
        let done = self.worked(start) + work;
        self.resumes(done - 1) + 1
    }

    /// The latest moment from which this much work is done before work goes on at `moment`.
    #[inline]
    pub fn before(&mut self, moment: Time, work: Time) -> Time {
        let done = self.worked(moment) - work;
        self.resumes(done)
    }

    /// The first moment of work, from `moment` on, that this much more follows without a stop.
    #[inline]
    pub fn unbroken_from(&mut self, moment: Time, work: Time) -> Time {
        let mut window = self.seek(|window| window.to <= moment);
        while window.from.max(moment) + work > window.to {
            let passed = if window.longest_ahead < work { NEVER } else { window.to };
            window = self.seek(|window| window.to <= passed);
        }
        window.from.max(moment)
    }

    /// The first moment, from `moment` on, at which the machine does not work.
    #[inline]
    pub fn stop_from(&mut self, moment: Time) -> Time {
        let window = self.seek(|window| window.to <= moment);
        if moment < window.from { moment } else { window.to }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::Random;

    #[test]
    fn answers_equal_counting_tick_by_tick() {
        let mut random = Random::new(1);
        for _ in 0..400 {
            let count = random.below(14);
            let mut stop = |_| {
                let from = random.below(90) as Time - 5;
                (from, from + random.below(6) as Time)
            };
            let stops: Vec<_> = (0..count).map(&mut stop).collect();
            let works = |tick: Time| !stops.iter().any(|&(from, to)| (from..to).contains(&tick));
            let between = |from: Time, to: Time| (from..to).filter(|&tick| works(tick)).count() as Time;
            let calendar = Calendar::with_stops(stops.clone()).unwrap();
            let mut reader = calendar.reader();
            for _ in 0..20 {
                let (moment, work) = (random.below(100) as Time, random.below(15) as Time);
                assert_eq!(reader.worked(moment), between(0, moment));
                assert_eq!(
                    Some(reader.after(moment, work)),
                    (moment..).find(|&to| between(moment, to) == work)
                );
                let fits = |&from: &Time| works(from) && between(from, from + work) == work;
                assert_eq!(Some(reader.unbroken_from(moment, work)), (moment..).find(fits));
                assert_eq!(Some(reader.resumes(work)), (0..).filter(|&tick| works(tick)).nth(work as usize));
                assert_eq!(
                    reader.stop_from(moment),
                    (moment..200).find(|&tick| !works(tick)).unwrap_or(NEVER)
                );
            }
        }
    }
}
