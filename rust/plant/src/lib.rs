//! Simulated annealing for plants: first on the order of the jobs, then on every machine's own list.
//!
//! This crate is internal. Programs should use `flowshop-core`.

mod energy;
mod lists;
mod moves;
mod orders;
#[cfg(test)]
mod tests;

use flowshop_model::run::{Part, Portfolio, Random, Run, Search};
use flowshop_model::shop::{Shop, Time};

use energy::Energy;
use lists::{FEW_OPERATIONS, ListWalk};
use orders::OrderWalk;

/// The most work that one round can put to use, for each pair of operations at a station.
const WORK_PER_PAIR: u64 = 100_000;
/// The share of the time left that a round is planned for.
const ROUND_SHARE: f64 = 0.97;
/// The first and last temperatures, as shares of the aim's scale.
const ORDER_HEAT: (f64, f64) = (0.2, 0.02);
const LIST_HEAT: (f64, f64) = (0.12, 0.004);
/// With few operations a warm walk meets the best plan in passing, so lists are kept up to this much warmer.
const MOST_WARMTH: f64 = 4.0;
/// With fewer moves of each operation than this, lists are kept colder.
const AMPLE_MOVES: f64 = 10_000.0;
/// With this many, the order and the lists get equal work.
const SCARCE_MOVES: f64 = 50.0;
/// The share of a round that goes to the aims after the first.
const LATER_AIMS: f64 = 0.3;
/// The heat of successive rounds, relative to the first.
const HEATS: [f64; 4] = [1.0, 3.0, 1.5, 8.0];
/// The placer's thrift in successive rounds. In one order it is 0, as when a sequence is timed.
const THRIFTS: [Time; 3] = [2, 1, 0];
/// The steps in which a cooling lowers its temperature.
const STEPS: u64 = 100;
/// The longest round while only later aims are open, so that it ends before the run's patience does.
const SHORT_ROUND: u64 = 200_000_000;

/// The most work that a cooling of the machines' lists can put to use. If that fills most of the
/// work `available`, the run keeps pace with the clock from here on.
pub fn plan_cooling(shop: &Shop, available: u64, run: &mut Run) -> u64 {
    let useful = WORK_PER_PAIR.saturating_mul((shop.jobs() * shop.times().len()) as u64).max(1);
    if useful > available / 2 {
        run.keep_pace();
    }
    useful
}

/// One fall of the temperature.
#[derive(Clone, Copy)]
struct Cooling {
    on_lists: bool,
    /// The rank of the aim that it works on.
    rank: usize,
    work: u64,
}

enum Walk<'a> {
    Orders(Box<OrderWalk<'a>>),
    Lists(Box<ListWalk<'a>>),
}

/// Plays rounds of coolings: two for the first aim that is open, and one for each later aim.
pub struct PlantAnnealer<'a> {
    shop: &'a Shop,
    random: Random,
    /// The work of a round, and how many have begun.
    round: u64,
    rounds: usize,
    /// What is left of this round, the next cooling last, and the work done of that.
    coolings: Vec<Cooling>,
    done: u64,
    walk: Option<Walk<'a>>,
    /// The first and last temperatures of this cooling, as shares of the aim's scale.
    heat: (f64, f64),
}

impl<'a> PlantAnnealer<'a> {
    /// Anneals on every thread until the run is over.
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
        let round = plan_cooling(shop, left, run).min((ROUND_SHARE * left as f64) as u64);
        let mut annealer = |_| {
            let random = random.split();
            Part::new(1.0, move || Self::new(shop, round, random))
        };
        others.push(annealer(0));
        Portfolio::new(others, threads, annealer).play(u64::MAX, run);
    }

    fn new(shop: &'a Shop, round: u64, random: Random) -> Self {
        Self { shop, random, round, rounds: 0, coolings: Vec::new(), done: 0, walk: None, heat: (1.0, 1.0) }
    }

    /// The share of the first aim's work that goes to the order. It is large where lists are slow to time.
    fn order_share(&self) -> f64 {
        match self.shop {
            shop if !shop.may_overtake() => 1.0,
            // Such a line has had the searches of one order already.
            shop if !shop.is_plant() && self.rounds == 0 => 0.0,
            shop => {
                let moves = lists::moves_per_operation(shop, self.round);
                (1.0 / (1.0 + moves / SCARCE_MOVES)).clamp(0.25, 0.9)
            }
        }
    }

    fn plan_round(&mut self, open: usize, run: &Run) {
        let round = if open > 0 { self.round.min(SHORT_ROUND.max(run.work() / 2)) } else { self.round };
        let (later, orders) = (open + 1..self.shop.objective().tiers(), self.order_share());
        let first = if later.is_empty() { 1.0 } else { 1.0 - LATER_AIMS };
        let each_later = LATER_AIMS / later.len().max(1) as f64;
        let shares = [(false, open, first * orders), (true, open, first * (1.0 - orders))]
            .into_iter()
            .chain(later.map(|rank| (self.shop.may_overtake(), rank, each_later)));
        self.coolings = shares
            .filter(|&(_, _, share)| share > 0.0)
            .map(|(on_lists, rank, share)| Cooling {
                on_lists,
                rank,
                work: 1 + (share * round as f64) as u64,
            })
            .rev()
            .collect();
        (self.rounds, self.done) = (self.rounds + 1, 0);
    }

    /// Starts from the run's best plan. Every other round keeps to the order that it has found itself.
    fn begin(&mut self, cooling: Cooling, run: &mut Run) {
        let (shop, random) = (self.shop, self.random.split());
        let own = match self.walk.take() {
            Some(Walk::Orders(walk)) if cooling.on_lists => Some(walk.best_plan()),
            _ => None,
        };
        let Some(best) = run.best() else { return };
        let mut heat = HEATS[(self.rounds - 1) / 2 % HEATS.len()];
        if !cooling.on_lists {
            self.heat = (heat * ORDER_HEAT.0, ORDER_HEAT.1);
            let thrift = if shop.may_overtake() { THRIFTS[(self.rounds - 1) % THRIFTS.len()] } else { 0 };
            self.walk = Some(Walk::Orders(Box::new(OrderWalk::new(shop, &best.sequence, thrift, random))));
            return;
        }
        let start = match &own {
            Some(own) if self.rounds.is_multiple_of(2) || own.value <= best.value => own,
            Some(_) if self.rounds == 1 => {
                // A start that annealing the order could not match is worth keeping in shape.
                heat *= 0.5;
                best
            }
            _ => best,
        };
        let moves = lists::moves_per_operation(shop, cooling.work);
        let usual = libm::pow((moves / AMPLE_MOVES).min(1.0), 0.3);
        let warmth = (FEW_OPERATIONS as f64 / shop.times().len() as f64).clamp(1.0, MOST_WARMTH);
        self.heat = (heat * usual * warmth * LIST_HEAT.0, usual * libm::pow(warmth, 1.7) * LIST_HEAT.1);
        self.walk = ListWalk::new(shop, start, random).map(|walk| Walk::Lists(Box::new(walk)));
    }
}

impl Search for PlantAnnealer<'_> {
    fn advance(&mut self, until: u64, run: &mut Run) {
        while run.work() < until && !run.is_over() {
            let (open, before) = (self.shop.objective().open_rank(run.value(), run.bound()), run.work());
            let Some(&cooling) = self.coolings.last().filter(|cooling| cooling.rank >= open) else {
                self.plan_round(open, run);
                continue;
            };
            if self.done == 0 {
                self.begin(cooling, run);
            }
            let ((hot, cold), cooled) = (self.heat, self.done as f64 / cooling.work as f64);
            let energy = Energy::new(self.shop, cooling.rank, hot * libm::pow(cold / hot, cooled));
            let until = until.min(before + cooling.work.div_ceil(STEPS));
            match &mut self.walk {
                Some(Walk::Orders(walk)) => walk.advance(&energy, until, run),
                Some(Walk::Lists(walk)) => walk.advance(&energy, until, run),
                None => self.done = cooling.work,
            }
            run.spend(200);
            self.done += run.work() - before;
            if self.done >= cooling.work {
                if let Some(Walk::Orders(walk)) = &mut self.walk {
                    walk.offer(run);
                }
                self.coolings.pop();
                self.done = 0;
            }
        }
    }
}
