//! Hearing Ctrl-C and calling back while the GIL is released.

use flowshop_core::{Progress, StopReason};
use pyo3::prelude::*;

/// Seconds between looks for a signal. Each takes the GIL, which a busy thread may hold for 5 ms.
const SIGNAL_INTERVAL: f64 = 0.04;
/// Seconds between reports of work done.
const REPORT_INTERVAL: f64 = 0.2;

pub struct Watch {
    callback: Option<Py<PyAny>>,
    last_look: f64,
    last_report: f64,
    /// What a signal handler or the callback raised.
    pub error: Option<PyErr>,
}

impl Watch {
    pub fn new(callback: Option<Py<PyAny>>) -> Self {
        Self { callback, last_look: 0.0, last_report: 0.0, error: None }
    }

    pub fn hear(&mut self, progress: &Progress) -> Option<StopReason> {
        let due = progress.improved || progress.seconds - self.last_report >= REPORT_INTERVAL;
        let report = self.callback.as_ref().zip(progress.makespan).filter(|_| due);
        if report.is_none() && progress.seconds - self.last_look < SIGNAL_INTERVAL {
            return None;
        }
        self.last_look = progress.seconds;
        // An interpreter that is shutting down cannot be attached to, and wants the run over.
        Python::try_attach(|py| {
            let wants_stop = py.check_signals().and_then(|()| {
                let Some((callback, makespan)) = report else { return Ok(false) };
                self.last_report = progress.seconds;
                let state = (
                    progress.seconds,
                    makespan,
                    progress.lower_bound,
                    progress.iterations,
                    progress.improved,
                );
                callback.bind(py).call1(state)?.is_truthy()
            });
            match wants_stop {
                Ok(stop) => stop.then_some(StopReason::Callback),
                Err(error) => {
                    self.error = Some(error);
                    Some(StopReason::Interrupted)
                }
            }
        })
        .unwrap_or(Some(StopReason::Callback))
    }
}
