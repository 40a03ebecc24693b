//! The best activity list so far, by its true worth.

use flowshop_model::objective::{Measures, Value};
use flowshop_model::run::Run;
use flowshop_model::shop::{Activity, Shop, Time};
use flowshop_timer::Timeline;

/// A plan's worth: less is better. Broken rules count first, by their amount, then the limits and the
/// stated aims, and then the flow time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub violation: Time,
    pub value: Value,
    /// The weighted sum of the jobs' ends, which is the flow time but for a constant.
    pub ends: i128,
}

impl Rank {
    pub const WORST: Self = Self { violation: Time::MAX, value: Value::MAX, ends: i128::MAX };

    pub fn of(timeline: &Timeline) -> Self {
        let lasts = timeline.timed().iter().filter(|timed| timed.is_last);
        let weight = |job| i128::from(timeline.shop().terms(job).weight);
        let ends = lasts.map(|timed| weight(timed.job) * i128::from(timed.end)).fold(0, i128::saturating_add);
        Self { violation: timeline.violation(), value: timeline.value(), ends }
    }
}

#[derive(Debug, Clone)]
pub struct Incumbent {
    pub rank: Rank,
    pub measures: Measures,
    pub list: Vec<Activity>,
}

impl Incumbent {
    pub fn none() -> Self {
        Self { rank: Rank::WORST, measures: Measures::default(), list: Vec::new() }
    }

    /// Keeps a whole list if it is better, and passes it on to the run.
    pub fn offer(&mut self, timeline: &Timeline, run: &mut Run) {
        let (rank, old) = (Rank::of(timeline), self.rank);
        run.spend(15 * timeline.len());
        if rank >= old {
            return;
        }
        *self = Self { rank, measures: timeline.measures(), list: timeline.activities() };
        // The run knows neither the amount of a breach nor the flow time, so it would refuse these gains.
        if rank.value < run.value() {
            run.offer_plan(timeline.solution());
        } else if old.value == run.value() && !is_carrying_on(timeline.shop(), run) {
            run.replace_plan(timeline.solution());
        }
        run.spend(40 * timeline.len());
    }
}

/// Whether a replan has found nothing better in its aims than to carry on. Work is then not moved
/// for the sake of a tie.
pub fn is_carrying_on(shop: &Shop, run: &Run) -> bool {
    let is_first = run.improvements.first().is_some_and(|first| first.value == run.value());
    shop.past().is_some() && is_first && shop.objective().is_feasible(run.value())
}
