//! Finding a critical path.

use flowshop_kernels::timetable::Timetable;
use flowshop_model::shop::{Job, SKIP};

use super::{CriticalTabu, Place, gap};

impl CriticalTabu<'_> {
    /// Follows one critical path, chosen at random, back from the end.
    pub(super) fn trace(&mut self, timetable: &Timetable) {
        self.path.clear();
        let (jobs, mut station) = (self.shop.jobs(), self.shop.stations() - 1);
        let offset = self.random.index(jobs);
        let last = (offset..jobs)
            .chain(0..offset)
            .find(|&job| timetable.station(station)[job].end == timetable.makespan);
        let mut job = last.unwrap_or(0) as Job;
        loop {
            let operations = timetable.station(station);
            if operations[job as usize].time != SKIP {
                let end = operations[job as usize].end;
                let locate = |(machine, queue): (usize, &Vec<Job>)| {
                    let first = queue.partition_point(|&other| operations[other as usize].end < end);
                    let mut equals =
                        queue[first..].iter().take_while(|&&other| operations[other as usize].end == end);
                    equals
                        .position(|&other| other == job)
                        .map(|index| Place { machine, index: first + index })
                };
                let mut place = timetable.queues[station]
                    .iter()
                    .enumerate()
                    .find_map(locate)
                    .expect("a visit is in a queue");
                let queue = &timetable.queues[station][place.machine];
                loop {
                    self.path.push((station, place));
                    let (release, before) =
                        (operations[job as usize].release, gap(operations, queue, place.index, 0).0);
                    if place.index == 0 || before < release || (before == release && self.random.chance(0.5))
                    {
                        break;
                    }
                    place.index -= 1;
                    job = queue[place.index];
                }
            }
            let Some(earlier) = station.checked_sub(1) else { return };
            station = earlier;
        }
    }
}
