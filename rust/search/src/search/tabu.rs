//! Tabu search.

use flowshop_kernels::evaluate::{BATCH, Evaluator, Place, evaluator};
use flowshop_model::error::{Error, require};
use flowshop_model::objective::Value;
use flowshop_model::run::{Random, Run};
use flowshop_model::shop::Shop;

use super::{Timed, iterate};
use crate::operators::{Mutation, shift};

/// Random moves that shake the best sequence when the search goes back to it.
const KICK: usize = 3;
/// It goes back after so many moves for each job have brought no gain.
const PATIENCE: usize = 5;

/// Always makes the best move of a sample, even a bad one, and for a while leaves alone what it has
/// moved. It moves jobs in the sequence, or, where a station has several machines, operations of
/// the critical path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TabuSearch {
    /// Without a number, only the clock or a proof ends the run.
    pub iterations: Option<u64>,
    /// The least number of moves for which a job or an operation is left alone.
    pub tenure: u32,
}

impl Default for TabuSearch {
    fn default() -> Self {
        Self { iterations: None, tenure: 8 }
    }
}

impl TabuSearch {
    #[doc(hidden)]
    pub fn validate(&self) -> Result<(), Error> {
        require(self.tenure > 0, "tenure", "must be at least 1")
    }

    #[doc(hidden)]
    pub fn run(&self, shop: &Shop, random: Random, run: &mut Run) {
        let mut evaluator = evaluator(shop);
        if shop.jobs() < 2 {
            return;
        }
        let current = Timed::best_of(run, evaluator.as_mut());
        let tenure = (self.tenure as usize).min(shop.jobs().div_ceil(3));
        let mut search = SequenceTabu {
            evaluator,
            random,
            tenure,
            frozen: vec![0; shop.jobs()],
            base: current.clone(),
            current,
            record: Value::MAX,
            stalled: 0,
        };
        iterate(self.iterations, run, |run| search.step(run));
    }
}

struct SequenceTabu<'a> {
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    tenure: usize,
    /// By job: the iteration until which it may move only to beat the best plan.
    frozen: Vec<u64>,
    current: Timed,
    /// The latest of the best sequences.
    base: Timed,
    /// The least value since the last kick, and the moves made since it was reached.
    record: Value,
    stalled: usize,
}

impl SequenceTabu<'_> {
    fn step(&mut self, run: &mut Run) {
        let (random, current) = (&mut self.random, &mut self.current);
        let len = current.sequence.len();
        if self.stalled > PATIENCE * len {
            current.copy_from(&self.base);
            (0..KICK).for_each(|_| Mutation::Insertion.apply(&mut current.sequence, random));
            (self.record, self.stalled) = (Value::MAX, 0);
        }
        let (from, mut moves) = ([(); BATCH].map(|()| random.index(len)), [Place::NONE; BATCH]);
        self.evaluator.best_moves(&current.sequence, &from, random.index(len + 1), &mut moves, run);
        run.iterations += 1;
        self.stalled += 1;
        let allowed = |(from, best): &(usize, Place)| {
            self.frozen[current.sequence[*from] as usize] < run.iterations || best.value < run.value()
        };
        let Some((from, best)) =
            from.into_iter().zip(moves).filter(allowed).min_by_key(|(_, best)| best.value)
        else {
            return;
        };
        self.frozen[current.sequence[from] as usize] =
            run.iterations + (self.tenure + random.index(self.tenure)) as u64;
        shift(&mut current.sequence, from, best.position);
        current.value = best.value;
        if current.value < self.record {
            (self.record, self.stalled) = (current.value, 0);
        }
        if current.value <= self.base.value {
            self.base.copy_from(current);
            run.offer(&current.sequence, current.value);
        }
    }
}
