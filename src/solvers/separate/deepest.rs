//! The deepest cut of all. By Moreau's decomposition it is the nearest completely positive matrix to X, less X.

use super::SeparateMethod::Deepest;
use super::candidate::Candidate;
use super::target::Target;
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::cut::generate;
use crate::{Limit, Matrix, Monitor, Rational};

/// Column generation ends with a cut that has a margin to spare. Without the margin it is deeper, if it holds.
pub(super) fn cuts(target: &Target, monitor: &mut Monitor) -> Result<Vec<Candidate>, Limit> {
    if target.matrix.iter().all(|&entry| entry == 0.0) {
        return Ok(Vec::new());
    }
    let all: Vec<usize> = (0..target.matrix.nrows()).collect();
    let exact = Matrix::from_fn(all.len(), |i, j| {
        Rational::from_f64(target.matrix[(i, j)]).unwrap_or_default()
    });
    let mut columns = Columns::new(target.matrix.clone());
    let Some(cut) = generate(
        &mut columns,
        &exact,
        &mut SearchContext::new("projecting", monitor),
    )?
    else {
        return Ok(Vec::new());
    };
    let cores = [
        columns.excess().add_scalar(columns.violation),
        cut.to_floats(),
    ];
    Ok(cores.map(|core| Candidate::new(Deepest, &all, core)).into())
}
