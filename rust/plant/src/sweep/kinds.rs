//! The kinds of move. Each has an *anchor*, an operation at the front of the list, and most have a
//! *partner*, a later operation at the same station.

use flowshop_model::shop::Shop;

/// What happens to the anchor and its partner.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// The anchor goes behind the partner.
    Delay,
    /// The partner goes ahead of the anchor.
    Advance,
    Swap,
    /// The same with the jobs that follow each on its machine, most often those of its family.
    DelayBlock,
    AdvanceBlock,
    SwapBlocks,
    /// The order stays, and only machines change.
    Stay,
    /// The anchor goes to another machine.
    Reassign,
    /// Two machines exchange what they run for a while.
    ExchangeMachines,
}

/// The stations at which jobs move, as seen from the anchor's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Here,
    UpTo,
    From,
    Whole,
}

/// Which machines the moved operations take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Machines {
    Own,
    /// Those of the other job, at the anchor's station or at all.
    OtherHere,
    Other,
    /// Those that end them soonest.
    Best,
    /// Every operation that the move spans gets the best.
    AllBest,
}

pub type Kind = (Shape, Scope, Machines);

/// The kinds that can change a plan of this shop. Unless they `may_split`, jobs move whole.
pub fn kinds(shop: &Shop, may_split: bool) -> Vec<Kind> {
    use {Machines::*, Scope::*, Shape::*};
    let mut kinds = Vec::new();
    for scope in [Whole, Here, UpTo, From] {
        let machines: &[Machines] = match scope {
            _ if scope != Whole && !may_split => &[],
            _ if !shop.is_parallel() => &[Own],
            Here => &[Own, Other],
            UpTo | From => &[Own, Other, OtherHere, Best],
            Whole => &[Own, Other, OtherHere, Best, AllBest],
        };
        for shape in [Delay, Advance, Swap, DelayBlock, AdvanceBlock, SwapBlocks] {
            kinds.extend(machines.iter().map(|&machines| (shape, scope, machines)));
        }
        if shop.is_parallel() {
            kinds.extend([(Stay, scope, Other), (Stay, scope, AllBest)]);
        }
    }
    if shop.is_parallel() {
        kinds.extend([(ExchangeMachines, Here, Own), (Reassign, Here, Own)]);
    }
    kinds
}
