//! A verdict on a matrix A whose entries are formulas. The certificate's own matrix M is rational, and lies below or
//! above A in every entry, so that xᵀMx bounds xᵀAx for every x ≥ 0.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;

use dashu_int::UBig;
use serde::{Deserialize, Serialize};

use super::evidence::{Subject, sum, value_at};
use crate::base::exact::triangle;
use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::certificate::failure::{Failure, require};
use crate::certificate::real::{MAX_GAP_BITS, check_defined, matrix_gap, sign};
use crate::{Matrix, Monitor, Rational};

/// A verdict on a matrix with roots, cosines and the like.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RealEntries {
    /// What holds for the matrix.
    pub verdict: RealVerdict,
    /// The matrix. In JSON it is the rows of its lower triangle.
    #[cfg_attr(feature = "wasm", tsify(type = "unknown[][]"))]
    pub entries: SymbolicMatrix,
    /// The x ≥ 0 that the verdict needs, if it needs one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Vec<Rational>>,
    /// On the algebraic boundary, a g such that the minimum on the simplex is 0, or at least 2^−g in size.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<usize>,
}

/// What [`RealEntries`] says of its matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum RealVerdict {
    /// xᵀAx > 0 for every nonzero x ≥ 0.
    StrictlyCopositive,
    /// xᵀAx ≥ 0 for every x ≥ 0.
    Copositive,
    /// A is copositive, and the witness is a zero of the form.
    CopositiveBoundary,
    /// A is copositive, and not strictly. The witness need only be near a zero.
    AlgebraicBoundary,
    /// The witness gives a negative value.
    NotCopositive,
}

impl fmt::Display for RealEntries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.verdict {
            RealVerdict::StrictlyCopositive => "strictly copositive",
            RealVerdict::Copositive => "copositive",
            RealVerdict::CopositiveBoundary | RealVerdict::AlgebraicBoundary => {
                "copositive, on the boundary"
            }
            RealVerdict::NotCopositive => "not copositive",
        };
        write!(f, "the matrix of real entries is {verdict}")
    }
}

impl RealEntries {
    pub(super) fn check<'a>(
        &self,
        matrix: &'a Matrix,
        monitor: &mut Monitor,
    ) -> Result<Vec<Subject<'a>>, Failure> {
        let order = self.entries.order();
        require!(
            order == matrix.order(),
            "the entries have order {order}, not {}",
            matrix.order()
        );
        for formula in &self.entries.values {
            monitor.poll()?;
            check_defined(formula)
                .map_err(|cause| Failure::Invalid(format!("an entry has no value: {cause}")))?;
        }
        let (zero, whole) = (&Rational::ZERO, Cow::Borrowed(matrix));
        match (self.verdict, &self.witness, self.gap) {
            (RealVerdict::StrictlyCopositive, None, None) => {
                self.compare(matrix, zero, Ordering::Less, monitor)?;
                return Ok(vec![Subject::strictly_copositive(whole)]);
            }
            (RealVerdict::Copositive, None, None) => {
                self.compare(matrix, zero, Ordering::Less, monitor)?
            }
            (RealVerdict::CopositiveBoundary, Some(x), None) => {
                require!(
                    value_at(matrix, x, monitor)?.is_zero(),
                    "the witness is not a zero of the form"
                );
                let is_same = |(i, j): (usize, usize)| {
                    x[i].is_zero()
                        || x[j].is_zero()
                        || self.entries.entry(i, j).as_number() == Some(&matrix.get(i, j))
                };
                require!(
                    triangle(order).all(is_same),
                    "the matrix differs from the entries on the witness's support"
                );
                self.compare(matrix, zero, Ordering::Less, monitor)?;
            }
            (RealVerdict::NotCopositive, Some(x), None) => {
                require!(
                    value_at(matrix, x, monitor)?.is_negative(),
                    "the witness does not give a negative value"
                );
                self.compare(matrix, zero, Ordering::Greater, monitor)?;
                return Ok(Vec::new());
            }
            (RealVerdict::AlgebraicBoundary, Some(x), Some(bits)) => {
                let is_gap = bits <= MAX_GAP_BITS
                    && matrix_gap(&self.entries).is_ok_and(|least| bits >= least);
                require!(is_gap, "2^-{bits} is not a gap for these entries");
                let (gap, total) = (
                    Rational::ratio(1, UBig::ONE << bits),
                    sum(x.iter().cloned(), monitor)?,
                );
                require!(
                    value_at(matrix, x, monitor)? < &gap * &total * total,
                    "the witness's value is not within the gap"
                );
                self.compare(matrix, zero, Ordering::Greater, monitor)?;
                self.compare(matrix, &(gap / Rational::from(2)), Ordering::Less, monitor)?;
            }
            _ => {
                return Err(Failure::Invalid(
                    "the witness or the gap is missing, or has no place here".into(),
                ));
            }
        }
        Ok(vec![Subject::copositive(whole)])
    }

    /// Requires that each entry of `matrix`, less `slack`, equals the true entry or lies on this side of it.
    fn compare(
        &self,
        matrix: &Matrix,
        slack: &Rational,
        side: Ordering,
        monitor: &mut Monitor,
    ) -> Result<(), Failure> {
        let mut done = BTreeSet::new();
        for (i, j) in triangle(matrix.order()) {
            let bound = matrix.get(i, j) - slack;
            if !done.insert((self.entries.number(i, j), bound.clone())) {
                continue;
            }
            monitor.poll()?;
            let excess = match self.entries.entry(i, j) {
                Expression::Number(value) => (value - bound).into(),
                formula => Expression::Sum(vec![formula.clone(), (-bound).into()]),
            };
            let fault = if side.is_lt() {
                "too large"
            } else {
                "too small"
            };
            let (found, place) = (
                sign(&excess),
                format!("entry ({}, {}) of the matrix", i + 1, j + 1),
            );
            require!(
                found.is_some(),
                "{place} cannot be told from its formula within this checker's limit on digits"
            );
            require!(found != Some(side), "{place} is {fault} for its formula");
        }
        Ok(())
    }
}
