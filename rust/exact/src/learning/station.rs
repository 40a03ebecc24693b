//! What a station's number of machines says about its operations' windows.

use flowshop_model::shop::Time;

use super::trail::{Conflict, Fact, Give, Trail, fact};

/// An operation's window, with time running the way of `side`.
#[derive(Clone, Copy)]
struct Window {
    side: usize,
    start: Time,
    earliest_end: Time,
    latest_start: Time,
    end: Time,
}

impl Window {
    fn of(side: usize, trail: &Trail) -> Self {
        let (start, end, time) = (trail.least[side], -trail.least[side ^ 1], trail.time[side]);
        Self { side, start, earliest_end: start + time, latest_start: end - time, end }
    }

    /// The least that the operation works between two moments.
    fn work_within(&self, from: Time, to: Time) -> Time {
        ((self.earliest_end - self.start.max(from)).min(self.end.min(to) - self.latest_start).min(to - from))
            .max(0)
    }
}

pub(super) struct Station {
    machines: usize,
    /// For each direction of time, in order of start as of the last look.
    windows: [Vec<Window>; 2],
    /// For each direction: the earliest starts, each with the machines' idle time after it.
    edges: [Vec<(Time, Time)>; 2],
    busy: Vec<Window>,
    reason: Vec<Fact>,
}

impl Station {
    /// Takes the starts of its operations.
    pub fn new(machines: usize, sides: &[usize], trail: &Trail) -> Self {
        let windows = [0, 1].map(|way| sides.iter().map(|side| Window::of(side + way, trail)).collect());
        Self { machines, windows, edges: Default::default(), busy: Vec::new(), reason: Vec::new() }
    }

    fn look(&mut self, way: usize, trail: &mut Trail) {
        self.windows[way].iter_mut().for_each(|window| *window = Window::of(window.side, trail));
        trail.work += 8 * self.windows[way].len();
    }

    /// If some operations must fill the station together, one that cannot end before they start
    /// waits for the first of them to end.
    pub fn narrow(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        for way in 0..2 {
            self.look(way, trail);
            let windows = &self.windows[way];
            for last in windows {
                let moment = last.latest_start;
                self.busy.clear();
                if self.machines == 1 {
                    self.busy.push(*last);
                } else if moment < last.earliest_end {
                    self.busy.extend(
                        windows
                            .iter()
                            .filter(|one| (one.latest_start <= moment) & (moment < one.earliest_end)),
                    );
                    trail.work += 2 * windows.len();
                }
                if self.busy.len() < self.machines {
                    continue;
                }
                self.busy.truncate(self.machines);
                let free = self.busy.iter().map(|one| one.earliest_end).fold(Time::MAX, Time::min);
                trail.work += 3 * windows.len();
                for late in windows.iter().filter(|one| (one.earliest_end > moment) & (one.start < free)) {
                    if self.busy.iter().any(|one| one.side == late.side) {
                        continue;
                    }
                    // The latest moment that serves asks the least of the busy ones.
                    let moment = late.earliest_end.min(free).max(moment + 1) - 1;
                    self.reason.clear();
                    self.reason.extend(self.busy.iter().map(|one| trail.ends_from(one.side, free)));
                    self.reason.extend(self.busy.iter().map(|one| trail.starts_by(one.side, moment)));
                    self.reason.push(trail.ends_from(late.side, moment + 1));
                    // Several operations are known to overlap only while all reach past the moment.
                    let most = if self.machines == 1 { Time::MAX } else { free - moment - 1 };
                    trail.infer(fact(late.side, free), &self.reason, Give { facts: self.machines, most })?;
                }
            }
        }
        Ok(())
    }

    /// Checks that between any earliest start and any latest end, the machines have room for the
    /// work that must fall there, and for their waits before the first of it and after the last.
    pub fn check_load(&mut self, trail: &mut Trail) -> Result<(), Conflict> {
        for way in 0..2 {
            self.look(way, trail);
            let (windows, edges) = (&mut self.windows[way], &mut self.edges[way]);
            windows.sort_by_key(|window| window.start);
            edges.clear();
            for equals in windows.chunk_by(|one, other| one.start == other.start) {
                let from = equals[0].start;
                let firsts = windows.iter().filter(|one| one.earliest_end > from).take(self.machines);
                edges.push((from, firsts.map(|one| (one.start - from).max(0)).sum()));
            }
            trail.work += 30 * windows.len();
        }
        let mut shortest: Option<(Time, Time)> = None;
        for &(from, idle_first) in &self.edges[0] {
            self.busy.clear();
            self.busy.extend(self.windows[0].iter().filter(|one| one.earliest_end > from));
            // The ends come latest first, and the work can only fall with them.
            let mut work = Time::MAX / 2;
            for &(back, idle_last) in self.edges[1].iter().take_while(|edge| -edge.0 > from) {
                let (to, room) = (-back, self.machines as Time * (-back - from) - idle_first - idle_last);
                trail.work += 3;
                if work <= room {
                    continue;
                }
                work = self.busy.iter().map(|one| one.work_within(from, to)).sum();
                trail.work += 3 * self.busy.len();
                if work > room
                    && shortest.is_none_or(|(start, end)| to - from < end - start)
                    && self.busy.iter().filter(|one| one.work_within(from, to) > 0).count() > self.machines
                {
                    shortest = Some((from, to));
                }
            }
        }
        let Some((from, to)) = shortest else { return Ok(()) };
        self.explain_overload(from, to, trail);
        Err(Conflict)
    }

    fn explain_overload(&mut self, from: Time, to: Time, trail: &mut Trail) {
        let spans = [(from, to), (-to, -from)];
        let work: Time = self.windows[0].iter().map(|one| one.work_within(from, to)).sum();
        let mut spare = work - self.machines as Time * (to - from) - 1;
        // For each direction, the start that no fact need go beyond.
        let mut caps = [0; 2];
        for (way, (from, to)) in spans.into_iter().enumerate() {
            let members = self.windows[way].iter().filter(|one| one.work_within(from, to) > 0);
            for first in members.take(self.machines) {
                caps[way] = first.start.max(from);
                spare += caps[way] - from;
            }
        }
        debug_assert!(spare >= 0);
        trail.conflict.clear();
        for one in &self.windows[0] {
            let work = one.work_within(from, to);
            if work == 0 {
                continue;
            }
            let mut facts = [0, 1].map(|way| {
                let (side, from) = (one.side + way, spans[way].0);
                let start = trail.least[side].min(caps[way]);
                if start > from { fact(side, start) } else { trail.ends_from(side, from + work) }
            });
            // Ask for less work of an operation at the edge, while the overload remains.
            if facts[0].least <= from
                && facts[1].least <= -to
                && facts.iter().any(|&fact| trail.step_of(fact).is_some())
            {
                let less = spare.min(work - 1);
                spare -= less;
                facts.iter_mut().for_each(|fact| fact.least -= less);
            }
            trail.conflict.extend(facts);
        }
    }

    /// If every operation began as early as it can, when would the station first be overfull? Returns
    /// that, and an open fact that brings the matter nearer to a head.
    pub fn first_clash(&mut self, trail: &mut Trail) -> Option<(Time, Fact)> {
        self.look(0, trail);
        self.windows[0].sort_by_key(|one| (one.start, one.earliest_end));
        trail.work += 20 * self.windows[0].len();
        self.busy.clear();
        for next in &self.windows[0] {
            self.busy.retain(|one| one.earliest_end > next.start);
            self.busy.push(*next);
            if self.busy.len() > self.machines {
                let free = self.busy.iter().map(|one| one.earliest_end).fold(Time::MAX, Time::min);
                let open = self.busy.iter().filter(|one| one.start < free && one.latest_start >= free);
                let urgent = open.min_by_key(|one| one.latest_start).expect("the windows have been narrowed");
                return Some((next.start, trail.starts_by(urgent.side, free - 1)));
            }
        }
        None
    }
}
