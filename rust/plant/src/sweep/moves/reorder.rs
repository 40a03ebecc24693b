//! The one scheme behind every move that changes an order.
//!
//! Some jobs are *advanced* and some *delayed*, over a range of stations. Upstream of the range,
//! whatever an advanced operation waits for goes with it, and downstream whatever waits for a delayed
//! one. So the machines outside the range keep their orders.

use std::ops::RangeInclusive;

use flowshop_model::run::Random;
use flowshop_model::shop::{Activity, Job};

use super::{FAR_REACH, Mover, UNASSIGNED};
use crate::sweep::kinds::{Kind, Machines, Scope, Shape};

/// The chance that a block is a family's run, and the most jobs that follow its first.
const RUN_CHANCE: f64 = 0.6;
const LONGEST_RUN: usize = 12;

/// Where an operation goes in the new list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Early,
    Middle,
    Late,
}

impl Mover<'_> {
    pub(super) fn reorder(
        &mut self,
        kind: Kind,
        ahead: &[Activity],
        anchor: usize,
        partner: usize,
        random: &mut Random,
    ) -> bool {
        use Shape::*;
        let ((shape, scope, machines), station) = (kind, self.station(ahead[anchor]));
        let stations = match scope {
            Scope::Here => station..=station,
            Scope::UpTo => 0..=station,
            Scope::From => station..=usize::MAX,
            Scope::Whole => 0..=usize::MAX,
        };
        let (is_block, mut last) = (matches!(shape, DelayBlock | AdvanceBlock | SwapBlocks), partner);
        let advances = matches!(shape, Advance | AdvanceBlock | Swap | SwapBlocks);
        self.stamp += 4;
        if matches!(shape, Delay | DelayBlock | Swap | SwapBlocks) {
            self.mark_jobs(&ahead[anchor..partner], Group::Late, is_block, random);
        }
        if advances {
            let end = ahead.len().min(partner + FAR_REACH * self.shop.stations());
            last += self.mark_jobs(&ahead[partner..end], Group::Early, is_block, random);
        }
        let spanned =
            &ahead[..last + ahead[last..].iter().take_while(|next| next.job == ahead[last].job).count()];
        let pair = [ahead[anchor].job, ahead[partner].job];
        match machines {
            Machines::Other => self.note_routes(spanned, pair, 0..=usize::MAX),
            Machines::OtherHere => self.note_routes(spanned, pair, station..=station),
            _ => {}
        }
        self.group(spanned, kind, pair, &stations);
        if advances && *stations.start() > 0 {
            self.advance_upstream(*stations.start());
        }
        for group in [Group::Early, Group::Middle, Group::Late] {
            self.moved.extend(self.old.iter().filter(|old| old.1 == group).map(|old| old.0));
        }
        self.moved[..] != *spanned
    }

    /// Marks the job of the first operation, and for a block some that follow it on its machine. Returns
    /// the index of the last.
    fn mark_jobs(
        &mut self,
        operations: &[Activity],
        group: Group,
        is_block: bool,
        random: &mut Random,
    ) -> usize {
        let (lead, mut last) = (operations[0], 0);
        self.job_marks[lead.job as usize] = self.stamp + group as u64;
        if is_block {
            let by_family = self.families.is_some() && random.chance(RUN_CHANCE);
            let followers =
                operations.iter().enumerate().skip(1).filter(|(_, other)| other.machine == lead.machine);
            for (index, other) in followers.take(if by_family { LONGEST_RUN } else { 1 + random.index(3) }) {
                if by_family && !self.are_kin(lead.job, other.job) {
                    break;
                }
                (self.job_marks[other.job as usize], last) = (self.stamp + group as u64, index);
            }
        }
        last
    }

    /// Notes the machines of the anchor's job and of the partner's, at these stations.
    fn note_routes(&mut self, spanned: &[Activity], pair: [Job; 2], stations: RangeInclusive<usize>) {
        self.routes.fill([UNASSIGNED; 2]);
        for &activity in spanned.iter().filter(|activity| pair.contains(&activity.job)) {
            let station = self.station(activity);
            if stations.contains(&station) {
                self.routes[station][usize::from(activity.job == pair[1])] = activity.machine;
            }
        }
    }

    /// Gives the operations within the range of stations their groups and machines, and delays those
    /// downstream that wait for a delayed one.
    fn group(
        &mut self,
        spanned: &[Activity],
        (shape, _, machines): Kind,
        pair: [Job; 2],
        stations: &RangeInclusive<usize>,
    ) {
        let [early, late] = [Group::Early, Group::Late].map(|group| self.stamp + group as u64);
        self.old.clear();
        for &(mut activity) in spanned {
            let (station, job, machine) =
                (self.station(activity), activity.job as usize, activity.machine as usize);
            let mut group = Group::Middle;
            if stations.contains(&station) {
                // The side is 0 for what moves with the anchor, and 1 for what moves with the partner.
                let side;
                (group, side) = match self.job_marks[job] {
                    mark if mark == late => (Group::Late, Some(0)),
                    mark if mark == early => (Group::Early, Some(1)),
                    _ => (group, pair.iter().position(|&job| shape == Shape::Stay && job == activity.job)),
                };
                match (machines, side.map(|side| self.routes[station][1 - side])) {
                    (Machines::AllBest, _) | (Machines::Best, Some(_)) => activity.machine |= UNASSIGNED,
                    (Machines::Other | Machines::OtherHere, Some(other))
                        if self.can_run(other, activity.job) =>
                    {
                        activity.machine = other;
                    }
                    _ => {}
                }
            } else if station > *stations.end()
                && (self.job_marks[job] == late || self.machine_marks[machine] == late)
            {
                (group, self.job_marks[job], self.machine_marks[machine]) = (Group::Late, late, late);
            }
            self.old.push((activity, group));
        }
    }

    /// Advances the operations before this station that an advanced one waits for.
    fn advance_upstream(&mut self, station: usize) {
        self.stamp += 4;
        for (activity, group) in self.old.iter_mut().rev() {
            let (job, machine) = (activity.job as usize, (activity.machine & !UNASSIGNED) as usize);
            let is_awaited = self.job_marks[job] == self.stamp || self.machine_marks[machine] == self.stamp;
            if *group == Group::Early || self.stations[machine] < station && is_awaited {
                (*group, self.job_marks[job], self.machine_marks[machine]) =
                    (Group::Early, self.stamp, self.stamp);
            }
        }
    }
}
