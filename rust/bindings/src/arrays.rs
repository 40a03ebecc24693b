//! NumPy arrays in and out.

use std::borrow::Cow;

use flowshop_core::{Job, Schedule, SequenceCheck};
use numpy::ndarray::{ArrayView1, ArrayView2, Dimension};
use numpy::{Element, PyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::errors::input_error;

pub type Ints<'py> = Bound<'py, PyArray1<i64>>;
pub type Table<'py> = Bound<'py, PyArray2<i64>>;

/// Runs `$body` on a view of an integer array, whichever of the accepted types it has.
macro_rules! with_integers {
    ($object:expr, $array:ident, $view:ident => $body:expr) => {
        $crate::arrays::with_integers!($object, $array, $view => $body; i64, i32, u32, u16)
    };
    ($object:expr, $array:ident, $view:ident => $body:expr; $($integer:ty),*) => {
        $(if let Ok(array) = $object.cast::<numpy::$array<$integer>>()
            && $crate::arrays::is_aligned(array)
        {
            let array = numpy::PyArrayMethods::try_readonly(array)?;
            let $view = array.as_array();
            $body
        } else)* {
            Err($crate::arrays::unusable())
        }
    };
}
pub(crate) use with_integers;

/// rust-numpy views an array without this check, and misreads one such as a packed record's field.
/// NumPy calls an empty array aligned wherever it points, so the pointer is checked as well.
pub fn is_aligned<T: Element, D: Dimension>(array: &Bound<PyArray<T, D>>) -> bool {
    array.is_aligned() && array.data().is_aligned()
}

pub fn unusable() -> PyErr {
    PyTypeError::new_err("expected an aligned NumPy array of native integers")
}

pub fn table_view<'a>(table: &'a PyReadonlyArray2<i64>) -> PyResult<ArrayView2<'a, i64>> {
    is_aligned(table).then(|| table.as_array()).ok_or_else(unusable)
}

/// The values in order, whatever the strides.
pub fn contiguous<'a, T: Copy>(view: ArrayView1<'a, T>) -> Cow<'a, [T]> {
    view.to_slice().map_or_else(|| Cow::Owned(view.to_vec()), Cow::Borrowed)
}

/// A copy of a permutation of `jobs` jobs, or of as many as it is long.
pub fn permutation(object: &Bound<PyAny>, jobs: Option<usize>) -> PyResult<Vec<Job>> {
    with_integers!(object, PyArray1, view => {
        SequenceCheck::new(jobs.unwrap_or(view.len())).complete(&contiguous(view)).map_err(input_error)
    })
}

/// A copy of a table, row by row.
pub fn cells(table: &PyReadonlyArray2<i64>) -> PyResult<Vec<i64>> {
    Ok(table_view(table)?.iter().copied().collect())
}

pub fn sequence_array<'py>(py: Python<'py>, sequence: &[Job]) -> Ints<'py> {
    PyArray1::from_vec(py, sequence.iter().map(|&job| job.into()).collect())
}

pub fn schedule_tables(py: Python, schedule: Schedule, stations: usize) -> PyResult<(Table, Table)> {
    let shape = [schedule.starts.len() / stations, stations];
    let table = |cells| PyArray1::from_vec(py, cells).reshape(shape);
    Ok((table(schedule.starts)?, table(schedule.machines)?))
}
