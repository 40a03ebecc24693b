//! Running a method without the GIL.

use std::time::{Duration, Instant};

use flowshop_core::{self as core, Error, Job, Options, Schedule, StopReason, Time};
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray2};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{Ints, Table, cells, permutation, schedule_tables, sequence_array};
use crate::errors::core_error;
use crate::shop::Shop;
use crate::watch::Watch;

#[pyclass(frozen, module = "flowshop._core")]
pub struct Outcome {
    inner: core::Outcome,
    stations: usize,
}

#[pymethods]
impl Outcome {
    #[getter]
    fn sequence<'py>(&self, py: Python<'py>) -> Ints<'py> {
        sequence_array(py, &self.inner.plan.sequence)
    }

    #[getter]
    fn schedule<'py>(&self, py: Python<'py>) -> PyResult<Option<(Table<'py>, Table<'py>)>> {
        self.inner
            .plan
            .schedule
            .clone()
            .map(|schedule| schedule_tables(py, schedule, self.stations))
            .transpose()
    }

    #[getter]
    fn turns<'py>(&self, py: Python<'py>) -> PyResult<Option<Table<'py>>> {
        let turns = &self.inner.turns;
        let table = || PyArray1::from_slice(py, turns).reshape([turns.len() / self.stations, self.stations]);
        (!turns.is_empty()).then(table).transpose()
    }

    #[getter]
    fn makespan(&self) -> Time {
        self.inner.plan.makespan
    }

    #[getter]
    fn value(&self) -> i64 {
        self.inner.value
    }

    #[getter]
    fn lower_bound(&self) -> Time {
        self.inner.lower_bound
    }

    #[getter]
    fn any_order(&self) -> bool {
        self.inner.any_order
    }

    #[getter]
    fn fault(&self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        let describe = |fault: &Error| match *fault {
            Error::NoPlan { job, station, rule } => (job, station, rule).into_py_any(py),
            Error::OverLimit { aim, .. } => (None::<Job>, aim, "at_most").into_py_any(py),
            _ => Err(core_error(fault.clone())),
        };
        self.inner.fault.as_ref().map(describe).transpose()
    }

    #[getter]
    fn stop_reason(&self) -> &'static str {
        self.inner.stop_reason.name()
    }

    #[getter]
    fn improvements(&self) -> Vec<(f64, Time, Time)> {
        self.inner.improvements.iter().map(|step| (step.seconds, step.makespan, step.lower_bound)).collect()
    }

    #[getter]
    fn generations<'py>(&self, py: Python<'py>) -> Ints<'py> {
        PyArray1::from_slice(py, &self.inner.generations)
    }
}

#[pyfunction]
#[pyo3(signature = (
    shop, method, settings, elapsed, time_limit, seed, threads, initial, initial_schedule, on_progress, relay,
    initial_turns = None, may_stall = false
))]
#[expect(clippy::too_many_arguments, reason = "a flat call is the cheapest from Python")]
pub fn solve(
    shop: &Shop,
    method: &str,
    settings: &Bound<PyDict>,
    elapsed: f64,
    time_limit: Option<f64>,
    seed: u64,
    threads: usize,
    initial: Option<&Bound<PyAny>>,
    initial_schedule: Option<(PyReadonlyArray2<i64>, PyReadonlyArray2<i64>)>,
    on_progress: Option<Py<PyAny>>,
    relay: Option<Py<PyAny>>,
    initial_turns: Option<PyReadonlyArray2<i64>>,
    may_stall: bool,
) -> PyResult<Outcome> {
    let now = Instant::now();
    let start =
        Duration::try_from_secs_f64(elapsed).ok().and_then(|elapsed| now.checked_sub(elapsed)).unwrap_or(now);
    // A limit too long to represent is no limit.
    let time_limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
    let method = crate::methods::method(method, settings)?;
    let initial = initial.map(|sequence| permutation(sequence, Some(shop.0.jobs()))).transpose()?;
    let initial_schedule = initial_schedule
        .map(|(starts, machines)| {
            PyResult::Ok(Schedule { starts: cells(&starts)?, machines: cells(&machines)? })
        })
        .transpose()?;
    let initial_turns = initial_turns.as_ref().map(cells).transpose()?.unwrap_or_default();
    let mut watch = Watch::new(on_progress, relay);
    let inner = settings.py().detach(|| {
        let mut hear = |progress: &core::Progress| watch.hear(progress);
        let observer: Option<core::Observer> = Some(&mut hear);
        core::solve_least_bad(
            &shop.0,
            &method,
            Options { start, time_limit, may_stall, seed, threads, initial, initial_schedule, observer },
            &initial_turns,
        )
    });
    let py = settings.py();
    // A signal that came after the last look would otherwise be raised later, without the plan.
    let inner = match (inner, watch.error.or_else(|| py.check_signals().err())) {
        (Ok(mut inner), Some(error)) if error.is_instance_of::<PyKeyboardInterrupt>(py) => {
            inner.stop_reason = StopReason::Interrupted;
            inner
        }
        (_, Some(error)) => return Err(error),
        (inner, None) => inner.map_err(core_error)?,
    };
    Ok(Outcome { inner, stations: shop.0.stations() })
}
