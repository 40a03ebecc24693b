//! From a conflict to a nogood, by replacing facts with their reasons.

use flowshop_model::shop::Time;

use super::trail::{Fact, NONE, Trail, fact};

const UNNEEDED: Time = Time::MIN;
/// How many reasons deep to look for a fact that the others imply.
const DEPTH: usize = 3;

/// Facts that cannot all hold, the latest first. Only that one comes from the last level involved.
pub(super) struct Lesson {
    pub facts: Vec<Fact>,
    pub levels: usize,
    /// The level at which all facts but the first hold.
    pub level: usize,
}

pub(super) struct Analyst {
    /// By step: how much of it the conflict needs.
    needed: Vec<Time>,
    /// By side: the latest step that the lesson names.
    named: Vec<usize>,
    earlier: Vec<usize>,
}

impl Analyst {
    pub fn new(sides: usize) -> Self {
        Self { needed: Vec::new(), named: vec![NONE; sides], earlier: Vec::new() }
    }

    /// Explains the trail's conflict, and shows `meet` each fact on the way. There is no lesson if
    /// the conflict needs no decision.
    pub fn learn(&mut self, trail: &mut Trail, mut meet: impl FnMut(Fact)) -> Option<Lesson> {
        let mut index = trail.conflict.iter().filter_map(|&fact| trail.step_of(fact)).max()?;
        let first = trail.decisions[trail.steps[index].level - 1];
        self.needed.clear();
        self.needed.resize(index + 1, UNNEEDED);
        self.earlier.clear();
        let mut open: usize = trail.conflict.iter().map(|&fact| self.need(fact, first, trail)).sum();
        let mut work = 500 + index;
        while open > 1 {
            meet(self.fact_at(index, trail));
            for fact in trail.reason(index, self.needed[index]) {
                open += self.need(fact, first, trail);
                work += 20;
            }
            open -= 1;
            index = (first..index).rfind(|&step| self.needed[step] != UNNEEDED).expect("a step is open");
        }
        let mut steps = std::mem::take(&mut self.earlier);
        steps.push(index);
        steps.sort_unstable_by(|one, other| other.cmp(one));
        // A side's latest fact implies its earlier ones.
        self.named.fill(NONE);
        steps.retain(|&step| {
            let named = &mut self.named[trail.steps[step].fact.side];
            *named = if *named == NONE { step } else { *named };
            *named == step
        });
        steps.iter().for_each(|&step| meet(self.fact_at(step, trail)));
        steps.retain(|&step| {
            step == index || !self.follows(step, self.needed[step], step, DEPTH, trail, &mut work)
        });
        trail.work += work;
        let level_of = |step: &usize| trail.steps[*step].level;
        let lesson = Lesson {
            facts: steps.iter().map(|&step| self.fact_at(step, trail)).collect(),
            levels: steps.chunk_by(|one, other| level_of(one) == level_of(other)).count(),
            level: steps.get(1).map_or(0, level_of),
        };
        self.earlier = steps;
        Some(lesson)
    }

    fn fact_at(&self, step: usize, trail: &Trail) -> Fact {
        fact(trail.steps[step].fact.side, self.needed[step])
    }

    /// Notes that the conflict needs a fact. Returns 1 if that adds a step from `first` on.
    fn need(&mut self, fact: Fact, first: usize, trail: &Trail) -> usize {
        let Some(step) = trail.step_of(fact) else { return 0 };
        let is_new = self.needed[step] == UNNEEDED;
        self.needed[step] = self.needed[step].max(fact.least);
        if is_new && step < first {
            self.earlier.push(step);
        }
        usize::from(is_new && step >= first)
    }

    /// Whether a step follows from the lesson's facts before `limit`. Only earlier facts count, so
    /// that no two are dropped on the strength of each other.
    fn follows(
        &self,
        step: usize,
        least: Time,
        limit: usize,
        depth: usize,
        trail: &Trail,
        work: &mut usize,
    ) -> bool {
        depth > 0
            && !trail.is_decision(step)
            && trail.reason(step, least).all(|fact| {
                *work += 15;
                let named = self.named[fact.side];
                (named < limit && self.needed[named] >= fact.least)
                    || trail
                        .step_of(fact)
                        .is_none_or(|step| self.follows(step, fact.least, limit, depth - 1, trail, work))
            })
    }
}
