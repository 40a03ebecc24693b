//! What conflicts have taught: sets of facts that cannot all hold.

use flowshop_model::shop::Time;

use super::trail::{Conflict, Fact, Give, Step, Trail};

/// The facts, over all nogoods, at which the store counts as full.
const MOST_FACTS: usize = 500_000;
/// The nogoods that it holds at first, and how many more after each thinning.
const FIRST_ROOM: usize = 1000;
const MORE_ROOM: usize = 50;

#[derive(Clone, Copy)]
struct Watch {
    least: Time,
    nogood: usize,
    /// While this holds, one of the nogood's facts fails.
    excuse: Fact,
}

struct Nogood {
    /// The first two are watched: nothing follows until one of them comes to hold.
    facts: Vec<Fact>,
    /// The number of levels among its facts when it was learnt. Fewer is better.
    levels: usize,
    uses: usize,
}

pub(super) struct Nogoods {
    all: Vec<Nogood>,
    watches: Vec<Vec<Watch>>,
    facts: usize,
    room: usize,
}

impl Nogoods {
    pub fn new(sides: usize) -> Self {
        Self { all: Vec::new(), watches: vec![Vec::new(); sides], facts: 0, room: FIRST_ROOM }
    }

    /// Keeps a nogood of two or more facts, of which the first two are the last to hold.
    pub fn add(&mut self, facts: Vec<Fact>, levels: usize, trail: &Trail) {
        for (own, other) in [(facts[0], facts[1]), (facts[1], facts[0])] {
            let watch = Watch { least: own.least, nogood: self.all.len(), excuse: trail.opposite(other) };
            self.watches[own.side].push(watch);
        }
        self.facts += facts.len();
        self.all.push(Nogood { facts, levels, uses: 0 });
    }

    /// Where the step leaves a nogood with one fact that does not hold, infers its opposite.
    pub fn follow(&mut self, step: &Step, trail: &mut Trail) -> Result<(), Conflict> {
        let side = step.fact.side;
        let mut watches = std::mem::take(&mut self.watches[side]);
        let (mut place, mut result) = (0, Ok(()));
        let span = (step.fact.least - step.before) as u64;
        trail.work += 2 * watches.len();
        while place < watches.len() && result.is_ok() {
            let watch = &mut watches[place];
            place += 1;
            if (step.fact.least - watch.least) as u64 >= span || trail.holds(watch.excuse) {
                continue;
            }
            let Nogood { facts, uses, .. } = &mut self.all[watch.nogood];
            trail.work += 30 + facts.len();
            if facts[0].side == side {
                facts.swap(0, 1);
            }
            watch.excuse = trail.opposite(facts[0]);
            if trail.holds(watch.excuse) {
                continue;
            }
            if let Some(open) = (2..facts.len()).find(|&index| !trail.holds(facts[index])) {
                facts.swap(1, open);
                self.watches[facts[1].side].push(Watch { least: facts[1].least, ..*watch });
                place -= 1;
                watches.swap_remove(place);
            } else {
                *uses += 1;
                result = trail.infer(watch.excuse, &facts[1..], Give::default());
            }
        }
        self.watches[side] = watches;
        result
    }

    pub fn is_full(&self) -> bool {
        self.all.len() >= self.room || self.facts >= MOST_FACTS
    }

    /// Keeps the better half. The trail must have no decision, and nothing left to infer.
    pub fn thin(&mut self, trail: &mut Trail) {
        trail.work += 10 * self.facts;
        let mut old = std::mem::take(&mut self.all);
        old.retain(|nogood| !nogood.facts.iter().any(|&fact| trail.fails(fact)));
        old.reverse();
        old.sort_by_key(|nogood| 1000 * nogood.levels * nogood.levels / (1 + nogood.uses));
        old.truncate(self.room / 2);
        self.watches.fill(Vec::new());
        (self.facts, self.room) = (0, self.room + MORE_ROOM);
        for Nogood { mut facts, levels, .. } in old {
            facts.retain(|&fact| !trail.holds(fact));
            if facts.len() > 1 && self.facts < MOST_FACTS / 2 {
                self.add(facts, levels, trail);
            }
        }
    }
}
