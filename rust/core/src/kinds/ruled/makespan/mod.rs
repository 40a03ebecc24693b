//! The searches for the makespan where heads and tails price the moves.

pub(super) use flowshop_kernels::evaluate::ruled::makespan::suits;
use flowshop_model::run::{Part, Random, Run, Search};
use flowshop_model::shop::Shop;
use flowshop_search::search::{BlockAnnealer, FittingBeam, RunMover};

/// The share of the planned work for the beam, from 100 jobs up. With fewer, annealing does better.
const BEAM: f64 = 0.25;
/// The share for the beam and the first cooling together. It leaves slack for a slow computer.
const BEAM_AND_COOLING: f64 = 0.6;
/// The most work of a cooling, for each station and cubed job. Beyond it, several short ones do better.
const LONGEST_COOLING: f64 = 1200.0;

/// A mix for each thread, with shares that add up to 1.
pub(super) fn parts<'a>(shop: &'a Shop, planned: u64, threads: usize, random: &mut Random) -> Vec<Part<'a>> {
    let (planned, jobs) = (planned as f64, shop.jobs() as f64);
    let beam = planned * BEAM * (jobs * jobs / 10_000.0).min(1.0);
    let longest = LONGEST_COOLING * jobs * jobs * jobs * shop.stations() as f64;
    let cooling = (planned * BEAM_AND_COOLING - beam).min(longest);
    let part = |thread| {
        let mut random = random.split();
        Part::new(1.0 / threads as f64, move || Mix {
            beam: (thread == 0 && FittingBeam::suits(shop)).then(|| FittingBeam::new(shop, beam as u64)),
            runs: RunMover::suits(shop).then(|| RunMover::new(shop, random.split())),
            annealer: BlockAnnealer::new(shop, cooling as u64, random),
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
        if self.beam.take_if(|beam| beam.is_finished()).is_some() {
            self.annealer.restart();
        }
        if let Some(runs) = &mut self.runs {
            runs.advance(tenths(2, run), run);
        }
        self.annealer.advance(until, run);
    }
}

#[cfg(test)]
mod tests;
