//! The answer of a copositivity test.

use std::fmt;
use std::io::Write;

use serde::Serialize;

use super::{ComplementStep, SubmatrixStep};
use crate::certificate::Step;
use crate::cones::ellipsoid::Rectangle;
use crate::cones::partition::Refinement;
use crate::engine::{Decision, Proof};
use crate::{CertificateError, Claim, Matrix, Monitor, Verdict};

/// Why a verdict holds. `Display` gives it as a sentence.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reason {
    /// The witness gives a negative value.
    Violation,
    /// No entry is negative.
    Nonnegative,
    /// A = P + N, exactly.
    Split {
        /// The positive semidefinite matrix P.
        semidefinite: Matrix,
        /// The nonnegative matrix N.
        nonnegative: Matrix,
    },
    /// Apart from nonnegative entries that join its blocks, the matrix is positive semidefinite.
    Semidefinite,
    /// Subtracting a sum of squares leaves a copositive matrix.
    Squares,
    /// Eliminating some variables, whatever their signs, leaves a copositive matrix.
    Freed,
    /// The search has ruled out every support.
    Search,
    /// The form is nonnegative on every cell of a partition of the simplex.
    Cells,
    /// On some cells of a partition, the form was only shown to be at least −ε.
    CellsWithinEpsilon,
    /// Kaplan's criterion holds in floating point.
    Eigenvectors,
    /// The recursion on Schur complements ends in nonnegative matrices.
    Complements,
    /// With its diagonal scaled to 1, the matrix less `margin` times the all-ones matrix lies in K¹.
    ScaledParrilo {
        /// Proven by an exact recheck of the solver's squares.
        margin: f64,
    },
    /// A semidefinite program bounds the form on ellipsoids that cover the simplex.
    EllipsoidCover {
        /// How many.
        ellipsoids: usize,
        /// The bound, which is numerical.
        lower_bound: f64,
    },
    /// Rational bounds on irrational entries settle it.
    Enclosed,
    /// The entries are algebraic, and the minimum on the simplex is nearer to 0 than any other number it could be.
    Gap,
    /// The matrix cannot be told from the boundary, and its entries are not known to be algebraic.
    Transcendental,
    /// The matrix cannot be told from the boundary, and the gap of its entries passes its limit.
    GapTooFine,
    /// There is no verdict yet.
    Unfinished,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Violation => "The witness is nonnegative and gives a negative value.",
            Self::Nonnegative => "No entry is negative, so no term of the form is.",
            Self::Split { .. } => "It is the sum of a positive semidefinite matrix P and a nonnegative matrix N.",
            Self::Semidefinite => "The form is a sum of squares, apart from any terms with positive coefficients.",
            Self::Squares => "The form is a sum of squares plus a remainder that is shown to be copositive.",
            Self::Freed => {
                "Completing squares in the variables of a minimizer leaves a form that is shown to be copositive."
            }
            Self::Search => "An exact search has ruled out every set of indices on which the form could be negative.",
            Self::Cells => "The simplex is cut into cells, and the form passes an exact test on each of them.",
            Self::CellsWithinEpsilon => {
                "The simplex is cut into cells, and on some the form passes only with the tolerance added."
            }
            Self::Eigenvectors => {
                "In floating point, no principal submatrix has a positive eigenvector with a negative eigenvalue."
            }
            Self::Complements => "Exact Schur complements reduce the matrix to nonnegative ones.",
            Self::ScaledParrilo { margin } if *margin > 0.0 => {
                "With its diagonal scaled to 1 it lies inside Parrilo's cone K¹, which was checked exactly."
            }
            Self::ScaledParrilo { .. } => "With its diagonal scaled to 1 it lies numerically on the boundary of K¹.",
            Self::EllipsoidCover { .. } => "In floating point, that bound holds on ellipsoids that cover the simplex.",
            Self::Enclosed => "Rational bounds on the entries show it, in exact arithmetic.",
            Self::Gap => "The entries are algebraic, and the minimum on the simplex is too near to 0 to be anything else.",
            Self::Transcendental => "No bounds on the entries tell it from the boundary. Only algebraic entries are decided there.",
            Self::GapTooFine => "It has too many different roots to be decided on the boundary: the limit is a gap of 65,536 bits.",
            Self::Unfinished => "The test stopped before it had an answer.",
        })
    }
}

/// One round of the ellipsoid method. The cover starts as the unit cube alone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct EllipsoidStep {
    /// The best lower bound so far on the form over the standard simplex.
    pub(crate) lower_bound: f64,
    /// The least value so far at a point of the simplex.
    pub(crate) upper_bound: f64,
    /// The most sensitive point, which may lie off the simplex.
    pub(crate) point: Vec<f64>,
    /// The rectangle whose ellipsoid holds that point.
    pub(crate) rectangle: Rectangle,
    /// The halves that take its place in the cover. Empty in the last round.
    pub(crate) halves: Vec<Rectangle>,
}

/// The result of [`check`](crate::check).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CheckReport {
    /// The answer.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// Why it holds.
    pub reason: Reason,
    /// A named method's reason as a sentence, for readers of the JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) explanation: Option<String>,
    /// The nodes, cells or iterations that the method used.
    pub steps: u64,
    /// The cells of a partition method, if `trace` was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) refinement: Option<Refinement>,
    /// The first 2,000 submatrices of Kaplan's test, if `trace` was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) submatrices: Option<Vec<SubmatrixStep>>,
    /// The first 2,000 matrices of the Schur-complement recursion, if `trace` was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) complements: Option<Vec<ComplementStep>>,
    /// The rounds of the ellipsoid method, if `trace` was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ellipsoids: Option<Vec<EllipsoidStep>>,
    #[serde(skip)]
    pub(crate) proof: Option<Proof>,
}

impl CheckReport {
    pub(crate) fn new(verdict: Verdict, reason: Reason, steps: u64) -> Self {
        Self {
            verdict,
            reason,
            explanation: None,
            steps,
            refinement: None,
            submatrices: None,
            complements: None,
            ellipsoids: None,
            proof: None,
        }
    }

    /// Streams a certificate of the verdict, for the `matrix` that was checked. This runs the search again.
    ///
    /// # Errors
    ///
    /// The verdict is undecided or numerical, or it is a yes from another method than the default. A limit is
    /// reached or the writer fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let empty = Proof::default();
        let (claim, proof) = match (self.verdict.clone(), &self.proof) {
            (Verdict::NotCopositive { witness, .. }, _) => {
                (Claim::NotCopositive { witness }, &empty)
            }
            (Verdict::StrictlyCopositive, Some(proof)) => (Claim::StrictlyCopositive, proof),
            (Verdict::CopositiveBoundary { witness }, Some(proof)) => {
                (Claim::CopositiveBoundary { witness }, proof)
            }
            (Verdict::Copositive, Some(proof)) => (Claim::Copositive, proof),
            _ => return Err(CertificateError::Unavailable),
        };
        proof.write_certificate(matrix, &claim, out, monitor)
    }
}

impl From<Decision> for CheckReport {
    fn from(
        Decision {
            verdict,
            proof,
            nodes,
        }: Decision,
    ) -> Self {
        let reason = match (&verdict, &proof) {
            (Verdict::NotCopositive { .. }, _) => Reason::Violation,
            (_, None) => Reason::Unfinished,
            (_, Some(proof))
                if proof
                    .steps()
                    .any(|step| matches!(step, Step::Squares { .. })) =>
            {
                Reason::Squares
            }
            (_, Some(proof)) if proof.steps().any(|step| matches!(step, Step::Free(_))) => {
                Reason::Freed
            }
            (_, Some(proof)) if proof.has_search() => Reason::Search,
            (_, Some(proof))
                if proof
                    .steps()
                    .any(|step| matches!(step, Step::Semidefinite(_))) =>
            {
                Reason::Semidefinite
            }
            (_, Some(_)) => Reason::Nonnegative,
        };
        Self {
            proof,
            ..Self::new(verdict, reason, nodes)
        }
    }
}
