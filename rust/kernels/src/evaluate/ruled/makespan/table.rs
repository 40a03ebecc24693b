//! A shop's times and changeovers in lane width.

use std::collections::HashMap;

use fearless_simd::prelude::*;
use flowshop_model::shop::{Job, SKIP, Shop, Time};

use super::Blocks;
use crate::evaluate::BATCH;
use crate::simd::Lane;

/// A job at a station. It starts no earlier than `setup` after the changeover, and no earlier than
/// `delay` after its previous operation, or after time 0 if it has none.
#[derive(Debug, Clone, Copy)]
pub struct Visit<T> {
    pub time: T,
    pub setup: T,
    pub delay: T,
}

impl<T> Visit<T> {
    #[inline(always)]
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Visit<U> {
        Visit { time: convert(self.time), setup: convert(self.setup), delay: convert(self.delay) }
    }
}

/// A job's visit to each station, where the time may be [`SKIP`].
pub fn visits(shop: &Shop, job: Job) -> impl Iterator<Item = Visit<Time>> {
    let mut wait = shop.terms(job).release;
    shop.row(job).iter().zip(shop.rules()).map(move |(&time, rules)| {
        if time == SKIP {
            return Visit { time, setup: 0, delay: 0 };
        }
        let (setup, delay) = (rules.setup(job), std::mem::replace(&mut wait, rules.least_wait(job)));
        Visit { time, setup, delay: if rules.setup_needs_job { delay + setup } else { delay } }
    })
}

/// Jobs of one *class* share a family at every station. Returns each job's class, and a job of each.
pub fn classes(shop: &Shop) -> (Vec<usize>, Vec<Job>) {
    let (mut classes, mut known) = (vec![0; shop.jobs()], HashMap::new());
    let mut previous: &[u32] = &[];
    for changeovers in shop.rules().iter().filter_map(|rules| rules.changeovers.as_ref()) {
        if std::mem::replace(&mut previous, changeovers.families()) != changeovers.families() {
            known.clear();
            for (class, &family) in classes.iter_mut().zip(changeovers.families()) {
                let fresh = known.len();
                *class = *known.entry((*class, family)).or_insert(fresh);
            }
        }
    }
    let mut members = vec![0; known.len().max(1)];
    shop.all_jobs().for_each(|job| members[classes[job as usize]] = job);
    (classes, members)
}

/// The narrowest lane that holds every makespan and position, with one value to spare.
///
/// From one job to the next, a path goes back by at most the one station that it has just passed.
/// So it passes at most jobs + stations operations with their waits, and one changeover for each job.
pub(super) fn lane_bits(shop: &Shop) -> u32 {
    let release = shop.all_jobs().map(|job| shop.terms(job).release).max().unwrap_or(0);
    let time = shop.times().iter().copied().fold(0, Time::max);
    let (mut wait, mut lead, mut preparation) = (0, 0, 0);
    for rules in shop.rules() {
        wait = rules.min_wait.iter().copied().fold(wait, Time::max);
        if rules.setup_needs_job {
            lead = rules.setups.iter().copied().fold(lead, Time::max);
        }
        preparation = rules.longest_preparations(shop.jobs()).into_iter().fold(preparation, Time::max);
    }
    let (jobs, stations) = (shop.jobs() as i128, shop.stations() as i128);
    let path = i128::from(release)
        + (jobs + stations) * i128::from(time + wait + lead)
        + jobs * i128::from(preparation);
    shop.lane_bits_for(path.min(shop.horizon().into()) as Time)
}

pub(super) struct Table<T> {
    pub stations: usize,
    pub has_changeovers: bool,
    /// Whether there are skips, setups or delays.
    pub has_extras: bool,
    /// For each station, whether a job holds the one before it until it starts here.
    pub blocked: Vec<bool>,
    /// The stations with changeovers that some jobs skip. There, neighbours in the sequence need
    /// not be neighbours on the machine.
    pub patchy: Vec<usize>,
    /// Stands for no job. It needs no changeover.
    pub blank: Job,
    /// A row for each job. A skip's time is [`Lane::FULL`].
    visits: Vec<Visit<T>>,
    /// The groups of four stations in a row of `changeovers`, which has one for each pair of classes.
    pub groups: usize,
    changeovers: Vec<[T; 4]>,
    /// For each job, its share of a row's offset as the earlier and as the later of a pair.
    offsets: Vec<[usize; 2]>,
}

impl<T: Lane> Table<T> {
    pub fn new(shop: &Shop) -> Self {
        let (stations, groups) = (shop.stations(), shop.stations().div_ceil(4));
        let all = || shop.all_jobs().flat_map(|job| visits(shop, job));
        let (classes, members) = classes(shop);
        let side = members.len() + 1;
        let mut changeovers = vec![[T::default(); 4]; side * side * groups];
        let mut patchy = Vec::new();
        for (station, rules) in shop.rules().iter().enumerate() {
            let Some(times) = &rules.changeovers else { continue };
            for (row, &from) in changeovers.chunks_exact_mut(side * groups).zip(&members) {
                for (cells, &to) in row.chunks_exact_mut(groups).zip(&members) {
                    cells.as_flattened_mut()[station] = T::of(times.between(from, to));
                }
            }
            if shop.all_jobs().any(|job| shop.row(job)[station] == SKIP) {
                patchy.push(station);
            }
        }
        Self {
            stations,
            has_changeovers: shop.rules().iter().any(|rules| rules.changeovers.is_some()),
            has_extras: all().any(|visit| visit.time == SKIP || visit.setup > 0 || visit.delay > 0),
            blocked: (0..stations)
                .map(|station| station > 0 && shop.rules()[station - 1].buffer.is_some())
                .collect(),
            patchy,
            blank: shop.jobs() as Job,
            visits: all()
                .map(|visit| visit.map(|time| if time == SKIP { T::FULL } else { T::of(time) }))
                .collect(),
            groups,
            changeovers,
            offsets: classes
                .into_iter()
                .chain([side - 1])
                .map(|class| [class * side * groups, class * groups])
                .collect(),
        }
    }

    /// The work of pricing a batch of blocks.
    pub fn work(&self, blocks: Blocks) -> usize {
        let (stations, len) = (self.stations, blocks.len);
        let passes = (3 + len) * (stations + 2) * if self.has_extras { 5 } else { 3 } / 5;
        let gathers = if self.has_changeovers { 20 + 10 * self.groups + 80 * self.patchy.len() } else { 0 };
        400 + (blocks.sequence.len() + 1) * (passes + gathers) + 20 * stations * (len + 3)
    }

    #[inline(always)]
    pub fn row(&self, job: Job) -> &[Visit<T>] {
        &self.visits[job as usize * self.stations..][..self.stations]
    }

    #[inline(always)]
    pub fn offsets(&self, job: Job) -> [usize; 2] {
        self.offsets[job as usize]
    }

    /// The changeover at each station.
    #[inline(always)]
    pub fn between(&self, from: Job, to: Job) -> &[T] {
        &self.changeovers[self.offsets(from)[0] + self.offsets(to)[1]..].as_flattened()[..self.stations]
    }

    /// Writes a vector for each station, from the rows of changeovers at `shared` plus each lane's offset.
    #[inline(always)]
    pub fn gather<S: Simd>(
        &self,
        simd: S,
        shared: usize,
        offsets: &[usize; BATCH],
        out: &mut [T::Vector<S>],
    ) {
        for (group, out) in out.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let cells = &self.changeovers[shared + group..];
            *out = T::transpose(
                simd,
                #[inline(always)]
                |lane| cells[offsets[lane]],
            );
        }
    }
}
