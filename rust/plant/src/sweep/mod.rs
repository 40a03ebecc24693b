//! Simulated annealing of the activity list, in sweeps from its start to its end.
//!
//! A move costs the same however long the list is, since its verdict is an estimate. Each sweep's
//! result is timed exactly. Threads sweep successive parts of one list at the same time.

mod mix;
mod moves;
mod prices;
mod walker;

use std::ops::Range;

use flowshop_model::objective::Aim;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Activity, Kept, Shop};

use crate::cost::{Cost, Shape};
use crate::goal::Goal;
use crate::incumbent::Incumbent;
use prices::Prices;
use walker::{Settings, Walker};

/// The fewest operations that are worth a thread of their own.
pub const LEAST_PART: usize = 80;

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
        let mut prices = Prices::new(shop, list.len());
        let per_operation = work as f64 * self.walkers.len() as f64 / list.len().max(1) as f64;
        let each_sweep = (3.0 * libm::sqrt(per_operation)).max(1000.0).min(per_operation / 2.0);
        let scale = self.cost.unit * if goal.minimises(Aim::Makespan) { 0.3 } else { 1.0 };
        let cold = 0.03;
        let hot = (heat * 0.3 * libm::pow(per_operation / 3e6, 0.2)).max(cold);
        let (mut is_exact, mut fallback) = (false, best.list.clone());
        loop {
            let timeline = &mut self.walkers[0].timeline;
            timeline.truncate(0);
            if !timeline.extend(&list) {
                list.clone_from(&fallback);
                continue;
            }
            best.offer(timeline, run);
            let progress = (run.work() - began) as f64 / work as f64;
            if progress >= 1.0 || run.spend(timeline.take_work() + 100) {
                return;
            }
            if !is_exact && progress > 1.0 - if goal.ceiling.is_some() { 0.3 } else { 0.1 } {
                is_exact = true;
                list.clone_from(&best.list);
                continue;
            }
            fallback.clone_from(&list);
            let measures = timeline.measures();
            goal.follow(&measures);
            let margin = 1.0 + 2.0 * self.cost.unit;
            let near = timeline
                .timed()
                .iter()
                .filter(|timed| timed.is_last && (measures[Aim::Makespan] - timed.end) as f64 <= margin)
                .count();
            let shape = Shape {
                margin,
                peak_share: 1.0 / near.max(1) as f64,
                machine_time: 0.0,
                guide: goal.guide(),
            };
            self.cost.aim_at(shop, &goal, &measures, shape);
            run.spend(prices.update(shop, timeline, &self.cost));
            let look = (7.0 * shop.stations() as f64) as usize;
            let settings = Settings {
                cost: &self.cost,
                prices: &prices,
                temperature: scale * hot * libm::pow(cold / hot, progress) * if is_exact { 0.5 } else { 1.0 },
                work: 1 + each_sweep as usize,
                look: if is_exact { look * 8 } else { look },
                may_split: progress > 0.85 || list.len() <= 60 || heat < 0.4,
                ceiling: goal.ceiling.filter(|_| is_exact),
            };
            let parts = parts(&list, first_open(shop, &list), self.walkers.len(), &mut self.random);
            let size = parts.iter().map(Range::len).sum::<usize>() as f64 / parts.len() as f64;
            let mut tasks: Vec<_> = self.walkers.iter_mut().zip(parts).collect();
            run.in_parallel(&mut tasks, |(walker, part), run| {
                // Parts differ in length, and threads must finish together.
                let work = 1 + (each_sweep * size / part.len().max(1) as f64) as usize;
                walker.sweep(&list, part.clone(), Settings { work, ..settings }, run);
            });
            for (walker, part) in tasks {
                list[part.clone()].copy_from_slice(&walker.list[part]);
                if walker.met.0 < best.rank {
                    walker.timeline.truncate(0);
                    assert!(walker.timeline.extend(&walker.met.1), "it has been timed before");
                    best.offer(&walker.timeline, run);
                }
            }
        }
    }
}

/// The first place after every operation that a past has frozen, or on a line that keeps one order
/// after the jobs that it has committed.
fn first_open(shop: &Shop, list: &[Activity]) -> usize {
    let Some(past) = shop.past() else { return 0 };
    let is_fixed = |&Activity { job, machine }: &Activity| match shop.may_overtake() {
        true => {
            past.kept[job as usize * shop.stations() + shop.plant().machines[machine as usize].station]
                == Kept::Turn
        }
        false => past.committed[job as usize],
    };
    list.iter().rposition(is_fixed).map_or(0, |place| place + 1)
}

/// Cuts the list from `first` on into a part for each thread, between jobs. No move crosses a cut, so
/// they fall elsewhere each time.
fn parts(list: &[Activity], first: usize, threads: usize, random: &mut Random) -> Vec<Range<usize>> {
    let size = (list.len() - first) as f64 / threads as f64;
    let mut cuts = vec![first];
    for thread in 1..threads {
        let mut cut = first + (size * (thread as f64 + 0.8 * (random.unit() - 0.5))) as usize;
        while cut > cuts[thread - 1] && list[cut - 1].job == list[cut].job {
            cut -= 1;
        }
        cuts.push(cut.max(cuts[thread - 1]));
    }
    cuts.push(list.len());
    cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
