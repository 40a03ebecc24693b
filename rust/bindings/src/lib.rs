//! The Python face of the core: conversion, the GIL and signals. `_core.pyi` documents it.

mod arrays;
mod conditions;
mod errors;
mod methods;
mod operators;
mod shop;
mod solve;
mod watch;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::errors::NoPlan;
    #[pymodule_export]
    use crate::operators::{crossover, mutate, uniform_integers};
    #[pymodule_export]
    use crate::shop::{Shop, kernels};
    #[pymodule_export]
    use crate::solve::{Outcome, solve};

    #[pymodule_export]
    const MAX_TOTAL_TIME: i64 = flowshop_core::MAX_TOTAL_TIME;
    #[pymodule_export]
    const INFEASIBLE: i64 = flowshop_core::INFEASIBLE;
    #[pymodule_export]
    const NEVER_DUE: i64 = flowshop_core::JobTerms::NEVER;
    #[pymodule_export]
    const ANY_WAIT: i64 = flowshop_core::StationRules::ANY_WAIT;
}
