//! The one place where the core's errors become Python's.

use flowshop_core::Error;
use pyo3::PyErr;
use pyo3::exceptions::PyException;

pyo3::import_exception!(flowshop.errors, InputError);

pub fn input_error(error: impl std::fmt::Display) -> PyErr {
    InputError::new_err(error.to_string())
}

pyo3::create_exception!(flowshop._core, NoPlan, PyException);

/// Python puts the names of the job and the stage into a [`NoPlan`]'s message.
pub fn core_error(error: Error) -> PyErr {
    match error {
        Error::NoPlan { job, station, rule } => NoPlan::new_err((job, station, rule)),
        _ => input_error(error),
    }
}
