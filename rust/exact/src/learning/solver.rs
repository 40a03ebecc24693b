//! Decides whether a line has a plan within a deadline, which may be brought forward at any step.

use flowshop_model::shop::{SKIP, Time};

use super::lesson::Analyst;
use super::nogoods::Nogoods;
use super::station::Station;
use super::trail::{Conflict, Fact, Give, NONE, Trail, fact};

/// The conflicts between two fresh starts.
const RESTART: u64 = 50;
/// How much more each conflict counts than the one before.
const RECENCY: f64 = 1.05;

pub(super) enum Verdict {
    Open,
    /// The start of each visit, by job and station.
    Plan(Vec<Time>),
    NoPlan,
}

pub(super) struct Solver {
    trail: Trail,
    nogoods: Nogoods,
    analyst: Analyst,
    stations: Vec<Station>,
    /// By operation: its place in the table of times.
    cells: Vec<usize>,
    table_size: usize,
    /// By side: the job's next visit in that direction of time.
    next: Vec<usize>,
    /// The steps whose consequences for jobs and nogoods have been drawn.
    followed: usize,
    /// By station: whether a window has changed since it was narrowed, and since its load was checked.
    to_narrow: Vec<bool>,
    to_check: Vec<bool>,
    /// By side: how much recent conflicts involved it, and the value at issue in the last.
    activity: Vec<f64>,
    at_issue: Vec<Time>,
    bump: f64,
    /// By side: its value in the plan that the search keeps close to.
    guide: Vec<Time>,
    since_restart: u64,
    is_refuted: bool,
}

impl Solver {
    /// Takes the times by job and station, and a horizon that no time exceeds.
    pub fn new(times: &[Time], machines: &[usize], horizon: Time) -> Self {
        let cells: Vec<usize> = (0..times.len()).filter(|&cell| times[cell] != SKIP).collect();
        let (sides, count) = (2 * cells.len(), machines.len());
        let mut trail = Trail::new(cells.iter().flat_map(|&cell| [times[cell]; 2]).collect(), horizon);
        let mut next = vec![NONE; sides];
        for later in (1..cells.len()).filter(|&later| cells[later - 1] / count == cells[later] / count) {
            (next[2 * later - 2], next[2 * later + 1]) = (2 * later, 2 * later - 1);
        }
        let station = |station: usize| {
            let visits = (0..sides).step_by(2).filter(|side| cells[side / 2] % count == station);
            Station::new(machines[station], &visits.collect::<Vec<_>>(), &trail)
        };
        let stations = (0..count).map(station).collect();
        let is_refuted = (0..sides).filter(|&side| next[side] != NONE).any(|side| {
            trail.infer(fact(next[side], trail.earliest_end(side)), &[], Give::default()).is_err()
        });
        Self {
            trail,
            nogoods: Nogoods::new(sides),
            analyst: Analyst::new(sides),
            stations,
            cells,
            table_size: times.len(),
            next,
            followed: 0,
            to_narrow: vec![true; count],
            to_check: vec![true; count],
            activity: vec![0.0; sides],
            at_issue: vec![0; sides],
            bump: 1.0,
            guide: vec![0; sides],
            since_restart: 0,
            is_refuted,
        }
    }

    /// From here on, looks for a plan that ends before this one. All that was learnt stays true.
    pub fn beat(&mut self, starts: &[Time], makespan: Time) {
        self.back_to(0);
        for (operation, &cell) in self.cells.iter().enumerate() {
            let side = 2 * operation;
            (self.guide[side], self.guide[side + 1]) = (starts[cell], -starts[cell] - self.trail.time[side]);
            self.is_refuted |= self.trail.infer(fact(side + 1, 1 - makespan), &[], Give::default()).is_err();
        }
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.trail.work)
    }

    /// Draws all consequences, then learns from a conflict or makes a decision.
    pub fn step(&mut self) -> Verdict {
        if self.is_refuted {
            return Verdict::NoPlan;
        }
        if self.settle().is_err() {
            self.is_refuted = !self.learn();
            return Verdict::Open;
        }
        if self.trail.decisions.is_empty() {
            self.trail.forget_steps();
            (self.followed, self.since_restart) = (0, 0);
            if self.nogoods.is_full() {
                self.nogoods.thin(&mut self.trail);
            }
        } else if self.since_restart >= RESTART {
            self.back_to(0);
            return Verdict::Open;
        }
        let Some(choice) = self.most_disputed().or_else(|| self.first_clash()) else {
            let mut starts = vec![SKIP; self.table_size];
            for (&cell, &start) in self.cells.iter().zip(self.trail.least.iter().step_by(2)) {
                starts[cell] = start;
            }
            return Verdict::Plan(starts);
        };
        let agrees = self.guide[choice.side] >= choice.least;
        self.trail.decide(if agrees { choice } else { self.trail.opposite(choice) });
        Verdict::Open
    }

    fn most_disputed(&mut self) -> Option<Fact> {
        self.trail.work += 4 * self.next.len();
        let (mut choice, mut most) = (None, 0.0);
        for (side, &activity) in self.activity.iter().enumerate() {
            let issue = fact(side, self.at_issue[side]);
            if activity > most && !self.trail.holds(issue) && !self.trail.fails(issue) {
                (choice, most) = (Some(issue), activity);
            }
        }
        choice
    }

    fn first_clash(&mut self) -> Option<Fact> {
        let clashes = self.stations.iter_mut().filter_map(|station| station.first_clash(&mut self.trail));
        clashes.min_by_key(|clash| clash.0).map(|clash| clash.1)
    }

    /// Applies the rules, the cheapest first, until none has more to say.
    fn settle(&mut self) -> Result<(), Conflict> {
        loop {
            while let Some(&step) = self.trail.steps.get(self.followed) {
                self.followed += 1;
                let Fact { side, least } = step.fact;
                let station = self.cells[side / 2] % self.stations.len();
                (self.to_narrow[station], self.to_check[station]) = (true, true);
                if self.next[side] != NONE {
                    let arrival = fact(self.next[side], least + self.trail.time[side]);
                    self.trail.infer(arrival, &[step.fact], Give { facts: 1, most: Time::MAX })?;
                }
                self.nogoods.follow(&step, &mut self.trail)?;
            }
            let Some(station) = self.to_narrow.iter().position(|&is_due| is_due) else { break };
            self.to_narrow[station] = false;
            self.stations[station].narrow(&mut self.trail)?;
        }
        for (station, is_due) in self.stations.iter_mut().zip(&mut self.to_check) {
            if *is_due {
                station.check_load(&mut self.trail)?;
                *is_due = false;
            }
        }
        Ok(())
    }

    /// Goes back to where the conflict's lesson first applies. False if no decision is to blame.
    fn learn(&mut self) -> bool {
        self.since_restart += 1;
        let meet = |fact: Fact| {
            self.activity[fact.side] += self.bump;
            self.at_issue[fact.side] = fact.least;
        };
        let Some(lesson) = self.analyst.learn(&mut self.trail, meet) else { return false };
        self.bump *= RECENCY;
        if self.bump > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity /= self.bump);
            self.bump = 1.0;
        }
        self.back_to(lesson.level);
        let opposite = self.trail.opposite(lesson.facts[0]);
        let inferred = self.trail.infer(opposite, &lesson.facts[1..], Give::default());
        assert!(inferred.is_ok(), "the first fact was open at that level");
        if lesson.facts.len() > 1 {
            self.nogoods.add(lesson.facts, lesson.levels, &self.trail);
        }
        true
    }

    fn back_to(&mut self, level: usize) {
        self.trail.back_to(level);
        self.followed = self.followed.min(self.trail.steps.len());
    }
}
