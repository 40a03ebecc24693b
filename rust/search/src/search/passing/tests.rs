use flowshop_model::run::Solution;
use flowshop_model::testing::random_overtaking_line;

use super::*;

fn checked(shop: &Shop, pieces: &[Piece]) -> Solution {
    let plan = plan_of(shop, pieces);
    assert_eq!(plan.schedule.as_ref().unwrap().check(shop).map(Value::from), Ok(plan.value));
    plan
}

/// Walks at random, so that the jobs end up in many pieces.
#[test]
fn every_price_is_exact_and_a_limit_hides_only_dearer_places() {
    let (mut random, mut seen) = (Random::new(1), [0; 3]);
    for case in 0..60 {
        let shop =
            random_overtaking_line(2 + case % 9, 4 + case % 4, [4, 100, 1 << 40][case % 3], &mut random);
        let (mut stretch, mut pricer) = (Stretch::new(&shop), Pricer::new(&shop));
        stretch.pieces = shop.all_jobs().map(|job| Piece::whole(&shop, job)).collect();
        for _ in 0..30 {
            let (whole, station) =
                (Piece::whole(&shop, random.index(shop.jobs()) as Job), random.index(shop.stations()));
            let part = [whole.before(station), whole.onward(station)][random.index(2)].unwrap_or(whole);
            stretch.remove(part);
            stretch.retime();
            let mut scan = |limit| {
                let mut places = Vec::new();
                pricer.scan(&stretch, part, limit, |place, price| {
                    places.push((place, price));
                    limit
                });
                places
            };
            let mut places = scan(Time::MAX);
            let (chosen, limit) = places[random.index(places.len())];
            let within = scan(limit);
            let (without, floor) = (stretch.pieces.clone(), stretch.makespan());
            for &(place, price) in &places {
                place.insert(part, &mut stretch);
                assert_eq!(checked(&shop, &stretch.pieces).value, price.max(floor).into(), "{place:?}");
                stretch.pieces.clone_from(&without);
                seen[match place {
                    Place::Between { .. } => 0,
                    Place::Passing { .. } => 1,
                    Place::Passed { .. } => 2,
                }] += 1;
            }
            places.retain(|place| place.1 <= limit);
            assert_eq!(within, places);
            chosen.insert(part, &mut stretch);
            let plan = checked(&shop, &stretch.pieces);
            assert!(checked(&shop, &pieces_of(&shop, &plan)).value <= plan.value);
        }
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}

#[test]
fn windows_of_a_long_line_give_true_makespans() {
    let mut random = Random::new(2);
    for _ in 0..6 {
        let (shop, mut run) = (random_overtaking_line(90, 6, 100, &mut random), Run::unlimited());
        crate::construct::offer(&shop, &shop.all_jobs().collect::<Vec<_>>(), &mut run);
        let first = run.value();
        PassingAnnealer::new(&shop, 15_000_000, random.split()).advance(40_000_000, &mut run);
        let best = run.take_best().unwrap();
        assert!(best.value < first);
        assert_eq!(best.schedule.unwrap().check(&shop).map(Value::from), Ok(best.value));
    }
}
