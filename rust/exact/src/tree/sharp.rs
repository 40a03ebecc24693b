//! Branching with strong bounds, for short lines and lines with dedicated machines.

use flowshop_model::run::Run;
use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::fork::Fork;
use super::node::members;
use super::pair_bound::PairBound;
use super::precedence::Precedence;
use super::{Brancher, Branching, Child, Demand, Node, Rules, Side, Tally};
use crate::pairs::Pair;

/// As a share of the mean time of an operation.
const SOFTNESS: f64 = 0.1;
/// The weight in the guide of an empty buffer before a critical station.
const BUFFER_WEIGHT: f32 = 3.0;

/// The line as seen from one end of the sequence. From the back, time and stations run backwards.
struct View {
    stations: Vec<usize>,
    /// For each station, the nearest one before it that all its jobs visit.
    gates: Vec<Option<usize>>,
    /// The least time that a free job takes from its start at the gate to its arrival.
    passing: Vec<Time>,
}

impl View {
    fn new(shop: &Shop, side: Side) -> Self {
        let mut stations: Vec<usize> = (0..shop.stations()).collect();
        if side == Side::Back {
            stations.reverse();
        }
        let mut gates = vec![None; stations.len()];
        for (index, &station) in stations.iter().enumerate() {
            let rows = || shop.all_jobs().map(|job| shop.row(job)).filter(|row| row[station] != SKIP);
            gates[station] =
                stations[..index].iter().rev().copied().find(|&gate| rows().all(|row| row[gate] != SKIP));
        }
        Self { passing: vec![0; stations.len()], stations, gates }
    }

    /// Raises each station's edge to the earliest that any free job could start there.
    fn raise(&mut self, shop: &Shop, edge: &mut [Time], free: &[u64], earliest: &mut [Time]) {
        earliest.fill(Time::MAX);
        self.passing.fill(Time::MAX);
        for job in members(free) {
            let (row, mut clock) = (shop.row(job), 0);
            for &station in self.stations.iter().filter(|&&station| row[station] != SKIP) {
                clock = clock.max(edge[station]);
                earliest[station] = earliest[station].min(clock);
                clock += row[station];
                if let Some(gate) = self.gates[station] {
                    self.passing[station] = self.passing[station].min(row[gate]);
                }
            }
        }
        for (edge, &earliest) in
            edge.iter_mut().zip(&*earliest).filter(|(_, earliest)| **earliest != Time::MAX)
        {
            *edge = earliest;
        }
    }
}

pub(super) struct Sharp<'a> {
    shop: &'a Shop,
    precedence: Precedence,
    /// The jobs that visit no station.
    idle: Vec<Job>,
    views: [View; 2],
    pairs: Vec<PairBound>,
    forks: Vec<Fork>,
    loads: Vec<Time>,
    /// The open jobs' load on each station.
    open_loads: Vec<Time>,
    edge: Vec<Time>,
    kept: [Vec<Child>; 2],
    /// Softens the guide, so that it still tells children apart where a bound meets the limit.
    softness: f32,
    mean_time: f32,
    /// By station: 1 when its bound meets the limit, and falling towards 0 with its slack.
    urgency: Vec<f32>,
    /// Stations between which some job goes straight.
    links: Vec<(usize, usize)>,
}

impl<'a> Sharp<'a> {
    pub fn new(shop: &'a Shop, rules: Rules) -> Self {
        let mut pairs = Pair::for_tree(shop);
        pairs.retain(|_| rules.two_machine_bound);
        Self {
            shop,
            precedence: Precedence::new(shop, rules),
            idle: shop.all_jobs().filter(|&job| shop.route(job).next().is_none()).collect(),
            views: Side::BOTH.map(|side| View::new(shop, side)),
            pairs: pairs.into_iter().map(|pair| PairBound::new(pair, shop.jobs())).collect(),
            forks: if rules.two_machine_bound { Fork::all(shop) } else { Vec::new() },
            loads: shop.loads(),
            open_loads: vec![0; shop.stations()],
            edge: vec![0; shop.stations()],
            kept: Default::default(),
            mean_time: shop.mean_time().max(1.0) as f32,
            urgency: vec![0.0; shop.stations()],
            links: Pair::among(shop, shop.all_jobs(), 0).iter().map(|pair| pair.stations).collect(),
            softness: (shop.mean_time() * SOFTNESS).max(0.5) as f32,
        }
    }

    /// The child's bound, and its guide, which is high when many bounds are near the limit.
    #[inline]
    fn child(&mut self, node: &Node, side: Side, job: Job, limit: Time) -> Child {
        let (view, row) = (&self.views[side as usize], self.shop.row(job));
        let (near, far) = (node.edge(side), node.edge(side.other()));
        let (mut bound, mut guide) = (0, 0.0);
        let mut count = |value: Time| {
            bound = bound.max(value);
            let urgency = self.softness / ((limit - value).max(0) as f32 + self.softness);
            guide += urgency;
            urgency
        };
        let mut clock = 0;
        for &station in &view.stations {
            let (mut ready, mut load) = (near[station], self.open_loads[station]);
            if row[station] != SKIP {
                clock = clock.max(ready) + row[station];
                (ready, load) = (clock, load - row[station]);
            }
            if let Some(gate) = view.gates[station].filter(|_| load > 0) {
                ready = ready.max(self.edge[gate] + view.passing[station]);
            }
            self.edge[station] = ready;
            self.urgency[station] = count(ready + load + far[station]);
        }
        let (heads, tails) = if side == Side::Front { (&self.edge[..], far) } else { (far, &self.edge[..]) };
        for pair in &self.pairs {
            let (first, second) = pair.stations();
            count(heads[first] + pair.without(job) + tails[second]);
        }
        if bound <= limit {
            // A critical station with little work waiting for it is likely to fall idle later.
            let risk =
                |buffer: Time| BUFFER_WEIGHT * self.mean_time / (self.mean_time + buffer.max(0) as f32);
            for &(from, to) in &self.links {
                guide += self.urgency[to] * risk(heads[to] - heads[from])
                    + self.urgency[from] * risk(tails[from] - tails[to]);
            }
        }
        Child { bound, guide, job }
    }
}

impl Brancher for Sharp<'_> {
    fn repeats_itself(&self) -> bool {
        true
    }

    fn tighten(&mut self, node: &mut Node, run: &mut Run) -> Time {
        self.precedence.update(node);
        let mut work = 100 + 2 * self.shop.jobs();
        for side in Side::BOTH {
            let free = &self.precedence.free[side as usize];
            self.views[side as usize].raise(self.shop, node.edge_mut(side), free, &mut self.edge);
            work +=
                2 * self.shop.stations() * free.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        }
        run.spend(work);
        let mut bound = 0;
        for (station, load) in self.open_loads.iter_mut().enumerate() {
            let [front, back] = Side::BOTH.map(|side| node.placed_load(side)[station]);
            *load = self.loads[station] - front - back;
            bound = bound.max(node.edge(Side::Front)[station] + *load + node.edge(Side::Back)[station]);
        }
        bound
    }

    fn branch(&mut self, node: &Node, demand: Demand, children: &mut Vec<Child>, run: &mut Run) -> Branching {
        if let Some(bound) = self.forks.iter_mut().find_map(|fork| fork.refute(node, demand.limit, run)) {
            return Branching { side: Side::Front, least_pruned: bound };
        }
        for pair in &mut self.pairs {
            let (first, second) = pair.stations();
            let bound = node.edge(Side::Front)[first] + pair.update(node) + node.edge(Side::Back)[second];
            run.spend(3 * pair.len());
            if bound > demand.limit {
                return Branching { side: Side::Front, least_pruned: bound };
            }
        }
        // A job without work changes no time wherever it stands, so it may as well come next.
        if let Some(&job) = self.idle.iter().find(|&&job| node.is_open(job)) {
            let child = self.child(node, Side::Front, job, demand.limit);
            let least_pruned = if child.bound > demand.limit { child.bound } else { Time::MAX };
            children.extend((child.bound <= demand.limit && child.guide < demand.cutoff).then_some(child));
            return Branching { side: Side::Front, least_pruned };
        }
        let (free, mut tallies) = (std::mem::take(&mut self.precedence.free), [Tally::EMPTY; 2]);
        let mut tried = 0;
        let (favourite, odds) = demand.lean.favourite();
        for side in [favourite, favourite.other()] {
            // The other end is of interest only while it has few enough children to be chosen.
            let enough = if side == favourite { usize::MAX } else { tallies[favourite as usize].kept / odds };
            let tally = &mut tallies[side as usize];
            self.kept[side as usize].clear();
            for job in members(&free[side as usize]) {
                let child = self.child(node, side, job, demand.limit);
                tried += 1;
                if child.bound > demand.limit {
                    tally.least_pruned = tally.least_pruned.min(child.bound);
                    continue;
                }
                tally.kept += 1;
                tally.slack = tally.slack.saturating_add(demand.limit - child.bound);
                self.kept[side as usize].push(child);
                if tally.kept > enough.max(1) {
                    break;
                }
            }
        }
        self.precedence.free = free;
        run.spend(tried * (8 * self.shop.stations() + 3 * self.pairs.len()));
        let branching = Tally::choose(tallies, demand.lean);
        children
            .extend(self.kept[branching.side as usize].iter().filter(|child| child.guide < demand.cutoff));
        branching
    }
}
