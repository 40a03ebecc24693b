//! Handing waiting subtrees from one search to another.

use flowshop_model::shop::Time;

use super::{Descent, Frame};

/// A search takes no children from deeper nodes once it has this many.
const ENOUGH_CHILDREN: usize = 4;

impl Descent<'_> {
    pub fn can_share(&self) -> bool {
        self.depth > 0 && !self.children.is_empty()
    }

    /// Where the waiting children of the frame at this depth end.
    fn last_child(&self, depth: usize) -> usize {
        self.frames[..self.depth].get(depth + 1).map_or(self.children.len(), |next| next.first_child)
    }

    /// The share of the tree that waits here, if all the children of a node are equally large.
    pub fn unsearched(&self) -> f64 {
        let frames = self.frames[..self.depth].iter().enumerate();
        frames.map(|(depth, frame)| (self.last_child(depth) - frame.first_child) as f64 * frame.weight).sum()
    }

    /// Gives a finished search every other waiting child near the root, and the path to them.
    /// Neighbouring children are much alike in size, so both get about half of the work.
    pub fn share_with(&mut self, taker: &mut Self) {
        debug_assert!(self.can_share() && taker.is_finished());
        taker.frames.clear();
        taker.children.clear();
        let mut gives = false;
        for depth in 0..self.depth {
            let waiting = self.frames[depth].first_child..self.last_child(depth);
            let first_child = taker.children.len();
            taker.frames.push(Frame { first_child, proven: Time::MAX, ..self.frames[depth].clone() });
            taker.children.extend(self.children.extract_if(waiting, |_| {
                gives = !gives;
                gives
            }));
            for deeper in &mut self.frames[depth + 1..self.depth] {
                deeper.first_child -= taker.children.len() - first_child;
            }
            if taker.children.len() >= ENOUGH_CHILDREN {
                break;
            }
        }
        let depth = taker.frames.len();
        (taker.depth, taker.divided, taker.limit, taker.lean) = (depth, depth, self.limit, self.lean);
        self.divided = self.divided.max(depth);
    }
}
