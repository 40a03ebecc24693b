//! How the sweeps' settings change over one cooling, whose progress goes from 0 to 1.
//!
//! Whole jobs move first. Then a job's operations may part, so that others overtake it. The final
//! sweeps go back to the best plan, and time their moves further.

use flowshop_model::objective::Aim;
use flowshop_model::shop::Shop;

use crate::goal::Goal;

/// The first and the last temperature, in mean operations, given `AMPLE_WORK` for each operation.
/// With less there is no time to mend what heat destroys, so the first falls by this power.
const HOT: f64 = 0.36;
const COLD: f64 = 0.03;
const AMPLE_WORK: f64 = 3e6;
const HEAT_POWER: f64 = 0.2;
/// Factors on the temperature: where a delay costs hardly any job anything, and in the final sweeps.
const UNPRESSED: f64 = 0.22;
const FINAL: f64 = 0.5;
/// In a list shorter than this, a warm walk meets the best plan in passing, so it is kept warmer.
const SHORT_LIST: f64 = 100.0;
/// The progress from which operations may part, and the heat below which they may from the start.
const SPLIT_FROM: f64 = 0.8;
const GENTLE_HEAT: f64 = 0.4;
/// What each break between a job's operations costs, in temperatures.
const SEAM_COST: f64 = 1.5;
/// The share of the final sweeps: usually, and where they alone are sure to keep earlier tiers and limits.
const FINAL_SHARE: f64 = 0.13;
const GUARDED_FINAL_SHARE: f64 = 0.3;
/// The most jobs timed beyond a move. The final sweeps time twice as many.
const LOOK: usize = 17;
/// The work of a sweep for each operation grows by the root of the cooling's, from this much.
const LEAST_SWEEP: f64 = 1500.0;
const SWEEP_PER_ROOT: f64 = 3.0;

pub struct Cooling {
    stations: usize,
    /// The whole work for each operation.
    work: f64,
    hot: f64,
    cold: f64,
    pub seam_cost: f64,
    split_from: f64,
    final_from: f64,
}

impl Cooling {
    pub fn new(shop: &Shop, operations: usize, work: f64, heat: f64, goal: &Goal) -> Self {
        let (work, warmth) =
            (work / operations.max(1) as f64, (SHORT_LIST / operations.max(1) as f64).max(1.0));
        let cold = COLD * libm::pow(warmth, 1.5);
        let hot = heat * HOT * libm::pow(warmth, 1.2) * libm::pow(work / AMPLE_WORK, HEAT_POWER);
        // Each station has its own best order for changeovers, whatever the others do.
        let is_by_station = goal.leading_aim == Aim::Changeover;
        let seam_cost = if is_by_station { 0.0 } else { SEAM_COST / (warmth * warmth) };
        let split_from = match () {
            _ if !shop.may_overtake() || shop.stations() == 1 => f64::INFINITY,
            _ if warmth > 1.5 || is_by_station || heat < GENTLE_HEAT => 0.0,
            _ => SPLIT_FROM,
        };
        let final_from = 1.0 - if goal.ceiling.is_some() { GUARDED_FINAL_SHARE } else { FINAL_SHARE };
        Self { stations: shop.stations(), work, hot: hot.max(cold), cold, seam_cost, split_from, final_from }
    }

    pub fn is_final(&self, progress: f64) -> bool {
        progress > self.final_from
    }

    pub fn may_split(&self, progress: f64) -> bool {
        progress >= self.split_from
    }

    /// In mean operations. `pressed` is the share of the jobs whose delay costs anything. Estimates are
    /// noisier where that is small, which acts as heat of its own.
    pub fn temperature(&self, progress: f64, pressed: f64) -> f64 {
        let falling = self.hot * libm::pow(self.cold / self.hot, progress);
        falling
            * libm::pow(UNPRESSED, 1.0 - pressed * pressed)
            * if self.is_final(progress) { FINAL } else { 1.0 }
    }

    /// The most operations timed beyond a move.
    pub fn look(&self, progress: f64) -> usize {
        LOOK * self.stations * if self.is_final(progress) { 2 } else { 1 }
    }

    /// The work of the next sweep, which stays within what is left.
    pub fn work_per_operation(&self, progress: f64) -> usize {
        let usual = (SWEEP_PER_ROOT * libm::sqrt(self.work)).max(LEAST_SWEEP).min(self.work / 2.0);
        1 + usual.min((1.0 - progress).max(0.02) * self.work) as usize
    }
}
