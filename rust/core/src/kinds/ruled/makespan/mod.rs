//! The searches for the makespan where heads and tails price the moves.

pub(super) use crate::evaluate::ruled::makespan::suits;
use crate::run::{Random, Run, Search};
use crate::search::{BlockAnnealer, FittingBeam, Part, RunMover};
use crate::shop::Shop;

/// The shares of the planned work for the beam, and for cooling once.
const BEAM: f64 = 0.4;
const COOLING: f64 = 0.4;

/// A mix for each thread, with shares that add up to 1.
pub(super) fn parts<'a>(shop: &'a Shop, planned: u64, threads: usize, random: &mut Random) -> Vec<Part<'a>> {
    let planned = planned as f64;
    let part = |thread| {
        let mut random = random.split();
        Part::new(1.0 / threads as f64, move || Mix {
            beam: (thread == 0 && FittingBeam::suits(shop))
                .then(|| FittingBeam::new(shop, (planned * BEAM) as u64)),
            runs: RunMover::suits(shop).then(|| RunMover::new(shop, random.split())),
            annealer: BlockAnnealer::new(shop, (planned * COOLING) as u64, random),
        })
    };
    (0..threads).map(part).collect()
}

/// The annealer has whatever work the other two leave.
struct Mix<'a> {
    beam: Option<FittingBeam<'a>>,
    runs: Option<RunMover<'a>>,
    annealer: BlockAnnealer<'a>,
}

impl Search for Mix<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        let tenths = |count: u64, run: &Run| run.work() + until.saturating_sub(run.work()) / 10 * count;
        if let Some(beam) = &mut self.beam {
            beam.advance(tenths(9, run), run);
        }
        self.beam.take_if(|beam| beam.is_finished());
        if let Some(runs) = &mut self.runs {
            runs.advance(tenths(2, run), run);
        }
        self.annealer.advance(until, run);
    }
}

#[cfg(test)]
mod tests;
