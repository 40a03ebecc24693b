//! The prefixes that the search has kept, so that it can drop those that are no better.

use std::collections::HashMap;

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_model::objective::{Aim, Objective};
use flowshop_model::shop::{NO_JOB, Shop, Time};

use super::outlook::Outlook;
use super::{JobSet, members};

/// The most prefixes with one set of jobs and the same last families.
const LONGEST_LIST: usize = 128;
/// A list's own cost: its share of the table, and the allocator's.
const LIST_BYTES: usize = 112;

/// A record holds a prefix's breaches and figures, its times, and its last families. Sets and
/// families are compared in full, so a hash collision never costs a proof.
pub(super) struct Memory<'a> {
    shop: &'a Shop,
    /// By open jobs and a hash of the last families. The newest record is last.
    lists: HashMap<(JobSet, u64), Vec<i64>>,
    record: Vec<i64>,
    bytes: usize,
    most_bytes: usize,
    /// Words compared since this was last reset.
    pub work: usize,
}

impl<'a> Memory<'a> {
    pub fn new(shop: &'a Shop, most_bytes: usize) -> Self {
        Self { shop, lists: HashMap::new(), record: Vec::new(), bytes: 0, most_bytes, work: 0 }
    }

    /// Notes a prefix that the outlook has just bounded, unless one noted earlier is as good.
    pub fn admits(&mut self, front: &Front, open: JobSet, outlook: &Outlook) -> bool {
        if self.bytes > self.most_bytes {
            self.lists.clear();
            self.bytes = 0;
        }
        let times = self.describe(front, outlook);
        let (objective, new, width) = (self.shop.objective(), &self.record, self.record.len());
        let mix = |hash: u64, &family: &i64| hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ family as u64;
        let list = self.lists.entry((open, new[times.end..].iter().fold(0, mix))).or_default();
        let weight = members(open).map(|job| self.shop.terms(job).weight).fold(0, i64::saturating_add);
        self.work += 100;
        for at in (0..list.len() / width).rev().map(|index| index * width) {
            let old = &list[at..at + width];
            let differences = old[times.clone()].iter().zip(&new[times.clone()]).map(|(old, new)| old - new);
            let (ahead, behind) =
                differences.fold((0, 0), |(ahead, behind), by| (ahead.max(-by), by.max(behind)));
            let same_families = || old[times.end..] == new[times.end..];
            self.work += 2 * width;
            if is_as_good(old, new, behind, weight, objective) && same_families() {
                return false;
            }
            if is_as_good(new, old, ahead, weight, objective) && same_families() {
                list.drain(at..at + width);
            }
        }
        if list.len() == LONGEST_LIST * width {
            list.drain(..width);
        }
        let room = list.capacity();
        list.extend_from_slice(new);
        self.bytes += size_of::<i64>() * (list.capacity() - room) + if room == 0 { LIST_BYTES } else { 0 };
        true
    }

    /// Fills in the record, and says where its times are.
    fn describe(&mut self, front: &Front, outlook: &Outlook) -> std::ops::Range<usize> {
        let record = &mut self.record;
        record.clear();
        record.push(front.measures.breaches);
        record.extend(self.shop.aims().iter().map(|&aim| match aim {
            // A maximum will reach its bound whatever it is now.
            Aim::Makespan | Aim::MaxTardiness => outlook.bounds[aim],
            _ => front.measures[aim],
        }));
        let first = record.len();
        record.extend(outlook.free.iter().chain(&front.places));
        let times = first..record.len();
        for (rules, machine) in self.shop.rules().iter().zip(&front.machines) {
            if let Some(changeovers) = &rules.changeovers {
                let last = (machine.last != NO_JOB).then(|| changeovers.families()[machine.last as usize]);
                record.push(last.map_or(-1, i64::from));
            }
        }
        times
    }
}

/// Whether every completion is at least as good after one prefix as after the other, if it leaves
/// the line at most `delay` later and the open jobs have this weight.
#[inline]
fn is_as_good(one: &[i64], other: &[i64], delay: Time, weight: i64, objective: &Objective) -> bool {
    if !objective.is_ranking() {
        return is_as_good_in_sums(one, other, delay, weight, objective);
    }
    if one[0] != other[0] {
        return one[0] < other[0];
    }
    for ((aim, &one), &other) in objective.aims().iter().zip(&one[1..]).zip(&other[1..]) {
        let worst = match aim {
            Aim::FlowTime | Aim::Tardiness => one.saturating_add(delay.saturating_mul(weight)),
            Aim::Changeover => one,
            _ if delay > 0 => return false,
            Aim::LateJobs => one,
            // A lead in a maximum may be lost, so the later aims still count.
            Aim::Makespan | Aim::MaxTardiness => one.max(other),
        };
        if worst != other {
            return worst < other;
        }
    }
    true
}

/// The same for weighted sums and limits. A gain in one aim can make up for a loss in another of
/// its tier, but nothing makes up for a loss in an aim that has a limit.
fn is_as_good_in_sums(one: &[i64], other: &[i64], delay: Time, weight: i64, objective: &Objective) -> bool {
    if one[0] > other[0] {
        return false;
    }
    // By aim: the most by which a completion can be worse after `one`.
    let mut losses = [0; Aim::COUNT];
    for ((&aim, &one), &other) in objective.aims().iter().zip(&one[1..]).zip(&other[1..]) {
        let (so_far, weighted_delay) = (one - other, delay.saturating_mul(weight));
        let loss = match aim {
            Aim::FlowTime | Aim::Tardiness => so_far.saturating_add(weighted_delay),
            Aim::Changeover => so_far,
            Aim::LateJobs => so_far.saturating_add(if delay > 0 { weight } else { 0 }),
            Aim::Makespan => so_far.max(delay),
            Aim::MaxTardiness => so_far.max(weighted_delay),
        };
        if loss > 0 && objective.limit(aim).is_some() {
            return false;
        }
        losses[aim as usize] = loss;
    }
    let weighted =
        |rank, aim: Aim| i128::from(objective.weight(rank, aim)) * i128::from(losses[aim as usize]);
    let of_tier =
        |rank| objective.aims().iter().map(|&aim| weighted(rank, aim)).fold(0, i128::saturating_add);
    (0..objective.tiers()).map(of_tier).find(|&loss| loss != 0).is_none_or(|loss| loss < 0)
}

#[cfg(test)]
mod tests {
    use flowshop_model::objective::Value;
    use flowshop_model::run::Random;
    use flowshop_model::shop::Conditions;

    use super::*;

    #[test]
    fn a_full_memory_stays_within_its_bytes_and_knows_the_latest_prefix() {
        let mut random = Random::new(1);
        let line = Shop::new((0..30 * 3).map(|_| random.below(99) as Time).collect(), vec![1; 3]).unwrap();
        let shop =
            line.with_conditions(Conditions { aims: vec![Aim::FlowTime], ..Default::default() }).unwrap();
        let (mut memory, mut outlook) = (Memory::new(&shop, 50_000), Outlook::new(&shop, true));
        let mut jobs: Vec<_> = shop.all_jobs().collect();
        for _ in 0..3000 {
            random.shuffle(&mut jobs);
            let (front, open) =
                (Front::after(&shop, &jobs[..8]), super::super::set_of(jobs[8..].iter().copied()));
            outlook.bound(&front, open, Value::MAX);
            memory.admits(&front, open, &outlook);
            assert!(memory.lists.len() * LIST_BYTES <= 50_000);
            assert!(memory.bytes > 50_000 || !memory.admits(&front, open, &outlook));
        }
    }
}
