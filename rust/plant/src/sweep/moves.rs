//! Random changes to the front of an activity list.
//!
//! One scheme gives every reordering. Some jobs are *advanced* and some *delayed*, over a range of
//! stations. Upstream of the range, whatever an advanced operation waits for goes with it, and
//! downstream whatever waits for a delayed one. So the machines outside the range keep their orders.

use std::ops::RangeInclusive;

use flowshop_model::run::Random;
use flowshop_model::shop::{Activity, Job, NO_JOB, Shop, families};
use flowshop_timer::Timeline;

use super::kinds::{Kind, Machines, Scope, Shape};

/// Marks an operation whose machine is chosen when its turn to be timed comes.
pub const UNASSIGNED: u32 = 1 << 31;

/// The most operations of one station that a move passes, and the chance that it may go so far.
const FAR_REACH: usize = 40;
const FAR_CHANCE: f64 = 0.05;
/// Otherwise it passes up to one of these numbers.
const NEAR_REACHES: [usize; 3] = [2, 4, 8];
/// The chance that a partner is sought by its family.
const KIN_CHANCE: f64 = 0.45;
/// The chance that a block is a family's run, and the most jobs that follow its first.
const RUN_CHANCE: f64 = 0.6;
const LONGEST_RUN: usize = 12;
/// Two machines exchange at least 3 operations, and up to this many more.
const EXCHANGED: usize = 8;

/// Where an operation goes in the new list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Early,
    Middle,
    Late,
}

pub struct Mover<'a> {
    shop: &'a Shop,
    /// By machine.
    stations: Vec<usize>,
    families: Option<&'a [u32]>,
    /// The new front of the list.
    pub moved: Vec<Activity>,
    old: Vec<(Activity, Group)>,
    /// By job and by machine: the number of the last move that marked it, times 4, plus its group.
    job_marks: Vec<u64>,
    machine_marks: Vec<u64>,
    stamp: u64,
    /// By station: the machines of the anchor's job and of the partner's.
    routes: Vec<[u32; 2]>,
}

impl<'a> Mover<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let machines = &shop.plant().machines;
        Self {
            shop,
            stations: machines.iter().map(|machine| machine.station).collect(),
            families: families(shop),
            moved: Vec::new(),
            old: Vec::new(),
            job_marks: vec![0; shop.jobs()],
            machine_marks: vec![0; machines.len()],
            stamp: 0,
            routes: vec![[UNASSIGNED; 2]; shop.stations()],
        }
    }

    #[inline]
    fn station(&self, activity: Activity) -> usize {
        self.stations[activity.machine as usize]
    }

    #[inline]
    fn are_kin(&self, one: Job, other: Job) -> bool {
        other != NO_JOB && self.families.is_some_and(|of| of[one as usize] == of[other as usize])
    }

    #[inline]
    fn can_run(&self, machine: u32, job: Job) -> bool {
        machine != UNASSIGNED && self.shop.plant().machines[machine as usize].can_run(job)
    }

    /// Draws a move around the operation at `anchor` among those `ahead` of the timeline, and leaves
    /// the new front in `moved`. Says whether there is one.
    pub fn draw(
        &mut self,
        kind: Kind,
        ahead: &[Activity],
        anchor: usize,
        timeline: &Timeline,
        random: &mut Random,
    ) -> bool {
        self.moved.clear();
        match kind {
            (Shape::Reassign, ..) => self.reassign(ahead, anchor, random),
            _ => match self.partner(kind, ahead, anchor, timeline, random) {
                Some(partner) if kind.0 == Shape::ExchangeMachines => {
                    self.exchange_machines(ahead, anchor, partner, random)
                }
                Some(partner) => self.reorder(kind, ahead, anchor, partner, random),
                None => false,
            },
        }
    }

    /// A later operation at the anchor's station. It is most often near, and often one that would
    /// bring a family together.
    fn partner(
        &self,
        (shape, _, machines): Kind,
        ahead: &[Activity],
        anchor: usize,
        timeline: &Timeline,
        random: &mut Random,
    ) -> Option<usize> {
        let own = ahead[anchor];
        let (station, stays) = (self.station(own), matches!(shape, Shape::Stay | Shape::ExchangeMachines));
        let far = random.chance(FAR_CHANCE) && !stays;
        let reach = if far { FAR_REACH } else { NEAR_REACHES[random.index(3)] };
        let family = match shape {
            _ if self.families.is_none() || stays || !random.chance(KIN_CHANCE) => NO_JOB,
            Shape::Advance | Shape::AdvanceBlock | Shape::Swap | Shape::SwapBlocks if random.chance(0.6) => {
                timeline.machine_state(own.machine as usize).1
            }
            _ => own.job,
        };
        let mut skipped = if family == NO_JOB { random.index(reach) } else { random.index(1 + reach / 6) };
        let mut left = FAR_REACH;
        for (index, &other) in ahead.iter().enumerate().skip(anchor + 1) {
            if self.station(other) == station {
                let suits = match () {
                    _ if family != NO_JOB => self.are_kin(other.job, family),
                    _ if stays && machines != Machines::AllBest => other.machine != own.machine,
                    _ => true,
                };
                if suits && skipped == 0 {
                    return Some(index);
                }
                skipped -= usize::from(suits);
                left = left.checked_sub(1)?;
            }
        }
        None
    }

    fn reassign(&mut self, ahead: &[Activity], anchor: usize, random: &mut Random) -> bool {
        let machines = self.shop.plant().machines_at(self.station(ahead[anchor]));
        let machine = (machines.start + random.index(machines.len())) as u32;
        self.moved.extend_from_slice(&ahead[..=anchor]);
        self.moved[anchor].machine = machine;
        machine != ahead[anchor].machine && self.can_run(machine, ahead[anchor].job)
    }

    fn exchange_machines(
        &mut self,
        ahead: &[Activity],
        anchor: usize,
        partner: usize,
        random: &mut Random,
    ) -> bool {
        let (one, other) = (ahead[anchor].machine, ahead[partner].machine);
        let mut left = 3 + random.index(EXCHANGED);
        for &(mut activity) in ahead {
            if activity.machine == one || activity.machine == other {
                activity.machine ^= one ^ other;
                if left == 0 || !self.can_run(activity.machine, activity.job) {
                    break;
                }
                left -= 1;
            }
            self.moved.push(activity);
        }
        self.moved.len() > partner
    }

    /// Marks the job at `first`, and for a block some that follow it on its machine before `end`.
    /// Returns the place of the last.
    fn mark(
        &mut self,
        ahead: &[Activity],
        first: usize,
        end: usize,
        group: Group,
        is_block: bool,
        random: &mut Random,
    ) -> usize {
        let (lead, mut last) = (ahead[first], first);
        self.job_marks[lead.job as usize] = self.stamp + group as u64;
        if is_block {
            let by_family = self.families.is_some() && random.chance(RUN_CHANCE);
            let mut left = if by_family { LONGEST_RUN } else { 1 + random.index(3) };
            for (index, other) in ahead[..end]
                .iter()
                .enumerate()
                .skip(first + 1)
                .filter(|(_, other)| other.machine == lead.machine)
            {
                if left == 0 || (by_family && !self.are_kin(lead.job, other.job)) {
                    break;
                }
                (self.job_marks[other.job as usize], last, left) =
                    (self.stamp + group as u64, index, left - 1);
            }
        }
        last
    }

    fn reorder(
        &mut self,
        (shape, scope, machines): Kind,
        ahead: &[Activity],
        anchor: usize,
        partner: usize,
        random: &mut Random,
    ) -> bool {
        use Shape::*;
        self.stamp += 4;
        let (station, jobs) = (self.station(ahead[anchor]), [ahead[anchor].job, ahead[partner].job]);
        let stations: RangeInclusive<usize> = match scope {
            Scope::Here => station..=station,
            Scope::UpTo => 0..=station,
            Scope::From => station..=usize::MAX,
            Scope::Whole => 0..=usize::MAX,
        };
        let (is_block, mut last) = (matches!(shape, DelayBlock | AdvanceBlock | SwapBlocks), partner);
        if matches!(shape, Delay | DelayBlock | Swap | SwapBlocks) {
            self.mark(ahead, anchor, partner, Group::Late, is_block, random);
        }
        if matches!(shape, Advance | AdvanceBlock | Swap | SwapBlocks) {
            let end = ahead.len().min(partner + FAR_REACH * self.shop.stations());
            last = self.mark(ahead, partner, end, Group::Early, is_block, random);
        }
        let end = last + ahead[last..].iter().take_while(|next| next.job == ahead[last].job).count();

        self.old.clear();
        self.old.extend(ahead[..end].iter().map(|&activity| (activity, Group::Middle)));
        if matches!(machines, Machines::Other | Machines::OtherHere) {
            self.routes.fill([UNASSIGNED; 2]);
            for &activity in &ahead[..end] {
                let at = self.station(activity);
                if jobs.contains(&activity.job) && (machines == Machines::Other || at == station) {
                    self.routes[at][usize::from(activity.job == jobs[1])] = activity.machine;
                }
            }
        }
        let [early, late] = [Group::Early, Group::Late].map(|group| self.stamp + group as u64);
        for (index, &activity) in ahead[..end].iter().enumerate() {
            let at = self.station(activity);
            let (job, machine) = (activity.job as usize, activity.machine as usize);
            if at > *stations.end() {
                if self.job_marks[job] == late || self.machine_marks[machine] == late {
                    self.old[index].1 = Group::Late;
                    (self.job_marks[job], self.machine_marks[machine]) = (late, late);
                }
            } else if at >= *stations.start() {
                let mark = self.job_marks[job];
                let group = if mark == early {
                    Group::Early
                } else if mark == late {
                    Group::Late
                } else {
                    Group::Middle
                };
                let side = if shape == Stay {
                    jobs.iter().position(|&job| job == activity.job)
                } else {
                    (group != Group::Middle).then_some(usize::from(group == Group::Early))
                };
                let machine = match (machines, side) {
                    (Machines::AllBest, _) | (Machines::Best, Some(_)) => activity.machine | UNASSIGNED,
                    (Machines::Other | Machines::OtherHere, Some(side))
                        if self.can_run(self.routes[at][1 - side], activity.job) =>
                    {
                        self.routes[at][1 - side]
                    }
                    _ => activity.machine,
                };
                self.old[index] = (Activity { job: activity.job, machine }, group);
            }
        }
        if *stations.start() > 0 && matches!(shape, Advance | AdvanceBlock | Swap | SwapBlocks) {
            self.stamp += 4;
            for index in (0..end).rev() {
                let (job, machine) = (ahead[index].job as usize, ahead[index].machine as usize);
                let is_upstream = self.station(ahead[index]) < *stations.start();
                if self.old[index].1 == Group::Early
                    || is_upstream
                        && (self.job_marks[job] == self.stamp || self.machine_marks[machine] == self.stamp)
                {
                    self.old[index].1 = Group::Early;
                    (self.job_marks[job], self.machine_marks[machine]) = (self.stamp, self.stamp);
                }
            }
        }
        for group in [Group::Early, Group::Middle, Group::Late] {
            self.moved.extend(self.old.iter().filter(|old| old.1 == group).map(|old| old.0));
        }
        self.moved[..] != ahead[..end]
    }
}

#[cfg(test)]
mod tests {
    use flowshop_model::testing::random_plant;
    use flowshop_timer::sequence::Decoder;

    use super::super::kinds::kinds;
    use super::*;

    #[test]
    fn a_move_keeps_every_route_and_the_orders_outside_its_scope() {
        let (mut random, mut made) = (Random::new(1), 0);
        for _ in 0..60 {
            let shop = random_plant(&mut random, 9, false);
            let mut list = Decoder::after(&shop, &shop.all_jobs().collect::<Vec<_>>()).timeline.activities();
            let (mut mover, timeline, kinds) = (Mover::new(&shop), Timeline::new(&shop), kinds(&shop, true));
            let station = |activity: &Activity| {
                shop.plant().machines[(activity.machine & !UNASSIGNED) as usize].station
            };
            for _ in 0..200 {
                let (kind, first) = (kinds[random.index(kinds.len())], random.index(list.len()));
                if !mover.draw(kind, &list[first..], 0, &timeline, &mut random) {
                    continue;
                }
                let (old, anchor) = (list.clone(), station(&list[first]));
                list[first..][..mover.moved.len()].copy_from_slice(&mover.moved);
                list.iter_mut().for_each(|activity| activity.machine &= !UNASSIGNED);
                for job in shop.all_jobs() {
                    let visits = list.iter().filter(|activity| activity.job == job);
                    assert!(
                        visits.clone().map(station).eq(shop.route(job).map(|(station, _)| station)),
                        "{kind:?}"
                    );
                    assert!(visits.clone().all(|activity| mover.can_run(activity.machine, job)), "{kind:?}");
                }
                for (machine, own) in (0..).zip(&shop.plant().machines) {
                    let is_outside = match kind.1 {
                        Scope::Here => own.station != anchor,
                        Scope::UpTo => own.station > anchor,
                        Scope::From => own.station < anchor,
                        Scope::Whole => false,
                    };
                    let on_machine = |activity: &&Activity| activity.machine == machine;
                    assert!(
                        !is_outside || list.iter().filter(on_machine).eq(old.iter().filter(on_machine)),
                        "{kind:?}"
                    );
                }
                made += 1;
            }
        }
        assert!(made > 3_000, "{made}");
    }
}
