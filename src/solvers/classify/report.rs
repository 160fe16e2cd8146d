//! The place of a matrix among the cones.

use std::fmt;

use serde::Serialize;

use crate::{FactorReason, Factorization, Limit, Matrix, Rational, Reason, Square};

/// A cone of symmetric matrices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MatrixCone {
    /// No entry is negative.
    Nonnegative,
    /// Positive semidefinite.
    Semidefinite,
    /// The sums of a semidefinite and a nonnegative matrix.
    Spn,
    /// xᵀAx ≥ 0 for every x ≥ 0.
    Copositive,
    /// Both semidefinite and nonnegative.
    DoublyNonnegative,
    /// The sums of matrices vvᵀ with v ≥ 0.
    CompletelyPositive,
}

impl fmt::Display for MatrixCone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Nonnegative => "nonnegative",
            Self::Semidefinite => "positive semidefinite",
            Self::Spn => "SPN",
            Self::Copositive => "copositive",
            Self::DoublyNonnegative => "doubly nonnegative",
            Self::CompletelyPositive => "completely positive",
        })
    }
}

/// Does a cone hold the matrix?
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Standing {
    /// Yes, by exact arithmetic.
    Inside,
    /// No, by exact arithmetic.
    Outside,
    /// Yes in floating point, within a tolerance.
    NumericallyInside,
    /// No in floating point.
    NumericallyOutside,
    /// Not known.
    Undecided,
}

/// What a standing rests on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evidence {
    /// The least entry. Its indices count from 1.
    LeastEntry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// Its value.
        value: Rational,
    },
    /// Elimination met no negative pivot.
    Squares {
        /// The rank.
        rank: usize,
        /// A = Σ w vvᵀ. Left out above order 30.
        #[serde(skip_serializing_if = "Option::is_none")]
        squares: Option<Vec<Square>>,
    },
    /// A vector with xᵀAx < 0. For the copositive cone it is nonnegative.
    Witness {
        /// The vector x.
        witness: Vec<Rational>,
        /// The value xᵀAx.
        value: Rational,
    },
    /// A = P + N.
    Split {
        /// The semidefinite matrix P.
        semidefinite: Matrix,
        /// The nonnegative matrix N.
        nonnegative: Matrix,
    },
    /// A matrix X of the dual cone with ⟨A, X⟩ < 0.
    Separator {
        /// The matrix X.
        separator: Matrix,
        /// The value ⟨A, X⟩.
        value: Rational,
    },
    /// The exact copositivity test says yes.
    Checked {
        /// Why.
        reason: Reason,
        /// A nonzero x ≥ 0 with xᵀAx = 0, if one was found.
        #[serde(skip_serializing_if = "Option::is_none")]
        zero: Option<Vec<Rational>>,
    },
    /// The matrix is factored, exactly or numerically, or a theorem says that it can be.
    Factored {
        /// How.
        reason: FactorReason,
        /// The terms.
        factorization: Factorization,
    },
    /// It follows from the standings in these cones, by inclusion or by definition.
    Implied {
        /// The cones.
        by: Vec<MatrixCone>,
    },
    /// Up to order 4 the cone equals another (Diananda).
    SmallOrder {
        /// The other cone.
        equals: MatrixCone,
    },
    /// The largest t that keeps a scaled copy of A − tI in the cone, in floating point.
    Margin {
        /// The number t.
        margin: f64,
        /// Down to minus this, the matrix counts as numerically inside.
        tolerance: f64,
    },
    /// A limit was reached first.
    Stopped {
        /// Which limit.
        limit: Limit,
    },
    /// No test settles it.
    Open {
        /// Why not.
        cause: String,
    },
}

/// The answer for one cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Placement {
    /// The cone.
    pub cone: MatrixCone,
    /// Does it hold the matrix?
    pub standing: Standing,
    /// Why.
    pub evidence: Evidence,
}

/// The result of [`classify`](crate::classify).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ClassifyReport {
    /// One entry a cone, in the order of [`MatrixCone`].
    pub cones: Vec<Placement>,
}
