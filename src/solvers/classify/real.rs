//! The cones that hold a matrix with roots and cosines, as far as bounds on its entries tell.

use super::MatrixCone::{
    self, CompletelyPositive, Copositive, DoublyNonnegative, Nonnegative, Semidefinite,
};
use super::Standing::{Inside, Outside, Undecided};
use super::{ClassifyReport, DIANANDA_ORDER, Evidence, Finding, Placement, implied, open, stopped};
use crate::base::symbolic::SymbolicMatrix;
use crate::certificate::real::sign;
use crate::cones::hierarchy::spn::{self, Spn};
use crate::solvers::real;
use crate::{Error, Limit, Monitor, Reason};

/// Exact elimination on long enclosures takes about a second here.
const MAX_ORDER: usize = 40;
/// The search for a split works in floats, which see no more than this.
const SPLIT_BITS: usize = 48;

/// Places a matrix without parameters in each of six cones. Complete positivity stays open above order 4.
///
/// # Errors
/// If a parameter has no value, or if the order is above 40.
pub fn classify_symbolic(
    matrix: &SymbolicMatrix,
    monitor: &mut Monitor<'_>,
) -> Result<ClassifyReport, Error> {
    matrix.require_values()?;
    if matrix.order() > MAX_ORDER {
        return Err(Error::new(format!(
            "with irrational entries, `classify` takes orders up to {MAX_ORDER}. For copositivity alone, use `check`"
        )));
    }
    let signs: Vec<_> = matrix.values.iter().map(sign).collect();
    let has_negative = signs.iter().flatten().any(|sign| sign.is_lt());
    let nonnegative = finding(
        (has_negative || !signs.contains(&None))
            .then_some(!has_negative)
            .ok_or(Limit::Steps),
    );
    let semidefinite = finding(real::is_semidefinite(matrix, monitor));
    let parts = [(Nonnegative, nonnegative.0), (Semidefinite, semidefinite.0)];
    let with = |standing| {
        Some(implied(
            standing,
            parts.iter().find(|part| part.1 == standing)?.0,
        ))
    };

    let copositive = with(Inside).unwrap_or_else(|| finding(real::holds(matrix, false, monitor)));
    let is_small = matrix.order() <= DIANANDA_ORDER;
    let spn = match with(Inside) {
        Some(finding) => finding,
        None if copositive.0 == Outside => implied(Outside, Copositive),
        None if is_small => (copositive.0, Evidence::SmallOrder { equals: Copositive }),
        None => finding(has_split(matrix, monitor)),
    };
    let both = if parts.iter().all(|part| part.1 == Inside) {
        Inside
    } else {
        Undecided
    };
    let doubly_nonnegative = with(Outside).unwrap_or((
        both,
        Evidence::Implied {
            by: vec![Nonnegative, Semidefinite],
        },
    ));
    let completely_positive = match doubly_nonnegative.0 {
        Outside => implied(Outside, DoublyNonnegative),
        standing if is_small => (
            standing,
            Evidence::SmallOrder {
                equals: DoublyNonnegative,
            },
        ),
        _ => open("`factor` needs rational entries, and `parse --digits` rounds them"),
    };
    let cones = [
        (Nonnegative, nonnegative),
        (Semidefinite, semidefinite),
        (MatrixCone::Spn, spn),
        (Copositive, copositive),
        (DoublyNonnegative, doubly_nonnegative),
        (CompletelyPositive, completely_positive),
    ];
    let placement = |(cone, (standing, evidence))| Placement {
        cone,
        standing,
        evidence,
    };
    Ok(ClassifyReport {
        cones: cones.map(placement).into(),
    })
}

fn finding(answer: Result<bool, Limit>) -> Finding {
    match answer {
        Ok(is_inside) => (
            if is_inside { Inside } else { Outside },
            Evidence::Checked {
                reason: Reason::Enclosed,
                zero: None,
            },
        ),
        Err(Limit::Steps) => {
            open("bounds on the entries cannot tell the matrix from the cone's boundary")
        }
        Err(limit) => stopped(limit),
    }
}

/// Raising an entry keeps a split.
fn has_split(matrix: &SymbolicMatrix, monitor: &mut Monitor<'_>) -> Result<bool, Limit> {
    let [lower, upper] = real::bounds(matrix, SPLIT_BITS, monitor)?;
    match spn::decide(&lower, monitor)? {
        Spn::Split { .. } => Ok(true),
        Spn::Separated(separator) if separator.inner(&upper).is_negative() => Ok(false),
        _ => Err(Limit::Steps),
    }
}
