//! A proof and a portfolio that take turns on all threads, with shares that follow their progress.

use flowshop_exact::SharedTree;
use flowshop_model::run::{Portfolio, Run, round_after};

/// The least work for which a portfolio keeps its whole share, though it finds nothing.
const PATIENCE: u64 = 30_000_000;
/// What is left of the portfolio's share in the end.
const LEAST_KEPT: f64 = 0.05;
/// The best children come first and have the largest subtrees, so a forecast is too long.
const OPTIMISM: f64 = 4.0;

/// Tells from the tree's recent progress whether it may be finished in time.
struct Forecast {
    /// The tree's work on each thread, and that work and the unsearched share at the last look.
    work: u64,
    last_look: (u64, f64),
    is_in_reach: bool,
}

impl Forecast {
    fn update(&mut self, work: u64, tree: &SharedTree, work_left: u64) {
        self.work += work;
        let (then, before) = self.last_look;
        // Progress comes in jumps, so each look spans a fixed part of all the work.
        if self.work > then + then / 2 {
            let now = tree.unsearched();
            let rate = (before - now) / (self.work - then) as f64;
            self.is_in_reach = rate > 0.0 && now <= OPTIMISM * rate * work_left as f64;
            self.last_look = (self.work, now);
        }
    }
}

/// Goes on until the run is over. The portfolio starts with `share` of the work, and cedes it to
/// the tree while it finds no better plan and a proof is in reach.
pub fn prove_beside(mut portfolio: Portfolio, share: f64, mut tree: SharedTree, run: &mut Run) {
    let mut forecast = Forecast { work: 0, last_look: (0, 1.0), is_in_reach: false };
    let (mut given, mut last_gain) = (0, 0);
    while !run.spend(1000) && !run.stop_if_stalled() {
        let patience = last_gain.max(PATIENCE / portfolio.threads() as u64);
        let kept = patience as f64 / (given - last_gain).max(patience) as f64;
        let kept = if forecast.is_in_reach { (kept * kept).max(LEAST_KEPT) } else { 1.0 };
        let (round, value) = (round_after(given), run.value());
        let for_portfolio = (round as f64 * share * kept) as u64;
        portfolio.play_round(for_portfolio, run);
        given += round;
        if run.value() < value {
            last_gain = given;
        }
        tree.advance(round - for_portfolio, run);
        forecast.update(round - for_portfolio, &tree, run.planned_work().saturating_sub(given));
    }
}
