//! Choosing parents.

use flowshop_model::error::{Error, choose};
use flowshop_model::objective::{Value, as_float};
use flowshop_model::run::Random;

/// How a parent is drawn from the population. Every draw is from all of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    Random,
    /// In proportion to `worst - value + 1`, which favours low values and is never zero.
    Roulette,
    /// The best of several random members.
    Tournament,
}

impl std::str::FromStr for Selection {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        choose(
            "selection",
            name,
            &[("random", Self::Random), ("roulette", Self::Roulette), ("tournament", Self::Tournament)],
        )
    }
}

/// Draws ranks from a population that is sorted best first.
pub struct Selector {
    selection: Selection,
    tournament_size: usize,
    members: usize,
    wheel: Vec<f64>,
}

impl Selector {
    pub fn new(selection: Selection, tournament_size: usize) -> Self {
        Self { selection, tournament_size, members: 0, wheel: Vec::new() }
    }

    pub fn prepare(&mut self, values: impl DoubleEndedIterator<Item = Value> + ExactSizeIterator + Clone) {
        self.members = values.len();
        if self.selection == Selection::Roulette {
            let worst = values.clone().next_back().unwrap_or(0);
            let mut total = 0.0;
            self.wheel.clear();
            self.wheel.extend(values.map(|value| {
                total += as_float(worst - value + 1);
                total
            }));
        }
    }

    pub fn draw(&self, random: &mut Random) -> usize {
        match self.selection {
            Selection::Random => random.index(self.members),
            Selection::Roulette => {
                let point = random.unit() * self.wheel[self.members - 1];
                self.wheel.partition_point(|&edge| edge <= point).min(self.members - 1)
            }
            Selection::Tournament => {
                (0..self.tournament_size).map(|_| random.index(self.members)).min().unwrap_or(0)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_shares(selection: Selection, values: [Value; 3], expected: [f64; 3]) {
        let mut selector = Selector::new(selection, 2);
        selector.prepare(values.into_iter());
        let (mut random, mut shares) = (Random::new(1), [0.0; 3]);
        (0..50_000).for_each(|_| shares[selector.draw(&mut random)] += 1.0 / 50_000.0);
        assert!(
            shares.iter().zip(expected).all(|(share, expected): (&f64, f64)| (share - expected).abs() < 0.01),
            "{shares:?}"
        );
    }

    #[test]
    fn draws_follow_their_stated_odds() {
        assert_shares(Selection::Random, [10, 13, 15], [1.0 / 3.0; 3]);
        assert_shares(Selection::Roulette, [10, 13, 15], [0.6, 0.3, 0.1]);
        assert_shares(Selection::Roulette, [7, 7, 7], [1.0 / 3.0; 3]);
        assert_shares(Selection::Tournament, [10, 13, 15], [5.0 / 9.0, 3.0 / 9.0, 1.0 / 9.0]);
    }
}
