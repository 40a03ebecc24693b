//! Judging a schedule at the starts that it states.
//!
//! The timer hands out buffer places in the order of the list, and follows a longest wait only so
//! far. Timing a feasible schedule afresh can therefore make it worse.

use flowshop_model::run::Solution;
use flowshop_model::shop::{Activity, Shop, Time};

use super::{Buffer, Stay, Timeline, first_preparation};

/// A timeline with boundless buffers, on which each operation is held to a given start.
pub(crate) struct GivenTimes<'a> {
    timeline: Timeline<'a>,
    /// By entry: when the job must have left its machine.
    leaves_by: Vec<Time>,
}

impl<'a> GivenTimes<'a> {
    pub fn new(shop: &'a Shop) -> Self {
        let mut timeline = Timeline::new(shop);
        timeline.buffers.fill(Buffer::new(timeline.entries.len()));
        let leaves_by = |stay| if stay == Stay::InBuffer { timeline.now } else { Time::MAX };
        Self { leaves_by: timeline.entries.iter().map(|timed| leaves_by(timed.stay)).collect(), timeline }
    }

    /// Adds a job's next operation, and says whether it can start then and keep every rule but the buffers.
    pub fn push(&mut self, Activity { job, machine }: Activity, start: Time) -> bool {
        let timeline = &mut self.timeline;
        let is_timed = timeline.time::<true>(job, machine, start, true).is_ok();
        let timed = timeline.entries[timeline.top - 1];
        if !is_timed || timed.start != start || timed.violation > 0 {
            return false;
        }
        let before = timed.on_machine as usize;
        let to_do = match before >= timeline.base {
            true => timed.preparation,
            false => first_preparation(timeline.plant, machine as usize, job).1,
        };
        let prepared_from = timeline.tracks[machine as usize].clock.calendar.before(start, to_do);
        self.leaves_by[before] = self.leaves_by[before].min(prepared_from);
        true
    }

    /// The plan, unless it overfills a buffer even if each job stays on its machine as long as it can.
    pub fn solution(self) -> Option<Solution> {
        let Self { timeline, leaves_by } = &self;
        let mut changes = Vec::new();
        for timed in timeline.timed() {
            let (before, enters) =
                (&timeline.entries[timed.of_job as usize], leaves_by[timed.of_job as usize]);
            let track = &timeline.tracks[before.machine as usize];
            if let Some(places) = track.rules.buffer.filter(|_| enters < timed.start) {
                changes
                    .extend([(track.station, enters, 1, places), (track.station, timed.start, -1, places)]);
            }
        }
        changes.sort_unstable();
        let mut held: isize = 0;
        let fits = changes.into_iter().all(|(_, _, change, places)| {
            held += change;
            held <= places as isize
        });
        fits.then(|| timeline.solution_with_schedule())
    }
}
