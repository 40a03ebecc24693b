//! A seed gives one plan on every kernel. Each plan is printed too, so that `make arm` can compare
//! two architectures.

use flowshop_model::run::Run;
use flowshop_model::testing::random_plant;

use super::any_aim::ruled_shop;
use crate::kinds::kind_of;
use crate::{
    Aim, AntColony, Conditions, Genetic, IteratedGreedy, Kernel, Method, Options, Random, SKIP, Shop,
    StationRules, TabuSearch, Time, solve,
};

const JOBS: usize = 20;
/// The work after which `Auto` is ended, since the clock would end it at another point on each CPU.
const WORK: u64 = 2_000_000;

/// A shop of each kind, with its name.
fn shops() -> Vec<(&'static str, Shop)> {
    let mut random = Random::new(1);
    let mut line = |machines: &[usize], visits: fn(usize, usize) -> bool| {
        let cells = (0..JOBS).flat_map(|job| (0..machines.len()).map(move |station| visits(job, station)));
        let times = cells.map(|visit| if visit { 1 + random.below(99) as Time } else { SKIP });
        Shop::new(times.collect(), machines.to_vec()).unwrap()
    };
    let overtaking = Conditions { overtaking: true, ..Conditions::default() };
    let under = |rules: StationRules| Conditions { stations: vec![rules; 6], ..Conditions::default() };
    let no_wait = under(StationRules { max_wait: vec![0; JOBS], ..StationRules::default() });
    let blocking = under(StationRules { buffer: Some(0), ..StationRules::default() });
    vec![
        ("three stages", line(&[1; 4], |job, station| station < 2 || station == 2 + job % 2)),
        ("long line", line(&[1; 12], |_, _| true)),
        ("parallel", line(&[3, 2, 3, 3], |_, _| true)),
        ("parallel with skips", line(&[2; 5], |job, station| (job + station) % 4 > 0)),
        ("overtaking", line(&[1; 8], |_, _| true).with_conditions(overtaking).unwrap()),
        ("no-wait", line(&[1; 6], |_, _| true).with_conditions(no_wait).unwrap()),
        ("blocking", line(&[1; 6], |_, _| true).with_conditions(blocking).unwrap()),
        ("flow time", ruled_shop(JOBS, 4, 99, &[Aim::FlowTime], 1)),
        ("tardiness", ruled_shop(JOBS, 4, 99, &[Aim::Tardiness, Aim::Changeover], 2)),
        ("plant", Shop(random_plant(&mut random, JOBS, false))),
        ("plant with buffers", Shop(random_plant(&mut random, JOBS, true))),
    ]
}

fn auto(shop: &Shop, threads: usize) -> String {
    let shop = &shop.0;
    let (kind, mut random, mut run) = (kind_of(shop), Random::new(7), Run::unlimited());
    run.objective = *shop.objective();
    kind.bound(shop, &mut run);
    kind.first_plan(shop, &mut random, &mut run);
    run.narrowed(WORK, |run| kind.auto(shop, &mut random, threads, run));
    let plan = run.take_best().unwrap();
    format!("{} {:?} {:?} after {}", plan.value, plan.sequence, plan.schedule, run.work())
}

/// Prints what `plan_of` gives for each shop, which must be the same on every kernel.
fn repeats(method: &str, plan_of: impl Fn(&Shop) -> String) {
    for (name, shop) in shops() {
        let plan_on = |kernel| plan_of(&shop.clone().with_kernel(kernel, 16));
        let plans: Vec<_> = Kernel::available().into_iter().map(plan_on).collect();
        assert!(plans.iter().all(|plan| *plan == plans[0]), "{method}, {name}: {plans:#?}");
        println!("plan of {method}, {name}: {}", plans[0]);
    }
}

#[test]
fn auto_gives_one_plan_on_every_kernel() {
    for threads in [1, 2] {
        repeats(&format!("Auto on {threads} threads"), |shop| auto(shop, threads));
    }
}

#[test]
fn the_other_methods_give_one_plan_on_every_kernel() {
    let (iterations, population_size, generations) = (Some(3), 6, 35);
    for (name, method) in [
        ("NEH", Method::Neh),
        ("GA", Method::Genetic(Genetic { population_size, generations, ..Genetic::basic() })),
        ("IGA", Method::Genetic(Genetic { population_size, generations, ..Genetic::improved() })),
        ("greedy", Method::IteratedGreedy(IteratedGreedy { iterations, ..IteratedGreedy::default() })),
        ("tabu", Method::TabuSearch(TabuSearch { iterations: Some(8), ..TabuSearch::default() })),
        ("ants", Method::AntColony(AntColony { iterations: Some(2), ..AntColony::default() })),
    ] {
        repeats(name, |shop| {
            let outcome = solve(shop, &method, Options { seed: 7, ..Options::default() }).unwrap();
            format!("{} {} {:?}", outcome.value, outcome.lower_bound, outcome.plan)
        });
    }
}
