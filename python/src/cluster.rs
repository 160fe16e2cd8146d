//! The two ends of a search on many machines: the lead's cluster, and a worker's share.

use std::sync::Mutex;

use orthant::{Cluster, ClusterFailure, DividedSearch, SearchedShare, search_share};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::supervision::{Controls, locked, supervise};

/// A Python object with the members of [`Cluster`].
pub struct PythonCluster {
    object: Py<PyAny>,
    head_start: u64,
    shares: u64,
    /// The first exception, which the job's caller gets in place of a report.
    failure: Mutex<Option<PyErr>>,
}

impl PythonCluster {
    pub fn new(object: Bound<PyAny>) -> PyResult<Self> {
        Ok(Self {
            head_start: object.getattr("head_start")?.extract()?,
            shares: object.getattr("shares")?.extract()?,
            object: object.unbind(),
            failure: Mutex::default(),
        })
    }

    pub fn take_failure(&self) -> Option<PyErr> {
        locked(&self.failure).take()
    }

    fn fail(&self, error: PyErr) -> ClusterFailure {
        locked(&self.failure).get_or_insert(error);
        ClusterFailure
    }

    fn ask<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T, ClusterFailure> {
        Python::attach(|py| call(self.object.bind(py)).map_err(|error| self.fail(error)))
    }
}

impl Cluster for PythonCluster {
    fn head_start(&self) -> u64 {
        self.head_start
    }

    fn shares(&self) -> u64 {
        self.shares
    }

    fn start(&self, search: &[u8]) -> Result<(), ClusterFailure> {
        self.ask(|cluster| cluster.call_method1("start", (search,)).map(drop))
    }

    fn next_outcome(&self) -> Result<Option<String>, ClusterFailure> {
        self.ask(|cluster| cluster.call_method0("next_outcome")?.extract())
    }

    fn subtree(&self, number: u64) -> Result<Vec<u8>, ClusterFailure> {
        self.ask(|cluster| cluster.call_method1("subtree", (number,))?.extract())
    }

    fn refuse(&self, cause: &str) -> ClusterFailure {
        self.fail(PyRuntimeError::new_err(cause.to_owned()))
    }

    fn finish(&self) {
        // A failure is kept, as any other.
        let _ = self.ask(|cluster| cluster.call_method0("finish").map(drop));
    }
}

/// A divided search, read once for all the shares that a worker gets.
#[pyclass(frozen)]
pub struct Search(DividedSearch);

#[pymethods]
impl Search {
    #[new]
    fn new(py: Python, text: &[u8]) -> PyResult<Self> {
        let search = py.detach(|| serde_json::from_slice(text));
        Ok(Self(search.map_err(|error| {
            PyValueError::new_err(error.to_string())
        })?))
    }

    fn run_share(&self, py: Python, index: u64, controls: Controls) -> PyResult<SearchedShare> {
        supervise(py, controls, |watch| {
            search_share(&self.0, index, &mut watch.monitor())
        })?
        .map_err(|limit| PyRuntimeError::new_err(format!("the share was stopped: {limit:?}")))
    }
}
