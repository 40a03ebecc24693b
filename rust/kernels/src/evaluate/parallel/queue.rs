//! First come, first served for one sequence, when only its makespan is wanted.
//!
//! A job travels as one key: its time, above its place in the sequence. A station keeps the keys of
//! the jobs on its machines. The next job takes the machine of the least key, and that key leaves,
//! so jobs leave in order. Jobs that skip the station are set aside and merged in again. Which of
//! these a job does is hard to predict, so no branch depends on it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use flowshop_model::shop::{Job, SKIP, Shop, Time};

/// A tile has about this many times, or else the fewest stations that are worth a pass over the table.
const TILE_TIMES: usize = 400_000;
const FEWEST_STATIONS: usize = 4;

pub(super) struct Queue<'a> {
    shop: &'a Shop,
    /// The width of a place.
    bits: u32,
    tile: Tile,
    arrivals: Vec<u64>,
    /// The key and the time, in key position, of each job that visits the station.
    visits: Vec<[u64; 2]>,
    passed: Vec<u64>,
    /// As many zeros as there are machines, which start idle, and then the visitors' new keys.
    served: Vec<u64>,
}

impl<'a> Queue<'a> {
    /// There is none if the shop's times leave no room in a key for the place.
    pub fn new(shop: &'a Shop) -> Option<Self> {
        let bits = shop.jobs().next_power_of_two().trailing_zeros();
        let (tile, arrivals, visits, passed, served) = Default::default();
        (shop.horizon().leading_zeros() > bits).then_some(Self {
            shop,
            bits,
            tile,
            arrivals,
            visits,
            passed,
            served,
        })
    }

    pub fn makespan(&mut self, sequence: &[Job]) -> Time {
        let (len, places) = (sequence.len(), (1 << self.bits) - 1);
        self.arrivals.clear();
        self.arrivals.extend(0..len as u64);
        self.visits.resize(len, [0; 2]);
        self.passed.resize(len + 1, 0);
        for (station, &machines) in self.shop.machines().iter().enumerate() {
            let visitors = self.divide(sequence, station, places);
            self.served.resize(self.served.len().max(machines + len + 1), 0);
            let (visits, served) = (&self.visits[..visitors], &mut self.served[..machines + visitors]);
            match machines {
                1 => serve::<1>(visits, places, served),
                2 => serve::<2>(visits, places, served),
                3 => serve::<3>(visits, places, served),
                4 => serve::<4>(visits, places, served),
                5 => serve::<5>(visits, places, served),
                6 => serve::<6>(visits, places, served),
                7 => serve::<7>(visits, places, served),
                8 => serve::<8>(visits, places, served),
                _ => serve_many(visits, places, served),
            }
            // A visit of no length can end in a tie with a later place that has left already.
            if !served.is_sorted() {
                served.sort();
            }
            if visitors == len {
                self.arrivals.copy_from_slice(&served[machines..]);
            } else {
                (self.served[machines + visitors], self.passed[len - visitors]) = (u64::MAX, u64::MAX);
                merge(&self.served[machines..], &self.passed, &mut self.arrivals);
            }
        }
        self.arrivals.last().map_or(0, |&last| (last >> self.bits) as Time)
    }

    /// Divides the arrivals into those that visit the station and those that pass; counts the former.
    fn divide(&mut self, sequence: &[Job], station: usize, places: u64) -> usize {
        let times = self.tile.column(self.shop, station);
        let (visits, passed) = (&mut self.visits[..], &mut self.passed[..]);
        // In a loop of their own, many of these loads can miss the cache at once.
        for (visit, &key) in visits.iter_mut().zip(&self.arrivals) {
            *visit = [key, times[sequence[(key & places) as usize] as usize] as u64];
        }
        let mut visitors = 0;
        for index in 0..visits.len() {
            let [key, time] = visits[index];
            visits[visitors] = [key, time << self.bits];
            passed[index - visitors] = key;
            visitors += usize::from(time != SKIP as u64);
        }
        visitors
    }
}

/// The times at a few stations, a column for each. Jobs arrive in an order that would miss the cache
/// at every look into a large shop's table, whereas one column fits the cache.
#[derive(Default)]
struct Tile {
    stations: Range<usize>,
    columns: Vec<Time>,
}

impl Tile {
    /// Each job's time at the station. A small shop is one tile, which is filled only once.
    fn column(&mut self, shop: &Shop, station: usize) -> &[Time] {
        let jobs = shop.jobs();
        if !self.stations.contains(&station) {
            let width = (TILE_TIMES / jobs.max(1)).max(FEWEST_STATIONS);
            self.stations = station..shop.stations().min(station + width);
            self.columns.resize(self.stations.len() * jobs, 0);
            let (stations, columns) = (self.stations.clone(), &mut self.columns[..]);
            for (job, row) in shop.times().chunks_exact(shop.stations()).enumerate() {
                for (column, &time) in row[stations.clone()].iter().enumerate() {
                    columns[column * jobs + job] = time;
                }
            }
        }
        &self.columns[(station - self.stations.start) * jobs..][..jobs]
    }
}

/// The key of a visitor once it is done on the machine that `leaving` leaves.
#[inline(always)]
fn end([arrival, time]: [u64; 2], leaving: u64, places: u64) -> u64 {
    arrival.max(leaving & !places | arrival & places) + time
}

fn serve<const MACHINES: usize>(visits: &[[u64; 2]], places: u64, served: &mut [u64]) {
    let mut busy = [0; MACHINES];
    for (leaving, &visit) in served.iter_mut().zip(visits) {
        *leaving = busy[0];
        let mut key = end(visit, busy[0], places);
        for machine in 1..MACHINES {
            (busy[machine - 1], key) = (busy[machine].min(key), busy[machine].max(key));
        }
        busy[MACHINES - 1] = key;
    }
    served[visits.len()..].copy_from_slice(&busy);
}

fn serve_many(visits: &[[u64; 2]], places: u64, served: &mut [u64]) {
    let (early, last) = served.split_at_mut(visits.len());
    let mut busy = BinaryHeap::from(vec![Reverse(0); last.len()]);
    for (leaving, &visit) in early.iter_mut().zip(visits) {
        let mut first = busy.peek_mut().expect("a station has a machine");
        *leaving = first.0;
        first.0 = end(visit, first.0, places);
    }
    last.iter_mut().zip(busy).for_each(|(leaving, Reverse(key))| *leaving = key);
    last.sort_unstable();
}

/// Fills `merged` from two sorted lists, each of which ends with a key above all others.
fn merge(one: &[u64], other: &[u64], merged: &mut [u64]) {
    let mut taken = 0;
    for (index, key) in merged.iter_mut().enumerate() {
        let (own, others) = (one[taken], other[index - taken]);
        *key = own.min(others);
        taken += usize::from(own < others);
    }
}
