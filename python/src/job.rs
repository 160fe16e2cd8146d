//! One job, from the bytes of its input to the JSON of its report.

use std::fs::File;
use std::io::{Cursor, Read, Write};
use std::path::PathBuf;
use std::sync::Arc;

use orthant::{
    CheckOptions, Error, Monitor, Request, Symbols, VerifyOptions, read_matrix, read_symbolic,
    run_verify, run_with,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::de::DeserializeOwned;

use crate::cluster::PythonCluster;
use crate::supervision::{Controls, supervise, to_json};

/// Runs the job that `request` names. A `cluster` takes over its long searches.
#[pyfunction]
pub fn run(
    py: Python,
    request: &str,
    input: &[u8],
    symbols: &str,
    certificate: Option<PathBuf>,
    cluster: Option<Bound<PyAny>>,
    controls: Controls,
) -> PyResult<String> {
    let request: Request = from_json(request)?;
    let symbols: Symbols = from_json(symbols)?;
    let mut file = certificate.map(File::create).transpose()?;
    let cluster = cluster.map(PythonCluster::new).transpose()?.map(Arc::new);
    let report = supervise(py, controls, |watch| {
        let mut monitor = watch.monitor();
        if let Some(cluster) = &cluster {
            monitor = monitor.with_cluster(cluster.clone());
        }
        let writer = file.as_mut().map(|file| file as &mut dyn Write);
        run_with(&request, input, &symbols, writer, &mut monitor).map(|report| to_json(&report))
    })?;
    match cluster.and_then(|cluster| cluster.take_failure()) {
        Some(failure) => Err(failure),
        None => report.map_err(refusal),
    }
}

/// A certificate. One in a file is checked as it is read, and so may have any length.
#[derive(FromPyObject)]
pub enum Proof {
    Text(PyBackedBytes),
    File(PathBuf),
}

/// The matrix, the graph and the program that a proof must be about, in any format, binary ones included.
#[derive(FromPyObject)]
pub struct Subject(Option<Vec<u8>>, Option<Vec<u8>>, Option<Vec<u8>>);

/// Runs the job `verify`.
#[pyfunction]
pub fn verify(
    py: Python,
    options: &str,
    proof: Proof,
    symbols: &str,
    subject: Subject,
    controls: Controls,
) -> PyResult<String> {
    let (mut options, Subject(matrix, graph, program)) =
        (from_json::<VerifyOptions>(options)?, subject);
    let symbols: Symbols = from_json(symbols)?;
    if let Some(text) = matrix {
        match read_matrix(&text) {
            Ok(reading) if symbols == Symbols::default() => options.matrix = Some(reading),
            _ => options.symbolic = Some(read_symbolic(&text, &symbols).map_err(refusal)?.matrix),
        }
    }
    (options.graph, options.program) = (graph, program);
    let mut source: Box<dyn Read + Send> = match proof {
        Proof::Text(text) => Box::new(Cursor::new(text)),
        Proof::File(path) => Box::new(File::open(path)?),
    };
    let report = supervise(py, controls, |watch| {
        run_verify(&options, &mut source, &mut watch.monitor()).map(|report| to_json(&report))
    });
    report?.map_err(refusal)
}

/// `check` with no options, for a matrix that takes less time than waking another thread would.
#[pyfunction]
pub fn check_small(input: &[u8]) -> PyResult<String> {
    let request = Request::Check(CheckOptions::default());
    let report = orthant::run(&request, input, None, &mut Monitor::default());
    Ok(to_json(&report.map_err(refusal)?))
}

/// The rows of a matrix of any shape, as JSON.
#[pyfunction]
pub fn read_vectors(input: &[u8]) -> PyResult<String> {
    Ok(to_json(&orthant::read_vectors(input).map_err(refusal)?))
}

/// A `ValueError` whose arguments are the cause, and the line and column if there are any.
fn refusal(error: Error) -> PyErr {
    let place = error.place().map(|place| (place.line, place.column));
    PyValueError::new_err((error.cause().to_owned(), place))
}

fn from_json<T: DeserializeOwned>(text: &str) -> PyResult<T> {
    serde_json::from_str(text).map_err(|error| {
        // A place in the JSON would mean nothing to the caller, who passed keywords.
        let place = format!(" at line {} column {}", error.line(), error.column());
        let cause = format!("the options cannot be used: {error}").replace(&place, "");
        PyValueError::new_err((cause, None::<usize>))
    })
}
