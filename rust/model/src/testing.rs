//! Random shops and other helpers that the tests of several crates share.

use crate::kernel::Kernel;
use crate::objective::{Aim, JobTerms};
use crate::run::Random;
use crate::shop::{Calendar, Changeovers, Conditions, MachineRules, SKIP, Shop, StationRules, Time};

pub const AIMS: [Aim; Aim::COUNT] =
    [Aim::Makespan, Aim::FlowTime, Aim::Tardiness, Aim::MaxTardiness, Aim::LateJobs, Aim::Changeover];

/// Up to three tiers, each of up to three aims with small weights.
pub fn random_tiers(random: &mut Random) -> Vec<Vec<(Aim, i64)>> {
    let count = 1 + random.index(3);
    let tier = |_| {
        let mut aims = AIMS;
        random.shuffle(&mut aims);
        let len = 1 + random.index(3);
        aims[..len].iter().map(|&aim| (aim, [1, 1, 2, 7][random.index(4)])).collect()
    };
    (0..count).map(tier).collect()
}

/// The shop on each kernel that this CPU has, in each lane width.
pub fn every_kernel(shop: &Shop) -> impl Iterator<Item = Shop> {
    let widths = |kernel| [16, 32, 64].map(|bits| shop.clone().with_kernel(kernel, bits));
    Kernel::available().into_iter().flat_map(widths)
}

/// The numbers of a long test's random cases: all for `make thorough`, or else the first quarter.
pub fn case_numbers(all: usize) -> std::ops::Range<usize> {
    0..if std::env::var_os("FLOWSHOP_THOROUGH").is_some() { all } else { all / 4 }
}

/// A small plant with a random mix of rules. Only with `looks_ahead` has it buffers and longest waits.
pub fn random_plant(random: &mut Random, jobs: usize, looks_ahead: bool) -> Shop {
    let stations = 1 + random.index(4);
    let mut draw = |count: u64| random.below(count) as Time;
    let times = (0..jobs * stations).map(|_| if draw(8) == 0 { SKIP } else { draw(9) }).collect();
    let families: Vec<u32> = (0..jobs).map(|_| draw(3) as u32).collect();
    let first = draw(6) as usize;
    let mut conditions = Conditions {
        aims: vec![AIMS[first], AIMS[(first + 1 + draw(5) as usize) % 6]],
        jobs: (0..jobs).map(|_| JobTerms::new(draw(2) * draw(20), Some(draw(60)), 1 + draw(3))).collect(),
        overtaking: true,
        ..Conditions::default()
    };
    for _ in 0..stations {
        let machine = |index: Time| {
            let mut list = |odds, least, count| -> Vec<Time> {
                let len = if draw(odds) == 0 { jobs } else { 0 };
                (0..len).map(|_| least + draw(count)).collect()
            };
            let (times, setups, first_changeovers) =
                (list(2, -index.min(1), 9), list(4, 0, 3), list(4, 0, 4));
            let changeovers = Changeovers::table(families.clone(), list(1, 0, 5).repeat(9)[..9].to_vec());
            let stops = (0..draw(4)).map(|_| (draw(60), draw(9))).map(|(from, len)| (from, from + len));
            let calendar = Calendar::with_stops(stops.collect::<Vec<_>>()).unwrap();
            MachineRules { times, setups, first_changeovers, changeovers: changeovers.ok(), calendar }
        };
        let machines = (0..[1, 1, 2, 3][(conditions.stations.len() + first) % 4]).map(machine).collect();
        let wait = draw(2) * draw(3);
        conditions.stations.push(StationRules {
            machines,
            min_wait: vec![wait; jobs],
            max_wait: if looks_ahead && draw(3) == 0 { vec![wait + draw(9); jobs] } else { Vec::new() },
            buffer: (looks_ahead && draw(2) == 0).then(|| draw(3) as usize),
            setup_needs_job: draw(4) == 0,
            unbroken: draw(3) == 0,
            ..StationRules::default()
        });
    }
    let shop = Shop::new(times, vec![1; stations]).unwrap().with_conditions(conditions).unwrap();
    if shop.is_plant() { shop } else { random_plant(random, jobs, looks_ahead) }
}

/// A line that `suits` accepts, with the makespan as its aim, random rules and times below `most`.
pub fn random_makespan_shop(jobs: usize, most: u64, suits: fn(&Shop) -> bool, random: &mut Random) -> Shop {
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

/// A line with overtaking, skips and visits of no length.
pub fn random_overtaking_line(jobs: usize, stations: usize, longest: u64, random: &mut Random) -> Shop {
    let skips = [0.0, 0.2, 0.4][random.index(3)];
    loop {
        let time = |_| if random.chance(skips) { SKIP } else { random.below(longest) as Time };
        let line = Shop::new((0..jobs * stations).map(time).collect(), vec![1; stations]).unwrap();
        let shop = line.with_conditions(Conditions { overtaking: true, ..Conditions::default() }).unwrap();
        if shop.may_overtake() {
            return shop;
        }
    }
}
