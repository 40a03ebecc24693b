//! The insertion heuristic of Nawaz, Enscore and Ham (1983).

use flowshop_kernels::evaluate::Evaluator;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop};

/// Puts each job, in order of priority, at the first best place among those before it. If the run ends
/// first, the jobs that are left follow in that order.
pub fn neh(shop: &Shop, evaluator: &mut dyn Evaluator, run: &mut Run) {
    let jobs = super::by_priority(shop);
    let mut sequence: Vec<Job> = Vec::with_capacity(jobs.len());
    for job in jobs {
        let position = if run.is_over() {
            sequence.len()
        } else {
            evaluator.best_insertion(&sequence, job, 0, run).position
        };
        sequence.insert(position, job);
    }
    super::offer(shop, &sequence, run);
}
