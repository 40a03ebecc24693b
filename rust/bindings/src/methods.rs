//! From a method's name and fields to the core's settings.

use std::str::FromStr;

use flowshop_core::{AntColony, Error, Genetic, IteratedGreedy, Method, Rules, StallRules, TabuSearch};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::input_error;

struct Settings<'a, 'py>(&'a Bound<'py, PyDict>);

impl<'py> Settings<'_, 'py> {
    fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        let value = self.0.as_any().get_item(name)?;
        value.extract().map_err(|_| input_error(format!("{name}: {value} is out of range")))
    }

    fn choice<T: FromStr<Err = Error>>(&self, name: &str) -> PyResult<T> {
        self.get::<String>(name)?.parse().map_err(input_error)
    }

    fn genetic(&self, crossovers: Vec<String>, stall: Option<StallRules>) -> PyResult<Method> {
        Ok(Method::Genetic(Genetic {
            population_size: self.get("population_size")?,
            generations: self.get("generations")?,
            crossovers: crossovers
                .iter()
                .map(|name| name.parse().map_err(input_error))
                .collect::<PyResult<_>>()?,
            crossover_probability: self.get("crossover_probability")?,
            mutation: self.choice("mutation")?,
            mutation_probability: self.get("mutation_probability")?,
            selection: self.choice("selection")?,
            tournament_size: self.get("tournament_size")?,
            stop_at_bound: self.get("stop_at_bound")?,
            stall,
        }))
    }
}

pub fn method(name: &str, settings: &Bound<PyDict>) -> PyResult<Method> {
    let settings = Settings(settings);
    match name {
        "ga" => settings.genetic(vec![settings.get("crossover")?], None),
        "iga" => {
            let rules = StallRules {
                switch_after: settings.get("switch_after")?,
                two_opt_after: settings.get("two_opt_after")?,
                stop_after: settings.get("stop_after")?,
            };
            settings.genetic(settings.get("crossovers")?, Some(rules))
        }
        "auto" => Ok(Method::Auto),
        "johnson" => Ok(Method::Johnson),
        "neh" => Ok(Method::Neh),
        "merge-dp" => Ok(Method::MergeDp),
        "iterated-greedy" => Ok(Method::IteratedGreedy(IteratedGreedy {
            iterations: settings.get("iterations")?,
            removed_jobs: settings.get("removed_jobs")?,
            temperature: settings.get("temperature")?,
        })),
        "tabu-search" => Ok(Method::TabuSearch(TabuSearch {
            iterations: settings.get("iterations")?,
            tenure: settings.get("tenure")?,
        })),
        "ant-colony" => Ok(Method::AntColony(AntColony {
            iterations: settings.get("iterations")?,
            ants: settings.get("ants")?,
            evaporation: settings.get("evaporation")?,
            exploration: settings.get("exploration")?,
        })),
        "branch-and-bound" => Ok(Method::BranchAndBound(Rules {
            two_machine_bound: settings.get("two_machine_bound")?,
            precedence: settings.get("precedence")?,
            memory: settings.get("memory")?,
            two_ended: settings.get("two_ended")?,
        })),
        _ => Err(input_error(format!("method: {name:?} is unknown"))),
    }
}
