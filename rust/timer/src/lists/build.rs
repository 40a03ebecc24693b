//! From a schedule to lists.

use flowshop_model::objective::Aim;
use flowshop_model::run::Solution;
use flowshop_model::shop::{Job, Kept, Schedule, Shop};

use super::{Effort, Entry, Id, Lists, Settler, Stale, Totals};
use crate::sequence::{schedule, turns};

impl<'a> Lists<'a> {
    /// Keeps a plan's machines and orders.
    pub fn of(shop: &'a Shop, plan: &Solution) -> Option<Self> {
        let order = &plan.sequence;
        match &plan.schedule {
            Some(own) => Self::with_turns(shop, own, &plan.turns, order),
            None => Self::with_turns(shop, &schedule(shop, order).0, &turns(shop, order), order),
        }
    }

    /// Keeps a schedule's machines and orders, for the jobs that it has starts for. Ties go by
    /// `order`, which lists these jobs; after a past on a line that keeps one order, all goes by it.
    /// There is no timetable if the orders wait for each other.
    #[inline]
    pub fn new(shop: &'a Shop, schedule: &Schedule, order: &[Job]) -> Option<Self> {
        Self::with_turns(shop, schedule, &[], order)
    }

    /// As [`Self::new`], but ties go by `turns` if there are any.
    pub fn with_turns(shop: &'a Shop, schedule: &Schedule, turns: &[i64], order: &[Job]) -> Option<Self> {
        let (plant, mut ranks) = (shop.plant(), vec![usize::MAX; shop.jobs()]);
        order.iter().enumerate().for_each(|(rank, &job)| ranks[job as usize] = rank);
        let machines = plant.machines.len();
        let (mut entries, mut firsts, mut lists) = (Vec::<Entry>::new(), vec![0], vec![Vec::new(); machines]);
        let mut clocks: Vec<_> = plant.machines.iter().map(|machine| machine.clock()).collect();
        for job in shop.all_jobs() {
            let mut route = shop.route(job).filter(|_| ranks[job as usize] != usize::MAX).peekable();
            let mut arrival = shop.terms(job).release;
            while let Some((station, _)) = route.next() {
                let cell = job as usize * shop.stations() + station;
                let machine = plant.machines_at(station).start + schedule.machines[cell] as usize;
                let kept = plant.past.as_ref().map_or(Kept::Nothing, |past| past.kept[cell]);
                let (start, time) = (schedule.starts[cell], plant.machines[machine].time(job).max(0));
                let end = kept.end().unwrap_or_else(|| clocks[machine].calendar.after(start, time));
                let wait = shop.rules()[station].least_wait(job);
                lists[machine].push(entries.len() as Id);
                entries.push(Entry {
                    start,
                    end,
                    time,
                    to_do: 0,
                    arrival,
                    wait,
                    job,
                    machine: machine as u32,
                    is_last: route.peek().is_none(),
                    is_held: kept != Kept::Nothing,
                    has_begun: kept.end().is_some(),
                });
                arrival = end + wait;
            }
            firsts.push(entries.len() as Id);
        }
        let in_one_order = plant.past.is_some() && !shop.may_overtake();
        for list in &mut lists {
            list.sort_by_key(|&id| {
                let entry = &entries[id as usize];
                let (job, station) = (entry.job as usize, plant.machines[entry.machine as usize].station);
                let tie = turns.get(job * shop.stations() + station);
                let turn = (!in_one_order).then_some((entry.start, entry.end > entry.start, tie));
                (!entry.has_begun, !entry.is_held, turn, ranks[job])
            });
        }
        let leading = |is: fn(&Entry) -> bool| -> Vec<usize> {
            lists.iter().map(|list| list.partition_point(|&id| is(&entries[id as usize]))).collect()
        };
        let (begun, held) = (leading(|entry| entry.has_begun), leading(|entry| entry.is_held));
        let totals = Totals::of(shop, &entries);
        let mut this = Self {
            shop,
            plant,
            settler: shop.looks_ahead().then(|| Settler::new(order, entries.len())),
            work: 100 * entries.len(),
            entries,
            firsts,
            lists,
            begun,
            held,
            clocks,
            stale: vec![Stale::ALL; machines],
            totals,
            pressures: Vec::new(),
            previewed: Vec::new(),
            committed: totals,
            relocations: Vec::new(),
            relinked: Vec::new(),
            retimed: Vec::new(),
        };
        for machine in 0..machines {
            for index in this.begun[machine]..this.lists[machine].len() {
                let preparation = this.relink(machine, index);
                this.totals.measures.add(Aim::Changeover, preparation);
            }
        }
        this.retime(Effort::Patient)?;
        this.commit();
        Some(this)
    }
}
