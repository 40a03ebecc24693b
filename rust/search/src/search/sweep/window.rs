//! Trying a batch of moves that begin at one position of a sequence.

use flowshop_kernels::evaluate::BATCH;
use flowshop_kernels::evaluate::ruled::{Lanes, Row};
use flowshop_kernels::simd::{Lane, vectorised};
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, Shop};

use super::energy::Energy;

/// The furthest that a job is moved at once.
const MOST_REACH: usize = 512;
/// A batch's reach starts from this, and doubles again and again with this chance.
const LEAST_REACH: usize = 12;
const FURTHER: f64 = 0.5;
/// Of 256 moves, those that are swaps, and those that take up to three jobs as one.
const SWAPS: usize = 100;
const BLOCKS: usize = 60;
/// The jobs timed after the moved ones before a move may be refused, and before it may be made.
const FIRST_LOOK: usize = 1;
const LAST_LOOK: usize = 40;
/// The most jobs in a run that is moved as one.
const LONGEST_RUN: usize = 128;

/// In the first `len` jobs of a stretch, the first `front` and the last `back` change places.
#[derive(Clone, Copy, Default)]
struct Exchange {
    len: usize,
    front: usize,
    back: usize,
}

impl Exchange {
    #[inline]
    fn result(self, jobs: &[Job]) -> [&[Job]; 3] {
        let Self { len, front, back } = self;
        [&jobs[len - back..len], &jobs[front..len - back], &jobs[..front]]
    }
}

/// The first lane keeps the sequence as it is, and each of the others has a move.
pub(super) struct Window<'a, T> {
    shop: &'a Shop,
    /// Marked after the jobs before the window.
    lanes: Lanes<'a, T>,
    /// Each job's family, if there are few enough for them to form runs.
    families: Option<&'a [u32]>,
    /// Evenly spread quantiles of the exponential distribution.
    tolerances: [f32; 256],
    rows: Vec<Row>,
}

impl<'a, T: Lane> Window<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            lanes: Lanes::new(shop),
            families: flowshop_model::shop::families(shop),
            tolerances: std::array::from_fn(|index| -libm::logf((index as f32 + 0.5) / 256.0)),
            rows: Vec::new(),
        }
    }

    pub fn row_work(&self) -> usize {
        self.lanes.work()
    }

    /// Goes back to the start of the sequence.
    pub fn restart(&mut self) {
        self.lanes.clear();
        self.lanes.mark();
    }

    /// Moves on past a job.
    pub fn pass(&mut self, job: Job) {
        self.lanes.rewind();
        self.lanes.append(&[[job; BATCH]]);
        self.lanes.mark();
    }

    fn draw(&self, jobs: &[Job], random: &mut Random) -> [Exchange; BATCH] {
        let mut reach = LEAST_REACH;
        while reach < jobs.len().min(MOST_REACH) && random.chance(FURTHER) {
            reach *= 2;
        }
        let reach = reach.min(jobs.len()).min(MOST_REACH);
        let runs = self.families.filter(|_| random.chance(0.4));
        let family = |position: usize| runs.map_or(0, |families| families[jobs[position] as usize]);
        // The end of the run that holds a position.
        let run_end = |from: usize| {
            let limit = jobs.len().min(from + LONGEST_RUN);
            (from + 1..limit).find(|&position| family(position) != family(from)).unwrap_or(limit)
        };
        let first_run = if runs.is_some() { run_end(0) } else { 1 };
        let mut moves = [Exchange::default(); BATCH];
        for exchange in &mut moves[1..] {
            let bits = random.below(1 << 32) as usize;
            let (mut len, mut front, mut back) = (2 + (((bits & 0xffff) * (reach - 1)) >> 16), 1, 1);
            if runs.is_some() && first_run < jobs.len() {
                len = run_end((first_run + len - 2).min(jobs.len() - 1));
                let same = (first_run..len).rev().take_while(|&position| family(position) == family(len - 1));
                (front, back) = (first_run, same.take(LONGEST_RUN).count());
            } else if bits >> 24 < BLOCKS {
                front = (1 + (bits >> 24) % 3).min(len - 1);
                back = (1 + (bits >> 26) % 3).min(len - front);
            }
            let kind = (bits >> 16) & 0xff;
            let keeps = |side: usize| usize::from(kind < SWAPS || kind & 1 == side);
            *exchange = Exchange { len, front: front * keeps(0), back: back * keeps(1) };
        }
        moves
    }

    /// Makes the move from `position` that passes the Metropolis test by most, if any does, and
    /// returns the work. The jobs after the moved ones are timed until every move has failed, or the
    /// estimate for the rest can be trusted.
    pub fn try_moves(
        &mut self,
        sequence: &mut [Job],
        position: usize,
        energy: &Energy,
        temperature: f32,
        random: &mut Random,
    ) -> usize {
        let jobs = &mut sequence[position..];
        let moves = self.draw(jobs, random);
        let changed = moves.iter().fold(0, |len, exchange| len.max(exchange.len));
        let mut ahead = jobs.len().min(changed + FIRST_LOOK);
        let trusted = jobs.len().min(changed + LAST_LOOK + self.shop.stations() / 2);
        self.rows.clear();
        self.rows.extend(jobs[..trusted].iter().map(|&job| [job; BATCH]));
        for (lane, exchange) in moves.iter().enumerate().skip(1) {
            let (mut start, swap) = (0, exchange.front == exchange.back);
            for (index, piece) in exchange.result(jobs).into_iter().enumerate() {
                if !(swap && index == 1) {
                    self.rows[start..].iter_mut().zip(piece).for_each(|(row, &job)| row[lane] = job);
                }
                start += piece.len();
            }
        }
        let draws: [u8; BATCH] = bytemuck::cast([(); 2].map(|()| random.below(u64::MAX)));
        let mut sums = draws.map(|draw| -temperature * self.tolerances[usize::from(draw)]);
        sums[0] = 0.0;
        self.lanes.rewind();
        let (mut done, mut work) = (0, 250 + 10 * changed);
        loop {
            let (rows, lanes, mut totals) = (&self.rows[done..ahead], &mut self.lanes, sums);
            lanes.append(rows);
            vectorised!(self.shop.kernel(), simd => {
                energy.charge(simd, rows, lanes.timed(), &mut sums);
                totals = sums;
                energy.foresee(simd, position + ahead, lanes.free(), &mut totals);
            });
            work += (rows.len() + 1) * (self.lanes.work() + energy.work());
            let best = (1..BATCH).fold(0, |best, lane| if totals[lane] < totals[best] { lane } else { best });
            if best == 0 {
                return work;
            }
            if ahead == trusted {
                jobs[..changed].iter_mut().zip(&self.rows).for_each(|(job, row)| *job = row[best]);
                return work;
            }
            (done, ahead) = (ahead, trusted.min(2 * ahead + 3 - changed));
        }
    }
}
