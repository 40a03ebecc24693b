//! Hearing Ctrl-C and calling back while the GIL is released.

use flowshop_core::{Error, Observer, Progress, StopReason};
use pyo3::prelude::*;

use crate::errors::input_error;

/// Seconds between looks for a signal. Each takes the GIL, which a busy thread may hold for 5 ms.
const SIGNAL_INTERVAL: f64 = 0.04;
/// Seconds between reports of work done.
const REPORT_INTERVAL: f64 = 0.2;

/// Does work without the GIL, and gives it up if a signal handler raises.
pub fn interruptible<T: Send>(
    py: Python,
    work: impl FnOnce(Option<Observer>) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let mut watch = Watch::new(None, None);
    let answer = py.detach(|| work(Some(&mut |progress| watch.hear(progress))));
    watch.error.map_or(answer.map_err(input_error), Err)
}

pub struct Watch {
    callback: Option<Py<PyAny>>,
    /// Called at each look. Signals reach only the main thread, so this raises in their place.
    relay: Option<Py<PyAny>>,
    last_look: f64,
    last_report: f64,
    /// What a signal handler or the callback raised.
    pub error: Option<PyErr>,
}

impl Watch {
    pub fn new(callback: Option<Py<PyAny>>, relay: Option<Py<PyAny>>) -> Self {
        Self { callback, relay, last_look: 0.0, last_report: 0.0, error: None }
    }

    pub fn hear(&mut self, progress: &Progress) -> Option<StopReason> {
        let due = progress.improved || progress.seconds - self.last_report >= REPORT_INTERVAL;
        let report = self.callback.as_ref().zip(progress.makespan).filter(|_| due);
        if report.is_none() && progress.seconds - self.last_look < SIGNAL_INTERVAL {
            return None;
        }
        self.last_look = progress.seconds;
        // Where PyO3 can tell that the interpreter is shutting down, the run ends.
        Python::try_attach(|py| {
            let wants_stop = py.check_signals().and_then(|()| {
                self.relay.as_ref().map(|relay| relay.call0(py)).transpose()?;
                let Some((callback, makespan)) = report else { return Ok(false) };
                self.last_report = progress.seconds;
                let state = (
                    progress.seconds,
                    makespan,
                    progress.lower_bound,
                    progress.iterations,
                    progress.improved,
                    progress.value,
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
