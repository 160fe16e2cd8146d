//! The evidence that a matrix is completely positive.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::exact::semidefinite::is_semidefinite;
use crate::base::exact::{outer_sum, triangle};
use crate::certificate::failure::{Failure, require};
use crate::{Graph, Limit, Matrix, Monitor, Rational};

/// A theorem that makes a nonnegative matrix completely positive. `Display` gives its hypothesis and source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Theorem {
    /// Each diagonal entry is at least the sum of the rest of its row (Kaykobad).
    DiagonallyDominant,
    /// It is positive semidefinite, of order at most 4 (Maxfield and Minc).
    SmallOrder,
    /// It is positive semidefinite, and its graph has no odd cycle of length 5 or more (Kogan and Berman).
    NoLongOddCycle,
}

impl Theorem {
    /// Does a matrix that is known to be nonnegative meet the hypothesis?
    fn applies(self, matrix: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
        let dominates =
            |i: usize| matrix.get(i, i) * Rational::from(2) >= matrix.row(i).iter().sum();
        Ok(match self {
            Self::DiagonallyDominant => (0..matrix.order()).all(dominates),
            Self::SmallOrder => matrix.order() <= 4 && is_semidefinite(matrix, monitor)?,
            Self::NoLongOddCycle => {
                !pattern(matrix).has_long_odd_cycle() && is_semidefinite(matrix, monitor)?
            }
        })
    }
}

impl fmt::Display for Theorem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DiagonallyDominant => "nonnegative and diagonally dominant (Kaykobad)",
            Self::SmallOrder => "doubly nonnegative and of order at most 4 (Maxfield and Minc)",
            Self::NoLongOddCycle => {
                "doubly nonnegative with no odd cycle longer than 3 in its graph (Kogan and Berman)"
            }
        })
    }
}

/// The graph with an edge for each nonzero entry off the diagonal.
fn pattern(matrix: &Matrix) -> Graph {
    Graph::from_fn(matrix.order(), |i, j| matrix.sign(i, j).is_ne())
}

/// Each connected block of A − Σ wvvᵀ must be zero or fall under one of the theorems.
pub(super) fn check(
    matrix: &Matrix,
    weights: &[Rational],
    factors: &[Vec<Rational>],
    theorems: &[Theorem],
    monitor: &mut Monitor,
) -> Result<(), Failure> {
    let order = matrix.order();
    require!(
        weights.len() == factors.len(),
        "there are {} weights for {} factors",
        weights.len(),
        factors.len()
    );
    for ((weight, factor), number) in weights.iter().zip(factors).zip(1..) {
        require!(
            factor.len() == order,
            "factor {number} has {} entries, not {order}",
            factor.len()
        );
        require!(!weight.is_negative(), "weight {number} is negative");
        require!(
            !factor.iter().any(Rational::is_negative),
            "factor {number} has a negative entry"
        );
    }
    let sum = outer_sum(order, weights.iter().zip(factors), monitor)?;
    let rest = Matrix::from_fn(order, |i, j| matrix.get(i, j) - sum.get(i, j));
    for (i, j) in triangle(order) {
        let fits = rest.sign(i, j).is_eq() || rest.sign(i, j).is_gt() && !theorems.is_empty();
        require!(
            fits,
            "the terms do not sum to entry ({}, {}) of the matrix",
            j + 1,
            i + 1
        );
    }
    for indices in pattern(&rest).components() {
        let block = rest.principal(&indices);
        let mut covered = block == Matrix::zeros(1);
        for theorem in theorems {
            covered = covered || theorem.applies(&block, monitor)?;
        }
        require!(
            covered,
            "no named theorem applies to the block that holds index {}",
            indices[0] + 1
        );
    }
    Ok(())
}
