//! The verdicts on many matrices, on all threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use orthant::{Answer, CheckOptions, Error, Progress, Request, Verdict, check, read_matrix};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;

use crate::filter::{self, Filter};
use crate::supervision::{Controls, Watch, supervise};

/// A verdict is returned as its position here.
pub const VERDICTS: [&str; 6] = [
    "strictly-copositive",
    "copositive-boundary",
    "not-copositive",
    "copositive",
    "nearly-copositive",
    "undecided",
];
const STRICTLY_COPOSITIVE: u8 = 0;
const NOT_COPOSITIVE: u8 = 2;
const UNDECIDED: u8 = 5;

/// So many matrices that the filter takes make one task.
const SMALL_MATRICES_A_TASK: usize = 256;

fn code(verdict: &Verdict) -> u8 {
    match verdict {
        Verdict::StrictlyCopositive => STRICTLY_COPOSITIVE,
        Verdict::CopositiveBoundary { .. } => 1,
        Verdict::NotCopositive { .. } => NOT_COPOSITIVE,
        Verdict::Copositive => 3,
        Verdict::NearlyCopositive { .. } => 4,
        _ => UNDECIDED,
    }
}

/// `doubles` holds the matrices one after the other. With `header` before it, each is a .npy file.
#[pyfunction]
pub fn check_doubles(
    py: Python,
    header: &[u8],
    doubles: &[u8],
    order: usize,
    controls: Controls,
) -> PyResult<Vec<u8>> {
    let length = order * order * size_of::<f64>();
    let task = match order {
        ..=filter::MAX_ORDER => SMALL_MATRICES_A_TASK,
        _ => 1,
    };
    let count = doubles.len().checked_div(length).unwrap_or(0);
    decide_each(py, count, task, controls, |index, filter, watch| {
        let entries = &doubles[index * length..][..length];
        let entry = |i, j| f64::from_le_bytes(entries.as_chunks().0[i * order + j]);
        match filter.is_copositive(order, entry) {
            Some(true) => Ok(STRICTLY_COPOSITIVE),
            Some(false) => Ok(NOT_COPOSITIVE),
            None => {
                let matrix = read_matrix([header, entries].concat())?.matrix;
                let monitor = &mut watch.silent_monitor();
                Ok(code(
                    &check(&matrix, &CheckOptions::default(), monitor)?.verdict,
                ))
            }
        }
    })
}

/// Each input is whatever `check` reads.
#[pyfunction]
pub fn check_inputs(
    py: Python,
    inputs: Vec<PyBackedBytes>,
    controls: Controls,
) -> PyResult<Vec<u8>> {
    let request = Request::Check(CheckOptions::default());
    decide_each(py, inputs.len(), 1, controls, |index, _, watch| {
        let report = orthant::run(&request, &inputs[index], None, &mut watch.silent_monitor())?;
        let Answer::Check(answer) = report.answer else {
            unreachable!("the job was `check`");
        };
        Ok(code(&answer.report.verdict))
    })
}

/// A bad matrix raises a `ValueError` whose arguments are the cause, the place and the matrix's index.
fn decide_each(
    py: Python,
    count: usize,
    task: usize,
    controls: Controls,
    decide: impl Fn(usize, &mut Filter, &Watch) -> Result<u8, Error> + Sync,
) -> PyResult<Vec<u8>> {
    let (mut codes, done) = (vec![UNDECIDED; count], AtomicU64::new(0));
    let outcome = supervise(py, controls, |watch| {
        let tasks = codes.par_chunks_mut(task).with_max_len(1).enumerate();
        tasks.try_for_each(|(number, codes)| {
            if watch.is_cancelled() {
                return Ok(());
            }
            let filter = &mut Filter::default();
            for (index, code) in (number * task..).zip(codes.iter_mut()) {
                *code = decide(index, filter, watch).map_err(|error| (index, error))?;
            }
            let mut progress = Progress::default();
            progress.stage = "checking";
            progress.steps = done.fetch_add(codes.len() as u64, Relaxed) + codes.len() as u64;
            progress.fraction = Some(progress.steps as f64 / count as f64);
            watch.note(progress);
            Ok::<_, (usize, Error)>(())
        })
    })?;
    outcome.map(|()| codes).map_err(|(index, error)| {
        let place = error.place().map(|place| (place.line, place.column));
        PyValueError::new_err((error.cause().to_owned(), place, index))
    })
}
