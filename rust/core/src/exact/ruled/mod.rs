//! Bounds and proofs for one order on single machines, under any aims and rules.

use crate::evaluate::ruled::Front;
use crate::objective::Measures;
use crate::run::Run;
use crate::shop::Shop;

/// Raises the run's bound to the value with each job alone on the line. It holds for every
/// feasible schedule.
pub(crate) fn raise_root_bound(shop: &Shop, run: &mut Run) {
    let (mut front, mut bound) = (Front::new(shop), Measures::default());
    for job in shop.all_jobs().filter(|&job| shop.route(job).next().is_some()) {
        front.clear();
        bound.add_job(shop.terms(job), front.append(shop, job).end);
    }
    run.raise_bound(shop.objective().value(&bound));
}
