//! Limited buffers. A job stays on its machine until its next operation starts or a place is free.
//!
//! Places go to jobs in the order in which the list comes to them: at the job's next operation, or
//! at the next operation of its machine, whichever is first.

use flowshop_model::shop::Time;

use super::{Entry, Timed, Timeline};

/// Where a job is between an operation and its next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Stay {
    /// It needs no buffer place, or its next operation has been timed.
    #[default]
    Gone,
    /// It has not been given a place yet.
    OnMachine,
    /// It holds a place until its next operation is timed.
    InBuffer,
}

/// What timing an operation did to the buffers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Undo {
    /// It sent the job before it on its machine to the buffer.
    evicted: bool,
    /// Where its own job came from, and whether that added an exit.
    came_from: Stay,
    exited: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Buffer {
    /// The places that no job holds with [`Stay::InBuffer`]. A past may have overfilled the buffer.
    places: isize,
    /// When each earlier user left, in rising order.
    exits: Vec<Time>,
}

impl Buffer {
    pub fn new(places: usize) -> Self {
        Self { places: places as isize, exits: Vec::new() }
    }

    pub fn clear(&mut self, places: usize) {
        self.places = places as isize;
        self.exits.clear();
    }

    /// The moment from which the earlier users leave a place free, if they ever do.
    #[inline]
    fn room(&self) -> Option<Time> {
        let index = self.exits.len().checked_sub(self.places as usize);
        (self.places > 0).then(|| index.map_or(0, |index| self.exits[index]))
    }

    #[inline]
    fn add_exit(&mut self, exit: Time) {
        let mut index = self.exits.len();
        self.exits.push(exit);
        while index > 0 && self.exits[index - 1] > exit {
            self.exits.swap(index - 1, index);
            index -= 1;
        }
    }

    #[inline]
    fn remove_exit(&mut self, exit: Time) {
        let (mut carried, mut index) = (self.exits.pop().expect("the exit was added"), self.exits.len());
        while carried != exit {
            index -= 1;
            std::mem::swap(&mut carried, &mut self.exits[index]);
        }
    }
}

impl Timeline<'_> {
    #[inline]
    fn station_of(&self, timed: &Timed) -> usize {
        self.tracks[timed.machine as usize].station as usize
    }

    /// When a job that is still on its machine can move to the buffer, if there is a place for it.
    #[inline]
    pub(super) fn leaves_for_buffer(&self, timed: &Timed) -> Option<Time> {
        Some(self.buffers[self.station_of(timed)].room()?.max(timed.leaves))
    }

    /// Moves a job from its machine to the buffer.
    #[inline]
    pub(super) fn evict(&mut self, entry: Entry, leaves: Time) {
        let station = self.station_of(&self.entries[entry as usize]);
        self.buffers[station].places -= 1;
        let timed = &mut self.entries[entry as usize];
        (timed.stay, timed.leaves) = (Stay::InBuffer, leaves);
    }

    /// Notes that an operation starts, after `of_job` on its route and perhaps by evicting a job.
    #[inline(always)]
    pub(super) fn update_buffers(
        &mut self,
        evicted: Option<(Entry, Time)>,
        of_job: Entry,
        start: Time,
    ) -> Undo {
        if let Some((entry, leaves)) = evicted {
            self.evict(entry, leaves);
        }
        let came_from = self.entries[of_job as usize].stay;
        let mut exited = false;
        if came_from != Stay::Gone {
            let station = self.station_of(&self.entries[of_job as usize]);
            let (buffer, before) = (&mut self.buffers[station], &mut self.entries[of_job as usize]);
            if came_from == Stay::InBuffer {
                buffer.places += 1;
            } else {
                before.leaves = buffer.room().map_or(start, |room| room.clamp(before.leaves, start));
            }
            exited = before.leaves < start || self.reserves_places;
            if exited {
                buffer.add_exit(start);
            }
            before.stay = Stay::Gone;
        }
        Undo { evicted: evicted.is_some(), came_from, exited }
    }

    /// Takes back [`Self::update_buffers`] for the operation in this entry.
    #[inline(always)]
    pub(super) fn restore_buffers(&mut self, undo: Undo, index: usize) {
        let Timed { on_machine, of_job, start, .. } = self.entries[index];
        if undo.came_from != Stay::Gone {
            let station = self.station_of(&self.entries[of_job as usize]);
            let (buffer, before) = (&mut self.buffers[station], &mut self.entries[of_job as usize]);
            if undo.exited {
                buffer.remove_exit(start);
            }
            if undo.came_from == Stay::InBuffer {
                buffer.places -= 1;
            } else {
                before.leaves = before.end.max(self.now);
            }
            before.stay = undo.came_from;
        }
        if undo.evicted {
            let station = self.station_of(&self.entries[on_machine as usize]);
            self.buffers[station].places += 1;
            let before = &mut self.entries[on_machine as usize];
            (before.stay, before.leaves) = (Stay::OnMachine, before.end.max(self.now));
        }
    }
}
