//! Branching with the one-machine bound, a child in each lane, for long permutation flow shops.
//!
//! On such lines a cheap bound and more nodes beat a strong bound (Gmys and others, 2020). The
//! guide adds two things over the stations. One is how near each station's bound is to the limit.
//! The other, after Libralesso and others (2022), is the idle share of its time so far, which
//! keeps the search from spending all the short jobs first, and fades with depth.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use flowshop_kernels::simd::{Lane, vectorised};
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop, Time};

use super::precedence::Precedence;
use super::{Brancher, Branching, Child, Demand, Node, Rules, Side, Tally};

/// Jobs in a block of the tables. Every lane count divides it.
const BLOCK: usize = 16;
/// The weight of idle time in the guide, times the number of jobs.
const IDLE_WEIGHT: f32 = 150.0;
/// As a share of the mean time of an operation.
const SOFTNESS: f64 = 0.2;

pub(super) struct Wide<'a, T> {
    shop: &'a Shop,
    precedence: Precedence,
    loads: Vec<Time>,
    /// By side, block and station, with the stations in the order that the side meets them.
    times: [Vec<[T; BLOCK]>; 2],
    float_times: [Vec<[f32; BLOCK]>; 2],
    /// By side and station: the near edge, and the open load with the far edge.
    edges: [Vec<(T, T)>; 2],
    /// By station: the near edge, the load placed there, and the latest start within the limit.
    float_edge: Vec<[f32; 3]>,
    /// The slack at which a station counts as half critical.
    softness: f32,
    /// By side and block.
    bounds: [Vec<[T; BLOCK]>; 2],
    kept: [Vec<u16>; 2],
}

fn station_at(side: Side, step: usize, stations: usize) -> usize {
    if side == Side::Front { step } else { stations - 1 - step }
}

impl<'a, T: Lane> Wide<'a, T> {
    pub fn new(shop: &'a Shop, rules: Rules) -> Self {
        let (blocks, stations) = (shop.jobs().div_ceil(BLOCK), shop.stations());
        let times = Side::BOTH.map(|side| {
            let mut table = vec![[T::default(); BLOCK]; blocks * stations];
            for job in shop.all_jobs().map(|job| job as usize) {
                for (station, time) in shop.route(job as Job) {
                    table[job / BLOCK * stations + station_at(side, station, stations)][job % BLOCK] =
                        T::of(time);
                }
            }
            table
        });
        Self {
            shop,
            precedence: Precedence::new(shop, rules),
            loads: shop.loads(),
            float_times: times
                .each_ref()
                .map(|table| table.iter().map(|block| block.map(|time| time.time() as f32)).collect()),
            times,
            edges: Side::BOTH.map(|_| vec![Default::default(); stations]),
            float_edge: vec![[0.0; 3]; stations],
            softness: (shop.mean_time() * SOFTNESS).max(0.5) as f32,
            bounds: Side::BOTH.map(|_| vec![[T::default(); BLOCK]; blocks]),
            kept: Side::BOTH.map(|_| vec![0; blocks]),
        }
    }

    /// Before any job is placed at an end, a station still waits for the quickest to get there.
    fn raise_root(&self, node: &mut Node) {
        let stations = self.shop.stations();
        for side in Side::BOTH {
            let edge = node.edge_mut(side);
            edge.fill(Time::MAX);
            for job in self.shop.all_jobs() {
                let mut clock = 0;
                for station in (0..stations).map(|step| station_at(side, step, stations)) {
                    edge[station] = edge[station].min(clock);
                    clock += self.shop.row(job)[station];
                }
            }
        }
    }

    /// Bounds every child at both ends, which run side by side to hide each other's latency.
    #[inline(always)]
    fn bound_children<S: Simd>(&mut self, simd: S, limit: Time) -> [Tally; 2] {
        let stations = self.shop.stations();
        let (zero, full) = (T::splat(simd, T::default()), T::splat(simd, T::FULL));
        let limit = T::splat(simd, T::of(limit));
        let (mut tallies, mut least_pruned) = ([Tally::EMPTY; 2], [full; 2]);
        let blocks = self.times[0].chunks_exact(stations).zip(self.times[1].chunks_exact(stations));
        for (block, (front_times, back_times)) in blocks.enumerate() {
            let free =
                [0, 1].map(|side| self.precedence.free[side][block / 4] >> (block % 4 * BLOCK) & 0xFFFF);
            (self.kept[0][block], self.kept[1][block]) = (0, 0);
            for lane in (0..BLOCK).step_by(T::LANES) {
                if (free[0] | free[1]) >> lane & ((1 << T::LANES) - 1) == 0 {
                    continue;
                }
                let (mut clocks, mut bounds) = ([zero; 2], [zero; 2]);
                let steps = front_times.iter().zip(&self.edges[0]).zip(back_times.iter().zip(&self.edges[1]));
                for (front, back) in steps {
                    for (side, (times, &(near, rest))) in [front, back].into_iter().enumerate() {
                        let start = clocks[side].max(T::splat(simd, near));
                        bounds[side] = bounds[side].max(start + T::splat(simd, rest));
                        clocks[side] = start + T::load(simd, &times[lane..]);
                    }
                }
                for side in 0..2 {
                    let free = <T::Vector<S> as SimdBase<S>>::Mask::from_bitmask(simd, free[side] >> lane);
                    let within = bounds[side].simd_le(limit);
                    least_pruned[side] = least_pruned[side].min((free & !within).select(bounds[side], full));
                    let kept = (free & within).to_bitmask();
                    T::store(bounds[side], &mut self.bounds[side][block][lane..]);
                    self.kept[side][block] |= (kept << lane) as u16;
                    tallies[side].kept += kept.count_ones() as usize;
                }
            }
        }
        for side in 0..2 {
            tallies[side].least_pruned = Some(least_pruned[side].reduce_min())
                .filter(|&least| least != T::FULL)
                .map_or(Time::MAX, T::time);
        }
        if tallies[0].kept == tallies[1].kept {
            for (side, tally) in tallies.iter_mut().enumerate() {
                for (bounds, &kept) in
                    self.bounds[side].iter().zip(&self.kept[side]).filter(|(_, kept)| **kept != 0)
                {
                    let slack = (0..BLOCK).map(|lane| {
                        (limit[0].time().wrapping_sub(bounds[lane].time())) & -Time::from(kept >> lane & 1)
                    });
                    tally.slack = tally.slack.saturating_add(slack.fold(0, Time::wrapping_add));
                }
            }
        }
        tallies
    }

    #[inline(always)]
    fn guide_children<S: Simd>(
        &mut self,
        simd: S,
        node: &Node,
        side: Side,
        demand: Demand,
        children: &mut Vec<Child>,
    ) {
        let (stations, jobs) = (self.shop.stations(), self.shop.jobs() as f32);
        let idle_weight = IDLE_WEIGHT / jobs * (1.0 - (node.depth + 1) as f32 / jobs).sqrt();
        for (step, (state, &(_, rest))) in
            self.float_edge.iter_mut().zip(&self.edges[side as usize]).enumerate()
        {
            let station = station_at(side, step, stations);
            let (edge, load) = (node.edge(side)[station] as f32, node.placed_load(side)[station] as f32);
            *state = [edge.max(1e-3), load, (demand.limit - rest.time()) as f32];
        }
        let far = node.edge(side.other()).iter().zip(node.placed_load(side.other()));
        let far_idle: f32 = far.map(|(&edge, &load)| 1.0 - load as f32 / edge.max(1) as f32).sum();
        let base = f32x8::splat(simd, idle_weight * (stations as f32 + far_idle));
        let blocks = self.float_times[side as usize].chunks_exact(stations).zip(&self.bounds[side as usize]);
        for (block, ((times, bounds), &kept)) in blocks.zip(&self.kept[side as usize]).enumerate() {
            if kept == 0 {
                continue;
            }
            let (mut clocks, mut sums) = ([f32x8::splat(simd, 0.0); 2], [base; 2]);
            for (times, &[edge, load, latest]) in times.iter().zip(&self.float_edge) {
                for half in 0..2 {
                    let time = f32x8::from_slice(simd, &times[8 * half..][..8]);
                    let start = clocks[half].max(edge);
                    let (end, room) =
                        (start + time, (f32x8::splat(simd, latest) - start).max(0.0) + self.softness);
                    // softness / room - weight * busy / end, with one division.
                    sums[half] += (end * self.softness - (time + load) * idle_weight * room) / (end * room);
                    clocks[half] = end;
                }
            }
            let (mut guides, mut wanted) = ([0.0; BLOCK], 0);
            for (half, guide) in sums.into_iter().enumerate() {
                guide.store_slice(&mut guides[8 * half..][..8]);
                wanted |= (!guide.simd_ge(demand.cutoff)).to_bitmask() << (8 * half);
            }
            wanted &= u64::from(kept);
            while wanted != 0 {
                let lane = wanted.trailing_zeros() as usize;
                children.push(Child {
                    bound: bounds[lane].time(),
                    guide: guides[lane],
                    job: (block * BLOCK + lane) as Job,
                });
                wanted &= wanted - 1;
            }
        }
    }
}

impl<T: Lane> Brancher for Wide<'_, T> {
    fn repeats_itself(&self) -> bool {
        self.precedence.has_twins()
    }

    fn tighten(&mut self, node: &mut Node, _: &mut Run) -> Time {
        let stations = self.shop.stations();
        if node.depth == 0 {
            self.raise_root(node);
        }
        let mut bound = 0;
        let ends = node.edge(Side::Front).iter().zip(node.edge(Side::Back));
        let placed = node.placed_load(Side::Front).iter().zip(node.placed_load(Side::Back));
        for (station, (((&head, &tail), (front, back)), load)) in
            ends.zip(placed).zip(&self.loads).enumerate()
        {
            let open = load - front - back;
            self.edges[0][station] = (T::of(head), T::of(open + tail));
            self.edges[1][stations - 1 - station] = (T::of(tail), T::of(open + head));
            bound = bound.max(head + open + tail);
        }
        bound
    }

    fn branch(&mut self, node: &Node, demand: Demand, children: &mut Vec<Child>, run: &mut Run) -> Branching {
        self.precedence.update(node);
        run.spend(60 + (6 + 3 * self.kept[0].len()) * self.shop.stations());
        vectorised!(self.shop.kernel(), simd => {
            let branching = Tally::choose(self.bound_children(simd, demand.limit), demand.lean);
            if self.kept[branching.side as usize].iter().any(|&kept| kept != 0) {
                self.guide_children(simd, node, branching.side, demand, children);
            }
            branching
        })
    }
}
