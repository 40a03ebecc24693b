//! Branch and bound: which limits to search for, and when to start again.

use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Shop, Time};

use super::descent::Descent;
use super::tree::{Lean, Rules, Side, limit};

const MEMORY_BYTES: usize = 64 << 20;

/// How strongly a leaning search prefers its end.
const ODDS: usize = 16;
/// How many times more nodes a lean gets once it has ended a hard search.
const FAVOUR: u64 = 8;
const NOISE: f32 = 0.01;

/// Searches for makespans at or near the bound, each of which ends in a plan or a higher bound.
/// A tight limit prunes hard, and restarts get the search out of a bad early choice.
pub struct Prover<'a> {
    descent: Descent<'a>,
    /// The leans take turns. The one that ended the last search goes first.
    leans: Vec<Lean>,
    turn: usize,
    favoured: bool,
    /// A little over the nodes in one dive from the root to a leaf.
    dive: u64,
    /// Nodes in a turn. It grows after each round of turns, so every search ends at last.
    allowance: u64,
    /// Nodes left in this turn, and used since a search last ended.
    left: u64,
    used: u64,
    /// How far above the bound to aim. It grows while searches end quickly, as with fine time units.
    stride: Time,
}

impl<'a> Prover<'a> {
    pub fn new(shop: &'a Shop, rules: Rules, random: Random) -> Self {
        let leans = if rules.two_ended {
            vec![Lean::Neither, Lean::Towards(Side::Back, ODDS), Lean::Towards(Side::Front, ODDS)]
        } else {
            vec![Lean::FrontOnly]
        };
        let (descent, dive) = (Descent::new(shop, rules, MEMORY_BYTES, random), shop.jobs() as u64 + 20);
        Self {
            descent,
            leans,
            turn: 0,
            favoured: false,
            dive,
            allowance: 2 * dive,
            left: 0,
            used: 0,
            stride: 0,
        }
    }

    fn restart(&mut self, run: &mut Run) {
        if self.descent.is_finished() {
            self.leans[..=std::mem::take(&mut self.turn)].rotate_right(1);
            match std::mem::take(&mut self.used) {
                // A refutation at the root costs far less than the dive that aiming too high would.
                0 => {}
                used if used > self.dive => self.favoured = true,
                _ => self.stride = (2 * self.stride).max(1),
            }
        } else {
            self.stride /= 2;
            self.turn = (self.turn + 1) % self.leans.len();
            if self.turn == 0 {
                self.allowance += 3 * self.allowance / 5;
            }
        }
        self.stride = self.stride.min((limit(run) - run.bound() as Time) / 2);
        self.left = self.allowance * if self.turn == 0 && self.favoured { FAVOUR } else { 1 };
        let noise = if self.allowance > 2 * self.dive { NOISE } else { 0.0 };
        self.descent.restart(run.bound() as Time + self.stride, self.leans[self.turn], noise, run);
    }
}

impl Search for Prover<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.is_over() {
            if self.left == 0 || self.descent.is_finished() {
                self.restart(run);
            }
            let nodes = self.descent.advance(until, self.left, run);
            (self.left, self.used) = (self.left - nodes, self.used + nodes);
        }
    }
}
