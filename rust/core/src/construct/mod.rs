//! Ways to build a sequence from nothing.

mod johnson;
mod level;
mod merge;
mod neh;

pub(crate) use johnson::johnson;
pub(crate) use level::level;
pub(crate) use merge::merge_dp;
pub(crate) use neh::neh;

use crate::evaluate::makespan;
use crate::run::Run;
use crate::{Job, Shop};

/// Times a sequence and offers it to the run.
pub(crate) fn offer(shop: &Shop, sequence: &[Job], run: &mut Run) {
    run.offer(sequence, makespan(shop, sequence));
}
