//! A machine's data, laid out for the timer's inner loop.

use flowshop_model::shop::{Clock, Machine, Preparations, Shop, StationRules, Time};

use super::Entry;

#[derive(Clone)]
pub(super) struct Track<'a> {
    /// The latest entry on the machine.
    pub last: Entry,
    pub station: u32,
    pub clock: Clock<'a>,
    pub times: &'a [Time],
    pub least_waits: &'a [Time],
    pub preparations: Preparations<'a>,
    pub machine: &'a Machine,
    pub rules: &'a StationRules,
}

impl<'a> Track<'a> {
    pub fn new(shop: &'a Shop, machine: &'a Machine) -> Self {
        let rules = &shop.rules()[machine.station];
        let (station, clock, times, least_waits) =
            (machine.station as u32, machine.clock(), &machine.times, &rules.min_wait);
        Self {
            last: 0,
            station,
            clock,
            times,
            least_waits,
            preparations: machine.preparations(),
            machine,
            rules,
        }
    }
}
