//! The evaluation kernels, on each instruction set that this CPU has.
//!
//! `cargo bench -p flowshop-benches`

use divan::Bencher;
use divan::counter::ItemsCount;
use flowshop_core::{Job, Kernel, Random, SKIP, Shop, Time, Timer};

const JOBS: usize = 200;
const SEQUENCES: usize = 256;

fn main() {
    divan::main();
}

fn kernels() -> impl Iterator<Item = &'static str> {
    Kernel::available().into_iter().map(Kernel::name)
}

/// A shop with times from 1 to 99 wherever a job `visits` a station.
fn shop(machines: &[usize], kernel: &str, visits: impl Fn(usize, usize) -> bool) -> Shop {
    let (mut random, stations) = (Random::new(1), machines.len());
    let time =
        |cell| if visits(cell / stations, cell % stations) { 1 + random.below(99) as Time } else { SKIP };
    let shop = Shop::new((0..JOBS * stations).map(time).collect(), machines.to_vec()).unwrap();
    shop.with_kernel(kernel.parse().unwrap(), 16)
}

fn shuffled(random: &mut Random) -> Vec<Job> {
    let mut sequence: Vec<Job> = (0..JOBS as Job).collect();
    sequence.sort_by_cached_key(|_| random.below(u64::MAX));
    sequence
}

fn time_sequences(bencher: Bencher, shop: &Shop) {
    let mut random = Random::new(2);
    let rows: Vec<Job> = (0..SEQUENCES).flat_map(|_| shuffled(&mut random)).collect();
    let (mut timer, mut out) = (Timer::new(shop), vec![0; SEQUENCES]);
    bencher.counter(ItemsCount::new(SEQUENCES)).bench_local(|| timer.makespans(&rows, &mut out));
}

#[divan::bench(args = kernels())]
fn three_stage(bencher: Bencher, kernel: &str) {
    time_sequences(bencher, &shop(&[1; 4], kernel, |job, station| station < 2 || station == 2 + job % 2));
}

#[divan::bench(args = kernels())]
fn twenty_machines(bencher: Bencher, kernel: &str) {
    time_sequences(bencher, &shop(&[1; 20], kernel, |_, _| true));
}

#[divan::bench(args = kernels())]
fn parallel_stations(bencher: Bencher, kernel: &str) {
    time_sequences(bencher, &shop(&[3; 5], kernel, |_, _| true));
}

#[divan::bench(args = kernels())]
fn insertion_of_one_job(bencher: Bencher, kernel: &str) {
    let (shop, sequence) = (shop(&[1; 20], kernel, |_, _| true), shuffled(&mut Random::new(2)));
    let mut timer = Timer::new(&shop);
    bencher.bench_local(|| timer.best_insertion(&sequence[1..], sequence[0]));
}

#[divan::bench(args = kernels())]
fn moves_of_all_jobs(bencher: Bencher, kernel: &str) {
    let (shop, sequence) = (shop(&[1; 20], kernel, |_, _| true), shuffled(&mut Random::new(2)));
    let mut timer = Timer::new(&shop);
    bencher.bench_local(|| timer.best_moves(&sequence));
}
