//! What a certificate can say about its matrix.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Failure, Theorem, factorization, require};
use crate::base::exact::triangle;
use crate::{Limit, Matrix, Monitor, Rational};

/// A statement about a matrix A, with the evidence that needs no proof steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Claim {
    /// xᵀAx > 0 for every nonzero x ≥ 0.
    StrictlyCopositive,
    /// xᵀAx ≥ 0 for every x ≥ 0.
    Copositive,
    /// A is copositive, and not strictly.
    CopositiveBoundary {
        /// A nonzero x ≥ 0 with xᵀAx = 0.
        witness: Vec<Rational>,
    },
    /// A is not copositive.
    NotCopositive {
        /// An x ≥ 0 with xᵀAx < 0.
        witness: Vec<Rational>,
    },
    /// The least value of xᵀAx on the standard simplex.
    Minimum {
        /// That value.
        value: Rational,
        /// A point of the simplex that gives it.
        point: Vec<Rational>,
    },
    /// The greatest value of xᵀAx on the standard simplex.
    Maximum {
        /// That value.
        value: Rational,
        /// A point of the simplex that gives it.
        point: Vec<Rational>,
    },
    /// A is a sum of matrices vvᵀ with v ≥ 0.
    CompletelyPositive {
        /// The weights w ≥ 0.
        weights: Vec<Rational>,
        /// The vectors v ≥ 0.
        factors: Vec<Vec<Rational>>,
        /// The theorems that cover the blocks of A − Σ wvvᵀ. With none, that difference is zero.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        theorems: Vec<Theorem>,
    },
    /// A is not completely positive.
    NotCompletelyPositive {
        /// A copositive K with ⟨K, A⟩ < 0.
        cut: Matrix,
    },
}

impl Claim {
    /// Checks the claim's own evidence. Returns the matrix that the steps must prove copositive, if any.
    pub(super) fn check<'a>(
        &'a self,
        matrix: &'a Matrix,
        monitor: &mut Monitor,
    ) -> Result<Option<Cow<'a, Matrix>>, Failure> {
        match self {
            Self::StrictlyCopositive | Self::Copositive => Ok(Some(Cow::Borrowed(matrix))),
            Self::CopositiveBoundary { witness } => {
                require!(
                    value_at(matrix, witness, monitor)?.is_zero(),
                    "the witness is not a zero of the form"
                );
                Ok(Some(Cow::Borrowed(matrix)))
            }
            Self::NotCopositive { witness } => {
                require!(
                    value_at(matrix, witness, monitor)?.is_negative(),
                    "the witness does not give a negative value"
                );
                Ok(None)
            }
            Self::Minimum { value, point } | Self::Maximum { value, point } => {
                require!(
                    value_at(matrix, point, monitor)? == *value,
                    "the point does not give the claimed value"
                );
                require!(
                    sum(point.iter().cloned(), monitor)? == Rational::ONE,
                    "the point's entries do not sum to 1"
                );
                let mut shifted =
                    matrix.shifted(&(0..matrix.order()).collect::<Vec<_>>(), value, monitor)?;
                if matches!(self, Self::Maximum { .. }) {
                    triangle(matrix.order())
                        .for_each(|(i, j)| shifted.set(i, j, -shifted.get(i, j)));
                }
                Ok(Some(Cow::Owned(shifted)))
            }
            Self::CompletelyPositive {
                weights,
                factors,
                theorems,
            } => factorization::check(matrix, weights, factors, theorems, monitor).map(|()| None),
            Self::NotCompletelyPositive { cut } => {
                require!(
                    cut.order() == matrix.order(),
                    "the cut has order {}, not {}",
                    cut.order(),
                    matrix.order()
                );
                let inner = sum(cut.inner_terms(matrix), monitor)?;
                require!(
                    inner.is_negative(),
                    "the cut's inner product with the matrix is not negative"
                );
                Ok(Some(Cow::Borrowed(cut)))
            }
        }
    }
}

/// The value of the form at `x`, which must be nonnegative and not zero.
fn value_at(matrix: &Matrix, x: &[Rational], monitor: &mut Monitor) -> Result<Rational, Failure> {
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
fn sum(
    mut terms: impl Iterator<Item = Rational>,
    monitor: &mut Monitor,
) -> Result<Rational, Limit> {
    terms.try_fold(Rational::ZERO, |sum, term| {
        monitor.poll().map(|()| sum + term)
    })
}

/// A clause about "the matrix".
impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StrictlyCopositive => f.write_str("the matrix is strictly copositive"),
            Self::Copositive => f.write_str("the matrix is copositive"),
            Self::CopositiveBoundary { .. } => {
                f.write_str("the matrix is copositive, on the boundary")
            }
            Self::NotCopositive { .. } => f.write_str("the matrix is not copositive"),
            Self::Minimum { value, .. } => {
                write!(f, "the minimum of the form on the simplex is {value}")
            }
            Self::Maximum { value, .. } => {
                write!(f, "the maximum of the form on the simplex is {value}")
            }
            Self::CompletelyPositive { .. } => f.write_str("the matrix is completely positive"),
            Self::NotCompletelyPositive { .. } => {
                f.write_str("the matrix is not completely positive")
            }
        }
    }
}
