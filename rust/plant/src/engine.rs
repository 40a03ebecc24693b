//! Rounds of coolings: one for each tier of the aims that is still open.

use flowshop_model::run::{Part, Portfolio, Random, Run, Search};
use flowshop_model::shop::{Activity, Shop};
use flowshop_timer::Timeline;
use flowshop_timer::import::timeline_of;
use flowshop_timer::sequence::Decoder;

use crate::bottleneck::Bottleneck;
use crate::goal::Goal;
use crate::incumbent::{Incumbent, Rank};
use crate::sweep::{LEAST_PART, Sweeper};

/// The most work that one cooling can put to use, for each pair of operations at a station.
const WORK_PER_PAIR: u64 = 100_000;
/// The first round is this many times shorter than the last. It settles easy shops early.
const FIRST_ROUND: u64 = 40;
/// The share of the work left that the rounds are planned for.
const PLANNED_SHARE: f64 = 0.99;
/// The share of a round that goes to the tiers after the first open one.
const LATER_TIERS: f64 = 0.25;
/// The longest round while only later tiers are open, so that it ends before the run's patience does.
const SHORT_ROUND: u64 = 200_000_000;
/// The heat of successive rounds, where there is time for many.
const HEATS: [f64; 4] = [1.0, 3.0, 0.5, 8.0];
/// The heat for a plan that is worth keeping in shape.
const GENTLE: f64 = 0.3;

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
    WORK_PER_PAIR.saturating_mul((shop.jobs() * shop.times().len()) as u64).max(1)
}

pub struct Engine<'a> {
    shop: &'a Shop,
    threads: usize,
    random: Random,
    pub(crate) best: Incumbent,
    sweeper: Sweeper<'a>,
    /// The work that is left of what the rounds were planned for, and the rounds played.
    left: u64,
    rounds: usize,
    /// Whether the first round, which starts from scratch, ended far behind the plan that it was given.
    has_warm_start: bool,
}

impl<'a> Engine<'a> {
    /// Searches on every thread until the run is over.
    pub fn play(shop: &'a Shop, random: &mut Random, threads: usize, run: &mut Run) {
        let left = run.planned_work().saturating_sub(run.work()).max(run.planned_work() / 4);
        Self::play_beside(shop, Vec::new(), left, random, threads, run);
    }

    /// The same, taking turns with other searches that leave it this much work. Its own share is 1.
    pub fn play_beside(
        shop: &'a Shop,
        mut others: Vec<Part<'a>>,
        left: u64,
        random: &mut Random,
        threads: usize,
        run: &mut Run,
    ) {
        let is_one_cooling = plan_cooling(shop, left, run) > left / 2;
        if is_one_cooling && threads > 1 && shop.times().len() >= 2 * LEAST_PART {
            // One plan that all threads work on gains more than a plan for each.
            let mut engine = Self::new(shop, left, threads, random.split());
            while !run.stop_if_stalled() {
                engine.play_round(run);
            }
            return;
        }
        let mut engine = |_| {
            let random = random.split();
            Part::new(1.0, move || Self::new(shop, left, 1, random))
        };
        others.push(engine(0));
        Portfolio::new(others, threads, engine).play(u64::MAX, run);
    }

    /// Works on the bottleneck for up to this much work, as far as that is all there is to the line.
    pub fn play_bottleneck(shop: &'a Shop, work: u64, random: &mut Random, threads: usize, run: &mut Run) {
        let mut engine = Self::new(shop, work, threads, random.split());
        engine.adopt_best(run);
        let rank = shop.objective().open_rank(run.value(), run.bound());
        let goal = Goal::new(shop, rank, &engine.best.measures);
        engine.cool_bottleneck(&goal, work, run);
    }

    pub(crate) fn new(shop: &'a Shop, work: u64, threads: usize, mut random: Random) -> Self {
        let (sweeper, left) =
            (Sweeper::new(shop, threads, random.split()), (PLANNED_SHARE * work as f64) as u64);
        Self {
            shop,
            threads,
            random,
            best: Incumbent::none(),
            sweeper,
            left,
            rounds: 0,
            has_warm_start: false,
        }
    }

    /// Takes over the run's best plan, if another search has found it.
    pub(crate) fn adopt_best(&mut self, run: &mut Run) {
        let Some(plan) = run.best().filter(|plan| plan.value < self.best.rank.value) else { return };
        let mut timeline = timeline_of(self.shop, plan)
            .unwrap_or_else(|| Decoder::after(self.shop, &plan.sequence).timeline);
        self.best.offer(&timeline, run);
        run.spend(timeline.take_work() + 300 * timeline.len());
    }

    fn play_round(&mut self, run: &mut Run) {
        let (objective, began) = (self.shop.objective(), run.work());
        self.adopt_best(run);
        let open = objective.open_rank(run.value(), run.bound());
        let useful = useful_work(self.shop);
        let mut work = match self.rounds {
            0 => self.left.min(useful) / FIRST_ROUND,
            // The planned work is done, but the computer is quick or there is no time limit.
            _ if self.left < began / 100 => useful.min(began / 10),
            _ => self.left / self.left.div_ceil(useful).max(1),
        };
        if open > 0 {
            work = work.min(SHORT_ROUND.max(began / 2));
        }
        let later = objective.tiers() - open - 1;
        for rank in open..objective.tiers() {
            let share = match later {
                0 => 1.0,
                _ if rank == open => 1.0 - LATER_TIERS,
                _ => LATER_TIERS / later as f64,
            };
            let is_spare = self.left < began / 100 && work < useful;
            self.cool(rank, (share * work as f64) as u64, rank > open || is_spare, run);
        }
        run.spend(1000);
        self.left = self.left.saturating_sub(run.work() - began);
        self.rounds += 1;
    }

    /// One cooling for the tier of this rank. A `gentle` one stays near the best plan.
    pub(crate) fn cool(&mut self, rank: usize, work: u64, gentle: bool, run: &mut Run) {
        let (goal, end) = (Goal::new(self.shop, rank, &self.best.measures), run.work() + work);
        if run.is_over() || (rank < self.shop.objective().open_rank(run.value(), run.bound())) {
            return;
        }
        let before = self.best.rank;
        let is_settled = self.cool_bottleneck(&goal, work, run);
        let work = end.saturating_sub(run.work());
        if is_settled || gentle || self.has_warm_start && self.rounds == 1 {
            let start = self.best.list.clone();
            self.sweeper.cool(start, goal, work, GENTLE, &mut self.best, run);
        } else {
            let (start, heat) = (self.job_by_job(run), HEATS[self.rounds.saturating_sub(1) % HEATS.len()]);
            self.sweeper.cool(start, goal, work, heat, &mut self.best, run);
            self.has_warm_start = self.rounds == 0
                && self.best.rank == before
                && run.best().is_some_and(|plan| plan.schedule.is_some());
        }
    }

    /// Anneals the bottleneck, if there is one. Says whether it took most of the work, since the rest
    /// of the line adds little to its plans.
    fn cool_bottleneck(&mut self, goal: &Goal, work: u64, run: &mut Run) -> bool {
        let Some(bottleneck) = Bottleneck::of(self.shop, &self.best.list, run) else { return false };
        bottleneck.solve(goal, work, self.threads, &mut self.random, &mut self.best, run)
    }

    /// A start in which each job's operations stand together: the best plan if it is such a one, or else
    /// its jobs in their order on machines that are chosen afresh.
    fn job_by_job(&mut self, run: &mut Run) -> Vec<Activity> {
        let (shop, list) = (self.shop, &self.best.list);
        if list.chunk_by(|one, next| one.job == next.job).count() <= shop.jobs() {
            return list.clone();
        }
        let mut order: Vec<_> = Vec::with_capacity(shop.jobs());
        let mut seen = vec![false; shop.jobs()];
        order.extend(
            list.iter()
                .rev()
                .map(|last| last.job)
                .filter(|&job| !std::mem::replace(&mut seen[job as usize], true)),
        );
        order.reverse();
        let place = |weight| -> Option<Timeline> {
            let mut decoder = Decoder::new(shop);
            decoder.machine_time_weight = weight;
            for &job in &order {
                decoder.append(job);
                (!run.spend(decoder.take_work())).then_some(())?;
            }
            Some(decoder.timeline)
        };
        let best = [0, 1, 2].into_iter().filter_map(place).min_by_key(Rank::of);
        best.map_or_else(|| list.clone(), |timeline| timeline.activities())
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
