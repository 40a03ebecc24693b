//! One order on single machines, for the least makespan.

use flowshop_exact::tree::{is_long, is_within_reach};
use flowshop_exact::{Prover, Rules, SharedTree, raise_plain_bound};
use flowshop_model::run::{Part, Portfolio, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_search::construct::neh_or_level;
use flowshop_search::search::{Beam, Windows, prove_beside};

use super::short_line::prove_quickly;
use super::{Kind, greedy};

/// The most visits of a job on a short line.
const SHORT_ROUTE: usize = 4;
const BEAM_BYTES: usize = 256 << 20;

pub(super) struct Single;

impl Kind for Single {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_plain_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, 2 * shop.jobs(), random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        if !is_within_reach(shop) {
            return Portfolio::new(Vec::new(), threads, |_| greedy(1.0, shop, random.split()))
                .play(u64::MAX, run);
        }
        if shop.all_jobs().all(|job| shop.route(job).count() <= SHORT_ROUTE) {
            prove_quickly(shop, random, threads, run);
        }
        if !run.is_over() {
            full_mix(shop, random, threads, run);
        }
    }

    fn prover(&self) -> Option<super::Prove> {
        Some(branch_and_bound)
    }
}

fn prover<'a>(share: f64, shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(share, move || Prover::new(shop, Rules::default(), random))
}

/// Whether a search for a proof deserves most of the work. Beyond about a dozen machines the bound
/// is too weak for one, except with very few jobs.
fn may_be_proven(shop: &Shop) -> bool {
    let visits = shop.all_jobs().map(|job| shop.route(job).count()).sum::<usize>();
    visits <= 12 * shop.jobs() || shop.jobs() <= 15
}

fn full_mix(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    // Shares of the work. The beam gains on iterated greedy as the jobs grow in number.
    let [below, above, beam, greed, windows] = match shop.jobs() {
        _ if !is_long(shop) => [1.0, 0.3, 0.3, 1.0, 0.0],
        _ if may_be_proven(shop) => [0.05, 1.0, 0.4, 0.2, 0.0],
        ..=30 => [0.05, 1.0, 0.2, 1.0, 0.0],
        31..=75 => [0.02, 0.0, 1.0, 1.0, 2.0],
        _ => [0.02, 0.0, 1.0, 0.25, 0.0],
    };
    let mut parts = vec![
        prover(below, shop, random.split()),
        Part::new(beam, || Beam::new(shop, BEAM_BYTES)),
        greedy(greed, shop, random.split()),
    ];
    if windows > 0.0 {
        let random = random.split();
        parts.push(Part::new(windows, move || Windows::new(shop, random)));
    }
    let mut portfolio = Portfolio::new(parts, threads, |_| greedy(1.0, shop, random.split()));
    if above > 0.0 {
        let share = 1.0 - above / (below + above + beam + greed + windows);
        prove_beside(portfolio, share, SharedTree::new(shop, Rules::default(), threads), run);
    } else {
        portfolio.play(u64::MAX, run);
    }
}

/// Works from below and from above in turn.
fn branch_and_bound(shop: &Shop, rules: Rules, mut random: Random, threads: usize, run: &mut Run) {
    if is_within_reach(shop) {
        let from_below = Portfolio::new(Vec::new(), threads, |_| {
            let random = random.split();
            Part::new(1.0, move || Prover::new(shop, rules, random))
        });
        prove_beside(from_below, 0.5, SharedTree::new(shop, rules, threads), run);
    }
}
