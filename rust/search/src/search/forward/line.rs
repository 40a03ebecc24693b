//! The prefixes that a forward beam search holds, and the guide that ranks their children.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use flowshop_kernels::evaluate::BATCH;
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, NO_JOB, Shop};

/// How much more than the mean the first machine counts in the guide, and the last one less.
const TILT: f32 = 0.4;
/// How much the guide counts what the jobs' loads would cost on one machine.
const FORESIGHT: f32 = 0.5;
/// The share of the machines' mean idle time by which the guide delays each job that is left.
const IDLE_COST: f32 = 1.15;

/// A prefix, timed in floats: it is only a guide, and finished sequences are timed again.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// Its weighted ends, and the charge for jobs taken out of turn.
    pub cost: f32,
    /// The mean of the machines' working times.
    load: f32,
    /// The weight of the jobs that are left.
    pub weight: f32,
    /// Equal for prefixes of the same jobs.
    pub key: u64,
    pub last: Job,
}

/// Prefixes of one length.
#[derive(Default)]
pub(super) struct Level {
    pub nodes: Vec<Node>,
    /// For each node, when each machine is free.
    pub free: Vec<f32>,
    /// For each node, a bit for each turn whose job is left.
    pub left: Vec<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct Child {
    pub guide: f32,
    pub cost: f32,
    /// The parent's index times the number of jobs, plus the job's turn.
    pub origin: u32,
}

/// A job, with the mean of its times as its load.
struct Turn {
    job: Job,
    release: f32,
    weight: f32,
    load: f32,
    key: u64,
}

/// A shop in floats, in which every job visits every station.
pub(super) struct Line<'a> {
    shop: &'a Shop,
    /// The jobs in the best order for one machine: by rising load for their weight.
    turns: Vec<Turn>,
    /// By turn.
    times: Vec<f32>,
    has_rules: bool,
    pub words: usize,
    /// The nodes being branched, one in each lane.
    free: Vec<[f32; BATCH]>,
    shares: Vec<f32>,
}

impl<'a> Line<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let mut random = Random::new(0);
        let stations = shop.stations();
        let shares: Vec<f32> = (0..stations)
            .map(|station| {
                (1.0 + TILT * (1.0 - 2.0 * (station as f32 + 0.5) / stations as f32)) / stations as f32
            })
            .collect();
        let turn = |job| Turn {
            job,
            release: shop.terms(job).release as f32,
            weight: shop.terms(job).weight as f32,
            load: shop.row(job).iter().zip(&shares).map(|(&time, share)| time as f32 * share).sum(),
            key: random.below(u64::MAX),
        };
        let mut turns: Vec<Turn> = shop.all_jobs().map(turn).collect();
        turns.sort_by_key(|turn| (turn.load / turn.weight.max(1e-9)).to_bits());
        Self {
            shop,
            times: turns.iter().flat_map(|turn| shop.row(turn.job)).map(|&time| time as f32).collect(),
            turns,
            has_rules: shop.rules().iter().any(|rules| *rules != Default::default()),
            words: shop.jobs().div_ceil(64),
            free: vec![[0.0; BATCH]; stations],
            shares,
        }
    }

    /// The parent and the job of a child.
    pub fn origin(&self, origin: u32) -> (usize, Job) {
        (origin as usize / self.turns.len(), self.turns[origin as usize % self.turns.len()].job)
    }

    pub fn root(&self) -> Level {
        let weight = self.turns.iter().map(|turn| turn.weight).sum();
        let mut left = vec![0; self.words];
        (0..self.turns.len()).for_each(|turn| left[turn / 64] |= 1 << (turn % 64));
        let nodes = vec![Node { cost: 0.0, load: 0.0, weight, key: 0, last: NO_JOB }];
        Level { nodes, free: vec![0.0; self.free.len()], left }
    }

    /// Adds a child to the next level.
    pub fn grow(&self, level: &Level, child: Child, next: &mut Level) {
        let (jobs, stations) = (self.turns.len() as u32, self.free.len());
        let (parent, index) = ((child.origin / jobs) as usize, (child.origin % jobs) as usize);
        let (node, turn, start) = (level.nodes[parent], &self.turns[index], next.free.len());
        next.free.extend_from_slice(&level.free[parent * stations..][..stations]);
        let mut arrival = turn.release;
        let machines = next.free[start..].iter_mut().zip(self.shop.rules());
        for ((free, rules), time) in machines.zip(&self.times[index * stations..]) {
            if self.has_rules {
                let preparation = rules.preparation(node.last, turn.job) as f32;
                arrival += if rules.setup_needs_job { preparation } else { 0.0 };
                *free = arrival.max(*free + preparation) + time;
                arrival = *free + rules.least_wait(turn.job) as f32;
            } else {
                arrival = if *free > arrival { *free } else { arrival } + time;
                *free = arrival;
            }
        }
        let start = next.left.len();
        next.left.extend_from_slice(&level.left[parent * self.words..][..self.words]);
        next.left[start + index / 64] &= !(1 << (index % 64));
        let (load, weight) = (node.load + turn.load, node.weight - turn.weight);
        next.nodes.push(Node { cost: child.cost, load, weight, key: node.key ^ turn.key, last: turn.job });
    }

    /// Lists the children of a batch of nodes from `first` whose guide is below `cutoff`, and returns
    /// the work.
    ///
    /// The guide is the weighted ends so far, plus the machines' mean idle time for each job that
    /// is left, plus a part of what the loads of all jobs would cost those on one machine.
    #[inline(always)]
    pub fn branch<S: Simd>(
        &mut self,
        simd: S,
        level: &Level,
        first: usize,
        cutoff: f32,
        out: &mut Vec<Child>,
    ) -> usize {
        let (stations, count) = (self.free.len(), BATCH.min(level.nodes.len() - first));
        let mut columns = [[0.0; BATCH]; 3];
        for (lane, node) in level.nodes[first..][..count].iter().enumerate() {
            (columns[0][lane], columns[1][lane], columns[2][lane]) = (node.cost, node.load, node.weight);
            let free = &level.free[(first + lane) * stations..];
            self.free.iter_mut().zip(free).for_each(|(lanes, &free)| lanes[lane] = free);
        }
        let (cost, load, weight) =
            (halves(simd, &columns[0]), halves(simd, &columns[1]), halves(simd, &columns[2]));
        let zero = f32x8::splat(simd, 0.0);
        // The loads and weights of the jobs that are left and whose turn is earlier.
        let (mut loads_before, mut weights_before) = ([zero; 2], [zero; 2]);
        let mut work = BATCH * (stations + 8);
        for word in 0..2 * self.words {
            let mut left = [0u32; BATCH];
            for (lane, left) in left[..count].iter_mut().enumerate() {
                *left = (level.left[(first + lane) * self.words + word / 2] >> (32 * (word % 2))) as u32;
            }
            let mut any = left.iter().fold(0, |any, left| any | left);
            let left = [
                fearless_simd::u32x8::from_slice(simd, &left[..8]),
                fearless_simd::u32x8::from_slice(simd, &left[8..]),
            ];
            work += 10 + any.count_ones() as usize * (8 + stations * if self.has_rules { 30 } else { 1 });
            while any != 0 {
                let bit = any.trailing_zeros();
                any &= any - 1;
                let index = 32 * word + bit as usize;
                let turn = &self.turns[index];
                let (ends, mean_free) = self.append(simd, index, &level.nodes[first..][..count]);
                for half in 0..2 {
                    let is_left = (left[half] & (1 << bit)).simd_eq(1 << bit);
                    let out_of_turn = weights_before[half] * turn.load - loads_before[half] * turn.weight;
                    loads_before[half] += is_left.select(f32x8::splat(simd, turn.load), zero);
                    weights_before[half] += is_left.select(f32x8::splat(simd, turn.weight), zero);
                    let done = load[half] + turn.load;
                    let cost =
                        cost[half] + (ends[half] - done * FORESIGHT) * turn.weight + out_of_turn * FORESIGHT;
                    let guide = cost + (weight[half] - turn.weight) * (mean_free[half] - done) * IDLE_COST;
                    let mut kept = (is_left & guide.simd_lt(cutoff)).to_bitmask();
                    while kept != 0 {
                        let lane = kept.trailing_zeros() as usize;
                        kept &= kept - 1;
                        let origin = ((first + 8 * half + lane) * self.turns.len() + index) as u32;
                        out.push(Child { guide: guide[lane], cost: cost[lane], origin });
                    }
                }
            }
        }
        work
    }

    /// When the job of this turn would end after each node, and the mean time that the machines are free.
    #[inline(always)]
    fn append<S: Simd>(&self, simd: S, index: usize, nodes: &[Node]) -> ([f32x8<S>; 2], [f32x8<S>; 2]) {
        let (turn, stations) = (&self.turns[index], self.free.len());
        let (mut ends, mut sums) = ([f32x8::splat(simd, turn.release); 2], [f32x8::splat(simd, 0.0); 2]);
        let machines = self.free.iter().zip(&self.times[index * stations..]).zip(&self.shares);
        if !self.has_rules {
            for ((free, &time), &share) in machines {
                for (half, free) in halves(simd, free).into_iter().enumerate() {
                    ends[half] = ends[half].max(free) + time;
                    sums[half] += ends[half] * share;
                }
            }
            return (ends, sums);
        }
        let mut wait = 0.0;
        for (((free, &time), &share), rules) in machines.zip(self.shop.rules()) {
            let mut preparations = [0.0; BATCH];
            for (preparation, node) in preparations.iter_mut().zip(nodes) {
                *preparation = rules.preparation(node.last, turn.job) as f32;
            }
            let (free, preparations) = (halves(simd, free), halves(simd, &preparations));
            for half in 0..2 {
                let arrival = ends[half] + wait + preparations[half] * f32::from(rules.setup_needs_job);
                ends[half] = arrival.max(free[half] + preparations[half]) + time;
                sums[half] += ends[half] * share;
            }
            wait = rules.least_wait(turn.job) as f32;
        }
        (ends, sums)
    }
}

#[inline(always)]
fn halves<S: Simd>(simd: S, values: &[f32; BATCH]) -> [f32x8<S>; 2] {
    [f32x8::from_slice(simd, &values[..8]), f32x8::from_slice(simd, &values[8..])]
}
