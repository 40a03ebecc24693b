use flowshop_model::run::Random;
use flowshop_model::testing::{case_numbers, every_kernel, random_makespan_shop};

use super::*;
use crate::evaluate::ruled::Front;

fn plain_best(shop: &Shop, rest: &[Job], block: &[Job], barred: Option<usize>, pivot: usize) -> Place {
    let mut best = Place::NONE;
    for position in (0..=rest.len()).filter(|&position| Some(position) != barred) {
        let sequence = [&rest[..position], block, &rest[position..]].concat();
        best.consider(position, Front::after(shop, &sequence).value(shop), pivot);
    }
    best
}

#[test]
fn every_kernel_and_lane_width_agrees_with_the_plain_recurrence() {
    let mut random = Random::new(1);
    for case in case_numbers(600) {
        let jobs = 2 + random.index(18);
        // Among these, some makespans lie just within a lane width and some just beyond.
        let most = [3, 100, 60_000 / jobs as u64, 30_000 / jobs as u64, (1 << 32) / jobs as u64][case % 5];
        let shop = random_makespan_shop(jobs, most, suits, &mut random);
        let mut sequence: Vec<Job> = shop.all_jobs().collect();
        random.shuffle(&mut sequence);
        sequence.truncate(jobs - random.index(2).min(jobs - 2));
        let (len, pivot) = (1 + random.index(sequence.len() - 1) * random.index(2), random.index(jobs + 2));
        let starts: Vec<_> = (0..=random.index(16)).map(|_| random.index(sequence.len() - len + 1)).collect();
        let moved = |&start: &usize| {
            let rest = [&sequence[..start], &sequence[start + len..]].concat();
            plain_best(&shop, &rest, &sequence[start..start + len], Some(start), pivot)
        };
        let expected: Vec<_> = starts.iter().map(moved).collect();
        let (job, rest) = (sequence[0], &sequence[1 + case % 2..]);
        let inserted = plain_best(&shop, rest, &[job], None, pivot);
        let mut work = None;
        for shop in every_kernel(&shop) {
            let mut run = Run::unlimited();
            let mut places = vec![Place::NONE; starts.len()];
            block_mover(&shop).best_places(
                Blocks { sequence: &sequence, starts: &starts, len },
                pivot,
                &mut places,
                &mut run,
            );
            assert_eq!(
                places,
                expected,
                "case {case}, {} in {} bits",
                shop.kernel().name(),
                shop.lane_bits()
            );
            assert_eq!(
                crate::evaluate::evaluator(&shop).best_insertion(rest, job, pivot, &mut run),
                inserted
            );
            assert_eq!(*work.get_or_insert(run.work()), run.work());
        }
    }
}
