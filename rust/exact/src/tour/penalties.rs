//! Lagrangian penalties on subtours, which lift the assignment bound.
//!
//! A tour has fewer arcs inside a proper set of nodes than the set has nodes. So adding a penalty
//! to each such arc, and refunding it for one arc less than the set's size, makes no tour dearer.

use std::collections::BTreeMap;

use flowshop_kernels::evaluate::tour::{Node, cycles};
use flowshop_model::run::Run;
use flowshop_model::shop::Time;

use super::assignment::Arcs;

/// These two keep every sum within 64 bits.
const MOST_SETS: usize = 4096;
const HIGHEST_PENALTY: Time = 1 << 36;
/// How much of the last direction is kept in the next.
const MOMENTUM: f64 = 0.7;
/// Steps without a better bound after which they are shortened.
const PATIENCE: u32 = 20;
const SHORTEST_STEP: f64 = 0.004;

#[derive(Default)]
struct Penalty {
    amount: Time,
    direction: f64,
}

/// A subgradient ascent.
pub(super) struct Penalties {
    sets: BTreeMap<Vec<Node>, Penalty>,
    /// A label for each node, shared by the nodes that the last few assignments connect.
    groups: Vec<Node>,
    pub refund: Time,
    step: f64,
    best: Time,
    idle: u32,
}

impl Penalties {
    pub fn new(nodes: usize) -> Self {
        let groups = (0..nodes as Node).collect();
        Self { sets: BTreeMap::new(), groups, refund: 0, step: 1.0, best: Time::MIN, idle: 0 }
    }

    pub fn have_settled(&self) -> bool {
        self.step < SHORTEST_STEP
    }

    /// Takes one step from the cheapest assignment, which gives `bound`, towards `target`.
    pub fn adjust(&mut self, next: &[Node], bound: Time, target: Time, arcs: &mut Arcs, run: &mut Run) {
        self.idle = if bound > self.best { 0 } else { self.idle + 1 };
        self.best = self.best.max(bound);
        if self.idle == PATIENCE {
            (self.step, self.idle) = (self.step / 2.0, 0);
        }
        self.step *= 0.999;
        self.add_sets(next);
        let (mut inside, mut norm) = (vec![false; next.len()], 0.0);
        self.sets.retain(|set, penalty| {
            set.iter().for_each(|&node| inside[node as usize] = true);
            let exits = set.iter().filter(|&&node| !inside[next[node as usize] as usize]).count();
            set.iter().for_each(|&node| inside[node as usize] = false);
            run.spend(30 + 3 * set.len());
            penalty.direction = MOMENTUM * penalty.direction + 1.0 - exits as f64;
            let matters = penalty.amount > 0 || exits == 0;
            norm += if matters { penalty.direction * penalty.direction } else { 0.0 };
            matters
        });
        let stride = self.step * (target - self.best) as f64 / f64::max(norm, 1.0);
        for (set, penalty) in &mut self.sets {
            let wanted = (stride * penalty.direction).round() as Time;
            let change = wanted.clamp(-penalty.amount, HIGHEST_PENALTY - penalty.amount);
            if change != 0 && !run.spend(set.len() * set.len()) {
                penalty.amount += change;
                self.refund += change * (set.len() as Time - 1);
                for &tail in set {
                    set.iter().for_each(|&head| *arcs.cost_mut(tail, head) += change);
                }
            }
        }
    }

    /// Adds the assignment's cycles, and the groups that none of the last few assignments leaves.
    fn add_sets(&mut self, next: &[Node]) {
        let (nodes, mut sets) = (next.len(), cycles(next));
        let mut joined = vec![false; nodes];
        for cycle in &sets {
            joined.fill(false);
            cycle.iter().for_each(|&node| joined[self.groups[node as usize] as usize] = true);
            let label = self.groups[cycle[0] as usize];
            self.groups.iter_mut().filter(|group| joined[**group as usize]).for_each(|group| *group = label);
        }
        let mut groups = vec![Vec::new(); nodes];
        (0..).zip(&self.groups).for_each(|(node, &group)| groups[group as usize].push(node));
        if groups.iter().any(|group| group.len() == nodes) {
            self.groups = (0..nodes as Node).collect();
        }
        sets.extend(groups);
        for mut set in sets.into_iter().filter(|set| (2..nodes).contains(&set.len())) {
            set.sort_unstable();
            // An assignment leaves a set as often as it leaves the rest, so the smaller will do.
            if 2 * set.len() > nodes {
                set = (0..nodes as Node).filter(|node| set.binary_search(node).is_err()).collect();
            }
            if self.sets.len() < MOST_SETS {
                self.sets.entry(set).or_default();
            }
        }
    }
}
