//! The price of machine time along the list: what the later jobs lose if a machine is free a tick later.
//!
//! It lets a move be judged a little way past its end, without timing the rest of the plan. Each
//! job's marginal cost is propagated back along the critical arcs, and divided where two are nearly
//! critical. Prices are per tick of working time.

use flowshop_model::shop::Shop;
use flowshop_timer::Timeline;

use crate::cost::Cost;

/// The fewest operations between two checkpoints. With many machines there are more, as each is compared.
const LEAST_STRIDE: usize = 8;
/// Moments closer than this, in mean operations, may change places after a move.
const BLUR: f64 = 1.0;
/// The part of the prices that each update renews.
const RENEWAL: f64 = 0.2;
/// The parts of a machine's price that are shared within its station, and over the whole line.
const POOLED: f64 = 0.4;
const SPREAD: f64 = 0.2;
/// The part of its operation's price that a job's arrival bears even where the job would have to wait.
const SLACK_SHARE: f64 = 0.25;

pub struct Prices {
    /// The operations between two checkpoints of the list.
    pub stride: usize,
    machines: usize,
    /// By checkpoint and machine.
    table: Vec<f64>,
    /// By checkpoint: the price of all machines together.
    totals: Vec<f64>,
    /// By job and station: the price of the job's arrival there.
    arrivals: Vec<f64>,
    is_blank: bool,
}

impl Prices {
    pub fn new(shop: &Shop, operations: usize) -> Self {
        let machines = shop.plant().machines.len();
        let stride = (machines / 2).max(LEAST_STRIDE);
        let checkpoints = operations / stride + 1;
        Self {
            stride,
            machines,
            table: vec![0.0; checkpoints * machines],
            totals: vec![0.0; checkpoints],
            arrivals: vec![0.0; shop.times().len()],
            is_blank: true,
        }
    }

    #[inline]
    pub fn at(&self, checkpoint: usize) -> &[f64] {
        &self.table[checkpoint * self.machines..][..self.machines]
    }

    #[inline]
    pub fn total(&self, checkpoint: usize) -> f64 {
        self.totals[checkpoint]
    }

    #[inline]
    pub fn of_arrival(&self, cell: usize) -> f64 {
        self.arrivals[cell]
    }

    /// Moves the prices towards those of a whole timed list, and returns the work.
    pub fn update(&mut self, shop: &Shop, timeline: &mut Timeline, cost: &Cost) -> usize {
        let (plant, blur) = (shop.plant(), BLUR * cost.unit);
        let renewal = if std::mem::take(&mut self.is_blank) { 1.0 } else { RENEWAL };
        let stretch = stretch(shop, timeline);
        let mut by_machine = vec![0.0; self.machines];
        // By job: the price of the end of its latest operation, and the machine of the next.
        let mut by_job = vec![(0.0, 0); shop.jobs()];
        for place in (0..timeline.len()).rev() {
            let timed = timeline.timed()[place];
            let (machine, (onward, next_machine)) = (timed.machine as usize, by_job[timed.job as usize]);
            let mut price = std::mem::take(&mut by_machine[machine]);
            if timed.blocks() {
                by_machine[next_machine] += std::mem::take(&mut price);
            }
            price += if timed.is_last {
                stretch * cost.mean_slope(timed.job, timed.end as f64, blur)
            } else {
                onward
            };
            if timed.is_held_back() {
                by_machine[next_machine] += std::mem::take(&mut price);
            }
            let (free, arrival) = timeline.ready_times(place);
            let lead = timeline.worked(machine, free) + timed.preparation - timeline.worked(machine, arrival);
            let is_first =
                shop.route(timed.job).next().is_some_and(|first| first.0 == plant.machines[machine].station);
            let share = if is_first && arrival <= plant.now() {
                1.0
            } else {
                (0.5 + 0.5 * lead as f64 / blur).clamp(0.0, 1.0)
            };
            // Vanishing numbers are slow to compute with.
            let price = if price < 1e-9 { 0.0 } else { price };
            by_machine[machine] += share * price;
            let arrival =
                &mut self.arrivals[timed.job as usize * shop.stations() + plant.machines[machine].station];
            *arrival += renewal * ((1.0 - share + SLACK_SHARE * share) * price / stretch - *arrival);
            by_job[timed.job as usize] = ((1.0 - share) * price, machine);
            if place % self.stride == 0 {
                self.blend(shop, place / self.stride, &by_machine, renewal);
            }
        }
        30 * timeline.len()
    }

    /// A part of the price is spread over all machines. By the latest prices alone, a sweep would pile
    /// delay on the machines that have slack, until they held up the line.
    fn blend(&mut self, shop: &Shop, checkpoint: usize, latest: &[f64], renewal: f64) {
        let (row, total) =
            (&mut self.table[checkpoint * self.machines..][..self.machines], latest.iter().sum::<f64>());
        for station in 0..shop.stations() {
            let machines = shop.plant().machines_at(station);
            let (count, own) = (machines.len() as f64, latest[machines.clone()].iter().sum::<f64>());
            let even = total / (count * shop.stations() as f64);
            for machine in machines {
                let pooled = latest[machine] + POOLED * (own / count - latest[machine]);
                row[machine] += renewal * (pooled + SPREAD * (even - pooled) - row[machine]);
            }
        }
        self.totals[checkpoint] = row.iter().sum();
    }
}

/// The clock time that passes for each tick of working time, over the whole plan.
fn stretch(shop: &Shop, timeline: &mut Timeline) -> f64 {
    let (now, machines) = (shop.plant().now(), shop.plant().machines.len());
    let end = timeline.timed().iter().map(|timed| timed.end).fold(now, i64::max);
    let worked =
        (0..machines).map(|machine| (timeline.worked(machine, end) - timeline.worked(machine, now)) as f64);
    (((end - now) as f64 + 1.0) / (worked.sum::<f64>() / machines as f64 + 1.0)).min(10.0)
}
