//! Annealing for the makespan of a plain line of single machines on which jobs may overtake.

mod pieces;
mod places;
#[cfg(test)]
mod tests;

use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Job, Shop, Time};

use pieces::{Piece, Stretch, pieces_of, plan_of};
use places::{Place, Pricer};

/// The first temperature with up to `FEW_JOBS`, as a share of the mean time. More jobs need less.
const HOT: f64 = 0.14;
const FEW_JOBS: f64 = 20.0;
/// The last temperature, as a share of the first.
const COOLING: f64 = 0.25;
/// The least jobs in a window. A line of up to twice as many is one window.
const WINDOW: usize = 12;
const STEPS_PER_WINDOW: usize = 100;
/// The share of the steps that move one end of a job, and the most jobs that the others move.
const ONE_END: f64 = 0.6;
const MOST_MOVED: usize = 5;
/// The most cells in a table, if every operation were a piece.
const MOST_CELLS: usize = 1 << 23;

/// Cools again and again, each time from the run's best plan.
pub struct PassingAnnealer<'a> {
    random: Random,
    hot: f64,
    /// The work that cooling takes, and how much of it is done.
    cycle: u64,
    done: u64,
    line: Stretch<'a>,
    /// The part of the line within which jobs now move, and its pieces before the last step.
    window: Stretch<'a>,
    kept: Vec<Piece>,
    pricer: Pricer,
}

impl<'a> PassingAnnealer<'a> {
    pub fn suits(shop: &Shop) -> bool {
        shop.is_plain() && shop.times().len().saturating_mul(shop.stations()) <= MOST_CELLS
    }

    pub fn new(shop: &'a Shop, cycle: u64, random: Random) -> Self {
        Self {
            random,
            hot: HOT * shop.mean_time() * libm::pow((FEW_JOBS / shop.jobs() as f64).min(1.0), 1.3),
            cycle: cycle.max(1),
            done: 0,
            line: Stretch::new(shop),
            window: Stretch::new(shop),
            kept: Vec::new(),
            pricer: Pricer::new(shop),
        }
    }

    /// Two gaps that split no job, about a window apart.
    fn choose_window(&mut self) -> (usize, usize) {
        let (pieces, stations) = (&self.line.pieces, self.line.shop.stations());
        let jobs = self.line.shop.jobs();
        if jobs <= 2 * WINDOW {
            return (0, pieces.len());
        }
        // The jobs at the ends would otherwise seldom get a turn.
        let skipped = self.random.index(jobs).saturating_sub(WINDOW / 2).min(jobs - WINDOW);
        let (mut begun, mut ended, mut first) = (0, 0, 0);
        for (gap, piece) in pieces.iter().enumerate() {
            if begun == ended && ended <= skipped {
                first = gap;
            } else if begun == ended && ended >= skipped + WINDOW {
                return (first, gap);
            }
            begun += usize::from(piece.from == 0);
            ended += usize::from(piece.to as usize == stations);
        }
        (first, pieces.len())
    }

    /// Puts a part back at its best place, if the makespan then keeps to the limit, and returns that.
    /// `home` is a gap and a makespan which together mean that nothing has changed.
    fn insert(
        &mut self,
        part: Piece,
        home: Option<(usize, Time)>,
        limit: Time,
        run: &mut Run,
    ) -> Option<Time> {
        let work = self.window.retime();
        let (floor, random) = (self.window.makespan(), &mut self.random);
        let (mut best, mut least) = (None, (limit, u64::MAX));
        let pricing = self.pricer.scan(&self.window, part, limit, |place, price| {
            let makespan = price.max(floor);
            if !home.is_some_and(|(gap, before)| before == makespan && place.touches(gap)) {
                // Ties go to a place that splits nothing, and then by lot.
                let splits = u64::from(!matches!(place, Place::Between { .. }));
                let rank = (price, (splits << 32) + random.below(1 << 32));
                if rank < least {
                    (best, least) = (Some((place, makespan)), rank);
                }
            }
            least.0
        });
        run.spend(work + pricing + 100);
        let (place, makespan) = best?;
        place.insert(part, &mut self.window);
        Some(makespan)
    }

    /// Moves a few of these jobs, or one end of one, and returns the makespan if it keeps to the limit.
    fn step(&mut self, jobs: &mut [Job], makespan: Time, limit: Time, run: &mut Run) -> Option<Time> {
        let (shop, one_end) = (self.window.shop, self.random.chance(ONE_END));
        let count = if one_end { 1 } else { (1 + self.random.index(MOST_MOVED)).min(jobs.len()) };
        for index in 0..count {
            jobs.swap(index, index + self.random.index(jobs.len() - index));
        }
        if count > 1 {
            let mut parts = jobs[..count].iter().map(|&job| Piece::whole(shop, job));
            parts.clone().for_each(|part| _ = self.window.remove(part));
            return parts.try_fold(0, |_, part| self.insert(part, None, limit, run));
        }
        let mut part = Piece::whole(shop, jobs[0]);
        if one_end {
            let end = if self.random.chance(0.5) { &mut part.from } else { &mut part.to };
            *end = 1 + self.random.index(shop.stations() - 1) as u32;
        }
        let gap = self.window.remove(part);
        self.insert(part, Some((gap, makespan)), limit, run)
    }

    /// Anneals one window at one temperature.
    fn walk(&mut self, heat: f64, run: &mut Run) {
        run.spend(self.line.retime() + 2 * self.line.pieces.len());
        let (mut makespan, (first, last)) = (self.line.makespan(), self.choose_window());
        self.window.cut_from(&self.line, first, last);
        let mut jobs: Vec<Job> =
            self.window.pieces.iter().filter(|piece| piece.from == 0).map(|piece| piece.job).collect();
        let (mut best, mut least) = (None, run.value());
        for _ in 0..STEPS_PER_WINDOW {
            if run.is_over() || least == run.bound() {
                break;
            }
            run.iterations += 1;
            self.kept.clone_from(&self.window.pieces);
            let limit = makespan + self.random.tolerance(heat) as Time;
            match self.step(&mut jobs, makespan, limit, run) {
                Some(reached) => makespan = reached,
                None => self.window.pieces.clone_from(&self.kept),
            }
            if Value::from(makespan) < least {
                (best, least) = (Some(self.window.pieces.clone()), makespan.into());
            }
        }
        if let Some(best) = best {
            let pieces = [&self.line.pieces[..first], &best, &self.line.pieces[last..]].concat();
            let plan = plan_of(self.line.shop, &pieces);
            debug_assert_eq!(plan.value, least);
            run.offer_plan(plan);
            run.spend(10 * self.line.shop.times().len());
        }
        self.line.pieces.splice(first..last, self.window.pieces.drain(..));
    }
}

impl Search for PassingAnnealer<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        let shop = self.line.shop;
        while run.work() < until && !run.is_over() {
            let before = run.work();
            if self.done == 0 {
                let Some(plan) = run.best() else { return };
                self.line.pieces = pieces_of(shop, plan);
                run.spend(30 * shop.times().len());
            }
            let cooled = self.done as f64 / self.cycle as f64;
            self.walk(self.hot * libm::pow(COOLING, cooled), run);
            self.done += run.work() - before;
            self.done = if self.done < self.cycle { self.done } else { 0 };
        }
    }
}
