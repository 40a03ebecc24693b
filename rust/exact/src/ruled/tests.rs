//! Bounds and proofs against enumeration, on small shops with every mix of rules and aims.

use flowshop_kernels::evaluate::ruled::Front;
use flowshop_model::objective::{Aim, JobTerms, Measures, Value};
use flowshop_model::run::{Random, Run, Search};
use flowshop_model::shop::{Changeovers, Conditions, Job, SKIP, Shop, StationRules, Time};
use flowshop_model::testing::{AIMS, case_numbers, random_tiers};

use super::outlook::Outlook;
use super::{Tree, members, set_of};
use crate::Rules;
use crate::relaxed::raise_root_bound;

/// `count` numbers below `limit`, or with the chance `1 - stated` none.
fn draw(random: &mut Random, stated: f64, count: usize, limit: u64) -> Vec<Time> {
    let count = if random.chance(stated) { count } else { 0 };
    (0..count).map(|_| random.below(limit) as Time).collect()
}

/// Jobs of one product differ only in their terms.
fn random_line(random: &mut Random, jobs: usize, stations: usize) -> (Shop, Conditions) {
    let (longest, skips) = ([3, 10, 40][random.index(3)], [0.0, 0.0, 0.3][random.index(3)]);
    let (repeats, ruled) = (random.chance(0.3), [0.0, 0.2, 0.5][random.index(3)]);
    let products: Vec<usize> =
        (0..jobs).map(|job| if repeats { random.index(3).min(job) } else { job }).collect();
    let by_job =
        |times: Vec<Time>| products.iter().filter_map(|&product| times.get(product).copied()).collect();
    let mut rows = draw(random, 1.0, jobs * stations, longest);
    rows.iter_mut().filter(|_| random.chance(skips)).for_each(|time| *time = SKIP);
    if stations == 4 && random.chance(0.5) {
        rows.chunks_mut(4).for_each(|row| row[2 + random.index(2)] = SKIP);
    }
    let times =
        products.iter().flat_map(|&product| rows[product * stations..][..stations].to_vec()).collect();
    let station = |_| {
        let count = 1 + random.index(jobs);
        let families: Vec<Time> = by_job(draw(random, 1.0, jobs, count as u64));
        let families = families.iter().map(|&family| family as u32).collect();
        let mut table = draw(random, 1.0, count * count, 3 * longest);
        if random.chance(0.6) {
            table.iter_mut().step_by(count + 1).for_each(|time| *time = 0);
        }
        let changeovers = match random.index(3) {
            0 => Changeovers::uniform(families, random.below(2 * longest) as Time),
            _ => Changeovers::table(families, table),
        };
        StationRules {
            changeovers: changeovers.ok().filter(|_| random.chance(2.0 * ruled)),
            setups: by_job(draw(random, ruled, jobs, longest)),
            setup_needs_job: random.chance(0.4),
            min_wait: by_job(draw(random, ruled, jobs, longest / 2 + 1)),
            max_wait: by_job(draw(random, ruled / 2.0, jobs, 3 * longest)),
            buffer: random.chance(ruled).then(|| random.index(3)),
            ..StationRules::default()
        }
    };
    let rules = (0..stations).map(station).collect();
    let span = longest * (jobs + stations) as u64 * (1 + random.below(4)) / 3;
    let (releases, weights): (Vec<Time>, _) =
        (by_job(draw(random, 0.4, jobs, span / 2 + 1)), draw(random, 0.6, jobs, 9));
    let terms = (0..jobs).map(|job| {
        let due = random.chance(0.9).then(|| random.below(span) as Time - 2);
        JobTerms::new(releases.get(job).copied().unwrap_or(0), due, weights.get(job).copied().unwrap_or(1))
    });
    let (jobs, mut aims) = (terms.collect(), AIMS.to_vec());
    random.shuffle(&mut aims);
    aims.truncate([1, 1, 2, 3, 6][random.index(5)]);
    let conditions = Conditions { aims, jobs, stations: rules, ..Conditions::default() };
    (Shop::new(times, vec![1; stations]).unwrap(), conditions)
}

fn random_shop(random: &mut Random, jobs: usize, stations: usize) -> Shop {
    let (line, conditions) = random_line(random, jobs, stations);
    line.with_conditions(conditions).unwrap()
}

/// With weighted sums, and up to two limits at or below the figures of a random sequence.
fn random_shop_with_sums(random: &mut Random, jobs: usize, stations: usize) -> Shop {
    let (line, conditions) = random_line(random, jobs, stations);
    let (mut sequence, mut aims): (Vec<Job>, _) = (line.all_jobs().collect(), AIMS);
    random.shuffle(&mut sequence);
    random.shuffle(&mut aims);
    let figures = Front::after(&line.with_conditions(conditions.clone()).unwrap(), &sequence).measures;
    let limited = &aims[..random.index(3)];
    let limits =
        limited.iter().map(|&aim| (aim, figures[aim] * [10, 10, 9, 5][random.index(4)] / 10)).collect();
    line.with_conditions(Conditions { tiers: random_tiers(random), limits, ..conditions }).unwrap()
}

/// The least value and each least figure over all completions, against which every prefix's bounds are checked.
fn enumerate(shop: &Shop, front: &Front, open: u64, outlook: &mut Outlook) -> (Value, Measures) {
    let (mut best, mut least) = (front.value(shop), front.measures);
    let mut child = Front::new(shop);
    for (rank, job) in members(open).enumerate() {
        child.copy_from(front);
        child.append(shop, job);
        let (value, figures) = enumerate(shop, &child, open & !(1 << job), outlook);
        best = if rank == 0 { value } else { best.min(value) };
        AIMS.iter().for_each(|&aim| {
            least[aim] = if rank == 0 { figures[aim] } else { least[aim].min(figures[aim]) }
        });
    }
    if open.count_ones() > 1 {
        assert!(outlook.bound(front, open, Value::MAX) <= best, "{shop:?}");
        assert!(shop.aims().iter().all(|&aim| outlook.bounds[aim] <= least[aim]), "{shop:?}");
    }
    (best, least)
}

#[test]
fn every_bound_is_below_the_best_sequence_and_the_tree_finds_it() {
    check_the_tree(random_shop);
}

#[test]
fn the_tree_finds_the_best_or_least_bad_sequence_under_sums_and_limits() {
    check_the_tree(random_shop_with_sums);
}

fn check_the_tree(random_shop: fn(&mut Random, usize, usize) -> Shop) {
    let mut random = Random::new(11);
    for case in case_numbers(6000) {
        let shop = random_shop(&mut random, if case % 20 == 0 { 7 } else { 1 + case % 6 }, 1 + case / 6 % 4);
        let open = set_of(shop.all_jobs().filter(|&job| shop.route(job).next().is_some()));
        let (best, _) = enumerate(&shop, &Front::new(&shop), open, &mut Outlook::new(&shop, true));
        let mut run = Run::unlimited();
        run.objective = *shop.objective();
        raise_root_bound(&shop, &mut run);
        let [two_machine_bound, precedence, memory] = [(); 3].map(|()| random.chance(0.9));
        let mut tree = Tree::new(&shop, Rules { two_machine_bound, precedence, memory, two_ended: true });
        while !tree.is_finished() && !run.is_over() {
            assert!(run.bound() <= best, "{shop:?}");
            tree.advance(run.work() + 1, &mut run);
        }
        assert_eq!(run.value(), best, "{shop:?}");
        assert!((best.min(shop.objective().least_infeasible())..=best).contains(&run.bound()), "{shop:?}");
        let sequence = &run.best().unwrap().sequence;
        assert_eq!((sequence.len(), Front::after(&shop, sequence).value(&shop)), (shop.jobs(), best));
    }
}

/// Lowers `least` to each figure's least with any order on each machine. Longest waits and buffers
/// are left out, which only lowers it.
fn overtake(
    shop: &Shop,
    station: usize,
    arrivals: &[Time],
    ends: &[Time],
    spent: Time,
    least: &mut Measures,
) {
    let Some(rules) = shop.rules().get(station) else {
        let mut measures = Measures::default();
        measures[Aim::Changeover] = spent;
        let jobs = shop.all_jobs().filter(|&job| shop.route(job).next().is_some());
        jobs.for_each(|job| measures.add_job(shop.terms(job), ends[job as usize]));
        return AIMS.iter().for_each(|&aim| least[aim] = least[aim].min(measures[aim]));
    };
    for order in orders(set_of(shop.all_jobs().filter(|&job| shop.row(job)[station] != SKIP))) {
        let (mut arrivals, mut ends, mut spent) = (arrivals.to_vec(), ends.to_vec(), spent);
        let (mut free, mut last) = (0, flowshop_model::shop::NO_JOB);
        for job in order {
            let (preparation, arrival) = (rules.preparation(last, job), arrivals[job as usize]);
            let start = if rules.setup_needs_job {
                arrival.max(free) + preparation
            } else {
                arrival.max(free + preparation)
            };
            (free, last, spent) = (start + shop.row(job)[station], job, spent + preparation);
            (ends[job as usize], arrivals[job as usize]) = (free, free + rules.least_wait(job));
        }
        overtake(shop, station + 1, &arrivals, &ends, spent, least);
    }
}

fn orders(jobs: u64) -> Vec<Vec<Job>> {
    let ending_with =
        |job: Job| orders(jobs & !(1 << job)).into_iter().map(move |order| [order, vec![job]].concat());
    if jobs == 0 { vec![Vec::new()] } else { members(jobs).flat_map(ending_with).collect() }
}

#[test]
fn the_root_bound_holds_when_jobs_overtake() {
    let (mut random, mut met, mut above_zero) = (Random::new(12), 0, 0);
    for case in case_numbers(3000) {
        let (jobs, stations) = [(2, 5), (3, 3), (3, 4), (4, 2), (5, 1), (2, 4)][case % 6];
        let shop = random_shop(&mut random, jobs, stations);
        let mut least = Measures::default();
        AIMS.iter().for_each(|&aim| least[aim] = i64::MAX);
        let releases: Vec<Time> = shop.all_jobs().map(|job| shop.terms(job).release).collect();
        overtake(&shop, 0, &releases, &releases, 0, &mut least);
        let mut run = Run::unlimited();
        raise_root_bound(&shop, &mut run);
        let (bound, optimum) = (shop.objective().first(run.bound()).unwrap(), least[shop.aims()[0]]);
        assert!(bound <= optimum, "{shop:?}");
        above_zero += usize::from(optimum > 0);
        met += usize::from(optimum > 0 && bound == optimum);
        if shop.one_order_suffices() && !shop.rules().iter().any(StationRules::looks_ahead) {
            let sequences = orders(set_of(shop.all_jobs()));
            let figures =
                sequences.iter().map(|sequence| Front::after(&shop, sequence).measures[shop.aims()[0]]);
            assert_eq!(figures.min(), Some(optimum), "{shop:?}");
        }
    }
    assert!(3 * met > above_zero, "the bound met only {met} of {above_zero} optima");
}
