//! The searches that suit any aims under any rules.

use crate::kinds::greedy;
use crate::run::{Random, Run, Search};
use crate::search::{ForwardBeam, Part, sweeper};
use crate::shop::Shop;

/// With more jobs, pricing every place for a job is too slow to be of use.
const MOST_JOBS_FOR_GREEDY: usize = 400;
const GREEDY_SHARE: f64 = 0.05;
/// The beam's part of what it shares with annealing.
const BEAM_SHARE: f64 = 0.6;

/// The mix, with shares that add up to 1, for a run that plans this much work.
pub(super) fn parts<'a>(shop: &'a Shop, planned: u64, random: &mut Random) -> Vec<Part<'a>> {
    let exact = if shop.jobs() <= MOST_JOBS_FOR_GREEDY { GREEDY_SHARE } else { 0.0 };
    let beam = if ForwardBeam::suits(shop) { BEAM_SHARE } else { 0.0 };
    let budget = move |share: f64| (share * planned as f64) as u64;
    let (annealing, first, second) = (1.0 - exact, random.split(), random.split());
    let search = move || Relay {
        beam: (beam > 0.0).then(|| ForwardBeam::new(shop, budget(annealing * beam))),
        sweeper: sweeper(shop, budget(annealing * (1.0 - beam)), first),
    };
    vec![Part::new(annealing, search), greedy(exact, shop, second)]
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
