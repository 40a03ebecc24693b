//! A smooth stand-in for the aims, which can be told from a stretch of a sequence.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use flowshop_kernels::evaluate::BATCH;
use flowshop_kernels::evaluate::ruled::{Across, Front, Row, Timed, is_alike};
use flowshop_kernels::simd::Lane;
use flowshop_model::objective::{Aim, Measures};
use flowshop_model::shop::{Job, Shop};

/// How much an aim counts that ranks before, and after, the one in focus.
const EARLIER: f32 = 30.0;
const LATER: f32 = 0.01;
/// The cost of breaking a rule, in mean times for each job.
const BREACH: f32 = 1000.0;
/// A late job costs a step, in mean times. A gentle slope within reach of its due time leads the way.
const LATE_STEP: f32 = 4.0;
const LATE_SLOPE: f32 = 0.2;
const LATE_REACH: f32 = 5.0;
/// Moments closer than this, in mean times, may change places after a move.
const BLUR: f32 = 0.5;
/// The part of the slopes that each survey renews, and the part that is spread over all machines.
const RENEWAL: f32 = 0.5;
const SPREAD: f32 = 0.3;
/// Smaller slopes count as none, for vanishing numbers are slow to compute with.
const TINY: f32 = 1e-6;

/// A cost that rises with a job's end: from when, how steeply, and up to how much.
type Ramp = [f32; 4];

fn cost(&[from, slope, most, _]: &Ramp, end: f32) -> f32 {
    ((end - from).max(0.0) * slope).min(most)
}

/// A sum over the jobs, in units of time for a job of mean weight.
pub(super) struct Energy {
    /// The time of an operation, with some of its changeover.
    pub unit: f32,
    /// Lists with a ramp for each job, end to end.
    ramps: Vec<Ramp>,
    jobs: usize,
    preparation: f32,
    /// For each position and machine: what it costs the jobs from there on if the machine is free a
    /// tick later.
    slopes: Vec<f32>,
    /// The same from the last sequence alone.
    latest: Vec<f32>,
    /// For each position: the cost of a tick's delay to the job's end.
    own_slopes: Vec<f32>,
}

impl Energy {
    pub fn new(shop: &Shop) -> Self {
        let longest = shop.rules().iter().flat_map(|rules| rules.longest_preparations(shop.jobs()));
        let preparation = longest.map(|time| time as f64).sum::<f64>() / shop.times().len() as f64;
        Self {
            unit: (shop.mean_time() + preparation / 4.0).max(1.0) as f32,
            ramps: Vec::new(),
            jobs: shop.jobs(),
            preparation: 0.0,
            slopes: vec![0.0; (shop.jobs() + 1) * shop.stations()],
            latest: vec![0.0; (shop.jobs() + 1) * shop.stations()],
            own_slopes: vec![0.0; shop.jobs()],
        }
    }

    /// Focuses on the aim of one rank. An aim that is a largest figure becomes the sum of what lies
    /// above a target, which for the aim in focus is `margin` below the best plan's figure.
    pub fn aim_at(&mut self, shop: &Shop, focus: usize, best: &Measures, margin: f32) {
        let weights = shop.all_jobs().map(|job| shop.terms(job).weight as f64);
        let (mean_weight, unit) = ((weights.sum::<f64>() / self.jobs as f64).max(1e-9) as f32, self.unit);
        self.ramps.clear();
        self.preparation = 0.0;
        for (rank, &aim) in shop.aims().iter().enumerate() {
            let share = [EARLIER, 1.0, LATER][usize::from(rank >= focus) + usize::from(rank > focus)];
            let (figure, margin) = (best[aim] as f32, if rank == focus { margin } else { 0.0 });
            let mut add = |ramp: &dyn Fn(f32, f32) -> [f32; 3]| {
                self.ramps.extend(shop.all_jobs().map(|job| {
                    let terms = shop.terms(job);
                    let [from, slope, most] = ramp(terms.due as f32, terms.weight as f32 / mean_weight);
                    [from, share * slope, share * most, 0.0]
                }));
            };
            const ANY: f32 = 1e30;
            match aim {
                Aim::Makespan => add(&|_, _| [figure - margin, 1.0, ANY]),
                Aim::FlowTime => add(&|_, weight| [0.0, weight, ANY]),
                Aim::Tardiness => add(&|due, weight| [due, weight, ANY]),
                Aim::MaxTardiness => add(&|due, weight| {
                    let allowed = (figure / mean_weight - margin).max(0.0) / weight.max(1e-9);
                    [due + allowed, weight, ANY]
                }),
                Aim::LateJobs => {
                    let (step, gentle, reach) = (LATE_STEP * unit, LATE_SLOPE, LATE_REACH * unit);
                    add(&|due, weight| [due, weight * step, weight * step]);
                    if rank == focus {
                        add(&|due, weight| [due - reach, weight * gentle, weight * gentle * 2.0 * reach]);
                    }
                }
                Aim::Changeover => self.preparation = share,
            }
        }
    }

    /// The work of charging a row.
    pub fn work(&self) -> usize {
        12 + 14 * self.ramps.len() / self.jobs
    }

    /// Works out the slopes of a sequence, and returns what a tick's delay to all jobs would cost.
    /// Each job's slope flows back along what held it up, divided where two causes are close.
    /// `front` is left as the line after the sequence.
    pub fn survey(&mut self, shop: &Shop, sequence: &[Job], front: &mut Front) -> f32 {
        let (stations, blur) = (shop.stations(), BLUR * self.unit);
        front.clear();
        for (position, &job) in sequence.iter().enumerate() {
            // For now, the share of each operation's delay that is its machine's.
            let shares = &mut self.latest[position * stations..][..stations];
            let mut arrival = shop.terms(job).release;
            for (station, time) in shop.route(job) {
                let (rules, machine) = (&shop.rules()[station], &front.machines[station]);
                let preparation = rules.preparation(machine.last, job);
                let ready = machine.free + preparation;
                arrival += if rules.setup_needs_job { preparation } else { 0 };
                shares[station] = (0.5 + (ready - arrival) as f32 * (0.5 / blur)).clamp(0.0, 1.0);
                arrival = arrival.max(ready) + time + rules.least_wait(job);
            }
            if let Some((first, _)) = shop.route(job).next().filter(|_| shop.terms(job).release == 0) {
                shares[first] = 1.0;
            }
            let end = front.append(shop, job).end as f32;
            let ramps = self.ramps.iter().skip(job as usize).step_by(self.jobs);
            let rise: f32 = ramps.map(|ramp| cost(ramp, end + blur) - cost(ramp, end - blur)).sum();
            self.own_slopes[position] = rise / (2.0 * blur);
        }
        for (position, &job) in sequence.iter().enumerate().rev() {
            let (here, next) = self.latest[position * stations..].split_at_mut(stations);
            let mut carried = self.own_slopes[position];
            for ((slope, &later), &time) in here.iter_mut().zip(&next[..stations]).zip(shop.row(job)).rev() {
                if time < 0 {
                    *slope = later;
                } else {
                    let total = if carried + later < TINY { 0.0 } else { carried + later };
                    *slope *= total;
                    carried = total - *slope;
                }
            }
        }
        self.blend(stations);
        self.own_slopes.iter().sum()
    }

    /// Moves the slopes towards the latest, with a part spread over all machines. By the latest alone,
    /// a sweep would pile delay on the machines that have slack, until they held up the line.
    fn blend(&mut self, stations: usize) {
        for (slopes, latest) in self.slopes.chunks_mut(stations).zip(self.latest.chunks(stations)) {
            let even = latest.iter().sum::<f32>() / stations as f32;
            for (slope, &latest) in slopes.iter_mut().zip(latest) {
                let blended = *slope + RENEWAL * (latest + SPREAD * (even - latest) - *slope);
                *slope = if blended < TINY { 0.0 } else { blended };
            }
        }
    }

    /// Adds what the rows cost in each lane, beyond what they cost in the first.
    #[inline(always)]
    pub fn charge<S: Simd, T: Lane>(
        &self,
        simd: S,
        rows: &[Row],
        timed: &[Timed<T>],
        sums: &mut [f32; BATCH],
    ) {
        let breach = BREACH * self.unit * self.jobs as f32;
        for (row, timed) in rows.iter().zip(timed) {
            let (alike, ends) = (is_alike(row), floats(simd, &timed.end));
            let (prepared, breaches) = (floats(simd, &timed.preparation), floats(simd, &timed.breach));
            let mut costs = [f32x8::splat(simd, 0.0); 2];
            for half in 0..2 {
                costs[half] = prepared[half] * self.preparation + breaches[half] * breach;
                for list in self.ramps.chunks(self.jobs) {
                    let [from, slope, most, _]: [u32x8<S>; 4] = if alike {
                        let [from, slope, most, _]: [u32; 4] = bytemuck::cast(list[row[0] as usize]);
                        let most = u32x8::splat(simd, most);
                        [u32x8::splat(simd, from), u32x8::splat(simd, slope), most, most]
                    } else {
                        u32::transpose(
                            simd,
                            #[inline(always)]
                            |lane| bytemuck::cast(list[row[8 * half + lane] as usize]),
                        )
                    };
                    let late = (ends[half] - from.bitcast::<f32x8<S>>()).max(0.0);
                    costs[half] += (late * slope.bitcast::<f32x8<S>>()).min(most.bitcast::<f32x8<S>>());
                }
            }
            for (sums, cost) in sums.chunks_exact_mut(8).zip(costs) {
                (f32x8::from_slice(simd, sums) + (cost - costs[0][0])).store_slice(sums);
            }
        }
    }

    /// Adds an estimate of the same for the jobs from `position` on, given when the machines are free.
    #[inline(always)]
    pub fn foresee<S: Simd, T: Lane>(
        &self,
        simd: S,
        position: usize,
        free: &[Across<T>],
        sums: &mut [f32; BATCH],
    ) {
        let mut totals = [f32x8::from_slice(simd, &sums[..8]), f32x8::from_slice(simd, &sums[8..])];
        for (free, &slope) in free.iter().zip(&self.slopes[position * free.len()..]) {
            let times = floats(simd, free);
            let first = free.0[0].time() as f32;
            totals[0] += (times[0] - first) * slope;
            totals[1] += (times[1] - first) * slope;
        }
        totals[0].store_slice(&mut sums[..8]);
        totals[1].store_slice(&mut sums[8..]);
    }
}

#[inline(always)]
fn floats<S: Simd, T: Lane>(simd: S, times: &Across<T>) -> [f32x8<S>; 2] {
    let mut floats = [0.0; BATCH];
    for (float, time) in floats.iter_mut().zip(&times.0) {
        *float = time.time() as f32;
    }
    [f32x8::from_slice(simd, &floats[..8]), f32x8::from_slice(simd, &floats[8..])]
}
