//! Simulated annealing for any ranked aims on single machines, in sweeps along the sequence.
//!
//! A move is judged by timing the jobs that it changes and a few more, so it costs the same however
//! long the sequence is. That verdict is an estimate; each sweep's result is timed exactly.

mod energy;
mod window;

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_kernels::evaluate::timing_work;
use flowshop_kernels::simd::Lane;
use flowshop_model::objective::{Aim, Measures, Value};
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Feature, Job, Shop, Support};

use energy::Energy;
use window::Window;

const SUPPORT: Support = Support::of(
    &[Aim::Makespan, Aim::FlowTime, Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs, Aim::Changeover],
    &[
        Feature::Skips,
        Feature::Releases,
        Feature::Changeovers,
        Feature::Setups,
        Feature::SetupNeedsJob,
        Feature::MinWait,
        Feature::MaxWait,
        Feature::Buffer,
        Feature::LaterTiers,
    ],
);

/// The rows that a batch of moves typically takes.
const TYPICAL_ROWS: u64 = 40;
/// The least work of a cooling that may be cut short once only later aims are left.
const BRIEF: u64 = 60_000_000;
/// The most sweeps in a cooling, for each pair of jobs.
const AMPLE: u64 = 4;
/// The highest and the last temperature, in mean times.
const HOT: f32 = 0.6;
const COLD: f32 = 0.02;
/// How quickly a longer cooling may start hotter.
const HEAT_PER_SWEEP: f32 = 3.0;
/// For a sum of ends, temperatures grow by this power of the number of jobs that a delay costs.
const PRESSURE_POWER: f32 = 0.5;
/// For other aims, they are multiplied by this.
const PEAK_SCALE: f32 = 1.0;
/// How far below the best plan a largest figure is aimed when hottest, in mean times.
const MARGIN: f32 = 1.0;

pub fn sweeper_suits(shop: &Shop) -> bool {
    SUPPORT.covers(shop)
}

/// An annealer that plans to do this much work, for a shop that [it suits](sweeper_suits).
pub fn sweeper<'a>(shop: &'a Shop, budget: u64, random: Random) -> Box<dyn Search + 'a> {
    match shop.lane_bits() {
        16 => Box::new(Sweeper::<u16>::new(shop, budget, random)),
        32 => Box::new(Sweeper::<u32>::new(shop, budget, random)),
        _ => Box::new(Sweeper::<u64>::new(shop, budget, random)),
    }
}

/// One fall of the temperature, from the run's best plan.
#[derive(Default)]
struct Cooling {
    /// The rank of the aim that it works on.
    focus: usize,
    /// Its work, and how much of that is done.
    length: u64,
    done: u64,
    /// Where it starts, from 0 for the last temperature to 1 for the highest.
    heat: f32,
}

struct Sweeper<'a, T> {
    shop: &'a Shop,
    window: Window<'a, T>,
    energy: Energy,
    front: Front,
    random: Random,
    budget: u64,
    /// The work of all earlier coolings, and the number of those that were for the first open aim.
    spent: u64,
    rounds: usize,
    cooling: Cooling,
    temperature: f32,
    sequence: Vec<Job>,
    position: usize,
    /// The run's best plan, when last seen.
    best: (Value, Measures),
}

impl<'a, T: Lane> Sweeper<'a, T> {
    fn new(shop: &'a Shop, budget: u64, random: Random) -> Self {
        Self {
            shop,
            window: Window::new(shop),
            energy: Energy::new(shop),
            front: Front::new(shop),
            random,
            budget,
            spent: 0,
            rounds: 0,
            cooling: Cooling { focus: shop.aims().len(), ..Cooling::default() },
            temperature: 0.0,
            sequence: Vec::new(),
            position: shop.jobs(),
            best: (Value::MAX, Measures::default()),
        }
    }

    /// Two short coolings give good plans early, and a third takes most of the budget. Each is
    /// followed by a shorter one for every later aim that has ties to break.
    fn next_cooling(&mut self, open: usize) -> Cooling {
        let (aims, jobs, last) = (self.shop.aims(), self.shop.jobs() as u64, &self.cooling);
        let sweep = jobs * TYPICAL_ROWS * (self.window.row_work() as u64 + 26);
        let has_ties = |rank: usize| match aims[rank] {
            Aim::FlowTime => false,
            Aim::Tardiness => self.best.1[Aim::Tardiness] == 0,
            _ => true,
        };
        self.spent += last.done;
        let (focus, length) = if last.focus >= open && last.focus + 1 < aims.len() && has_ties(last.focus) {
            (last.focus + 1, last.length / 3)
        } else {
            let share = [0.004, 0.04, 0.88].get(self.rounds).unwrap_or(&0.05);
            let share = if open + 1 < aims.len() && has_ties(open) { 0.7 * share } else { *share };
            let ample = sweep.saturating_mul(jobs * jobs).saturating_mul(AMPLE);
            let patience = if open > 0 { BRIEF + self.spent / 2 } else { u64::MAX };
            self.rounds += 1;
            (open, ((share * self.budget as f64) as u64).min(ample).min(patience))
        };
        // With few sweeps for each job, there is no time to mend what heat destroys.
        let heat = libm::log10f(1.0 + HEAT_PER_SWEEP * (length / sweep) as f32 / jobs as f32) / 2.0;
        Cooling { focus, length, done: 0, heat: heat.min(1.0) }
    }

    /// Offers the last sweep's result, and prepares the next.
    fn turn_round(&mut self, run: &mut Run) {
        let shop = self.shop;
        let open = shop.objective().open_rank(run.value(), run.bound());
        if run.value() < self.best.0
            && let Some(plan) = run.best()
        {
            self.best = (plan.value, Front::after(shop, &plan.sequence).measures);
        }
        if self.cooling.done >= self.cooling.length || self.cooling.focus < open {
            if !self.sequence.is_empty() {
                run.offer(&self.sequence, Front::after(shop, &self.sequence).value(shop));
            }
            self.cooling = self.next_cooling(open);
            self.sequence =
                run.best().map_or_else(|| shop.all_jobs().collect(), |plan| plan.sequence.clone());
        }
        let Cooling { focus, length, done, heat } = self.cooling;
        let warmth = heat * (1.0 - done as f32 / length.max(1) as f32);
        let margin = 1.0 + MARGIN * self.energy.unit * warmth;
        self.energy.aim_at(shop, focus, &self.best.1, margin);
        let pressure = self.energy.survey(shop, &self.sequence, &mut self.front);
        run.offer(&self.sequence, self.front.value(shop));
        let sums = matches!(shop.aims()[focus], Aim::FlowTime | Aim::Tardiness) && focus == 0;
        let scale =
            self.energy.unit * if sums { libm::powf(1.0 + pressure, PRESSURE_POWER) } else { PEAK_SCALE };
        self.temperature = scale * COLD * libm::powf(HOT / COLD, warmth);
        self.window.restart();
        self.position = 0;
        run.iterations += 1;
    }
}

impl<T: Lane> Search for Sweeper<'_, T> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.is_over() {
            let mut work = 0;
            if self.position + 1 >= self.shop.jobs() {
                self.turn_round(run);
                work += 4 * timing_work(self.shop) + 200;
            } else {
                let Self { window, sequence, energy, random, .. } = self;
                work += window.try_moves(sequence, self.position, energy, self.temperature, random);
                window.pass(sequence[self.position]);
                work += window.row_work();
                self.position += 1;
            }
            self.cooling.done += work as u64;
            run.spend(work);
        }
    }
}
