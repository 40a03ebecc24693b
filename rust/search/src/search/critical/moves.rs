//! Pricing and making the moves of a critical operation.

use flowshop_kernels::timetable::{Operation, Timetable};
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, Time};

use super::{CriticalTabu, Place, gap};

#[derive(Clone, Copy)]
pub(super) struct Move {
    station: usize,
    from: Place,
    to: Place,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Insert,
    Swap,
    /// Exchanges the rest of the two queues.
    Cross,
}

/// The best move seen so far; ties are drawn by lot.
pub(super) struct Choice {
    pub price: Time,
    ties: usize,
    pub best: Option<Move>,
}

impl Choice {
    pub const NONE: Self = Self { price: Time::MAX, ties: 0, best: None };

    #[inline]
    fn consider(&mut self, price: Time, candidate: Move, random: &mut Random) {
        if price <= self.price {
            self.ties = if price < self.price { 1 } else { self.ties + 1 };
            if self.ties == 1 || random.index(self.ties) == 0 {
                (self.price, self.best) = (price, Some(candidate));
            }
        }
    }
}

/// The longest path through an operation that is put in a [`gap`].
#[inline]
fn through(operation: &Operation, (before, after): (Time, Time)) -> Time {
    operation.release.max(before) + operation.time + operation.delivery.max(after)
}

impl CriticalTabu<'_> {
    /// Prices the moves of one critical operation, and returns the work that took.
    pub(super) fn explore(
        &mut self,
        timetable: &Timetable,
        station: usize,
        from: Place,
        choice: &mut Choice,
    ) -> usize {
        let (operations, queues) = (timetable.station(station), &timetable.queues[station]);
        let frozen = &self.frozen[station * self.shop.jobs()..][..self.shop.jobs()];
        let own = &queues[from.machine];
        let operation = &operations[own[from.index] as usize];
        let is_frozen = |job: Job| frozen[job as usize] > self.steps;
        let stuck = is_frozen(own[from.index]);
        let mut consider = |price: Time, to: Place, kind: Kind, tabu: bool| {
            if !tabu {
                choice.consider(price, Move { station, from, to, kind }, &mut self.random);
            }
        };
        let hole = gap(operations, own, from.index, from.index + 1);
        if let Some(&next) = own.get(from.index + 1) {
            let (other, (before, after)) =
                (&operations[next as usize], gap(operations, own, from.index, from.index + 2));
            let end = other.release.max(before) + other.time;
            let price = (end + other.delivery).max(through(operation, (end, after)));
            if price != timetable.makespan {
                consider(
                    price,
                    Place { index: from.index + 1, ..from },
                    Kind::Insert,
                    stuck || is_frozen(next),
                );
            }
        }
        let mut places = 0;
        for (machine, queue) in queues.iter().enumerate().filter(|&(machine, _)| machine != from.machine) {
            // Before this place the operation could not start sooner, and after the loop's end no
            // shorter tail would help it.
            let first = queue.partition_point(|&job| operations[job as usize].end <= operation.release);
            for index in first..=queue.len() {
                places += 1;
                let (to, place) = (Place { machine, index }, gap(operations, queue, index, index));
                consider(through(operation, place).max(hole.0 + hole.1), to, Kind::Insert, stuck);
                if operation.release < hole.0 && place.0 < hole.0 {
                    let rest = queue.get(index).map_or(hole.0, |&job| {
                        let other = &operations[job as usize];
                        other.release.max(hole.0) + other.tail
                    });
                    consider(
                        rest.max(operation.release.max(place.0) + operation.tail),
                        to,
                        Kind::Cross,
                        stuck,
                    );
                }
                if let Some(&job) = queue.get(index) {
                    let price = through(operation, gap(operations, queue, index, index + 1))
                        .max(through(&operations[job as usize], hole));
                    consider(price, to, Kind::Swap, stuck || is_frozen(job));
                }
                if place.1 <= operation.delivery {
                    break;
                }
            }
        }
        (50 * queues.len()).max(5 * places)
    }

    /// Makes a move, and freezes what it has moved.
    pub(super) fn apply(&mut self, timetable: &mut Timetable, Move { station, from, to, kind }: Move) {
        let queues = &mut timetable.queues[station];
        let job = queues[from.machine][from.index];
        let other = queues[to.machine]
            .get(to.index)
            .copied()
            .filter(|_| kind != Kind::Insert || from.machine == to.machine);
        for job in other.into_iter().chain([job]) {
            let tenure = self.tenure + self.random.below(1 + 3 * self.path.len() as u64 / 2);
            self.frozen[station * self.shop.jobs() + job as usize] = self.steps + tenure;
        }
        match (kind, other) {
            (Kind::Swap, Some(other)) => {
                (queues[from.machine][from.index], queues[to.machine][to.index]) = (other, job)
            }
            (Kind::Cross, _) => {
                let (own, others) =
                    (queues[from.machine].split_off(from.index), queues[to.machine].split_off(to.index));
                queues[from.machine].extend(others);
                queues[to.machine].extend(own);
            }
            _ => {
                queues[from.machine].remove(from.index);
                queues[to.machine].insert(to.index, job);
            }
        }
        timetable.update(station);
    }
}
