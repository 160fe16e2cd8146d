//! The answer to whether a matrix is copositive.

use serde::Serialize;

use crate::{Limit, Progress, Rational};

/// Where a matrix lies with respect to the copositive cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "verdict", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// xᵀAx > 0 for every nonzero x ≥ 0.
    StrictlyCopositive,
    /// Copositive, and not strictly.
    CopositiveBoundary {
        /// A nonzero x ≥ 0 with xᵀAx = 0.
        witness: Vec<Rational>,
    },
    /// Not copositive.
    NotCopositive {
        /// An x ≥ 0 with xᵀAx < 0.
        witness: Vec<Rational>,
        /// The value xᵀAx.
        value: Rational,
    },
    /// Copositive. Whether strictly is left open.
    Copositive,
    /// Not an exact verdict: xᵀAx ≥ −`tolerance` on the standard simplex is all that was shown.
    NearlyCopositive {
        /// How negative the form may still be.
        tolerance: f64,
    },
    /// A limit was reached first.
    Undecided {
        /// Which limit.
        limit: Limit,
        /// How far the test had come.
        progress: Progress,
    },
}
