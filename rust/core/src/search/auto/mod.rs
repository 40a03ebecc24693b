//! The default method: a mix of searches, chosen from the line's shape.

mod portfolio;

use super::anneal::Annealer;
use super::beam::Beam;
use super::critical::{self, CriticalTabu};
use super::greedy::Greedy;
use super::{IteratedGreedy, TabuSearch, start};
use crate::evaluate::evaluator;
use crate::exact::tree::{is_long, is_within_reach};
use crate::exact::{Aim, Prover, Rules};
use crate::run::{Run, Search};
use crate::{Random, Shop};
use portfolio::{Part, Portfolio};

/// The most visits of a job on a short line.
const SHORT_ROUTE: usize = 4;
const BEAM_BYTES: usize = 256 << 20;
/// Most short lines are proven within this much work, before any other search is set up.
const HEAD_START: u64 = 5_000_000;
/// The work after which a short line that is still open gets the full mix.
const FIRST_TRY: u64 = 1_500_000_000;

pub(crate) fn auto(shop: &Shop, mut random: Random, threads: usize, run: &mut Run) {
    start(shop, evaluator(shop).as_mut(), &mut random, run);
    if run.is_over() {
        return;
    }
    if critical::suits(shop) {
        parallel_stations(shop, &mut random, threads, run);
    } else if shop.is_parallel() {
        Portfolio::new(Vec::new(), threads, |_| annealer(shop, None, 0, random.split())).play(u64::MAX, run);
    } else if !is_within_reach(shop) {
        Portfolio::new(Vec::new(), threads, |_| greedy(1.0, shop, random.split())).play(u64::MAX, run);
    } else {
        if shop.all_jobs().all(|job| shop.route(job).count() <= SHORT_ROUTE) {
            prove_quickly(shop, &mut random, threads, run);
        }
        if !run.is_over() {
            full_mix(shop, &mut random, threads, run);
        }
    }
}

fn greedy<'a>(share: f64, shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(share, move || Greedy::new(shop, &IteratedGreedy::default(), random))
}

fn prover<'a>(share: f64, aim: Aim, shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(share, move || Prover::new(shop, Rules::default(), aim, random))
}

fn annealer<'a>(shop: &'a Shop, mirror: Option<&'a Shop>, cooling: u64, random: Random) -> Part<'a> {
    Part::new(1.0, move || Annealer::new(shop, mirror, cooling, random))
}

fn critical_tabu<'a>(shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(1.0, move || CriticalTabu::new(shop, &TabuSearch::default(), random))
}

/// On a short line the bounds are so tight that aiming straight at them nearly always works.
fn prove_quickly(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    let mut from_below = Prover::new(shop, Rules::default(), Aim::Bound, random.split());
    from_below.advance(run.work() + HEAD_START, run);
    if run.is_over() {
        return;
    }
    let parts = vec![Part::new(1.0, || from_below), greedy(0.1, shop, random.split())];
    let extra = |_| prover(1.0, Aim::Bound, shop, random.split());
    Portfolio::new(parts, threads, extra).play(FIRST_TRY.min(3 * run.planned_work() / 4), run);
}

/// Whether a search for a proof deserves most of the work. Beyond about a dozen machines the bound
/// is too weak for one, except with very few jobs.
fn may_be_proven(shop: &Shop) -> bool {
    let visits = shop.all_jobs().map(|job| shop.route(job).count()).sum::<usize>();
    visits <= 12 * shop.jobs() || shop.jobs() <= 15
}

fn full_mix(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    // Shares of the work. The beam gains on iterated greedy as the jobs grow in number.
    let [below, above, beam, greed] = match shop.jobs() {
        _ if !is_long(shop) => [1.0, 0.3, 0.3, 1.0],
        _ if may_be_proven(shop) => [0.05, 1.0, 0.4, 0.2],
        ..=30 => [0.05, 1.0, 0.2, 1.0],
        31..=75 => [0.02, 0.0, 1.0, 1.0],
        _ => [0.02, 0.0, 1.0, 0.25],
    };
    let parts = vec![
        prover(below, Aim::Bound, shop, random.split()),
        prover(above, Aim::Incumbent, shop, random.split()),
        Part::new(beam, || Beam::new(shop, BEAM_BYTES)),
        greedy(greed, shop, random.split()),
    ];
    Portfolio::new(parts, threads, |_| greedy(1.0, shop, random.split())).play(u64::MAX, run);
}

/// Anneals the sequence on the line and on its mirror, then works on the critical path. Two short
/// rounds settle easy shops early; the third takes the rest of the budget.
fn parallel_stations(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
    let mirror = shop.mirrored();
    for fraction in [2560, 160, 10] {
        let cooling = run.planned_work() / fraction;
        let mut either_way =
            |index: usize| annealer(shop, [None, Some(&mirror)][index % 2], cooling, random.split());
        Portfolio::new(vec![either_way(0), either_way(1)], threads, either_way)
            .play(if threads == 1 { 2 * cooling } else { cooling }, run);
        if run.is_over() {
            return;
        }
        let tabu = |_| critical_tabu(shop, random.split());
        Portfolio::new(Vec::new(), threads, tabu)
            .play(if fraction == 10 { u64::MAX } else { 6 * cooling }, run);
    }
}
