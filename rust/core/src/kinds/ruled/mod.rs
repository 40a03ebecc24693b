//! One order on single machines, under any aims and rules.

mod any_aim;
mod makespan;
mod proof;
mod tour;

use flowshop_exact::relaxed::raise_root_bound;
use flowshop_model::run::{Portfolio, Random, Run};
use flowshop_model::shop::Shop;
use flowshop_plant::{Brief, Engine};
use flowshop_search::construct::neh_or_level;

use super::{Kind, Prove};

pub(super) struct Ruled;

impl Kind for Ruled {
    fn bound(&self, shop: &Shop, run: &mut Run) {
        raise_root_bound(shop, run);
    }

    fn first_plan(&self, shop: &Shop, random: &mut Random, run: &mut Run) {
        neh_or_level(shop, shop.jobs() * shop.jobs() / 3, random, run);
    }

    fn auto(&self, shop: &Shop, random: &mut Random, threads: usize, run: &mut Run) {
        if tour::solve(shop, random, threads, run) {
            return;
        }
        if shop.jobs() > proof::FEW_JOBS {
            let left = proof::work_left(shop, threads, run);
            Engine::play_bottleneck(shop, left - left / 20, random, threads, run);
        }
        let planned = proof::work_left(shop, threads, run);
        let mut parts = vec![proof::part(shop, threads)];
        // The first specialist that suits the shop, or else the plant search, which suits all.
        parts.extend(match shop {
            _ if makespan::suits(shop) => makespan::parts(shop, planned, threads, random),
            _ if any_aim::suits(shop) => any_aim::parts(shop, planned, random),
            _ => {
                return Engine::play(
                    shop,
                    Brief { work: planned, is_warm: false, others: parts },
                    random,
                    threads,
                    run,
                );
            }
        });
        Portfolio::new(parts, threads, |_| any_aim::extra(shop, planned, random)).play(u64::MAX, run);
    }

    fn prover(&self) -> Option<Prove> {
        Some(proof::branch_and_bound)
    }
}
