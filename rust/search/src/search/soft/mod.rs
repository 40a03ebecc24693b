//! Annealing of every machine's queue on a soft makespan, for stations of identical machines.
//!
//! Most changes to a queue leave the makespan as it is, and so give a search no direction. The soft
//! makespan counts every path, the nearly critical ones most, so it also rewards making room.

mod line;
mod station;

use flowshop_kernels::timetable::Timetable;
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Schedule, Shop};

use line::Line;
use station::{MOST_PARTNERS, Station};

/// At the start and the end of a cooling: the time that doubles a path's weight, as a share of the
/// mean time, and the temperature, as a share of the weight of all paths.
const SOFTNESS: [f64; 2] = [0.08, 0.03];
const TEMPERATURE: [f64; 2] = [0.6, 0.15];
/// A cooling lowers both in this many steps.
const STEPS: f64 = 40.0;
/// A cooling of fewer sweeps loses more than it gains.
const FEWEST_SWEEPS: u64 = 150;
/// In mean times. On a longer line the weights fit their numbers only if they are too soft to guide.
const LONGEST_MAKESPAN: f64 = 190.0;
/// A longer sweep would keep the clock waiting.
const LONGEST_SWEEP: usize = 5_000_000;

pub struct SoftAnnealer<'a> {
    shop: &'a Shop,
    random: Random,
    line: Option<Line>,
    /// How far the cooling had come when the paths were last weighed.
    cooled: f64,
}

impl<'a> SoftAnnealer<'a> {
    /// Whether a cooling of this much work is worth its while, and the weights fit their numbers.
    pub fn suits(shop: &Shop, makespan: Value, cooling: u64) -> bool {
        let sweep = sweep_work(shop);
        sweep <= LONGEST_SWEEP
            && sweep as u64 * FEWEST_SWEEPS <= cooling
            && makespan as f64 <= LONGEST_MAKESPAN * shop.mean_time()
    }

    pub fn new(shop: &'a Shop, random: Random) -> Self {
        Self { shop, random, line: None, cooled: -1.0 }
    }

    /// Sweeps until the run has done this much work. `cooled` rises from 0 to 1 over a cooling, which
    /// starts from the run's best plan.
    pub fn advance(&mut self, cooled: f64, until: u64, run: &mut Run) {
        let (shop, work) = (self.shop, sweep_work(self.shop));
        if self.line.is_none() {
            self.line = line_of_best(shop, run);
        }
        let Some(line) = &mut self.line else { return };
        let cooled = libm::floor(cooled * STEPS) / STEPS;
        let now = |[first, last]: [f64; 2]| first * libm::pow(last / first, cooled);
        if std::mem::replace(&mut self.cooled, cooled) != cooled {
            line.soften(now(SOFTNESS) * shop.mean_time(), &mut self.random);
            run.spend(work / 2);
        }
        let temperature = now(TEMPERATURE);
        while run.work() < until && !run.spend(work) {
            line.sweep(Some(temperature), &mut self.random);
            run.iterations += 1;
            if Value::from(line.makespan) < run.value() {
                run.offer_plan(Timetable::new(shop, &schedule_of(shop, line)).plan());
                run.spend(work / 2);
            }
        }
    }
}

fn sweep_work(shop: &Shop) -> usize {
    let visit = |&machines: &usize| 25 + machines + 30 * (machines - 1).min(MOST_PARTNERS);
    (shop.jobs() + 1) * shop.machines().iter().map(visit).sum::<usize>()
}

fn line_of_best(shop: &Shop, run: &Run) -> Option<Line> {
    let timetable = Timetable::of(shop, run.best()?);
    let station = |(station, queues): (usize, &Vec<_>)| {
        Station::new(shop.all_jobs().map(|job| shop.row(job)[station]), queues)
    };
    Some(Line::new(timetable.queues.iter().enumerate().map(station).collect(), timetable.makespan))
}

/// The schedule that the last sweep timed.
fn schedule_of(shop: &Shop, line: &Line) -> Schedule {
    let mut schedule = Schedule::empty(shop);
    for (index, station) in line.stations.iter().enumerate() {
        let column = if line.backwards { shop.stations() - 1 - index } else { index };
        for (machine, job, visit) in station.queued() {
            let cell = job * shop.stations() + column;
            schedule.machines[cell] = machine as i64;
            // The line is turned round for the next sweep, so the last ran the other way.
            schedule.starts[cell] =
                if line.backwards { visit.end - visit.time } else { line.makespan - visit.end };
        }
    }
    schedule
}
