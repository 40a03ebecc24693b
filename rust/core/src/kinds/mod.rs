//! The kinds of shop. Each says which bounds and searches suit it.

mod overtaking;
mod parallel;
mod plant;
mod ruled;
mod short_line;
mod single;

use flowshop_exact::Rules;
use flowshop_model::run::{Part, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_search::search::{Greedy, IteratedGreedy, TabuSearch};

/// A branch and bound that goes on from the run's best plan, on at most so many threads.
pub(crate) type Prove = fn(&Shop, Rules, Random, usize, &mut Run);

/// How to solve one kind of shop. The searches begin from the run's best plan.
pub(crate) trait Kind {
    /// Raises the run's bound to the one that every solve starts from, or as far as time allows.
    fn bound(&self, shop: &Shop, run: &mut Run);

    /// Offers the run a plan, quickly at any size.
    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run);

    /// The default method: the best mix of searches.
    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run);

    fn tabu_search(&self, shop: &Shop, settings: &TabuSearch, random: Random, run: &mut Run) {
        settings.run(shop, random, run);
    }

    /// The exact search, where there is one.
    fn prover(&self) -> Option<Prove> {
        None
    }
}

pub(crate) fn kind_of(shop: &Shop) -> &'static dyn Kind {
    match shop {
        _ if shop.is_plant() => &plant::Plant,
        _ if shop.overtakes_on_single_machines() => &overtaking::Overtaking,
        _ if !shop.is_plain() => &ruled::Ruled,
        _ if shop.is_parallel() => &parallel::Parallel,
        _ => &single::Single,
    }
}

fn greedy<'a>(share: f64, shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(share, move || Greedy::new(shop, &IteratedGreedy::default(), random))
}
