//! The heuristic searches that share the default method's work.

use flowshop_model::run::{Part, Portfolio, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_search::search::{Annealer, CriticalTabu, SoftAnnealer, TabuSearch};

/// Gives the exact search its turn, given the work that the heuristics have done since its last.
pub(super) type Between<'a> = &'a mut dyn FnMut(u64, &mut Run);

/// The most work between two turns of the exact search.
const SLICE: u64 = 20_000_000;

pub(super) fn search(shop: &Shop, random: &mut Random, threads: usize, between: Between, run: &mut Run) {
    if suits_critical_moves(shop) {
        anneal_then_tabu(shop, random, threads, between, run);
    } else {
        Portfolio::new(Vec::new(), threads, |_| annealer(shop, None, 0, random.split())).play(u64::MAX, run);
    }
}

/// On a larger shop, setting out the queues would keep the clock waiting, and one move is too little.
pub(super) fn suits_critical_moves(shop: &Shop) -> bool {
    shop.times().len() <= 100_000
}

fn annealer<'a>(shop: &'a Shop, mirror: Option<&'a Shop>, cooling: u64, random: Random) -> Part<'a> {
    Part::new(1.0, move || Annealer::new(shop, mirror, cooling, random))
}

fn critical_tabu<'a>(shop: &'a Shop, random: Random) -> Part<'a> {
    Part::new(1.0, move || CriticalTabu::new(shop, TabuSearch::default().tenure, random))
}

/// Plays for this much work, in slices with the exact search's turns between them.
fn play(mut portfolio: Portfolio, mut work: u64, between: Between, run: &mut Run) {
    while work > 0 && !run.is_over() {
        let slice = work.min(SLICE);
        portfolio.play(slice, run);
        between(slice, run);
        work -= slice;
    }
}

/// Anneals the machines' queues until most of the time limit has passed.
fn soften(shop: &Shop, random: &mut Random, threads: usize, between: Between, run: &mut Run) {
    let end = run.planned_work() / 10 * 9;
    if !SoftAnnealer::suits(shop, run.value(), end.saturating_sub(run.work())) {
        return;
    }
    run.keep_pace();
    // Enough work for a look at the clock, so that the cooling starts from the true time.
    run.spend(100_000);
    let start = run.work();
    let slice = (end.saturating_sub(start) / 100).clamp(1, SLICE);
    let mut annealers: Vec<_> = (0..threads).map(|_| SoftAnnealer::new(shop, random.split())).collect();
    while !run.spend(1000) && !run.stop_if_stalled() && run.work() < end {
        let cooled = (run.work() - start) as f64 / (end - start) as f64;
        run.in_parallel(&mut annealers, |annealer, run| annealer.advance(cooled, run.work() + slice, run));
        between(slice, run);
    }
}

/// Anneals the sequence on the line and on its mirror, then works on the critical path. Two short
/// rounds settle easy shops early; the third takes the rest of the budget, most of it for the queues.
fn anneal_then_tabu(shop: &Shop, random: &mut Random, threads: usize, between: Between, run: &mut Run) {
    let mirror = shop.mirrored();
    for fraction in [2560, 160, 10] {
        let cooling = run.planned_work() / fraction;
        let mut either_way =
            |index: usize| annealer(shop, [None, Some(&mirror)][index % 2], cooling, random.split());
        let annealers = Portfolio::new(vec![either_way(0), either_way(1)], threads, either_way);
        play(annealers, if threads == 1 { 2 * cooling } else { cooling }, between, run);
        if run.is_over() {
            return;
        }
        if fraction == 10 {
            soften(shop, random, threads, between, run);
        }
        let tabu = Portfolio::new(Vec::new(), threads, |_| critical_tabu(shop, random.split()));
        play(tabu, if fraction == 10 { u64::MAX } else { 6 * cooling }, between, run);
    }
}
