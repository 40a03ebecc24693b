//! Vector evaluation of lines whose stations are all single machines.

mod batch;
mod insertion;
mod moves;
mod reversal;
mod scan;
mod table;

use flowshop_model::objective::Value;
use flowshop_model::run::Run;
use flowshop_model::shop::{Job, Shop, Time};

use super::recurrence::makespan;
use super::scalar::{SingleLine, insertion_work, is_huge, moves_work};
use crate::evaluate::{Evaluator, Place, Segment};
use crate::simd::{Lane, vectorised};
use table::Table;

pub(super) struct VectorLine<'a, T> {
    shop: &'a Shop,
    table: Table<T>,
    /// The three-stage shop's times, a group for each job; empty for other lines.
    packed: Vec<[T; 4]>,
    scratch: Vec<T>,
    scalar: SingleLine<'a>,
}

impl<'a, T: Lane> VectorLine<'a, T> {
    pub fn new(shop: &'a Shop) -> Self {
        Self {
            shop,
            table: Table::new(shop),
            packed: shop.three_stage().unwrap_or_default().iter().map(|times| times.map(T::of)).collect(),
            scratch: Vec::new(),
            scalar: SingleLine::new(shop),
        }
    }
}

impl<T: Lane> Evaluator for VectorLine<'_, T> {
    fn value(&mut self, sequence: &[Job]) -> Value {
        makespan(self.shop, sequence).into()
    }

    fn values(&mut self, rows: &[Job], out: &mut [Value]) {
        let (kernel, len) = (self.shop.kernel(), rows.len() / out.len().max(1));
        for (index, out) in out.chunks_mut(T::LANES).enumerate() {
            let rows = &rows[index * T::LANES * len..][..out.len() * len];
            if out.len() <= T::LANES / 4 || len == 0 {
                self.scalar.values(rows, out);
            } else if !self.packed.is_empty() {
                vectorised!(kernel, simd => batch::three_stage(simd, &self.packed, rows, out));
            } else if self.table.skips {
                vectorised!(kernel, simd => batch::any_line::<_, T, true>(simd, &self.table, rows, out, &mut self.scratch));
            } else {
                vectorised!(kernel, simd => batch::any_line::<_, T, false>(simd, &self.table, rows, out, &mut self.scratch));
            }
        }
    }

    fn best_insertion(&mut self, sequence: &[Job], job: Job, pivot: usize, run: &mut Run) -> Place {
        run.spend(insertion_work(self.shop, sequence.len()));
        let (table, scratch) = (&self.table, &mut self.scratch);
        if table.skips {
            vectorised!(self.shop.kernel(), simd => insertion::best::<_, T, true>(simd, table, sequence, job, pivot, scratch))
        } else {
            vectorised!(self.shop.kernel(), simd => insertion::best::<_, T, false>(simd, table, sequence, job, pivot, scratch))
        }
    }

    fn best_moves(
        &mut self,
        sequence: &[Job],
        from: &[usize],
        pivot: usize,
        out: &mut [Place],
        run: &mut Run,
    ) {
        if is_huge(self.shop) {
            return self.scalar.best_moves(sequence, from, pivot, out, run);
        }
        let (table, scratch) = (&self.table, &mut self.scratch);
        for (from, out) in from.chunks(T::LANES).zip(out.chunks_mut(T::LANES)) {
            if table.skips {
                vectorised!(self.shop.kernel(), simd => moves::best::<_, T, true>(simd, table, sequence, from, pivot, out, scratch));
            } else {
                vectorised!(self.shop.kernel(), simd => moves::best::<_, T, false>(simd, table, sequence, from, pivot, out, scratch));
            }
        }
        run.spend(moves_work(self.shop, sequence.len()));
    }

    fn next_reversal(
        &mut self,
        sequence: &[Job],
        value: Value,
        from: Segment,
        run: &mut Run,
    ) -> Option<(Segment, Value)> {
        if self.packed.is_empty() {
            return self.scalar.next_reversal(sequence, value, from, run);
        }
        let columns = reversal::Columns::new(&self.packed, sequence, &mut self.scratch);
        let found = vectorised!(self.shop.kernel(), simd => columns.next(simd, value as Time, from, run));
        found.map(|(segment, makespan)| (segment, makespan.into()))
    }
}
