use super::*;
use crate::evaluate::ruled::Front;
use crate::objective::JobTerms;
use crate::run::Random;
use crate::shop::{Changeovers, Conditions, StationRules, Time};
use crate::tests::{case_numbers, every_kernel};

/// A shop that suits, with a random choice of rules and times below `most`.
pub(crate) fn random_shop(jobs: usize, most: u64, random: &mut Random) -> Shop {
    loop {
        let stations = 1 + random.index(6);
        let [changes, blocks, extras] = [0.7, 0.5, 0.5].map(|chance| random.chance(chance));
        let draw = |len: usize, random: &mut Random| -> Vec<Time> {
            (0..len).map(|_| random.below(most) as Time).collect()
        };
        let mut times = draw(jobs * stations, random);
        let mut conditions = Conditions::default();
        for station in 0..stations {
            let mut rules = StationRules::default();
            if changes && random.chance(0.8) {
                let count = 1 + random.index(jobs);
                let families = (0..jobs).map(|_| random.index(count) as u32).collect();
                rules.changeovers = Changeovers::table(families, draw(count * count, random)).ok();
            }
            rules.buffer = (blocks && random.chance(0.6)).then_some(0);
            if extras {
                [rules.setups, rules.min_wait] = [(); 2].map(|()| draw(jobs * random.index(2), random));
                rules.setup_needs_job = rules.changeovers.is_none() && random.chance(0.5);
                let share = [0.0, 0.0, 0.5][random.index(3)];
                (0..jobs)
                    .filter(|_| random.chance(share))
                    .for_each(|job| times[job * stations + station] = SKIP);
            }
            conditions.stations.push(rules);
        }
        if extras && random.chance(0.5) {
            conditions.jobs =
                draw(jobs, random).iter().map(|&time| JobTerms::new(time * jobs as Time, None, 1)).collect();
        }
        let shop = Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap();
        if !shop.is_plain() && suits(&shop) {
            return shop;
        }
    }
}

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
        let shop = random_shop(jobs, most, &mut random);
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
