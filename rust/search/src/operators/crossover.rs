//! Crossovers of two permutations.

use flowshop_model::error::{Error, choose};
use flowshop_model::run::Random;
use flowshop_model::shop::{Job, SequenceCheck};

/// What a child keeps from its first parent, and how the second one orders the other jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crossover {
    /// 1X: keeps what is left of the cut.
    OnePoint,
    /// 2X: keeps both ends.
    TwoPoint,
    /// OX: keeps the middle; reads and places the rest from the second cut on, wrapping.
    Order,
    /// LOX: keeps the middle; reads and places the rest from the left.
    LinearOrder,
    /// NOX: keeps the middle; reads the rest from the left and places it from the second cut on.
    NewOrder,
    /// PMX: keeps the middle; the rest stays where the second parent has it, as far as it can.
    PartiallyMapped,
    /// Takes the cycles of positions from each parent in turn.
    Cycle,
}

impl std::str::FromStr for Crossover {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let choices = [
            ("1x", Self::OnePoint),
            ("2x", Self::TwoPoint),
            ("ox", Self::Order),
            ("lox", Self::LinearOrder),
            ("nox", Self::NewOrder),
            ("pmx", Self::PartiallyMapped),
            ("cycle", Self::Cycle),
        ];
        choose("crossover", name, &choices)
    }
}

/// Room for a crossover to work in.
pub struct Marks {
    /// 1 for each job that the child still lacks.
    wanted: Vec<u8>,
    jobs: Vec<Job>,
}

impl Marks {
    pub fn new(jobs: usize) -> Self {
        Self { wanted: vec![1; jobs], jobs: vec![0; jobs + 1] }
    }

    /// The jobs of `source` that are not in `kept`, in order.
    #[inline]
    fn others(&mut self, kept: [&[Job]; 2], source: [&[Job]; 2]) -> &[Job] {
        let (wanted, jobs) = (self.wanted.as_mut_slice(), self.jobs.as_mut_slice());
        wanted.fill(1);
        for part in kept {
            for_each_unrolled(part, |job| wanted[job as usize] = 0);
        }
        // Writing every job and stepping past only the wanted ones avoids a branch that is a coin toss.
        let mut count = 0;
        for part in source {
            for_each_unrolled(part, |job| {
                jobs[count] = job;
                count += usize::from(wanted[job as usize]);
            });
        }
        &jobs[..count]
    }

    fn note_positions(&mut self, parent: &[Job]) {
        for (position, &job) in parent.iter().enumerate() {
            self.jobs[job as usize] = position as Job;
        }
    }
}

#[inline(always)]
fn for_each_unrolled(jobs: &[Job], mut act: impl FnMut(Job)) {
    let (groups, rest) = jobs.as_chunks::<8>();
    for group in groups {
        group.iter().for_each(|&job| act(job));
    }
    rest.iter().for_each(|&job| act(job));
}

impl Crossover {
    /// Two children of two permutations of `0..n`; the second swaps the parents' roles. Without
    /// `cuts`, they are drawn at random.
    pub fn children(
        self,
        first: &[Job],
        second: &[Job],
        cuts: Option<&[usize]>,
        random: &mut Random,
    ) -> Result<[Vec<Job>; 2], Error> {
        let len = first.len();
        let mut check = SequenceCheck::new(len);
        let mut children = [check.complete(first)?, check.complete(second)?];
        let cuts = match (self.cut_count(), cuts) {
            (_, None) => self.random_cuts(len, random),
            (0, Some([])) => (0, 0),
            (1, Some(&[cut])) if cut <= len => (0, cut),
            (2, Some(&[start, end])) if start <= end && end <= len => (start, end),
            (count, Some(cuts)) => {
                let problem =
                    format!("this crossover takes {count}, in rising order from 0 to {len}, not {cuts:?}");
                return Err(Error::setting("cuts", problem));
            }
        };
        let mut marks = Marks::new(len);
        self.cross(first, second, cuts, &mut children[0], &mut marks);
        self.cross(second, first, cuts, &mut children[1], &mut marks);
        Ok(children)
    }

    fn cut_count(self) -> usize {
        match self {
            Self::Cycle => 0,
            Self::OnePoint => 1,
            _ => 2,
        }
    }

    /// The middle's start and end. One cut falls between two jobs; two may also fall at the ends.
    #[doc(hidden)]
    pub fn random_cuts(self, len: usize, random: &mut Random) -> (usize, usize) {
        if len < 2 {
            (0, len)
        } else if self == Self::OnePoint {
            (0, 1 + random.index(len - 1))
        } else {
            let (one, other) = random.two_indices(len + 1);
            (one.min(other), one.max(other))
        }
    }

    #[doc(hidden)]
    pub fn cross(
        self,
        first: &[Job],
        second: &[Job],
        (start, end): (usize, usize),
        child: &mut [Job],
        marks: &mut Marks,
    ) {
        child.copy_from_slice(first);
        let middle = [&first[start..end], &[]];
        match self {
            Self::TwoPoint => {
                child[start..end]
                    .copy_from_slice(marks.others([&first[..start], &first[end..]], [second, &[]]));
            }
            Self::OnePoint | Self::LinearOrder => {
                let (left, right) = marks.others(middle, [second, &[]]).split_at(start);
                child[..start].copy_from_slice(left);
                child[end..].copy_from_slice(right);
            }
            Self::Order | Self::NewOrder => {
                let (wrapped, leading) = second.split_at(if self == Self::Order { end } else { 0 });
                let (right, left) = marks.others(middle, [leading, wrapped]).split_at(first.len() - end);
                child[end..].copy_from_slice(right);
                child[..start].copy_from_slice(left);
            }
            Self::PartiallyMapped => {
                marks.note_positions(first);
                for position in (0..start).chain(end..first.len()) {
                    let mut job = second[position];
                    while (start..end).contains(&(marks.jobs[job as usize] as usize)) {
                        job = second[marks.jobs[job as usize] as usize];
                    }
                    child[position] = job;
                }
            }
            Self::Cycle => cycle(first, second, child, marks),
        }
    }
}

fn cycle(first: &[Job], second: &[Job], child: &mut [Job], marks: &mut Marks) {
    marks.note_positions(first);
    marks.wanted.fill(1);
    let mut parents = [first, second];
    for mut position in 0..first.len() {
        if marks.wanted[position] == 0 {
            continue;
        }
        while std::mem::take(&mut marks.wanted[position]) == 1 {
            child[position] = parents[0][position];
            position = marks.jobs[second[position] as usize] as usize;
        }
        parents.reverse();
    }
}
