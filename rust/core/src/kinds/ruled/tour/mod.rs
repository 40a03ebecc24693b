//! Shops whose first aim is the length of a tour, such as the makespan of a no-wait line.

use flowshop_exact::tour::{Hints, TourProver};
use flowshop_kernels::evaluate::tour::{Distances, Metric};
use flowshop_model::run::{Part, Portfolio, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_search::search::tour::{EdgeAssembly, patch, rejoin_pieces};

/// The tables grow with the square of the jobs, to about 75 MB for this many.
const MOST_JOBS: usize = 2000;
/// The work for each pair of jobs that goes into a first tour.
const OPENING: u64 = 100;
/// With later aims, the work between two looks at whether the first is proven.
const SPELL: u64 = 5_000_000;

/// Searches for the shortest tour if the shop is one, and says whether the run is over. With later
/// aims it returns once the first is proven, or after half of the planned work.
pub(super) fn solve(shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) -> bool {
    let Some(metric) = Metric::of(shop) else { return false };
    let until = if shop.aims().len() == 1 { u64::MAX } else { run.planned_work() / 2 };
    if shop.jobs() > MOST_JOBS {
        rejoin_pieces(&metric, until, random, run);
        return run.is_over();
    }
    // This gives a good tour long before the assignment of all jobs is solved.
    let opening = run.work() + OPENING * (shop.jobs() as u64).pow(2);
    rejoin_pieces(&metric, until.min(opening), random, run);
    if let Some(distances) = metric.between_jobs(run) {
        shorten(&distances, until, random, threads, run);
    }
    run.is_over()
}

fn shorten(distances: &Distances, until: u64, random: &mut Random, threads: usize, run: &mut Run) {
    let Some(prover) = TourProver::new(distances, run) else { return };
    let Hints { mut successors, neighbours } = prover.hints(run);
    let neighbours = &neighbours;
    patch(&mut successors, distances, neighbours, run);
    distances.offer(&successors, run);

    let mut search = |_| {
        let random = random.split();
        Part::new(1.0, move || EdgeAssembly::new(distances, neighbours, random))
    };
    let mut portfolio = Portfolio::new(vec![search(0), Part::new(0.7, || prover)], threads, search);
    if distances.shop.aims().len() == 1 {
        return portfolio.play(u64::MAX, run);
    }
    while run.work() < until && !run.is_over() && distances.bound(run) < distances.best(run) {
        portfolio.play(SPELL, run);
    }
}

#[cfg(test)]
mod tests;
