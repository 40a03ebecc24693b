//! Simulated annealing of the activity list, in sweeps from its start to its end.
//!
//! A move costs the same however long the list is, since its verdict is an estimate. Each sweep's
//! result is timed exactly. Threads sweep successive parts of one list at the same time.

mod checkpoints;
mod cooling;
mod kinds;
mod mix;
mod moves;
mod prices;
mod walker;

use std::ops::Range;

use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Kept, Shop};

use crate::cost::{Cost, Smoothing};
use crate::goal::Goal;
use crate::incumbent::Incumbent;
use crate::start::regrouped;
use cooling::Cooling;
use prices::Prices;
use walker::{Settings, Walker};

/// The fewest operations that are worth a thread of their own.
pub const LEAST_PART: usize = 80;
/// The range, in parts, over which a cut between two threads' parts moves from sweep to sweep.
const CUT_RANGE: f64 = 0.8;

pub struct Sweeper<'a> {
    shop: &'a Shop,
    walkers: Vec<Walker<'a>>,
    cost: Cost,
    random: Random,
}

impl<'a> Sweeper<'a> {
    pub fn new(shop: &'a Shop, threads: usize, mut random: Random) -> Self {
        let threads = threads.min(shop.times().len() / LEAST_PART).max(1);
        let walkers = (0..threads).map(|_| Walker::new(shop, random.split())).collect();
        Self { shop, walkers, cost: Cost::new(shop), random }
    }

    /// Anneals a list for about this much work on each thread, from `heat` times the usual temperature.
    pub fn cool(
        &mut self,
        mut list: Vec<Activity>,
        mut goal: Goal,
        work: u64,
        heat: f64,
        best: &mut Incumbent,
        run: &mut Run,
    ) {
        let (shop, began) = (self.shop, run.work());
        if work == 0 || run.is_over() {
            return;
        }
        let cooling = Cooling::new(shop, list.len(), work as f64 * self.walkers.len() as f64, heat, &goal);
        let (mut prices, mut fallback, mut is_final) =
            (Prices::new(shop, list.len()), best.list.clone(), false);
        loop {
            let timeline = &mut self.walkers[0].timeline;
            timeline.truncate(0);
            if !timeline.extend(&list) {
                // Parts that were swept apart may deadlock together.
                list.clone_from(&fallback);
                continue;
            }
            best.offer(timeline, run);
            let progress = (run.work() - began) as f64 / work as f64;
            if progress >= 1.0 || run.spend(timeline.take_work() + 100) {
                return;
            }
            if !is_final && cooling.is_final(progress) {
                is_final = true;
                list.clone_from(&best.list);
                continue;
            }
            if cooling.may_split(progress)
                && let Some(tidier) = regrouped(timeline, run)
            {
                (list, *timeline) = (tidier.activities(), tidier);
            }
            fallback.clone_from(&list);

            goal.follow(&timeline.measures());
            self.cost.aim_at(
                shop,
                &goal,
                Smoothing::for_sweeps(timeline, &goal, &self.cost, if is_final { 1.0 } else { progress }),
            );
            run.spend(prices.update(shop, timeline, &self.cost));
            let pressed = self.cost.share_under_pressure(timeline);
            let settings = Settings {
                cost: &self.cost,
                prices: &prices,
                temperature: self.cost.unit * cooling.temperature(progress, pressed),
                work: cooling.work_per_operation(progress),
                look: cooling.look(progress),
                is_final,
                seam_cost: cooling.may_split(progress).then_some(cooling.seam_cost),
                ceiling: goal.ceiling.filter(|_| is_final),
            };
            sweep(&mut self.walkers, &mut list, settings, &mut self.random, run);
            self.walkers.iter_mut().for_each(|walker| walker.offer_best_met(best, run));
        }
    }
}

/// One sweep, with a part of the list for each walker.
fn sweep(
    walkers: &mut [Walker],
    list: &mut [Activity],
    settings: Settings,
    random: &mut Random,
    run: &mut Run,
) {
    let first = first_open(walkers[0].timeline.shop(), list);
    let (size, parts) = ((list.len() - first) / walkers.len(), parts(list, first, walkers.len(), random));
    let mut tasks: Vec<_> = walkers.iter_mut().zip(parts).collect();
    run.in_parallel(&mut tasks, |(walker, part), run| {
        // Parts differ in length, and threads should finish together.
        let work = 1 + settings.work * size / part.len().max(1);
        walker.sweep(list, part.clone(), Settings { work, ..settings }, run);
    });
    for (walker, part) in tasks {
        list[part.clone()].copy_from_slice(&walker.list[part]);
    }
}

/// The first place after every operation that a past has frozen, or on a line that keeps one order
/// after the jobs that it has committed.
fn first_open(shop: &Shop, list: &[Activity]) -> usize {
    let Some(past) = shop.past() else { return 0 };
    let is_fixed = |&Activity { job, machine }: &Activity| {
        let cell = job as usize * shop.stations() + shop.plant().machines[machine as usize].station;
        if shop.may_overtake() { past.kept[cell] == Kept::Turn } else { past.committed[job as usize] }
    };
    list.iter().rposition(is_fixed).map_or(0, |place| place + 1)
}

/// Cuts the list from `first` on into a part for each thread, between jobs. No move crosses a cut, so
/// they fall elsewhere each time.
fn parts(list: &[Activity], first: usize, threads: usize, random: &mut Random) -> Vec<Range<usize>> {
    let size = (list.len() - first) as f64 / threads as f64;
    let mut cuts = vec![first];
    for thread in 1..threads {
        let mut cut = first + (size * (thread as f64 + CUT_RANGE * (random.unit() - 0.5))) as usize;
        while cut > cuts[thread - 1] && list[cut - 1].job == list[cut].job {
            cut -= 1;
        }
        cuts.push(cut.max(cuts[thread - 1]));
    }
    cuts.push(list.len());
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
