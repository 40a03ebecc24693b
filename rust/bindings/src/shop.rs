//! A line, and evaluation on it.

use std::hint::black_box;
use std::sync::OnceLock;
use std::time::Instant;

use flowshop_core::{self as core, Job, Kernel, SequenceCheck, Time, Timer};
use numpy::ndarray::{ArrayView2, Axis};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{
    Ints, Table, cells, contiguous, permutation, schedule_tables, sequence_array, table_view, with_integers,
};
use crate::conditions::{Term, conditions};
use crate::errors::{core_error, input_error};
use crate::watch::interruptible;

/// Sequences are copied and timed in blocks of about this many jobs, which stay in the cache.
const BLOCK_JOBS: usize = 1 << 16;
/// Handing over the GIL can cost 5 ms to get it back, so it is kept for less work than this.
const OPERATIONS_WORTH_DETACHING: usize = 1 << 20;

#[pyfunction]
pub fn kernels() -> Vec<&'static str> {
    Kernel::available().into_iter().map(Kernel::name).collect()
}

/// The shop and, once it is needed, its twin that has the makespan as its aim.
#[pyclass(frozen, module = "flowshop._core")]
pub struct Shop(pub core::Shop, OnceLock<core::Shop>);

#[pymethods]
impl Shop {
    #[new]
    #[pyo3(signature = (times, machines, kernel = None, lane_bits = 16))]
    fn new(
        times: PyReadonlyArray2<i64>,
        machines: Vec<usize>,
        kernel: Option<&str>,
        lane_bits: u32,
    ) -> PyResult<Self> {
        if times.shape()[1] != machines.len() {
            return Err(input_error("machines: give one count for each station"));
        }
        Self::on_kernel(core::Shop::new(cells(&times)?, machines).map_err(input_error)?, kernel, lane_bits)
    }

    #[pyo3(signature = (aims, jobs, stations, overtaking = false, until = None, limits = None))]
    fn with_conditions(
        &self,
        aims: Vec<Vec<Term>>,
        jobs: Option<PyReadonlyArray2<i64>>,
        stations: Vec<Bound<PyDict>>,
        overtaking: bool,
        until: Option<Time>,
        limits: Option<Vec<Term>>,
    ) -> PyResult<Self> {
        let mut conditions = conditions(&aims, &limits.unwrap_or_default(), jobs, &stations)?;
        (conditions.overtaking, conditions.until) = (overtaking, until);
        Ok(Self(self.0.with_conditions(conditions).map_err(core_error)?, OnceLock::new()))
    }

    fn after<'py>(
        &self,
        plan: (PyReadonlyArray2<'py, i64>, PyReadonlyArray2<i64>, PyReadonlyArray2<i64>),
        turns: PyReadonlyArray2<i64>,
        now: Time,
        frozen_until: Time,
        preparation: Time,
        preparing: Vec<(Job, usize, Time)>,
    ) -> PyResult<(Self, Ints<'py>, (Table<'py>, Table<'py>))> {
        let (py, (starts, machines, ends)) = (plan.0.py(), &plan);
        let plan = core::Schedule { starts: cells(starts)?, machines: cells(machines)? };
        let mut history = core::History::new(plan, now, cells(ends)?);
        history.turns = cells(&turns)?;
        (history.frozen_until, history.preparation, history.preparing) =
            (frozen_until, preparation, preparing);
        let (shop, sequence, schedule) = self.0.after(&history).map_err(core_error)?;
        let tables = schedule_tables(py, schedule, shop.stations())?;
        Ok((Self(shop, OnceLock::new()), sequence_array(py, &sequence), tables))
    }

    fn ends<'py>(
        &self,
        starts: PyReadonlyArray2<'py, i64>,
        machines: PyReadonlyArray2<i64>,
    ) -> PyResult<Table<'py>> {
        let schedule = core::Schedule { starts: cells(&starts)?, machines: cells(&machines)? };
        let ends = self.0.ends(&schedule).map_err(input_error)?;
        PyArray1::from_vec(starts.py(), ends).reshape([self.0.jobs(), self.0.stations()])
    }

    #[getter]
    fn may_overtake(&self) -> bool {
        self.0.may_overtake()
    }

    #[pyo3(signature = (kernel, lane_bits = 16))]
    fn with_kernel(&self, kernel: &str, lane_bits: u32) -> PyResult<Self> {
        Self::on_kernel(self.0.clone(), Some(kernel), lane_bits)
    }

    #[getter]
    fn plain(&self) -> bool {
        self.0.is_plain()
    }

    #[getter]
    fn kernel(&self) -> &'static str {
        self.0.kernel().name()
    }

    #[getter]
    fn lane_bits(&self) -> u32 {
        self.0.lane_bits()
    }

    #[getter]
    fn three_stage(&self) -> bool {
        self.0.is_three_stage()
    }

    #[getter]
    fn one_order_suffices(&self) -> bool {
        self.0.one_order_suffices()
    }

    fn lower_bound(&self, py: Python) -> PyResult<Time> {
        interruptible(py, |observer| Ok(core::lower_bound(&self.0, observer)))
    }

    fn makespan(&self, sequence: &Bound<PyAny>) -> PyResult<Time> {
        with_integers!(sequence, PyArray1, view => self.0.makespan(&contiguous(view)).map_err(input_error))
    }

    fn value(&self, sequence: &Bound<PyAny>) -> PyResult<i64> {
        with_integers!(sequence, PyArray1, view => self.0.value(&contiguous(view)).map_err(input_error))
    }

    fn makespans<'py>(&self, sequences: &Bound<'py, PyAny>) -> PyResult<Ints<'py>> {
        values(
            if self.0.is_plain() { &self.0 } else { self.1.get_or_init(|| self.0.for_makespan()) },
            sequences,
        )
    }

    fn values<'py>(&self, sequences: &Bound<'py, PyAny>) -> PyResult<Ints<'py>> {
        values(&self.0, sequences)
    }

    fn two_opt<'py>(&self, sequence: &Bound<'py, PyAny>) -> PyResult<(Ints<'py>, Time)> {
        let py = sequence.py();
        let mut sequence = permutation(sequence, Some(self.0.jobs()))?;
        let makespan = interruptible(py, |observer| core::two_opt(&self.0, &mut sequence, observer))?;
        Ok((sequence_array(py, &sequence), makespan))
    }

    fn best_insertion(&self, sequence: &Bound<PyAny>, job: i64) -> PyResult<(usize, Time)> {
        let py = sequence.py();
        let jobs: Vec<i64> =
            with_integers!(sequence, PyArray1, view => Ok(view.iter().map(|&job| widen(job)).collect()))?;
        let best = interruptible(py, |observer| core::best_insertion(&self.0, &jobs, job, observer))?;
        Ok((best.position, best.makespan))
    }

    fn schedule<'py>(&self, sequence: &Bound<'py, PyAny>) -> PyResult<(Table<'py>, Table<'py>)> {
        let schedule = self.0.schedule(&permutation(sequence, Some(self.0.jobs()))?).map_err(core_error)?;
        schedule_tables(sequence.py(), schedule, self.0.stations())
    }

    /// For benchmarks: the seconds that a kernel alone takes over the rows, so many times.
    #[pyo3(signature = (sequences, repeats, work = "makespans"))]
    fn _time_kernel(&self, sequences: PyReadonlyArray2<i64>, repeats: usize, work: &str) -> PyResult<f64> {
        let view = table_view(&sequences)?;
        time_rows(&self.0, sequences.py(), view)?;
        let rows: Vec<Job> = view.iter().map(|&job| job as Job).collect();
        let (mut timer, mut out) = (Timer::new(&self.0), vec![0; view.nrows()]);
        let each_row = || rows.chunks_exact(self.0.jobs().max(1));
        let start = Instant::now();
        for _ in 0..repeats {
            match work {
                "makespans" => timer.makespans(black_box(&rows), &mut out),
                "moves" => each_row().for_each(|row| drop(black_box(timer.best_moves(row)))),
                "insertion" => {
                    each_row().for_each(|row| _ = black_box(timer.best_insertion(&row[1..], row[0])))
                }
                _ => return Err(input_error("work: choose from makespans, moves, insertion")),
            }
        }
        Ok(start.elapsed().as_secs_f64())
    }
}

fn widen(value: impl Into<i64>) -> i64 {
    value.into()
}

impl Shop {
    fn on_kernel(shop: core::Shop, kernel: Option<&str>, lane_bits: u32) -> PyResult<Self> {
        let kernel = kernel.map_or(Ok(Kernel::best()), str::parse).map_err(input_error)?;
        Ok(Self(shop.with_kernel(kernel, lane_bits), OnceLock::new()))
    }
}

fn values<'py>(shop: &core::Shop, sequences: &Bound<'py, PyAny>) -> PyResult<Ints<'py>> {
    let py = sequences.py();
    Ok(PyArray1::from_vec(py, with_integers!(sequences, PyArray2, view => time_rows(shop, py, view))?))
}

fn time_rows<T: Copy + Into<i64>>(shop: &core::Shop, py: Python, rows: ArrayView2<T>) -> PyResult<Vec<Time>> {
    let jobs = shop.jobs();
    let (mut check, mut timer) = (SequenceCheck::new(jobs), Timer::new(shop));
    let mut per_block = (BLOCK_JOBS / jobs.max(1)).next_multiple_of(16).max(16).min(rows.nrows().max(1));
    let (operations, effort) = (jobs * shop.stations(), timer.effort());
    if effort > operations {
        per_block = per_block.min(OPERATIONS_WORTH_DETACHING.div_ceil(effort));
    }
    let mut block = vec![0; per_block * jobs];
    let mut values = vec![0; rows.nrows()];
    let mut held = 0;
    for (index, (rows, out)) in
        rows.axis_chunks_iter(Axis(0), per_block).zip(values.chunks_mut(per_block)).enumerate()
    {
        for (row, sequence) in rows.outer_iter().enumerate() {
            let copied = check.copy_complete(&contiguous(sequence), &mut block[row * jobs..][..jobs]);
            copied.map_err(|error| {
                input_error(format!("sequences, row {}: {error}", index * per_block + row))
            })?;
        }
        let block = &block[..out.len() * jobs];
        held += out.len() * effort;
        if held < OPERATIONS_WORTH_DETACHING {
            timer.values(block, out);
        } else {
            py.detach(|| timer.values(block, out));
            py.check_signals()?;
            held = 0;
        }
    }
    Ok(values)
}
