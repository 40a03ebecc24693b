//! Pairs of jobs whose order can be fixed in advance.
//!
//! A *source* station is the first for every job that visits it, and a *sink* the last. A critical
//! path covers a prefix of a source's jobs and a suffix of a sink's. So if two jobs have the same
//! route and times, but one is no longer at the source and no shorter at the sink, exchanging them
//! to put that one first lengthens no path. Full ties go by index.

use std::cmp::Reverse;

use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::{Node, Rules, Side};

pub(super) struct Precedence {
    /// Jobs that differ only at source and sink, shortest at the source first, each with its time
    /// at the sink.
    groups: Vec<Vec<(Job, Time)>>,
    /// A bit for each job that may be placed next, at the front and at the back.
    pub free: [Vec<u64>; 2],
}

impl Precedence {
    pub fn new(shop: &Shop, rules: Rules) -> Self {
        let [source, sink] = shop.sources_and_sinks();
        let time_at = |job, kind: &[bool]| {
            shop.route(job).find(|&(station, _)| kind[station]).map_or(0, |(_, time)| time)
        };
        let describe = |job| {
            let common = shop.row(job).iter().enumerate().map(|(station, &time)| {
                if time != SKIP && (source[station] || sink[station]) { 0 } else { time }
            });
            (common.collect::<Vec<_>>(), time_at(job, &source), Reverse(time_at(job, &sink)), job)
        };
        let mut jobs: Vec<_> = shop.all_jobs().filter(|_| rules.precedence).map(describe).collect();
        jobs.sort_unstable();
        let groups = jobs.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() > 1);
        let groups =
            groups.map(|group| group.iter().map(|&(_, _, Reverse(time), job)| (job, time)).collect());
        Self { groups: groups.collect(), free: Default::default() }
    }

    pub fn has_twins(&self) -> bool {
        !self.groups.is_empty()
    }

    /// Frees the open jobs that no open job has to precede, or for the back, to follow.
    pub fn update(&mut self, node: &Node) {
        for side in Side::BOTH {
            self.free[side as usize].clone_from(&node.open);
        }
        let [front, back] = &mut self.free;
        for group in &self.groups {
            block(front, node, group.iter().copied());
            block(back, node, group.iter().rev().map(|&(job, time)| (job, -time)));
        }
    }
}

#[inline]
fn block(free: &mut [u64], node: &Node, group: impl Iterator<Item = (Job, Time)>) {
    let mut highest = Time::MIN;
    for (job, rank) in group {
        free[job as usize / 64] &= !(u64::from(rank <= highest) << (job % 64));
        highest = highest.max(std::hint::select_unpredictable(node.is_open(job), rank, Time::MIN));
    }
}
