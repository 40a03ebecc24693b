use flowshop_kernels::evaluate::makespan;
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, SKIP, Time};

use super::*;

fn least_makespan(shop: &Shop, sequence: &mut [Job], fixed: usize) -> Time {
    let choices = (fixed..sequence.len()).map(|next| {
        sequence.swap(fixed, next);
        let least = least_makespan(shop, sequence, fixed + 1);
        sequence.swap(fixed, next);
        least
    });
    choices.min().unwrap_or_else(|| makespan(shop, sequence))
}

/// Rounds of a few nodes make subtrees change hands all the time, and pause every endgame.
#[test]
fn no_round_bounds_above_the_optimum_and_the_last_proves_it() {
    let (mut random, mut shared) = (Random::new(1), 0);
    for case in 0..120 {
        // Small times give ties, zeros and twin jobs, and large ones the wider lanes.
        let (stations, longest) = (3 + case % 7, [2, 5, 100, 100_000, 1 << 40][case % 5]);
        let mut time = |cell: usize| {
            let skips = case % 4 == 0 && !cell.is_multiple_of(stations) && random.chance(0.2);
            if skips { SKIP } else { random.below(longest) as Time }
        };
        let shop = Shop::new((0..7 * stations).map(&mut time).collect(), vec![1; stations]).unwrap();
        let mut sequence: Vec<_> = shop.all_jobs().collect();
        let optimum = least_makespan(&shop, &mut sequence, 0);
        let (mut tree, mut run) = (SharedTree::new(&shop, Rules::default(), 1 + case % 3), Run::unlimited());
        run.offer(&sequence, makespan(&shop, &sequence).into());
        while !run.is_over() {
            tree.advance(1000, &mut run);
            assert!(run.bound() <= optimum.into(), "case {case}");
        }
        assert_eq!(makespan(&shop, &run.best().unwrap().sequence), optimum, "case {case}");
        shared += usize::from(tree.parts.len() > 1);
    }
    assert!(shared > 40, "only {shared} trees were shared");
}
