//! Stations of identical machines, for the least makespan.

mod mix;

use flowshop_exact::learning::{self, Learner};
use flowshop_exact::{raise_energy_bound, raise_plain_bound};
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::Shop;
use flowshop_search::construct::neh_or_level;
use flowshop_search::search::{CriticalTabu, TabuSearch, iterate};

use super::{Kind, Prove};

/// The exact search begins as if the heuristics had done this much work, which settles easy shops.
const HEAD_START: u64 = 3_000_000;

pub(super) struct Parallel;

impl Kind for Parallel {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_plain_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        if mix::suits_critical_moves(shop) {
            raise_energy_bound(shop, run);
        }
        let (share, mut learner) = (learning::share(shop), Learner::new(shop));
        let mut prove = |work: u64, run: &mut Run| {
            learner.advance(run.work() + (share * work as f64) as u64, run);
        };
        prove(HEAD_START.min(run.planned_work() / 50), run);
        if !run.is_over() {
            mix::search(shop, random, threads, &mut prove, run);
        }
    }

    fn tabu_search(&self, shop: &Shop, settings: &TabuSearch, random: Random, run: &mut Run) {
        if !mix::suits_critical_moves(shop) || shop.jobs() < 2 {
            return settings.run(shop, random, run);
        }
        let mut search = CriticalTabu::new(shop, settings.tenure, random);
        iterate(settings.iterations, run, |run| search.step(run));
    }

    fn prover(&self) -> Option<Prove> {
        Some(|shop, _, _, _, run| {
            if learning::suits(shop) {
                Learner::new(shop).advance(u64::MAX, run);
            }
        })
    }
}
