//! Shortening a tour without a table of the distances between all its jobs.

use flowshop_exact::tour::Hints;
use flowshop_kernels::evaluate::timing_work;
use flowshop_kernels::evaluate::tour::{Metric, cycle};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, NO_JOB};

use super::patch;
use crate::construct::offer;

/// Each sweep makes twice as many cuts at a time as the last, between these numbers.
const FEWEST_CUTS: usize = 64;
const MOST_CUTS: usize = 1024;

/// Sweeps over the jobs in random groups, and cuts the best sequence before each job of a group.
/// It goes on until the run has done this much work, or a sweep with the most cuts gains nothing.
pub fn rejoin_pieces(metric: &Metric, until: u64, random: &mut Random, run: &mut Run) {
    let (mut jobs, mut cuts) = (metric.shop.all_jobs().collect::<Vec<_>>(), FEWEST_CUTS);
    loop {
        let before = run.value();
        random.shuffle(&mut jobs);
        for group in jobs.chunks(cuts) {
            if run.work() >= until || rejoin(metric, group, run).is_none() {
                return;
            }
        }
        if cuts == MOST_CUTS && run.value() == before {
            return;
        }
        cuts = MOST_CUTS.min(2 * cuts);
    }
}

/// Joins the pieces by the cheapest assignment, patched into one tour, unless the run ends first.
fn rejoin(metric: &Metric, firsts: &[Job], run: &mut Run) -> Option<()> {
    let mut is_first = vec![false; metric.shop.jobs()];
    firsts.iter().for_each(|&job| is_first[job as usize] = true);
    let ring = [&[NO_JOB], &run.best()?.sequence[..]].concat();
    let pieces: Vec<_> = ring.chunk_by(|_, &job| !is_first[job as usize]).collect();
    let distances = metric.between_pieces(&pieces, run)?;
    let Hints { mut successors, neighbours } = Hints::of(&distances, run)?;
    patch(&mut successors, &distances, &neighbours, run);
    let ring = cycle(&successors, 0).flat_map(|piece| pieces[piece as usize]);
    offer(metric.shop, &ring.skip(1).copied().collect::<Vec<_>>(), run);
    (!run.spend(2 * timing_work(metric.shop))).then_some(())
}
