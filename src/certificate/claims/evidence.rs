//! The pieces from which the claims are checked.

use std::borrow::Cow;

use crate::certificate::failure::{Failure, require};
use crate::{Limit, Matrix, Monitor, Rational};

/// A matrix that the steps must prove copositive.
pub(crate) struct Subject<'a> {
    pub(crate) matrix: Cow<'a, Matrix>,
    pub(crate) strict: bool,
}

impl<'a> Subject<'a> {
    pub(super) fn copositive(matrix: Cow<'a, Matrix>) -> Self {
        Self {
            matrix,
            strict: false,
        }
    }

    pub(super) fn strictly_copositive(matrix: Cow<'a, Matrix>) -> Self {
        Self {
            matrix,
            strict: true,
        }
    }
}

/// The value of the form at `x`, which must be nonnegative and not zero.
pub(super) fn value_at(
    matrix: &Matrix,
    x: &[Rational],
    monitor: &mut Monitor,
) -> Result<Rational, Failure> {
    require!(
        x.len() == matrix.order(),
        "the vector has {} entries, not {}",
        x.len(),
        matrix.order()
    );
    require!(
        !x.iter().any(Rational::is_negative),
        "the vector has a negative entry"
    );
    require!(x.iter().any(Rational::is_positive), "the vector is zero");
    let support = || x.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    let mut value = Rational::ZERO;
    for (i, left) in support() {
        let terms = support()
            .filter(|&(j, _)| matrix.sign(i, j).is_ne())
            .map(|(j, right)| matrix.get(i, j) * right);
        value += sum(terms, monitor)? * left;
    }
    Ok(value)
}

/// Different denominators make a sum long, and each addition slow.
pub(super) fn sum(
    mut terms: impl Iterator<Item = Rational>,
    monitor: &mut Monitor,
) -> Result<Rational, Limit> {
    terms.try_fold(Rational::ZERO, |sum, term| {
        monitor.poll().map(|()| sum + term)
    })
}
