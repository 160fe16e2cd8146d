//! Which cones hold a matrix? They are nested: CP ⊂ DNN = N ∩ PSD, and N + PSD = SPN ⊂ COP.

mod precise;
mod real;
mod report;
mod semidefinite;

use serde::Deserialize;

pub use real::classify_symbolic;
pub use report::{ClassifyReport, Evidence, MatrixCone, Placement, Standing};

use crate::base::exact::triangle;
use crate::cones::hierarchy::TOLERANCE;
use crate::cones::hierarchy::spn::{self, Spn};
pub(crate) use crate::solvers::factor::DIANANDA_ORDER;
use crate::{
    CheckOptions, Error, FactorOptions, FactorReport, FactorVerdict, Limit, Matrix, Monitor,
    Verdict, check, factor,
};
use MatrixCone::{CompletelyPositive, Copositive, DoublyNonnegative, Nonnegative, Semidefinite};
use Standing::{Inside, NumericallyInside, NumericallyOutside, Outside, Undecided};

/// Here an ill-conditioned matrix already takes some seconds to place in the semidefinite cone.
const MAX_ORDER: usize = 700;
/// Above this order a factorization can take longer than all the other tests together.
const MAX_FACTORED_ORDER: usize = 30;

type Finding = (Standing, Evidence);

/// The options of [`classify`]. There are none yet.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClassifyOptions {}

/// Places `matrix` in each of six cones, with evidence.
///
/// ```
/// use orthant::{ClassifyOptions, Matrix, MatrixCone, Monitor, Standing, classify};
///
/// let matrix = Matrix::from_rows(&[[1, -1], [-1, 1]])?;
/// let report = classify(&matrix, &ClassifyOptions::default(), &mut Monitor::default())?;
/// let inside = report.cones.iter().filter(|entry| entry.standing == Standing::Inside).map(|entry| entry.cone);
/// assert!(inside.eq([MatrixCone::Semidefinite, MatrixCone::Spn, MatrixCone::Copositive]));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// The matrix is empty, or its order is above 700.
pub fn classify(
    matrix: &Matrix,
    _: &ClassifyOptions,
    monitor: &mut Monitor<'_>,
) -> Result<ClassifyReport, Error> {
    if matrix.order() > MAX_ORDER {
        return Err(Error::new(format!(
            "`classify` takes orders up to {MAX_ORDER}. For copositivity alone, use `check`"
        )));
    }
    let nonnegative = nonnegative(matrix).ok_or_else(|| Error::new("the matrix has no entries"))?;
    let semidefinite = semidefinite::place(matrix, monitor).unwrap_or_else(stopped);
    let parts = [(Nonnegative, nonnegative.0), (Semidefinite, semidefinite.0)];
    let holder = parts
        .iter()
        .find(|part| part.1 == Inside)
        .map(|part| implied(Inside, part.0));

    let mut copositive = match &holder {
        Some(finding) => finding.clone(),
        None => copositive(matrix, monitor)?,
    };
    let spn = holder.unwrap_or_else(|| spn(matrix, copositive.0, monitor));
    if (copositive.0, spn.0) == (Undecided, Inside) {
        copositive = implied(Inside, MatrixCone::Spn);
    }
    let doubly_nonnegative = match parts.iter().find(|part| part.1 == Outside) {
        Some(part) => implied(Outside, part.0),
        None => (
            semidefinite.0,
            Evidence::Implied {
                by: vec![Nonnegative, Semidefinite],
            },
        ),
    };
    let completely_positive = completely_positive(matrix, doubly_nonnegative.0, monitor)?;

    let cones = [
        (Nonnegative, nonnegative),
        (Semidefinite, semidefinite),
        (MatrixCone::Spn, spn),
        (Copositive, copositive),
        (DoublyNonnegative, doubly_nonnegative),
        (CompletelyPositive, completely_positive),
    ];
    Ok(ClassifyReport {
        cones: cones
            .map(|(cone, (standing, evidence))| Placement {
                cone,
                standing,
                evidence,
            })
            .into(),
    })
}

/// Decides that cone alone, exactly.
pub(crate) fn is_semidefinite(matrix: &Matrix, monitor: &mut Monitor<'_>) -> Result<bool, Limit> {
    Ok(semidefinite::place(matrix, monitor)?.0 == Inside)
}

fn implied(standing: Standing, by: MatrixCone) -> Finding {
    (standing, Evidence::Implied { by: vec![by] })
}

fn stopped(limit: Limit) -> Finding {
    (Undecided, Evidence::Stopped { limit })
}

fn open(cause: impl Into<String>) -> Finding {
    (
        Undecided,
        Evidence::Open {
            cause: cause.into(),
        },
    )
}

fn by_margin(margin: f64, tolerance: f64) -> Finding {
    (
        if margin >= -tolerance {
            NumericallyInside
        } else {
            NumericallyOutside
        },
        Evidence::Margin { margin, tolerance },
    )
}

fn nonnegative(matrix: &Matrix) -> Option<Finding> {
    let (value, row, column) = triangle(matrix.order())
        .map(|(i, j)| (matrix.get(i, j), j + 1, i + 1))
        .min()?;
    Some((
        if value.is_negative() { Outside } else { Inside },
        Evidence::LeastEntry { row, column, value },
    ))
}

fn copositive(matrix: &Matrix, monitor: &mut Monitor) -> Result<Finding, Error> {
    let report = check(matrix, &CheckOptions::default(), monitor)?;
    let reason = report.reason;
    Ok(match report.verdict {
        Verdict::StrictlyCopositive | Verdict::Copositive => {
            (Inside, Evidence::Checked { reason, zero: None })
        }
        Verdict::CopositiveBoundary { witness } => (
            Inside,
            Evidence::Checked {
                reason,
                zero: Some(witness),
            },
        ),
        Verdict::NotCopositive { witness, value } => {
            (Outside, Evidence::Witness { witness, value })
        }
        Verdict::Undecided { limit, .. } => stopped(limit),
        Verdict::NearlyCopositive { .. } => open("the test gave no exact verdict"),
    })
}

fn spn(matrix: &Matrix, copositive: Standing, monitor: &mut Monitor) -> Finding {
    if copositive == Outside {
        return implied(Outside, Copositive);
    }
    if matrix.order() > spn::MAX_ORDER {
        return open(format!(
            "the search for a split takes orders up to {}",
            spn::MAX_ORDER
        ));
    }
    match spn::decide(matrix, monitor) {
        Ok(Spn::Split {
            semidefinite,
            nonnegative,
        }) => (
            Inside,
            Evidence::Split {
                semidefinite,
                nonnegative,
            },
        ),
        Ok(Spn::Separated(separator)) => (
            Outside,
            Evidence::Separator {
                value: separator.inner(matrix),
                separator,
            },
        ),
        _ if copositive == Inside && matrix.order() <= DIANANDA_ORDER => {
            (Inside, Evidence::SmallOrder { equals: Copositive })
        }
        Ok(Spn::Numerical { margin }) => by_margin(margin, TOLERANCE),
        Ok(Spn::Failed(cause)) => open(cause),
        Err(limit) => stopped(limit),
    }
}

fn completely_positive(
    matrix: &Matrix,
    doubly_nonnegative: Standing,
    monitor: &mut Monitor,
) -> Result<Finding, Error> {
    if matches!(doubly_nonnegative, Outside | NumericallyOutside) {
        return Ok(implied(doubly_nonnegative, DoublyNonnegative));
    } else if matrix.order() <= DIANANDA_ORDER {
        return Ok((
            doubly_nonnegative,
            Evidence::SmallOrder {
                equals: DoublyNonnegative,
            },
        ));
    } else if matrix.order() > MAX_FACTORED_ORDER {
        return Ok(open(format!(
            "above order {MAX_FACTORED_ORDER}, ask `factor`"
        )));
    }
    let FactorReport {
        verdict,
        reason,
        limit,
        ..
    } = factor(matrix, &FactorOptions::default(), monitor)?;
    Ok(match verdict {
        FactorVerdict::CompletelyPositive { factorization, .. } => (
            Inside,
            Evidence::Factored {
                reason,
                factorization,
            },
        ),
        FactorVerdict::ApproximatelyFactored { factorization, .. } => (
            NumericallyInside,
            Evidence::Factored {
                reason,
                factorization,
            },
        ),
        FactorVerdict::NotCompletelyPositive { cut, value, .. } => (
            Outside,
            Evidence::Separator {
                separator: cut,
                value,
            },
        ),
        FactorVerdict::Undecided { .. } => stopped(limit.unwrap_or(Limit::Steps)),
    })
}
