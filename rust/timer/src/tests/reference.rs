//! The rules as the manual states them, with no thought for speed.

use flowshop_model::objective::{Aim, Measures};
use flowshop_model::shop::{Activity, Machine, NO_JOB, Schedule, Shop, Time};

/// An operation of a list, with the places of its neighbours.
struct Node<'a> {
    activity: Activity,
    machine: &'a Machine,
    preparation: Time,
    on_machine: Option<usize>,
    of_job: Option<usize>,
}

fn nodes<'a>(shop: &'a Shop, list: &[Activity]) -> Vec<Node<'a>> {
    let node = |(place, &activity): (usize, &Activity)| {
        let machine = &shop.plant().machines[activity.machine as usize];
        let on_machine = list[..place].iter().rposition(|other| other.machine == activity.machine);
        let of_job = list[..place].iter().rposition(|other| other.job == activity.job);
        let preparation = machine.preparation(on_machine.map_or(NO_JOB, |at| list[at].job), activity.job);
        Node { activity, machine, preparation, on_machine, of_job }
    };
    list.iter().enumerate().map(node).collect()
}

impl Node<'_> {
    fn works(&self, tick: Time) -> bool {
        self.machine.calendar.reader().stop_from(tick) != tick
    }

    fn end(&self, start: Time) -> Time {
        let ticks = (start..).filter(|&tick| self.works(tick));
        ticks.take(self.machine.time(self.activity.job) as usize).last().map_or(start, |tick| tick + 1)
    }

    /// The latest start of its preparation, which is negative if that does not fit.
    fn prepared_from(&self, start: Time) -> Time {
        (0..=start).rev().filter(|&tick| self.works(tick)).nth(self.preparation as usize).unwrap_or(-1)
    }
}

/// Whether an operation keeps the rules that a later start can mend, as the others stand.
fn is_late_enough(shop: &Shop, nodes: &[Node], starts: &[Time], place: usize) -> bool {
    let (node, start) = (&nodes[place], starts[place]);
    let (job, end) = (node.activity.job, |at: usize| nodes[at].end(starts[at]));
    let rules = |at: usize| &shop.rules()[nodes[at].machine.station];
    let arrival = node.of_job.map_or(shop.terms(job).release, |at| end(at) + rules(at).least_wait(job));
    let onward = nodes.iter().position(|next| next.of_job == Some(place));
    node.works(start)
        && (!node.machine.unbroken || end(place) - start == node.machine.time(job))
        && node.prepared_from(start) >= node.on_machine.map_or(0, end)
        && arrival <= if node.machine.setup_needs_job { node.prepared_from(start) } else { start }
        && onward.is_none_or(|at| starts[at] - end(place) <= rules(place).longest_wait(job))
}

/// The earliest starts of a whole list, buffers apart, by delaying operations a tick at a time.
pub fn earliest_starts(shop: &Shop, list: &[Activity], latest: Time) -> Option<Vec<Time>> {
    let (nodes, mut starts, mut is_settled) = (nodes(shop, list), vec![0; list.len()], false);
    while !std::mem::replace(&mut is_settled, true) {
        for place in 0..list.len() {
            while !is_late_enough(shop, &nodes, &starts, place) {
                (starts[place], is_settled) = (starts[place] + 1, false);
                if starts[place] > latest {
                    return None;
                }
            }
        }
    }
    Some(starts)
}

/// The measures of a whole list at these starts, if it keeps every rule.
pub fn judged(shop: &Shop, list: &[Activity], starts: &[Time]) -> Option<Measures> {
    let (nodes, mut measures, mut buffered) = (nodes(shop, list), Measures::default(), Vec::new());
    for (place, node) in nodes.iter().enumerate() {
        if !is_late_enough(shop, &nodes, starts, place) {
            return None;
        }
        measures.add(Aim::Changeover, node.preparation);
        let follower = nodes.iter().position(|next| next.on_machine == Some(place));
        match (nodes.iter().position(|next| next.of_job == Some(place)), follower) {
            (None, _) => measures.add_job(shop.terms(node.activity.job), node.end(starts[place])),
            (Some(onward), Some(follower)) => {
                let ticks = nodes[follower].prepared_from(starts[follower])..starts[onward];
                buffered.extend(ticks.map(|tick| (node.machine.station, tick)));
            }
            (Some(_), None) => {}
        }
    }
    buffered.sort_unstable();
    let fits = |same: &[(usize, Time)]| shop.rules()[same[0].0].buffer.is_none_or(|most| same.len() <= most);
    buffered.chunk_by(PartialEq::eq).all(fits).then_some(measures)
}

/// The cell of an operation in a schedule's tables.
pub fn cell(shop: &Shop, activity: Activity) -> usize {
    activity.job as usize * shop.stations() + shop.plant().machines[activity.machine as usize].station
}

pub fn starts_in(shop: &Shop, schedule: &Schedule, list: &[Activity]) -> Vec<Time> {
    list.iter().map(|&activity| schedule.starts[cell(shop, activity)]).collect()
}
