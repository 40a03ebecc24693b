//! Random changes to the front of an activity list.

mod reorder;

use flowshop_model::run::Random;
use flowshop_model::shop::{Activity, Job, NO_JOB, Shop, families};
use flowshop_timer::Timeline;

use super::kinds::{Kind, Machines, Shape};
use reorder::Group;

/// Marks an operation whose machine is chosen when its turn to be timed comes.
pub const UNASSIGNED: u32 = 1 << 31;

/// The most operations of one station that a move passes, and the chance that it may go so far.
const FAR_REACH: usize = 40;
const FAR_CHANCE: f64 = 0.05;
/// Otherwise it passes up to one of these numbers.
const NEAR_REACHES: [usize; 3] = [2, 4, 8];
/// The chance that a partner is sought by its family. One that advances more often joins the family
/// of the machine's last job than the anchor's.
const KIN_CHANCE: f64 = 0.45;
const JOIN_CHANCE: f64 = 0.6;
/// Two machines exchange at least 3 operations, and up to this many more.
const EXCHANGED: usize = 8;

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
            Shape::Advance | Shape::AdvanceBlock | Shape::Swap | Shape::SwapBlocks
                if random.chance(JOIN_CHANCE) =>
            {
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
}

#[cfg(test)]
mod tests {
    use flowshop_model::testing::random_plant;
    use flowshop_timer::sequence::Decoder;

    use super::super::kinds::{Scope, kinds};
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
