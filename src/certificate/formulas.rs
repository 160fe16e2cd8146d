//! Checks a certificate against a matrix of formulas.

use std::cmp::Ordering;

use super::checker::{ANOTHER_MATRIX, Verification, verify};
use super::claims::Claim;
use super::real::sign;
use crate::base::exact::triangle;
use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::{Error, Monitor};

/// Like [`verify`], for a certificate that must be about `expected`. An algebraic entry may be written in another way.
///
/// # Errors
/// If a parameter of `expected` has no value.
pub fn verify_symbolic(
    certificate: &[u8],
    expected: &SymbolicMatrix,
    monitor: &mut Monitor<'_>,
) -> Result<Verification, Error> {
    expected.require_values()?;
    if let Some(rational) = expected.to_rational() {
        return Ok(verify(certificate, Some(&rational), monitor));
    }
    Ok(match verify(certificate, None, monitor) {
        Verification::Accepted { claim, .. } if !is_about(&claim, expected) => {
            Verification::Rejected {
                reason: ANOTHER_MATRIX.into(),
            }
        }
        verification => verification,
    })
}

pub(crate) fn is_about(claim: &Claim, expected: &SymbolicMatrix) -> bool {
    let Claim::RealEntries(claim) = claim else {
        return false;
    };
    let is_same = |(row, column)| {
        let (left, right) = (
            claim.entries.entry(row, column),
            expected.entry(row, column),
        );
        left == right
            || sign(&Expression::Sum(vec![
                left.clone(),
                right.clone().negated(),
            ])) == Some(Ordering::Equal)
    };
    claim.entries.order() == expected.order() && triangle(expected.order()).all(is_same)
}
