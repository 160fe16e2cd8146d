//! `orthant._native`: the job layer in bytes and JSON. python/orthant gives it Python's types.

mod cluster;
#[allow(dead_code, reason = "its `main` is for the binary")]
#[path = "../../src/bin/orthant/main.rs"]
mod command;
mod filter;
mod job;
mod stack;
mod supervision;

use std::ffi::OsString;

// The command's files look for each other at the root of the crate.
use command::*;
use pyo3::prelude::*;

/// Runs a command line, and returns the exit status.
#[pyfunction]
fn run_command(words: Vec<OsString>) -> u8 {
    execute(words)
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("VERDICTS", stack::VERDICTS)?;
    module.add_class::<cluster::Search>()?;
    module.add_function(wrap_pyfunction!(job::run, module)?)?;
    module.add_function(wrap_pyfunction!(job::verify, module)?)?;
    module.add_function(wrap_pyfunction!(job::check_small, module)?)?;
    module.add_function(wrap_pyfunction!(job::read_vectors, module)?)?;
    module.add_function(wrap_pyfunction!(stack::check_doubles, module)?)?;
    module.add_function(wrap_pyfunction!(stack::check_inputs, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
