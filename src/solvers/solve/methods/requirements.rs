//! What each named method demands of a problem.

use crate::input::quoted;
use crate::solvers::separate::Separator;
use crate::solvers::solve::model::float_problem::{FloatProblem, is_convex};
use crate::solvers::solve::{SolveMethod, SolveOptions};
use crate::{Error, Problem};

/// The most variables in the semidefinite block of a published method, which the interior-point method solves.
const MAX_BLOCK: usize = 70;

pub(crate) fn misfit(cause: &str) -> Error {
    Error::new(format!(
        "this method does not fit the problem: {cause}. The default method has no such demand"
    ))
}

/// Refuses at once what a named method cannot take.
pub(crate) fn check_fit(
    options: &SolveOptions,
    problem: &Problem,
    floats: &FloatProblem,
) -> Result<(), Error> {
    use SolveMethod::{
        BranchAndCut, Burer, BurerReduced, Cone, Ellipsoid, LpRlt, SdpRlt, Shor, Vertices,
    };
    let method = options.method;
    if matches!(method, Burer | BurerReduced) {
        Separator::check(options.family, 0)?;
    }
    let block = match method {
        Shor | LpRlt | SdpRlt | BranchAndCut => floats
            .nonlinear
            .iter()
            .filter(|&&nonlinear| nonlinear)
            .count(),
        Ellipsoid => problem.variables.len(),
        _ => 0,
    };
    if block > MAX_BLOCK {
        return Err(misfit(&format!(
            "it takes at most {MAX_BLOCK} variables in products"
        )));
    }
    for (row, condition) in floats.rows.iter().zip(&problem.constraints) {
        let kind = match method {
            Ellipsoid if !is_convex(row) => "convex",
            Vertices | Cone | Burer | BurerReduced if !row.form.is_linear() => "linear",
            _ => continue,
        };
        return Err(misfit(&format!(
            "it takes {kind} constraints, and {} is not {kind}",
            quoted(&condition.name)
        )));
    }
    for (variable, range) in problem
        .variables
        .iter()
        .zip(&floats.region[1..])
        .filter(|(variable, _)| variable.integer)
    {
        let kind = match method {
            Ellipsoid | Vertices | Cone => "continuous",
            Burer | BurerReduced if range.1 - range.0 > 1.0 => "continuous or binary",
            _ => continue,
        };
        return Err(misfit(&format!(
            "it takes {kind} variables, and {} is an integer",
            quoted(&variable.name)
        )));
    }
    Ok(())
}
