//! The best merge of the two types of a three-stage shop, each in a fixed order.
//!
//! With the order within a type fixed, a job's *tail* is known: its own last stage and that of all
//! later jobs of its type. The makespan is the latest end on M2 plus tail. For a given limit, a
//! dynamic programme over the numbers taken of each type finds the earliest that M2 can be free
//! without passing the limit; bisection finds the least limit that works.

use std::ops::Range;

use flowshop_kernels::evaluate::{evaluator, makespan};
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, Shop, Time};

use crate::improve::Descender;

/// A larger table is cut down to a band about its diagonal.
const MOST_CELLS: usize = 1 << 24;
const NEVER: Time = Time::MAX / 2;

struct Step {
    job: Job,
    /// The time on M1 of this job and those before it in its chain.
    first_load: Time,
    second: Time,
    tail: Time,
}

/// Two chains, each led by a step that stands for no job.
struct Merge {
    chains: [Vec<Step>; 2],
    /// For each cell of each row, which chain the last job came from.
    choices: Vec<Vec<bool>>,
}

pub fn merge_dp(shop: &Shop, mut random: Random, run: &mut Run) {
    let mut sequence = best_merge(shop, super::johnson(shop), run);
    let start = makespan(shop, &sequence).into();
    run.offer(&sequence, start);
    let end = Descender::default().descend(evaluator(shop).as_mut(), &mut sequence, start, &mut random, run);
    run.offer(&sequence, end);
}

/// The best sequence that keeps each type in the order of `sequence`.
fn best_merge(shop: &Shop, mut sequence: Vec<Job>, run: &mut Run) -> Vec<Job> {
    let mut merge = Merge::new(shop.three_stage().unwrap_or_default(), &sequence);
    let (mut low, mut high) = (run.bound() as Time, makespan(shop, &sequence));
    while low < high && !run.is_over() {
        let limit = low + (high - low) / 2;
        match merge.within(limit, run) {
            Some(better) => (high, sequence) = (makespan(shop, &better), better),
            None => low = limit + 1,
        }
    }
    sequence
}

impl Merge {
    fn new(times: &[[Time; 4]], order: &[Job]) -> Self {
        let chains = [false, true].map(|second_type| {
            let jobs = order
                .iter()
                .map(|&job| (job, times[job as usize]))
                .filter(|(_, times)| (times[3] > 0) == second_type);
            let (mut first_load, mut tail) = (0, jobs.clone().map(|(_, times)| times[2] + times[3]).sum());
            let mut chain = vec![Step { job: 0, first_load, second: 0, tail }];
            for (job, times) in jobs {
                first_load += times[0];
                chain.push(Step { job, first_load, second: times[1], tail });
                tail -= times[2] + times[3];
            }
            chain
        });
        Self { choices: vec![Vec::new(); chains[0].len()], chains }
    }

    fn band(&self, row: usize) -> Range<usize> {
        let [rows, columns] = self.chains.each_ref().map(Vec::len);
        let reach = MOST_CELLS / rows + 1;
        (row * columns / rows).saturating_sub(reach)..((row + 1) * columns / rows + reach).min(columns)
    }

    fn within(&mut self, limit: Time, run: &mut Run) -> Option<Vec<Job>> {
        let mut free = vec![NEVER; self.chains[1].len()];
        for (row, down) in self.chains[0].iter().enumerate() {
            let band = self.band(row);
            if run.spend(3 * band.len()) {
                return None;
            }
            self.choices[row].clear();
            let mut left = NEVER;
            for (column, across) in band.clone().zip(&self.chains[1][band]) {
                let finish = |ready: Time, step: &Step| {
                    let end = ready.max(down.first_load + across.first_load) + step.second;
                    if end + step.tail <= limit { end } else { NEVER }
                };
                let (from_above, from_left) = (finish(free[column], down), finish(left, across));
                self.choices[row].push(from_left < from_above);
                left = if row + column == 0 { 0 } else { from_above.min(from_left) };
                free[column] = left;
            }
        }
        let mut cell = self.chains.each_ref().map(|chain| chain.len() - 1);
        if free[cell[1]] == NEVER {
            return None;
        }
        let mut sequence = Vec::new();
        while cell != [0, 0] {
            let chain = usize::from(self.choices[cell[0]][cell[1] - self.band(cell[0]).start]);
            sequence.push(self.chains[chain][cell[chain]].job);
            cell[chain] -= 1;
        }
        sequence.reverse();
        Some(sequence)
    }
}

#[cfg(test)]
mod tests {
    use flowshop_model::shop::SKIP;

    use super::*;

    #[test]
    fn the_merge_is_the_best_of_all_merges() {
        let mut random = Random::new(1);
        for _ in 0..500 {
            let (jobs, left) = (8, random.index(9) as Job);
            let mut times = Vec::new();
            for job in 0..jobs {
                let [a, b, c] =
                    [random.below(9), random.below(9), 1 + random.below(20)].map(|time| time as Time);
                times.extend(if job < left { [a, b, c, SKIP] } else { [a, b, SKIP, c] });
            }
            let shop = Shop::new(times, vec![1; 4]).unwrap();
            let merge = |pattern: u32| {
                let mut chains = [left..jobs, 0..left];
                (0..jobs)
                    .map(|place| chains[(pattern >> place & 1) as usize].next())
                    .collect::<Option<Vec<_>>>()
            };
            let least = (0..1 << jobs).filter_map(merge).map(|sequence| makespan(&shop, &sequence)).min();
            assert_eq!(
                Some(makespan(&shop, &best_merge(&shop, (0..jobs).collect(), &mut Run::unlimited()))),
                least
            );
        }
    }
}
