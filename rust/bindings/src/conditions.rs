//! A shop's aims and rules, from Python's dicts and arrays.

use flowshop_core::{Aim, Calendar, Changeovers, Conditions, JobTerms, MachineRules, StationRules};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{cells, is_aligned, unusable};
use crate::errors::input_error;

/// An aim's name, and its weight or its limit.
pub type Term<'py> = (String, Bound<'py, PyAny>);

/// `jobs` has a row of release, due time and weight for each job.
pub fn conditions(
    tiers: &[Vec<Term>],
    limits: &[Term],
    jobs: Option<PyReadonlyArray2<i64>>,
    stations: &[Bound<PyDict>],
) -> PyResult<Conditions> {
    let tiers = tiers.iter().map(|tier| figures("objective", "weight", tier)).collect::<PyResult<_>>()?;
    let limits = figures("at_most", "limit", limits)?;
    let terms = jobs.map(|table| cells(&table)).transpose()?.unwrap_or_default();
    let jobs = terms
        .as_chunks()
        .0
        .iter()
        .map(|&[release, due, weight]| JobTerms::new(release, Some(due), weight))
        .collect();
    let stations = stations.iter().map(station_rules).collect::<PyResult<_>>()?;
    Ok(Conditions { aims: Vec::new(), tiers, limits, jobs, stations, ..Conditions::default() })
}

fn figures(setting: &str, noun: &str, terms: &[Term]) -> PyResult<Vec<(Aim, i64)>> {
    let convert = |(name, figure): &Term| {
        let aim = name.parse().map_err(input_error)?;
        let figure = figure.extract().map_err(|_| {
            input_error(format!("{setting}: the {noun} of {name} does not fit a whole number of 64 bits"))
        })?;
        Ok((aim, figure))
    };
    terms.iter().map(convert).collect()
}

fn station_rules(given: &Bound<PyDict>) -> PyResult<StationRules> {
    let mut rules = StationRules::default();
    for (key, value) in given {
        match key.extract::<String>()?.as_str() {
            "changeovers" => rules.changeovers = Some(changeovers(&value)?),
            "setups" => rules.setups = list(&value)?,
            "setup_needs_job" => rules.setup_needs_job = value.extract()?,
            "min_wait" => rules.min_wait = list(&value)?,
            "max_wait" => rules.max_wait = list(&value)?,
            "buffer" => rules.buffer = Some(value.extract()?),
            "pauses" => rules.unbroken = !value.extract::<bool>()?,
            "machines" => {
                rules.machines = value
                    .extract::<Vec<Bound<PyDict>>>()?
                    .iter()
                    .map(machine_rules)
                    .collect::<PyResult<_>>()?
            }
            other => return Err(input_error(format!("{other:?} is not a rule of a station"))),
        }
    }
    Ok(rules)
}

fn machine_rules(given: &Bound<PyDict>) -> PyResult<MachineRules> {
    let mut rules = MachineRules::default();
    for (key, value) in given {
        match key.extract::<String>()?.as_str() {
            "times" => rules.times = list(&value)?,
            "changeovers" => rules.changeovers = Some(changeovers(&value)?),
            "setups" => rules.setups = list(&value)?,
            "first_changeovers" => rules.first_changeovers = list(&value)?,
            "stops" => {
                let stops =
                    cells(&value.extract()?)?.as_chunks().0.iter().map(|&[from, to]| (from, to)).collect();
                rules.calendar = Calendar::with_stops(stops).map_err(input_error)?;
            }
            other => return Err(input_error(format!("{other:?} is not a rule of a machine"))),
        }
    }
    Ok(rules)
}

fn changeovers(given: &Bound<PyAny>) -> PyResult<Changeovers> {
    let (families, times): (Bound<PyAny>, Bound<PyAny>) = given.extract()?;
    let families =
        list(&families)?.into_iter().map(u32::try_from).collect::<Result<_, _>>().map_err(input_error)?;
    match times.extract::<PyReadonlyArray2<i64>>() {
        Ok(table) => Changeovers::table(families, cells(&table)?),
        Err(_) => Changeovers::uniform(families, times.extract()?),
    }
    .map_err(input_error)
}

fn list(given: &Bound<PyAny>) -> PyResult<Vec<i64>> {
    let array: PyReadonlyArray1<i64> = given.extract()?;
    is_aligned(&array).then(|| array.as_array().to_vec()).ok_or_else(unusable)
}
