//! What a level of a hierarchy gives.

use serde::Serialize;

use super::Hierarchy;
use crate::{Limit, Matrix, Rational};

/// The result of [`bound`](crate::bound).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BoundReport {
    /// The hierarchy.
    pub hierarchy: Hierarchy,
    /// Its level r.
    pub level: usize,
    /// Is the bound an upper bound on the maximum, and not a lower bound on the minimum?
    pub maximize: bool,
    /// The bound, or the answer on membership.
    #[serde(flatten)]
    pub result: BoundResult,
}

/// A bound on xᵀAx over the standard simplex, or an answer on membership.
///
/// A margin is the largest t for which A/m − tC stays in the cone. Here m is the largest magnitude of an
/// entry, and C is E on the copositive side and (I + E)/2 on the other.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "status", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BoundResult {
    /// The level's value, exactly.
    Exact {
        /// The value.
        bound: Rational,
        /// The exponents of the monomial whose coefficient sets it.
        monomial: Vec<usize>,
    },
    /// A valid bound, and the solver's estimate of the level's value.
    Numerical {
        /// It holds even if the solver erred, and is then only weaker.
        bound: f64,
        /// This is no bound.
        estimate: f64,
        /// Did the solver meet its tolerance?
        accurate: bool,
    },
    /// The matrix lies in the cone, by exact arithmetic.
    Member,
    /// The matrix does not lie in the cone, by exact arithmetic.
    NotMember {
        /// The exponents of a monomial with a negative coefficient, for Cʳ.
        #[serde(skip_serializing_if = "Option::is_none")]
        monomial: Option<Vec<usize>>,
        /// A matrix of the dual cone whose inner product with the input is negative, for the others.
        #[serde(skip_serializing_if = "Option::is_none")]
        separator: Option<Matrix>,
    },
    /// The margin is at least minus the tolerance. The matrix may lie just outside.
    NumericallyMember {
        /// The margin.
        margin: f64,
        /// The tolerance.
        tolerance: f64,
    },
    /// The solver puts the margin below minus the tolerance.
    NumericallyNotMember {
        /// The margin.
        margin: f64,
        /// The tolerance.
        tolerance: f64,
    },
    /// The solver gave nothing that can be used.
    Failed {
        /// What went wrong.
        cause: String,
    },
    /// A limit was reached first.
    Stopped {
        /// Which limit.
        limit: Limit,
        /// The best valid bound so far, if a bound was asked for.
        #[serde(skip_serializing_if = "Option::is_none")]
        bound: Option<f64>,
    },
}

impl From<Limit> for BoundResult {
    fn from(limit: Limit) -> Self {
        Self::Stopped { limit, bound: None }
    }
}
