//! A schedule as one sequence of pieces of jobs (Benavides and Ritt, 2018). Each machine takes the
//! pieces in that order, so a job passes another by standing between two of its pieces.

use flowshop_kernels::timetable::Timetable;
use flowshop_model::run::Solution;
use flowshop_model::shop::{Job, SKIP, Schedule, Shop, Time};

/// A job's visits to the stations `from..to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Piece {
    pub job: Job,
    pub from: u32,
    pub to: u32,
}

impl Piece {
    pub fn whole(shop: &Shop, job: Job) -> Self {
        Self { job, from: 0, to: shop.stations() as u32 }
    }

    #[inline]
    pub fn stations(self) -> std::ops::Range<usize> {
        self.from as usize..self.to as usize
    }

    /// The part before a station, if any.
    pub fn before(self, station: usize) -> Option<Self> {
        (self.from < station as u32).then_some(Self { to: self.to.min(station as u32), ..self })
    }

    /// The part from a station on, if any.
    pub fn onward(self, station: usize) -> Option<Self> {
        (self.to > station as u32).then_some(Self { from: self.from.max(station as u32), ..self })
    }
}

/// Pieces that keep every machine's order in a plan.
pub(super) fn pieces_of(shop: &Shop, plan: &Solution) -> Vec<Piece> {
    let Some(schedule) = &plan.schedule else {
        return plan.sequence.iter().map(|&job| Piece::whole(shop, job)).collect();
    };
    let (queues, stations) = (Timetable::new(shop, schedule).queues, shop.stations());
    let (mut served, mut reached, mut pieces) = (vec![0; stations], vec![0; shop.jobs()], Vec::new());
    for &wanted in &plan.sequence {
        while reached[wanted as usize] < stations {
            // Whoever holds a job up is itself held up at an earlier station, or not at all.
            let mut job = wanted;
            while let Some((station, _)) = shop.route(job).find(|visit| visit.0 >= reached[job as usize]) {
                match queues[station][0][served[station]] {
                    next if next == job => break,
                    next => job = next,
                }
            }
            let (from, to) = (reached[job as usize], &mut reached[job as usize]);
            while *to < stations && (shop.row(job)[*to] == SKIP || queues[*to][0][served[*to]] == job) {
                served[*to] += usize::from(shop.row(job)[*to] != SKIP);
                *to += 1;
            }
            pieces.push(Piece { job, from: from as u32, to: *to as u32 });
        }
    }
    pieces
}

/// Every operation as early as it can be.
pub(super) fn plan_of(shop: &Shop, pieces: &[Piece]) -> Solution {
    let mut schedule = Schedule::empty(shop);
    let (mut free, mut ready) = (vec![0; shop.stations()], vec![0; shop.jobs()]);
    for piece in pieces {
        let (row, ready) = (shop.row(piece.job), &mut ready[piece.job as usize]);
        for station in piece.stations().filter(|&station| row[station] != SKIP) {
            let start = free[station].max(*ready);
            schedule.set(shop, piece.job, station, start);
            *ready = start + row[station];
            free[station] = *ready;
        }
    }
    let value = free.into_iter().fold(0, Time::max).into();
    Solution { sequence: schedule.order_of_starts(shop), schedule: Some(schedule), turns: Vec::new(), value }
}

/// All the pieces of some jobs, between the heads of those before and the tails of those after.
pub(super) struct Stretch<'a> {
    pub shop: &'a Shop,
    pub pieces: Vec<Piece>,
    /// The pieces that the tables below speak of.
    timed: Vec<Piece>,
    /// A row of stations for each gap between pieces: heads from the first gap, tails from the last.
    heads: Vec<Time>,
    tails: Vec<Time>,
    /// By job and station, where a piece begins or ends: the longest paths to there and from there.
    arrivals: Vec<Time>,
    deliveries: Vec<Time>,
}

impl<'a> Stretch<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let (row, table) = (vec![0; shop.stations()], vec![0; shop.jobs() * (shop.stations() + 1)]);
        Self {
            shop,
            pieces: Vec::new(),
            timed: Vec::new(),
            heads: row.clone(),
            tails: row,
            arrivals: table.clone(),
            deliveries: table,
        }
    }

    /// Becomes the part of a timed stretch between two gaps that split no job.
    pub fn cut_from(&mut self, whole: &Self, first: usize, last: usize) {
        let stations = self.shop.stations();
        self.pieces = whole.pieces[first..last].to_vec();
        self.timed.clear();
        self.heads[..stations].copy_from_slice(whole.heads(first));
        self.tails[..stations].copy_from_slice(whole.tails(last));
    }

    /// When each machine is free after the pieces before a gap.
    #[inline]
    pub fn heads(&self, gap: usize) -> &[Time] {
        &self.heads[gap * self.shop.stations()..][..self.shop.stations()]
    }

    /// The longest path from each machine's first operation after a gap.
    #[inline]
    pub fn tails(&self, gap: usize) -> &[Time] {
        &self.tails[(self.timed.len() - gap) * self.shop.stations()..][..self.shop.stations()]
    }

    /// The longest paths through a piece's job before the piece, and after it.
    #[inline]
    pub fn around(&self, piece: Piece) -> (Time, Time) {
        let row = piece.job as usize * (self.shop.stations() + 1);
        (self.arrivals[row + piece.from as usize], self.deliveries[row + piece.to as usize])
    }

    pub fn makespan(&self) -> Time {
        let gap = self.timed.len();
        self.heads(gap).iter().zip(self.tails(gap)).map(|(head, tail)| head + tail).fold(0, Time::max)
    }

    /// Takes out a job, or its part before or from some station, and returns the gap where that began.
    pub fn remove(&mut self, part: Piece) -> usize {
        let begins = |piece: &Piece| piece.job == part.job && piece.to > part.from;
        let index = self.pieces.iter().position(begins).expect("the job is in the stretch");
        let (gap, row) = (
            index + usize::from(self.pieces[index].from < part.from),
            part.job as usize * (self.shop.stations() + 1),
        );
        self.pieces.retain_mut(|piece| {
            let left = || piece.before(part.from as usize).or(piece.onward(part.to as usize));
            piece.job != part.job || left().map(|left| *piece = left).is_some()
        });
        self.join();
        (self.arrivals[row + part.to as usize], self.deliveries[row + part.from as usize]) = (0, 0);
        gap
    }

    /// Makes one piece of neighbours that belong to one job.
    pub fn join(&mut self) {
        self.pieces.dedup_by(|next, piece| {
            let joins = next.job == piece.job;
            piece.to = if joins { next.to } else { piece.to };
            joins
        });
    }

    /// The first and last gap at which a part may go back.
    pub fn gaps_for(&self, part: Piece) -> (usize, usize) {
        let own = |piece: &Piece| piece.job == part.job;
        match part.from {
            0 => (0, self.pieces.iter().position(own).unwrap_or(self.pieces.len())),
            _ => (self.pieces.iter().rposition(own).map_or(0, |index| index + 1), self.pieces.len()),
        }
    }

    /// Brings the tables up to date with the pieces, and returns the work that took.
    pub fn retime(&mut self) -> usize {
        let (stations, count) = (self.shop.stations(), self.pieces.len());
        let same = |(one, other): &(&Piece, &Piece)| one == other;
        let front = self.pieces.iter().zip(&self.timed).take_while(same).count();
        let back = self.pieces.iter().rev().zip(self.timed.iter().rev()).take_while(same).count();
        self.timed.clone_from(&self.pieces);
        self.heads.resize((count + 1) * stations, 0);
        self.tails.resize((count + 1) * stations, 0);
        for (index, &piece) in self.pieces.iter().enumerate().skip(front) {
            let (span, row) = (piece.stations(), piece.job as usize * (stations + 1));
            let visits = next_row(&mut self.heads, index, self.shop, piece);
            self.arrivals[row + span.end] = visits.fold(self.arrivals[row + span.start], visit);
        }
        for (index, &piece) in self.pieces.iter().rev().enumerate().skip(back) {
            let (span, row) = (piece.stations(), piece.job as usize * (stations + 1));
            let visits = next_row(&mut self.tails, index, self.shop, piece);
            self.deliveries[row + span.start] = visits.rfold(self.deliveries[row + span.end], visit);
        }
        (2 * count - front - back) * (stations + 8) + 2 * count
    }
}

/// Copies a table's row to the next, and pairs the piece's cells there with its times.
#[inline]
fn next_row<'a>(
    table: &'a mut [Time],
    index: usize,
    shop: &'a Shop,
    piece: Piece,
) -> impl DoubleEndedIterator<Item = (&'a mut Time, &'a Time)> {
    let (row, next) = table[index * shop.stations()..][..2 * shop.stations()].split_at_mut(shop.stations());
    next.copy_from_slice(row);
    next[piece.stations()].iter_mut().zip(&shop.row(piece.job)[piece.stations()])
}

#[inline]
fn visit(clock: Time, (machine, &time): (&mut Time, &Time)) -> Time {
    if time == SKIP {
        return clock;
    }
    *machine = clock.max(*machine) + time;
    *machine
}
