//! The pieces from which the claims are checked.

use std::borrow::Cow;

use crate::base::exact::rounding::over_one_denominator;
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
    // Over a common denominator, no sum needs the gcd of two long numbers.
    let (x, scale) = over_one_denominator(x, monitor)?;
    let x: Vec<Rational> = x.into_iter().map(Rational::integer).collect();
    let support = || x.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    let mut value = Rational::ZERO;
    for (i, left) in support() {
        let terms = support()
            .filter(|&(j, _)| matrix.sign(i, j).is_ne())
            .map(|(j, right)| matrix.get(i, j) * right);
        value += sum(terms, monitor)? * left;
    }
    Ok(value / Rational::integer(scale.sqr()))
}

/// The `point` must lie on the simplex and give the `value`.
pub(super) fn check_point(
    matrix: &Matrix,
    point: &[Rational],
    value: &Rational,
    monitor: &mut Monitor,
) -> Result<(), Failure> {
    require!(
        value_at(matrix, point, monitor)? == *value,
        "the point does not give the claimed value"
    );
    require!(
        sum(point.iter().cloned(), monitor)? == Rational::ONE,
        "the point's entries do not sum to 1"
    );
    Ok(())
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
