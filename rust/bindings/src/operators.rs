//! Operators and random draws.

use flowshop_core::{Crossover, Mutation, Random};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::arrays::{Ints, permutation, sequence_array};
use crate::errors::input_error;

#[pyfunction]
pub fn crossover<'py>(
    name: &str,
    first: &Bound<'py, PyAny>,
    second: &Bound<'py, PyAny>,
    cuts: Option<Vec<usize>>,
    seed: u64,
) -> PyResult<(Ints<'py>, Ints<'py>)> {
    let py = first.py();
    let crossover: Crossover = name.parse().map_err(input_error)?;
    let first = permutation(first, None)?;
    let second = permutation(second, Some(first.len()))?;
    let [one, other] =
        crossover.children(&first, &second, cuts.as_deref(), &mut Random::new(seed)).map_err(input_error)?;
    Ok((sequence_array(py, &one), sequence_array(py, &other)))
}

#[pyfunction]
pub fn mutate<'py>(name: &str, sequence: &Bound<'py, PyAny>, seed: u64) -> PyResult<Ints<'py>> {
    let mutation: Mutation = name.parse().map_err(input_error)?;
    let mut copy = permutation(sequence, None)?;
    mutation.apply(&mut copy, &mut Random::new(seed));
    Ok(sequence_array(sequence.py(), &copy))
}

#[pyfunction]
pub fn uniform_integers(py: Python, seed: u64, low: i32, high: i32, count: usize) -> PyResult<Ints> {
    if low > high {
        return Err(input_error(format!("the range {low}..{high} is empty")));
    }
    let (mut random, span) = (Random::new(seed), u64::from(high.abs_diff(low)) + 1);
    Ok(PyArray1::from_iter(py, (0..count).map(|_| i64::from(low) + random.below(span) as i64)))
}
