//! Runs the partition tests, Kaplan's test and the Schur-complement recursion, and words their reports.

use super::cells::{CellTest, Simplicial, schur};
use super::{CheckOptions, CheckReport, Reason, kaplan};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// The share of the largest entry that ε is, unless it is given.
const RELATIVE_EPSILON: i64 = 1_000_000;

pub(super) fn require_order(matrix: &Matrix, method: &str, largest: usize) -> Result<(), Error> {
    match matrix.order() {
        order if order > largest => Err(Error::new(format!(
            "{method} takes matrices up to order {largest}, and this one has order {order}: use the method auto"
        ))),
        _ => Ok(()),
    }
}

/// The ε of the options, or else the largest entry divided by `share`.
pub(super) fn epsilon(
    matrix: &Matrix,
    options: &CheckOptions,
    share: i64,
) -> Result<Rational, Error> {
    let Some(tolerance) = options.tolerance else {
        return Ok(matrix.unit() / Rational::from(share));
    };
    let epsilon = Rational::from_f64(tolerance).filter(|tolerance| !tolerance.is_negative());
    epsilon.ok_or_else(|| {
        Error::new(format!(
            "the tolerance must be a number that is not negative, not {tolerance}"
        ))
    })
}

pub(super) fn report(
    result: Result<Verdict, Limit>,
    reason: Reason,
    progress: Progress,
) -> CheckReport {
    let steps = progress.steps;
    let (verdict, reason) = match result {
        Err(limit) => (Verdict::Undecided { limit, progress }, Reason::Unfinished),
        // With entries beyond the range of floats, an infinite ε would say nothing.
        Ok(Verdict::NearlyCopositive { tolerance }) if !tolerance.is_finite() => (
            Verdict::Undecided {
                limit: Limit::Steps,
                progress,
            },
            Reason::Unfinished,
        ),
        Ok(verdict @ Verdict::NotCopositive { .. }) => (verdict, Reason::Violation),
        Ok(verdict) => (verdict, reason),
    };
    CheckReport {
        explanation: Some(reason.to_string()),
        ..CheckReport::new(verdict, reason, steps)
    }
}

pub(super) fn partition(
    matrix: &Matrix,
    test: CellTest,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<CheckReport, Error> {
    require_order(
        matrix,
        "this partition test",
        if test == CellTest::Spn { 30 } else { 100 },
    )?;
    let epsilon = epsilon(matrix, options, RELATIVE_EPSILON)?;
    let mut simplicial = Simplicial::new(matrix, test, epsilon, options.trace);
    let result = simplicial.decide(monitor);
    let reason = if matches!(result, Ok(Verdict::NearlyCopositive { .. })) {
        Reason::CellsWithinEpsilon
    } else {
        Reason::Cells
    };
    Ok(CheckReport {
        refinement: simplicial.trace,
        ..report(result, reason, simplicial.progress)
    })
}

pub(super) fn eigenvectors(
    matrix: &Matrix,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<CheckReport, Error> {
    require_order(matrix, "Kaplan's test", 20)?;
    let (mut progress, mut submatrices) = (
        Progress::new("examining submatrices", 0),
        options.trace.then(Vec::new),
    );
    let result = kaplan::decide(matrix, &mut progress, submatrices.as_mut(), monitor);
    Ok(CheckReport {
        submatrices,
        ..report(result, Reason::Eigenvectors, progress)
    })
}

pub(super) fn complements(
    matrix: &Matrix,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<CheckReport, Error> {
    require_order(matrix, "the Schur-complement recursion", 12)?;
    let (mut progress, mut complements) = (
        Progress::new("taking complements", 0),
        options.trace.then(Vec::new),
    );
    let result = schur::decide(matrix, &mut progress, complements.as_mut(), monitor);
    Ok(CheckReport {
        complements,
        ..report(result, Reason::Complements, progress)
    })
}
