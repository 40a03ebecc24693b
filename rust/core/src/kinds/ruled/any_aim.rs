//! The searches that suit any ranked aims under any rules.

use flowshop_model::run::{Part, Random, Run, Search};
use flowshop_model::shop::Shop;
pub(super) use flowshop_search::search::sweeper_suits as suits;
use flowshop_search::search::{ForwardBeam, sweeper};

use crate::kinds::greedy;

/// With more jobs, pricing every place for a job is too slow to be of use.
const MOST_JOBS_FOR_GREEDY: usize = 400;
/// The limits on the share of iterated greedy.
const LEAST_GREEDY: f64 = 0.05;
const MOST_GREEDY: f64 = 0.8;
/// With this many iterations for each job, it is the better search.
const AMPLE_ITERATIONS: f64 = 50.0;
/// An iteration cannot pause, and the first is long. With room for fewer, it would crowd out the rest.
const FEWEST_ITERATIONS: f64 = 40.0;
/// The beam's part of what it shares with annealing.
const BEAM_SHARE: f64 = 0.75;

/// The mix, with shares that add up to 1, for a run that plans this much work.
pub(super) fn parts<'a>(shop: &'a Shop, planned: u64, random: &mut Random) -> Vec<Part<'a>> {
    let beam = if ForwardBeam::suits(shop) { BEAM_SHARE } else { 0.0 };
    let rebuilding = greedy_share(shop, planned, if beam > 0.0 { LEAST_GREEDY } else { MOST_GREEDY });
    let budget = move |share: f64| (share * planned as f64) as u64;
    let (annealing, first, second) = (1.0 - rebuilding, random.split(), random.split());
    let search = move || Relay {
        beam: (beam > 0.0).then(|| ForwardBeam::new(shop, budget(annealing * beam))),
        sweeper: sweeper(shop, budget(annealing * (1.0 - beam)), first),
    };
    vec![Part::new(annealing, search), greedy(rebuilding, shop, second)]
}

/// Iterated greedy needs many iterations, and each costs the cube of the number of jobs.
fn greedy_share(shop: &Shop, planned: u64, most: f64) -> f64 {
    if shop.jobs() > MOST_JOBS_FOR_GREEDY {
        return 0.0;
    }
    let jobs = shop.jobs() as f64;
    let iteration = jobs * jobs * jobs * (shop.stations() + 10) as f64 / 2.0;
    if (planned as f64) < FEWEST_ITERATIONS * iteration {
        return 0.0;
    }
    (planned as f64 / (iteration * jobs * AMPLE_ITERATIONS)).clamp(LEAST_GREEDY, most)
}

/// The part for a thread that has no other.
pub(super) fn extra<'a>(shop: &'a Shop, planned: u64, random: &mut Random) -> Part<'a> {
    let random = random.split();
    Part::new(1.0, move || Relay { beam: None, sweeper: sweeper(shop, planned, random) })
}

/// The beam for as long as it can widen, and then annealing.
struct Relay<'a> {
    beam: Option<ForwardBeam<'a>>,
    sweeper: Box<dyn Search + 'a>,
}

impl Search for Relay<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        self.beam.iter_mut().for_each(|beam| beam.advance(until, run));
        self.beam.take_if(|beam| beam.is_spent());
        self.sweeper.advance(until, run);
    }
}
