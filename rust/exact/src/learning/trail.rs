//! Every operation's window, and the reason for each step that narrowed it.

use flowshop_model::shop::Time;

pub(super) const NONE: usize = usize::MAX;

/// The claim that one side of an operation is at least `least`. Side `2 * operation` is its start,
/// and the next is minus its end. So `side ^ 1` is the same operation with time reversed.
#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub side: usize,
    pub least: Time,
}

pub(super) fn fact(side: usize, least: Time) -> Fact {
    Fact { side, least }
}

/// The facts in [`Trail::conflict`] cannot all hold.
pub(super) struct Conflict;

/// If less than a whole step is needed, the first `facts` of its reason may be weaker by as much,
/// up to `most`.
#[derive(Clone, Copy, Default)]
pub(super) struct Give {
    pub facts: usize,
    pub most: Time,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub fact: Fact,
    pub before: Time,
    /// The number of decisions made by then.
    pub level: usize,
    earlier: usize,
    reason: (usize, usize),
    give: Give,
}

pub(super) struct Trail {
    /// These three are by side.
    pub least: Vec<Time>,
    pub time: Vec<Time>,
    latest: Vec<usize>,
    pub steps: Vec<Step>,
    reasons: Vec<Fact>,
    /// The step of each decision.
    pub decisions: Vec<usize>,
    pub conflict: Vec<Fact>,
    pub work: usize,
}

impl Trail {
    /// Takes each side's time. Every window runs from 0 to the horizon, which no time exceeds.
    pub fn new(time: Vec<Time>, horizon: Time) -> Self {
        Self {
            least: (0..time.len()).map(|side| [0, -horizon][side % 2]).collect(),
            latest: vec![NONE; time.len()],
            time,
            steps: Vec::new(),
            reasons: Vec::new(),
            decisions: Vec::new(),
            conflict: Vec::new(),
            work: 0,
        }
    }

    pub fn earliest_end(&self, side: usize) -> Time {
        self.least[side] + self.time[side]
    }

    pub fn ends_from(&self, side: usize, end: Time) -> Fact {
        fact(side, end - self.time[side])
    }

    pub fn starts_by(&self, side: usize, start: Time) -> Fact {
        fact(side ^ 1, -start - self.time[side])
    }

    pub fn opposite(&self, fact: Fact) -> Fact {
        self.starts_by(fact.side, fact.least - 1)
    }

    pub fn holds(&self, fact: Fact) -> bool {
        self.least[fact.side] >= fact.least
    }

    pub fn fails(&self, fact: Fact) -> bool {
        self.holds(self.opposite(fact))
    }

    /// Notes a fact that follows from others, which hold.
    pub fn infer(&mut self, new: Fact, reason: &[Fact], give: Give) -> Result<(), Conflict> {
        let before = self.least[new.side];
        if new.least <= before {
            return Ok(());
        }
        self.work += 30;
        let other = fact(new.side ^ 1, self.least[new.side ^ 1]);
        let spare = new.least - self.opposite(other).least;
        if spare >= 0 {
            self.conflict.clear();
            self.conflict.extend(weakened(reason, give, spare).chain([other]));
            return Err(Conflict);
        }
        let (level, first) = (self.decisions.len(), self.reasons.len());
        if level > 0 {
            self.reasons.extend_from_slice(reason);
        }
        let earlier = std::mem::replace(&mut self.latest[new.side], self.steps.len());
        self.steps.push(Step {
            fact: new,
            before,
            level,
            earlier,
            reason: (first, self.reasons.len()),
            give,
        });
        self.least[new.side] = new.least;
        Ok(())
    }

    /// Assumes a fact that neither holds nor fails.
    pub fn decide(&mut self, fact: Fact) {
        assert!(!self.holds(fact) && !self.fails(fact), "a decision must be open");
        self.decisions.push(self.steps.len());
        let _ = self.infer(fact, &[], Give::default());
    }

    /// The step at which a fact came to hold, unless it needs no decision.
    pub fn step_of(&self, fact: Fact) -> Option<usize> {
        let mut index = self.latest[fact.side];
        while index != NONE && self.steps[index].before >= fact.least {
            index = self.steps[index].earlier;
        }
        (index != NONE && self.steps[index].level > 0).then_some(index)
    }

    pub fn is_decision(&self, index: usize) -> bool {
        self.decisions[self.steps[index].level - 1] == index
    }

    /// Why this step took its side as far as `least`.
    pub fn reason(&self, index: usize, least: Time) -> impl Iterator<Item = Fact> {
        let step = &self.steps[index];
        weakened(&self.reasons[step.reason.0..step.reason.1], step.give, step.fact.least - least)
    }

    /// Keeps only so many decisions.
    pub fn back_to(&mut self, level: usize) {
        let Some(&first) = self.decisions.get(level) else { return };
        self.reasons.truncate(self.steps[first].reason.0);
        for step in self.steps.drain(first..).rev() {
            (self.least[step.fact.side], self.latest[step.fact.side]) = (step.before, step.earlier);
        }
        self.decisions.truncate(level);
    }

    /// Drops the steps, once no decision is left that a reason could lead back to.
    pub fn forget_steps(&mut self) {
        debug_assert!(self.decisions.is_empty());
        self.steps.clear();
        self.latest.fill(NONE);
    }
}

fn weakened(reason: &[Fact], give: Give, spare: Time) -> impl Iterator<Item = Fact> {
    let spare = spare.min(give.most);
    let weaken = move |(place, old): (usize, &Fact)| {
        fact(old.side, old.least - if place < give.facts { spare } else { 0 })
    };
    reason.iter().enumerate().map(weaken)
}
