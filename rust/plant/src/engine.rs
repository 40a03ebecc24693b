//! Rounds of coolings, one for each tier of the aims that is still open, and where each starts.

use flowshop_model::run::{Part, Portfolio, Random, Run, Search};
use flowshop_model::shop::{Activity, Job, Shop};
use flowshop_timer::import::timeline_of;
use flowshop_timer::sequence::Decoder;

use crate::bottleneck::{BottleneckSearch, Verdict, busy_stations, is_separable, lone_bottleneck};
use crate::goal::Goal;
use crate::incumbent::{Incumbent, Rank};
use crate::start::{job_by_job, jobs_by_last_operation, shortest_first};
use crate::sweep::{LEAST_PART, Sweeper};

/// The most work that one cooling can put to use, for each pair of operations at a station of up to three
/// machines. It grows in proportion with more.
const WORK_PER_PAIR: u64 = 200_000;
/// What one cooling of the tie-break gets for each such pair.
pub(crate) const TIE_WORK_PER_PAIR: u64 = 3_000;
/// A trial of a start is this many times shorter than a full cooling, or than the tie-break.
const TRIAL: u64 = 50;
const TIE_TRIAL: u64 = 8;
/// The share of a round that goes to the tiers after the first open one.
const LATER_TIERS: f64 = 0.25;
/// The longest round while only later tiers are open, so that it ends before the run's patience does.
const SHORT_ROUND: u64 = 200_000_000;
/// The heat for a plan that is worth keeping in shape.
const GENTLE: f64 = 0.3;
/// The starts and heats of the rounds after the first, where there is time for many.
const VARIETY: [(Start, f64); 6] = [
    (Start::JobByJob, 3.0),
    (Start::Best, 1.0),
    (Start::Bottleneck, 1.0),
    (Start::Best, 10.0),
    (Start::JobByJob, 1.0),
    (Start::Best, 3.0),
];

/// The list from which a cooling starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Start {
    /// The best plan as it is.
    Best,
    /// The best plan's jobs in their order, with each job's operations together.
    JobByJob,
    /// What the search on the busy stations leads to.
    Bottleneck,
}

/// The most work that a cooling can put to use. If that fills most of the work `available`, the run
/// keeps pace with the clock from here on.
pub fn plan_cooling(shop: &Shop, available: u64, run: &mut Run) -> u64 {
    let useful = useful_work(shop);
    if useful > available / 2 {
        run.keep_pace();
    }
    useful
}

fn useful_work(shop: &Shop) -> u64 {
    WORK_PER_PAIR
        .saturating_mul(
            (shop.jobs() * shop.plant().machines.len().max(3 * shop.stations()) * shop.jobs() / 3) as u64,
        )
        .max(1)
}

/// What the engine is given to go on from, besides the run's best plan.
pub struct Brief<'a> {
    /// The work that its rounds are planned for.
    pub work: u64,
    /// Whether that plan comes from a thorough search, so that it may be best to keep its shape.
    pub is_warm: bool,
    /// Searches that take turns with it. Its own share is 1.
    pub others: Vec<Part<'a>>,
}

impl Brief<'_> {
    /// For the rest of the run.
    pub fn alone(is_warm: bool, run: &Run) -> Self {
        let work = run.planned_work().saturating_sub(run.work()).max(run.planned_work() / 4);
        Self { work, is_warm, others: Vec::new() }
    }
}

pub struct Engine<'a> {
    shop: &'a Shop,
    threads: usize,
    random: Random,
    best: Incumbent,
    sweeper: Sweeper<'a>,
    is_warm: bool,
    /// The work that the rounds were planned for, the work done, and the rounds played.
    planned: u64,
    done: u64,
    rounds: usize,
    /// The start that did best in the trials, and its heat.
    favourite: Option<(Start, f64)>,
}

impl<'a> Engine<'a> {
    /// Searches on every thread until the run is over.
    pub fn play(shop: &'a Shop, brief: Brief<'a>, random: &mut Random, threads: usize, run: &mut Run) {
        let Brief { work, is_warm, mut others } = brief;
        let engine = move |threads, random| Self { is_warm, ..Self::new(shop, work, threads, random) };
        let is_one_cooling = plan_cooling(shop, work, run) > work / 2;
        if is_one_cooling && threads > 1 && shop.times().len() >= 2 * LEAST_PART {
            // One plan that all threads work on gains more than a plan for each.
            let mut engine = engine(threads, random.split());
            while !run.stop_if_stalled() {
                engine.play_round(run);
            }
            return;
        }
        let mut part = |_| {
            let random = random.split();
            Part::new(1.0, move || engine(1, random))
        };
        others.push(part(0));
        Portfolio::new(others, threads, part).play(u64::MAX, run);
    }

    /// Works on a line's one busy station for up to this much work, as far as that is all there is to the line.
    pub fn play_bottleneck(shop: &'a Shop, work: u64, random: &mut Random, threads: usize, run: &mut Run) {
        let (order, rank) = (
            &run.best().expect("there is a first plan").sequence,
            shop.objective().open_rank(run.value(), run.bound()),
        );
        if let Some(station) = lone_bottleneck(shop, order, shop.leading_aim(rank)) {
            run.keep_pace();
            let mut engine = Self::new(shop, work, threads, random.split());
            engine.adopt_best(run);
            let goal = Goal::new(shop, rank, &engine.best.measures);
            engine.bottleneck_search(&goal).run(&[station], work, run);
        }
    }

    /// Lowers the flow time of the run's best plan, without giving up anything of the stated aims.
    pub(crate) fn break_ties(shop: &'a Shop, work: u64, random: Random, run: &mut Run) {
        let mut engine = Self::new(shop, work, 1, random);
        let (end, rank) = (run.work() + work, shop.objective().tiers());
        engine.adopt_best(run);
        engine.is_warm = true;
        // Where the stated aims leave much room, the best plan may lie far from this one.
        if let Some(timeline) = job_by_job(shop, &shortest_first(shop), run) {
            engine.best.offer(&timeline, run);
        }
        let start = engine.try_starts(rank, work / TIE_TRIAL, run);
        // A small shop has time for several coolings, at varied temperatures.
        let coolings = (work / (TIE_WORK_PER_PAIR * (shop.jobs() * shop.times().len()) as u64)).max(1);
        for (start, left) in [start].into_iter().chain(VARIETY.into_iter().cycle()).zip((1..=coolings).rev())
        {
            engine.cool(rank, start, end.saturating_sub(run.work()) / left, run);
        }
    }

    fn new(shop: &'a Shop, planned: u64, threads: usize, mut random: Random) -> Self {
        let (sweeper, best) = (Sweeper::new(shop, threads, random.split()), Incumbent::none());
        Self {
            shop,
            threads,
            random,
            best,
            sweeper,
            is_warm: false,
            planned,
            done: 0,
            rounds: 0,
            favourite: None,
        }
    }

    /// Takes over the run's best plan, if another search has found it.
    fn adopt_best(&mut self, run: &mut Run) {
        let Some(plan) = run.best().filter(|plan| plan.value < self.best.rank.value) else { return };
        let timeline = timeline_of(self.shop, plan)
            .unwrap_or_else(|| Decoder::after(self.shop, &plan.sequence).timeline);
        self.best.offer(&timeline, run);
        run.spend(300 * timeline.len());
    }

    fn play_round(&mut self, run: &mut Run) {
        let (objective, began) = (self.shop.objective(), run.work());
        self.adopt_best(run);
        let (open, useful) = (objective.open_rank(run.value(), run.bound()), useful_work(self.shop));
        let left = self.planned.saturating_sub(self.done);
        if let Some(favourite) = self.favourite {
            let (start, mut work) = match self.rounds {
                // The planned work is done, but the computer is quick or there is no time limit.
                _ if left < self.planned / 50 && useful > self.done / 10 => {
                    ((Start::Best, GENTLE), self.done / 10)
                }
                _ if left < self.planned / 50 => (VARIETY[self.rounds % VARIETY.len()], useful),
                0 => (favourite, left / left.div_ceil(useful).max(1)),
                _ => (VARIETY[(self.rounds - 1) % VARIETY.len()], left / left.div_ceil(useful).max(1)),
            };
            if open > 0 {
                work = work.min(SHORT_ROUND.max(began / 2));
            }
            let later = objective.tiers() - open - 1;
            let for_later = if later > 0 { (LATER_TIERS * work as f64) as u64 } else { 0 };
            self.cool(open, start, work - for_later, run);
            for rank in open + 1..objective.tiers() {
                self.cool(rank, (Start::Best, GENTLE), for_later / later as u64, run);
            }
            self.rounds += 1;
        } else {
            self.favourite = Some(self.try_starts(open, left.min(useful) / TRIAL, run));
        }
        run.spend(1000);
        self.done += run.work() - began;
    }

    /// Cools briefly from each start, which settles easy shops early. Returns the last that gained.
    fn try_starts(&mut self, rank: usize, work: u64, run: &mut Run) -> (Start, f64) {
        let starts = [(Start::Best, GENTLE), (Start::JobByJob, 1.0), (Start::Bottleneck, 1.0)];
        let mut favourite = starts[usize::from(!self.is_warm)];
        for &start in &starts[usize::from(!self.is_warm)..] {
            let before = self.best.rank;
            self.cool(rank, start, work, run);
            let is_tie_break = rank == self.shop.objective().tiers();
            if self.best.rank < if is_tie_break { before } else { Rank { ends: 0, ..before } } {
                favourite = start;
            }
        }
        favourite
    }

    /// One cooling for the tier of this rank.
    fn cool(&mut self, rank: usize, (start, heat): (Start, f64), work: u64, run: &mut Run) {
        let (shop, end) = (self.shop, run.work() + work);
        if run.is_over() || rank < shop.objective().open_rank(run.value(), run.bound()) {
            return;
        }
        let (goal, order) =
            (Goal::new(shop, rank, &self.best.measures), jobs_by_last_operation(shop, &self.best.list));
        let mut stations = busy_stations(shop, &order);
        if start != Start::Bottleneck && lone_bottleneck(shop, &order, goal.leading_aim).is_none() {
            stations.clear();
        }
        let is_separable = is_separable(shop, goal.leading_aim);
        if is_separable {
            stations = (0..shop.stations()).collect();
        }
        let (list, heat) = match (self.bottleneck_search(&goal).run(&stations, work, run), start) {
            (Verdict::Tight, _) => (self.best.list.clone(), GENTLE),
            (Verdict::Start(list), Start::Bottleneck) => (list, heat),
            _ if is_separable => (self.best.list.clone(), heat),
            (_, Start::Best) => (self.best.list.clone(), heat),
            _ => (self.in_whole_jobs(&order, run), heat),
        };
        self.sweeper.cool(list, goal, end.saturating_sub(run.work()), heat, &mut self.best, run);
    }

    /// The best list if each job's operations stand together in it, or else its jobs placed afresh.
    fn in_whole_jobs(&self, order: &[Job], run: &mut Run) -> Vec<Activity> {
        let list = &self.best.list;
        let is_split = list.chunk_by(|one, next| one.job == next.job).count() > order.len();
        let placed = is_split.then(|| job_by_job(self.shop, order, run)).flatten();
        placed.map_or_else(|| list.clone(), |timeline| timeline.activities())
    }

    fn bottleneck_search<'b>(&'b mut self, goal: &'b Goal) -> BottleneckSearch<'b> {
        BottleneckSearch {
            shop: self.shop,
            goal,
            threads: self.threads,
            random: &mut self.random,
            best: &mut self.best,
        }
    }
}

impl Search for Engine<'_> {
    /// Plays whole rounds, so it may go far past `until`.
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.is_over() {
            self.play_round(run);
        }
    }
}
