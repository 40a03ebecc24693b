//! The places for a job among pieces, each priced by the longest path that it changes.

use std::ops::Range;

use flowshop_model::shop::{SKIP, Shop, Time};

use super::pieces::{Piece, Stretch};

/// The job may pass fewer pieces than this at once.
const PROBES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// In a gap between pieces.
    Between { gap: usize },
    /// Behind the pieces `gap..next`, but ahead of them from a station on.
    Passing { gap: usize, next: usize, station: usize },
    /// Ahead of the piece after the gap, but behind it from a station on.
    Passed { gap: usize, station: usize },
}

impl Place {
    pub fn touches(self, other: usize) -> bool {
        match self {
            Self::Between { gap } => gap == other,
            Self::Passing { gap, next, .. } => (gap..=next).contains(&other),
            Self::Passed { gap, .. } => (gap..=gap + 1).contains(&other),
        }
    }

    pub fn insert(self, part: Piece, stretch: &mut Stretch) {
        let pieces = &mut stretch.pieces;
        match self {
            Self::Between { gap } => pieces.insert(gap, part),
            Self::Passing { gap, next, station } => {
                let early = pieces[gap..next].iter().filter_map(|piece| piece.before(station));
                let late = pieces[gap..next].iter().filter_map(|piece| piece.onward(station));
                let run: Vec<Piece> = early.chain([part]).chain(late).collect();
                pieces.splice(gap..next, run);
            }
            Self::Passed { gap, station } => {
                let run = [part.before(station), Some(pieces[gap]), part.onward(station)];
                pieces.splice(gap..=gap, run.into_iter().flatten());
            }
        }
        stretch.join();
    }
}

/// A job's way along the line, from one end to the border before some station.
#[derive(Clone, Copy, Default)]
struct Way {
    /// The longest path between that end of the schedule and the border.
    clock: Time,
    /// The longest whole path that meets the job on the way, and does not follow it over the border.
    longest: Time,
}

impl Way {
    /// Goes on through a station with these paths on the near and the far side.
    #[inline]
    fn visit(&mut self, time: Time, near: Time, far: Time) {
        if time != SKIP {
            self.clock = self.clock.max(near) + time;
            self.longest = self.longest.max(self.clock + far);
        }
    }

    #[inline]
    fn join(self, other: Self) -> Time {
        self.longest.max(other.longest).max(self.clock + other.clock)
    }
}

/// A job's ways through one gap, by border, as far as they keep to a limit.
struct Probe {
    forward: Vec<Way>,
    backward: Vec<Way>,
    /// The last border reached forward, and the first reached backward.
    last: usize,
    first: usize,
}

impl Probe {
    #[inline]
    fn send(&mut self, times: &[Time], heads: &[Time], tails: &[Time], around: (Time, Time), limit: Time) {
        let stations = times.len();
        let [arrival, delivery] = [around.0, around.1].map(|clock| Way { clock, longest: 0 });
        let (heads, tails) = (&heads[..stations], &tails[..stations]);
        let (forward, backward) = (&mut self.forward[1..][..stations], &mut self.backward[..stations]);
        let (mut way, mut last) = (arrival, 0);
        while last < stations {
            way.visit(times[last], heads[last], tails[last]);
            if way.longest > limit {
                break;
            }
            forward[last] = way;
            last += 1;
        }
        let (mut way, mut first) = (delivery, stations);
        for station in (0..stations).rev() {
            way.visit(times[station], tails[station], heads[station]);
            if way.longest > limit {
                break;
            }
            (backward[station], first) = (way, station);
        }
        (self.last, self.first) = (last, first);
    }
}

pub(super) struct Pricer {
    /// For the last few gaps, in a ring.
    probes: [Probe; PROBES],
    /// The times of the part to be placed, which skips the stations that are not its own.
    times: Vec<Time>,
    /// The ways forward of a piece that passes the part.
    passer: Vec<Way>,
}

impl Pricer {
    pub fn new(shop: &Shop) -> Self {
        let ways = vec![Way::default(); shop.stations() + 1];
        let probe = |_| Probe { forward: ways.clone(), backward: ways.clone(), last: 0, first: 0 };
        Self { probes: std::array::from_fn(probe), times: vec![SKIP; shop.stations()], passer: ways }
    }

    /// Shows `consider` each gap, and the best station to pass pieces or be passed by one, where the
    /// price keeps to the limit. It answers with the limit from then on, which may only fall. The
    /// makespan with the part is the price or the makespan without it, whichever is more. Returns
    /// the work done.
    #[inline]
    pub fn scan(
        &mut self,
        stretch: &Stretch,
        part: Piece,
        mut limit: Time,
        mut consider: impl FnMut(Place, Time) -> Time,
    ) -> usize {
        let (stations, around, own) = (self.times.len(), stretch.around(part), part.stations());
        self.times.fill(SKIP);
        self.times[part.stations()].copy_from_slice(&stretch.shop.row(part.job)[part.stations()]);
        let ((first, last), mut work) = (stretch.gaps_for(part), 0);
        let mut offer = |place, price, limit| if price <= limit { consider(place, price) } else { limit };
        for next in first..=last {
            let after = &mut self.probes[next % PROBES];
            after.send(&self.times, stretch.heads(next), stretch.tails(next), around, limit);
            work += 45 + 2 * (after.last + stations - after.first);
            if after.last == stations {
                let price = after.forward[stations].join(Way { clock: around.1, longest: 0 });
                limit = offer(Place::Between { gap: next }, price, limit);
            }
            if next == first {
                continue;
            }
            let (after, piece) = (&self.probes[next % PROBES], stretch.pieces[next - 1]);
            let (start, end) = (own.start.max(piece.from as usize) + 1, own.end.min(after.last + 1));
            for gap in (next.saturating_sub(PROBES - 1).max(first)..next).filter(|_| start < end) {
                let before = &self.probes[gap % PROBES];
                let borders = start.max(before.first)..end.min(stretch.pieces[gap].to as usize);
                work += 2 + 2 * borders.len();
                let price = |station: usize| (after.forward[station].join(before.backward[station]), station);
                if let Some((price, station)) = borders.map(price).min() {
                    limit = offer(Place::Passing { gap, next, station }, price, limit);
                }
            }
            let end = own.end.min(piece.to as usize).min(self.probes[(next - 1) % PROBES].last + 1);
            let borders = start.max(after.first)..end;
            if !borders.is_empty() {
                work += 20 + 2 * (piece.stations().len() + borders.len());
                let (price, station) = self.best_passed(stretch, next - 1, borders);
                limit = offer(Place::Passed { gap: next - 1, station }, price, limit);
            }
        }
        work
    }

    /// The least price and its station for being passed by the piece after a gap. That piece's
    /// paths change too, so it is timed again from both ends.
    fn best_passed(&mut self, stretch: &Stretch, gap: usize, borders: Range<usize>) -> (Time, usize) {
        let (before, after) = (&self.probes[gap % PROBES], &self.probes[(gap + 1) % PROBES]);
        let (heads, tails, piece) = (stretch.heads(gap), stretch.tails(gap + 1), stretch.pieces[gap]);
        let (times, (arrival, delivery)) = (stretch.shop.row(piece.job), stretch.around(piece));
        let mut way = Way { clock: arrival, longest: 0 };
        for station in piece.from as usize..borders.end - 1 {
            let head =
                if self.times[station] == SKIP { heads[station] } else { before.forward[station + 1].clock };
            way.visit(times[station], head, tails[station]);
            self.passer[station + 1] = way;
        }
        let (mut way, mut best) = (Way { clock: delivery, longest: 0 }, (Time::MAX, 0));
        for station in (borders.start..piece.to as usize).rev() {
            let tail =
                if self.times[station] == SKIP { tails[station] } else { after.backward[station].clock };
            way.visit(times[station], tail, heads[station]);
            if station < borders.end {
                let price = before.forward[station].join(after.backward[station]);
                best = best.min((price.max(self.passer[station].join(way)), station));
            }
        }
        best
    }
}
