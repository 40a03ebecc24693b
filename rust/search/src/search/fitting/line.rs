//! The beam's nodes and their guides. Times are floats here: they only steer the search, and each
//! finished sequence is timed exactly. Sums and maxima of floats are the same on every kernel.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use flowshop_kernels::evaluate::ruled::makespan::{Visit, visits};
use flowshop_kernels::simd::vectorised;
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, NO_JOB, Shop};

use super::shortlist::Shortlist;

/// The children that are judged at once.
const GROUP: usize = 16;
type Group = [f32; GROUP];

/// The weight of the worst machine in the guide: at first, and what it has gained by the end.
const ON_WORST: f32 = 0.1;
const ON_WORST_LATER: f32 = 0.3;

#[derive(Clone, Copy)]
struct Machine {
    free: f32,
    /// The time of the jobs that are left, and of a typical way from here to the end of the line.
    ahead: f32,
    /// Where the changeovers from its last job begin.
    row: u32,
}

/// Prefixes of one length.
#[derive(Default)]
pub(super) struct Level {
    machines: Vec<Machine>,
    /// For each node and group, a bit for each job that is left.
    left: Vec<u16>,
    /// For each node, the sum of its jobs' prizes and of their keys.
    sums: Vec<(f32, u64)>,
}

impl Level {
    pub fn len(&self) -> usize {
        self.sums.len()
    }

    pub fn clear(&mut self) {
        self.machines.clear();
        self.left.clear();
        self.sums.clear();
    }
}

pub(super) struct Line<'a> {
    shop: &'a Shop,
    groups: usize,
    /// By group and station. A skip's time is negative.
    times: Vec<Group>,
    delays: Vec<Group>,
    has_extras: bool,
    /// Changeovers with setups: a row of groups for each station's first job and each of its families.
    preparations: Vec<Group>,
    /// For each job and station, its visit and the row that holds after it.
    visits: Vec<(Visit<f32>, u32)>,
    first_rows: Vec<u32>,
    /// For each station, whether a job holds the one before it until it starts here.
    blocked: Vec<bool>,
    prizes: Vec<Group>,
    keys: Vec<u64>,
    mean_time: f32,
}

/// A job of each family at a station, by family.
fn members(shop: &Shop, station: usize) -> Vec<Job> {
    let families = shop.rules()[station].changeovers.as_ref().map_or(&[][..], |table| table.families());
    let mut members = vec![0; families.iter().max().map_or(0, |&family| family as usize + 1)];
    (0..).zip(families).for_each(|(job, &family)| members[family as usize] = job);
    members
}

impl<'a> Line<'a> {
    /// The size of the table of changeovers.
    pub fn cells(shop: &Shop) -> usize {
        (0..shop.stations()).map(|station| (1 + members(shop, station).len()) * shop.jobs()).sum()
    }

    pub fn new(shop: &'a Shop) -> Self {
        let (stations, groups) = (shop.stations(), shop.jobs().div_ceil(GROUP));
        let (mut preparations, mut first_rows) = (Vec::new(), Vec::new());
        for (station, rules) in shop.rules().iter().enumerate() {
            first_rows.push(preparations.len() as u32);
            for previous in [NO_JOB].into_iter().chain(members(shop, station)) {
                let start = preparations.len();
                preparations.resize(start + groups, [0.0; GROUP]);
                for (cell, job) in preparations[start..].as_flattened_mut().iter_mut().zip(shop.all_jobs()) {
                    *cell = rules.preparation(previous, job) as f32;
                }
            }
        }
        let [mut times, mut delays] = [(); 2].map(|()| vec![[0.0; GROUP]; groups * stations]);
        let mut all = Vec::new();
        for job in 0..shop.jobs() {
            for (station, visit) in visits(shop, job as Job).enumerate() {
                let (visit, cell) = (visit.map(|time| time as f32), job / GROUP * stations + station);
                (times[cell][job % GROUP], delays[cell][job % GROUP]) = (visit.time, visit.delay);
                let changeovers = shop.rules()[station].changeovers.as_ref();
                let row = changeovers.map_or(0, |changeovers| 1 + changeovers.families()[job]);
                all.push((visit, first_rows[station] + row * groups as u32));
            }
        }
        let mut random = Random::new(0);
        Self {
            shop,
            groups,
            times,
            delays,
            has_extras: all.iter().any(|(visit, _)| visit.time < 0.0 || visit.delay > 0.0),
            preparations,
            visits: all,
            first_rows,
            blocked: (0..stations)
                .map(|station| station > 0 && shop.rules()[station - 1].buffer.is_some())
                .collect(),
            prizes: vec![[0.0; GROUP]; groups],
            keys: shop.all_jobs().map(|_| random.below(u64::MAX)).collect(),
            mean_time: shop.mean_time() as f32,
        }
    }

    /// The level that holds only the empty prefix.
    pub fn root(&self) -> Level {
        let (stations, loads) = (self.shop.stations(), self.shop.loads());
        let machine = |station: usize| {
            let tail = (stations - 1 - station) as f32 * self.mean_time;
            Machine { free: 0.0, ahead: loads[station] as f32 + tail, row: self.first_rows[station] }
        };
        let left = |group: usize| u16::MAX >> ((group + 1) * GROUP).saturating_sub(self.shop.jobs());
        Level {
            machines: (0..stations).map(machine).collect(),
            left: (0..self.groups).map(left).collect(),
            sums: vec![(0.0, 0)],
        }
    }

    /// Puts a node's promising children on the shortlist. Returns the work.
    ///
    /// Each machine has an *outlook*: when it is free, and what lies ahead of it. The guide blends
    /// their mean with the worst, which counts for more as the sequence fills, and takes off the prizes.
    pub fn branch(&self, level: &Level, node: usize, depth: usize, shortlist: &mut Shortlist) -> usize {
        let stations = self.shop.stations();
        let (machines, left) = (
            &level.machines[node * stations..][..stations],
            &level.left[node * self.groups..][..self.groups],
        );
        let filled = depth as f32 / self.shop.jobs() as f32;
        let on_worst = ON_WORST + ON_WORST_LATER * filled * filled;
        let (on_each, won) = ((1.0 - on_worst) / stations as f32, level.sums[node].0);
        let mut work = 20;
        vectorised!(self.shop.kernel(), simd => {
            for (group, &left) in left.iter().enumerate().filter(|(_, left)| **left != 0) {
                let (sum, worst) = if self.has_extras {
                    self.outlooks::<_, true>(simd, machines, group)
                } else {
                    self.outlooks::<_, false>(simd, machines, group)
                };
                let prizes = f32x16::from_slice(simd, &self.prizes[group]) + won;
                let guides = sum * on_each + worst * on_worst - prizes;
                let mut chosen = guides.simd_lt(f32x16::splat(simd, shortlist.cutoff)).to_bitmask() as u16 & left;
                work += 5 + 2 * stations + 15 * chosen.count_ones() as usize;
                while chosen != 0 {
                    let lane = chosen.trailing_zeros() as usize;
                    shortlist.add(guides[lane], (node * self.shop.jobs() + group * GROUP + lane) as u32);
                    chosen &= chosen - 1;
                }
            }
        });
        work
    }

    /// The sum and the worst of the outlooks after each job of a group.
    #[inline(always)]
    fn outlooks<S: Simd, const EXTRAS: bool>(
        &self,
        simd: S,
        machines: &[Machine],
        group: usize,
    ) -> (f32x16<S>, f32x16<S>) {
        let (stations, zero) = (machines.len(), f32x16::splat(simd, 0.0));
        let (times, delays) =
            (&self.times[group * stations..][..stations], &self.delays[group * stations..][..stations]);
        let (blocked, preparations) = (&self.blocked[..stations], &self.preparations[group..]);
        let [mut clock, mut sum, mut worst, mut outlook] = [zero; 4];
        for (station, machine) in machines.iter().enumerate() {
            let time = f32x16::from_slice(simd, &times[station]);
            let ready = f32x16::from_slice(simd, &preparations[machine.row as usize]) + machine.free;
            let arrival = if EXTRAS { clock + f32x16::from_slice(simd, &delays[station]) } else { clock };
            let start = arrival.max(ready);
            if blocked[station] {
                outlook += start - clock;
            }
            (sum, worst) = (sum + outlook, worst.max(outlook));
            if EXTRAS {
                let skipped = time.simd_lt(zero);
                clock = skipped.select(clock, start + time);
                outlook = skipped.select(f32x16::splat(simd, machine.free), start) + machine.ahead;
            } else {
                (clock, outlook) = (start + time, start + machine.ahead);
            }
        }
        (sum + outlook, worst.max(outlook))
    }

    /// A hash of a child's jobs and of its last job.
    pub fn key(&self, level: &Level, parent: usize, job: Job) -> u64 {
        level.sums[parent].1.wrapping_add(self.keys[job as usize].rotate_left(17))
    }

    pub fn push_child(&self, level: &Level, parent: usize, job: Job, next: &mut Level) {
        let (stations, job, node) = (self.shop.stations(), job as usize, next.len());
        let (group, lane, (won, key)) = (job / GROUP, job % GROUP, level.sums[parent]);
        next.sums.push((won + self.prizes[group][lane], key.wrapping_add(self.keys[job])));
        next.left.extend_from_slice(&level.left[parent * self.groups..][..self.groups]);
        next.left[node * self.groups + group] &= !(1 << lane);
        next.machines.extend_from_slice(&level.machines[parent * stations..][..stations]);
        let (machines, mut clock) = (&mut next.machines[node * stations..], 0.0);
        for (station, &(visit, row)) in self.visits[job * stations..][..stations].iter().enumerate() {
            if visit.time >= 0.0 {
                let machine = machines[station];
                let start = (machine.free + self.preparations[machine.row as usize + group][lane])
                    .max(clock + visit.delay);
                if self.blocked[station] {
                    machines[station - 1].free = start;
                }
                clock = start + visit.time;
                machines[station] = Machine { free: clock, ahead: machine.ahead - visit.time, row };
            }
        }
    }

    /// The node that ends first.
    pub fn shortest(&self, level: &Level) -> usize {
        let end = |machines: &[Machine]| machines.iter().map(|machine| machine.free.to_bits()).max();
        let nodes = level.machines.chunks_exact(self.shop.stations()).enumerate();
        nodes.min_by_key(|(_, machines)| end(machines)).map_or(0, |(node, _)| node)
    }

    /// Raises the prizes in the sequence's second half and lowers those in its first, at the ends by
    /// `rate` mean times.
    pub fn reward_late_jobs(&mut self, sequence: &[Job], rate: f32) {
        for (position, &job) in sequence.iter().enumerate() {
            let lateness = (2 * position + 1) as f32 / sequence.len() as f32 - 1.0;
            self.prizes.as_flattened_mut()[job as usize] += rate * self.mean_time * lateness;
        }
    }
}
