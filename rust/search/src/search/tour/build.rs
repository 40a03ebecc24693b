//! Two ways to make a tour: from nothing by insertion, and from several cycles by patching.

use flowshop_kernels::evaluate::tour::{Distances, Node, cycles};
use flowshop_model::run::{Random, Run};

/// Puts the jobs, in random order, each where it adds least. There is no tour if the run ends first.
pub(super) fn by_insertion(distances: &Distances, random: &mut Random, run: &mut Run) -> Option<Vec<Node>> {
    let mut order: Vec<Node> = (0..=distances.depot()).collect();
    random.shuffle(&mut order);
    let mut next = vec![order[0]; order.len()];
    // The length of the arc from each node.
    let mut lengths = vec![0; order.len()];
    for (placed, &node) in order.iter().enumerate().skip(1) {
        let added = |&&tail: &&Node| {
            distances.between(tail, node) + distances.between(node, next[tail as usize])
                - lengths[tail as usize]
        };
        let tail = *order[..placed].iter().min_by_key(added)?;
        let head = std::mem::replace(&mut next[tail as usize], node);
        next[node as usize] = head;
        lengths[tail as usize] = distances.between(tail, node);
        lengths[node as usize] = distances.between(node, head);
        if run.spend(20 + 4 * placed) {
            return None;
        }
    }
    Some(next)
}

/// Joins cycles into one tour, the smallest first, each by the cheapest exchange of two successors
/// (Karp, 1979). It tries the neighbours of the cycle's nodes, or if none lies outside, all nodes.
pub fn patch(next: &mut [Node], distances: &Distances, neighbours: &[Vec<Node>], run: &mut Run) {
    let mut cycles = cycles(next);
    run.spend(200 + 8 * next.len());
    if cycles.len() == 1 {
        return;
    }
    let (mut previous, mut labels) = (predecessors(next), vec![0; next.len()]);
    for (label, cycle) in cycles.iter().enumerate() {
        cycle.iter().for_each(|&node| labels[node as usize] = label);
    }
    for _ in 1..cycles.len() {
        let left = (0..cycles.len()).filter(|&label| !cycles[label].is_empty());
        let smallest = left.min_by_key(|&label| cycles[label].len()).expect("two cycles are left");
        let cycle = std::mem::take(&mut cycles[smallest]);
        let is_outside = |&(_, head): &(Node, Node)| labels[head as usize] != smallest;
        let added = |&(tail, head): &(Node, Node)| {
            let (old, other) = (next[tail as usize], previous[head as usize]);
            distances.between(tail, head) + distances.between(other, old)
                - distances.between(tail, old)
                - distances.between(other, head)
        };
        let near =
            cycle.iter().flat_map(|&tail| neighbours[tail as usize].iter().map(move |&head| (tail, head)));
        let (tail, head) = near.filter(is_outside).min_by_key(added).unwrap_or_else(|| {
            run.spend(5 * next.len());
            let all = (0..next.len() as Node).map(|head| (cycle[0], head));
            all.filter(is_outside).min_by_key(added).expect("two cycles are left")
        });
        previous.swap(head as usize, next[tail as usize] as usize);
        next.swap(tail as usize, previous[next[tail as usize] as usize] as usize);
        let label = labels[head as usize];
        cycle.iter().for_each(|&node| labels[node as usize] = label);
        run.spend(2 * cycles.len() + 60 * cycle.len());
        cycles[label].extend(cycle);
    }
}

pub(super) fn predecessors(next: &[Node]) -> Vec<Node> {
    let mut previous = vec![0; next.len()];
    (0..).zip(next).for_each(|(tail, &head)| previous[head as usize] = tail);
    previous
}
