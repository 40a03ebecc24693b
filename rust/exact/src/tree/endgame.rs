//! The search below a node of a long line that has few open jobs, where a proof spends its time.
//!
//! The open jobs are packed into one block of lanes. The one-machine bound is then cheap enough to
//! take for every pair of a first and a last open job, and a job with no partner is no child.

use fearless_simd::prelude::*;
use fearless_simd::u16x16;
use flowshop_kernels::simd::{Lane, vectorised};
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop, Time};

use super::{Node, Side};

/// The most open jobs.
pub const ENDGAME_JOBS: usize = 16;
/// Jobs whose partners are sought in one pass over the stations.
const GROUP: usize = 4;

pub enum Finding {
    /// An order of the open jobs that kept within the limit when it was found.
    Order(Vec<Job>),
    Paused,
    /// No order is left that keeps within the limit.
    Exhausted,
}

pub trait Endgame: Send {
    /// Begins below a node with at least two open jobs, and at most `ENDGAME_JOBS`.
    fn start(&mut self, node: &Node, run: &mut Run);

    /// Goes on until the run's work reaches `until`. The limit may fall between calls, but not rise.
    fn advance(&mut self, limit: Time, until: u64, run: &mut Run) -> Finding;
}

/// A time for each open job.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Row<T>([T; ENDGAME_JOBS]);

/// A node on the path. Sets of jobs are a bit for each lane.
#[derive(Clone, Copy)]
struct Level {
    open: u16,
    /// The end at which the last job was placed, and the one at which the children place theirs.
    grown: Side,
    side: Side,
    /// By side: which table of `starts` holds. Placing a job leaves the other end's as it was.
    tables: [usize; 2],
    /// For each job that may come next at the end that did not grow, those that may at the other.
    partners: [u16; ENDGAME_JOBS],
    waiting: u16,
    current: usize,
}

impl Level {
    #[inline(always)]
    fn take_child(&mut self) -> usize {
        self.current = self.waiting.trailing_zeros() as usize % ENDGAME_JOBS;
        self.waiting &= self.waiting - 1;
        self.current
    }
}

pub(super) struct Packed<'a, T> {
    shop: &'a Shop,
    jobs: Vec<Job>,
    /// By station.
    times: Vec<Row<T>>,
    /// By table and station: when each job would start if it came next, counted from its end of the plan.
    starts: Vec<Row<T>>,
    /// By level and station: the open load.
    loads: Vec<T>,
    /// By station: the starts at the end that grew, plus the open load.
    reach: Vec<Row<T>>,
    levels: [Level; ENDGAME_JOBS],
    /// The levels in use, and whether the first has yet to find its children.
    depth: usize,
    fresh: bool,
}

#[inline(always)]
fn lanes(mut set: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (set != 0).then(|| set.trailing_zeros() as usize % ENDGAME_JOBS);
        set &= set.wrapping_sub(1);
        lane
    })
}

impl<'a, T: Lane> Packed<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        let rows = |count: usize| vec![Row::default(); count * shop.stations()];
        let (side, partners) = (Side::Front, [0; ENDGAME_JOBS]);
        let level = Level { open: 0, grown: side, side, tables: [1, 0], partners, waiting: 0, current: 0 };
        Self {
            shop,
            jobs: Vec::new(),
            times: rows(1),
            starts: rows(ENDGAME_JOBS),
            loads: vec![T::default(); ENDGAME_JOBS * shop.stations()],
            reach: rows(1),
            levels: [level; ENDGAME_JOBS],
            depth: 0,
            fresh: false,
        }
    }

    /// Adds the level for the deepest level's next child. Returns the jobs that may come next at
    /// the end that does not grow.
    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S) -> u16 {
        let (stations, depth) = (self.times.len(), self.depth);
        let parent = &mut self.levels[depth - 1];
        let job = parent.take_child();
        let (side, open, tables) = (parent.side, parent.open & !(1 << job), parent.tables);
        let naming_it = (u16x16::from_slice(simd, &parent.partners) & (1 << job)).simd_eq(1 << job);
        let others = if side == parent.grown { naming_it.to_bitmask() as u16 } else { parent.partners[job] };
        let level = &mut self.levels[depth];
        (level.open, level.grown, level.tables) = (open, side, tables);
        level.tables[side as usize] = depth + 1;
        self.depth += 1;

        let (earlier, starts) = self.starts.split_at_mut((depth + 1) * stations);
        let (before, starts) =
            (&earlier[tables[side as usize] * stations..][..stations], &mut starts[..stations]);
        let (old_loads, loads) = self.loads[(depth - 1) * stations..].split_at_mut(stations);
        let (times, loads, reach) =
            (&self.times[..stations], &mut loads[..stations], &mut self.reach[..stations]);
        for lane in (0..ENDGAME_JOBS).step_by(T::LANES) {
            let mut clock = T::splat(simd, T::default());
            for step in 0..stations {
                let station = if side == Side::Front { step } else { stations - 1 - step };
                let time = times[station].0[job].time();
                loads[station] = T::of(old_loads[station].time() - time);
                let start = clock.max(T::splat(simd, T::of(before[station].0[job].time() + time)));
                T::store(start, &mut starts[station].0[lane..]);
                T::store(start + T::splat(simd, loads[station]), &mut reach[station].0[lane..]);
                clock = start + T::load(simd, &times[station].0[lane..]);
            }
        }
        others
    }

    /// Finds the deepest level's partners, and from them its children.
    #[inline(always)]
    fn pair_up<S: Simd>(&mut self, simd: S, others: u16, limit: T) {
        let (stations, level) = (self.times.len(), &mut self.levels[self.depth - 1]);
        let far = &self.starts[level.tables[level.grown.other() as usize] * stations..][..stations];
        let (mut near_jobs, mut far_jobs) = (0, 0u16);
        level.partners = [0; ENDGAME_JOBS];
        let mut others = lanes(others);
        while let Some(first) = others.next() {
            let mut group = [first; GROUP];
            for job in &mut group[1..] {
                *job = others.next().unwrap_or(first) % ENDGAME_JOBS;
            }
            let mut within = [0; GROUP];
            for lane in (0..ENDGAME_JOBS).step_by(T::LANES) {
                let mut bounds = [T::splat(simd, T::default()); GROUP];
                for (reach, far) in self.reach.iter().zip(far) {
                    let reach = T::load(simd, &reach.0[lane..]);
                    for index in 0..GROUP {
                        bounds[index] = bounds[index].max(reach + T::splat(simd, far.0[group[index]]));
                    }
                }
                for index in 0..GROUP {
                    within[index] |=
                        (bounds[index].simd_le(T::splat(simd, limit)).to_bitmask() << lane) as u16;
                }
            }
            for (job, within) in group.into_iter().zip(within) {
                let partners = within & level.open & !(1 << job);
                level.partners[job] = partners;
                near_jobs |= partners;
                far_jobs |= u16::from(partners != 0) << job;
            }
        }
        (level.side, level.waiting) = if near_jobs.count_ones() < far_jobs.count_ones() {
            (level.grown, near_jobs)
        } else {
            (level.grown.other(), far_jobs)
        };
    }

    /// Takes the deepest level's next child, which leaves one job open, and gives the order of all.
    fn take_order(&mut self) -> Vec<Job> {
        let level = &mut self.levels[self.depth - 1];
        level.take_child();
        let last = (Side::Front, (level.open ^ (1 << level.current)).trailing_zeros() as usize);
        let path = self.levels[..self.depth].iter().map(|level| (level.side, level.current)).chain([last]);
        super::sequence_of(path.map(|(side, lane)| (side, self.jobs[lane])))
    }
}

impl<T: Lane> Endgame for Packed<'_, T> {
    fn start(&mut self, node: &Node, run: &mut Run) {
        let stations = self.times.len();
        self.jobs.clear();
        self.jobs.extend(super::node::members(&node.open));
        for (station, load) in self.loads[..stations].iter_mut().enumerate() {
            *load = T::of(self.jobs.iter().map(|&job| self.shop.row(job)[station]).sum());
        }
        for (lane, &job) in self.jobs.iter().enumerate() {
            let (row, mut ahead, mut behind) = (self.shop.row(job), 0, 0);
            for (station, mirror) in (0..stations).zip((0..stations).rev()) {
                ahead = node.edge(Side::Front)[station].max(ahead);
                behind = node.edge(Side::Back)[mirror].max(behind);
                self.times[station].0[lane] = T::of(row[station]);
                self.starts[mirror].0[lane] = T::of(behind);
                self.starts[stations + station].0[lane] = T::of(ahead);
                self.reach[station].0[lane] = T::of(ahead + self.loads[station].time());
                (ahead, behind) = (ahead + row[station], behind + row[mirror]);
            }
        }
        self.levels[0].open = u16::MAX >> (ENDGAME_JOBS - self.jobs.len());
        (self.depth, self.fresh) = (1, true);
        run.spend(3 * self.jobs.len() * stations);
    }

    fn advance(&mut self, limit: Time, until: u64, run: &mut Run) -> Finding {
        let (limit, stations) = (T::of(limit), self.times.len());
        vectorised!(self.shop.kernel(), simd => loop {
            let others = if std::mem::take(&mut self.fresh) {
                self.levels[0].open
            } else {
                while self.depth > 0 && self.levels[self.depth - 1].waiting == 0 {
                    self.depth -= 1;
                }
                if self.depth == 0 {
                    break Finding::Exhausted;
                } else if run.work() >= until || run.is_over() {
                    break Finding::Paused;
                } else if self.depth + 1 == self.jobs.len() {
                    break Finding::Order(self.take_order());
                }
                self.place(simd)
            };
            self.pair_up(simd, others, limit);
            run.iterations += 1;
            run.spend(45 + stations * (4 + others.count_ones() as usize) / 3);
        })
    }
}
