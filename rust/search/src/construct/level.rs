//! A sequence that loads all stations evenly, in linear time.

use flowshop_model::run::{Random, Run};
use flowshop_model::shop::{Job, Shop};

/// Jobs compared for each place.
const CANDIDATES: usize = 16;

/// Keeps every station's load so far close to its even share. Each station then waits only for a
/// few jobs' time in all, however many jobs there are, so the gap shrinks as the shop grows.
pub fn level(shop: &Shop, random: &mut Random, run: &mut Run) -> Vec<Job> {
    let shares: Vec<f64> = shop.loads().iter().map(|&load| load as f64 / shop.jobs() as f64).collect();
    let weights: Vec<f64> = shop.machines().iter().map(|&count| 1.0 / (count * count) as f64).collect();
    let mut surplus = vec![0.0; shop.stations()];
    let mut sequence: Vec<Job> = shop.all_jobs().collect();
    random.shuffle(&mut sequence);
    for place in 0..sequence.len() {
        if run.spend(2 * CANDIDATES * shop.stations()) {
            break;
        }
        surplus.iter_mut().zip(&shares).for_each(|(surplus, share)| *surplus -= share);
        let imbalance = |job| -> f64 {
            let stations = shop.row(job).iter().zip(&surplus).zip(&weights);
            stations
                .map(|((&time, surplus), weight)| {
                    weight * (surplus + time.max(0) as f64) * (surplus + time.max(0) as f64)
                })
                .sum()
        };
        let draws = (0..CANDIDATES).map(|_| place + random.index(sequence.len() - place));
        let best = draws
            .map(|index| (imbalance(sequence[index]), index))
            .min_by(|one, other| one.0.total_cmp(&other.0));
        sequence.swap(place, best.map_or(place, |(_, index)| index));
        shop.route(sequence[place]).for_each(|(station, time)| surplus[station] += time as f64);
    }
    sequence
}
