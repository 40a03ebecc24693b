//! The one place where the core's errors become Python's.

use pyo3::PyErr;

pyo3::import_exception!(flowshop.errors, InputError);

pub fn input_error(error: impl std::fmt::Display) -> PyErr {
    InputError::new_err(error.to_string())
}
