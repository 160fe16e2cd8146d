//! The answer of a copositivity test.

use std::fmt;
use std::io::Write;

use serde::Serialize;

use super::engine::{Decision, Proof};
use crate::certificate::Step;
use crate::{CertificateError, Claim, Limit, Matrix, Monitor, Progress, Rational};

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
    /// A limit was reached first.
    Undecided {
        /// Which limit.
        limit: Limit,
        /// How far the test had come.
        progress: Progress,
    },
}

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
    /// Subtracting a sum of squares leaves a copositive matrix.
    Squares,
    /// Eliminating some variables, whatever their signs, leaves a copositive matrix.
    Freed,
    /// The search has ruled out every support.
    Search,
    /// There is no verdict yet.
    Unfinished,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Violation => "The witness is nonnegative and gives a negative value.",
            Self::Nonnegative => "No entry is negative, so no term of the form is.",
            Self::Squares => "The form is a sum of squares plus a remainder that is shown to be copositive.",
            Self::Freed => {
                "Completing squares in the variables of a minimizer leaves a form that is shown to be copositive."
            }
            Self::Search => "An exact search has ruled out every set of indices on which the form could be negative.",
            Self::Unfinished => "The test stopped before it had an answer.",
        })
    }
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
    /// The nodes, cells or iterations that the method used.
    pub steps: u64,
    #[serde(skip)]
    pub(crate) proof: Option<Proof>,
}

impl CheckReport {
    /// Streams a certificate of the verdict, for the `matrix` that was checked. This runs the search again.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let empty = Proof::default();
        let (claim, proof) = match (self.verdict.clone(), &self.proof) {
            (Verdict::NotCopositive { witness, .. }, _) => (Claim::NotCopositive { witness }, &empty),
            (Verdict::StrictlyCopositive, Some(proof)) => (Claim::StrictlyCopositive, proof),
            (Verdict::CopositiveBoundary { witness }, Some(proof)) => (Claim::CopositiveBoundary { witness }, proof),
            (Verdict::Copositive, Some(proof)) => (Claim::Copositive, proof),
            _ => return Err(CertificateError::Unavailable),
        };
        proof.write_certificate(matrix, &claim, out, monitor)
    }
}

impl From<Decision> for CheckReport {
    fn from(Decision { verdict, proof, nodes }: Decision) -> Self {
        let reason = match (&verdict, &proof) {
            (Verdict::NotCopositive { .. }, _) => Reason::Violation,
            (_, None) => Reason::Unfinished,
            (_, Some(proof)) if proof.steps().any(|step| matches!(step, Step::Squares { .. })) => Reason::Squares,
            (_, Some(proof)) if proof.steps().any(|step| matches!(step, Step::Free(_))) => Reason::Freed,
            (_, Some(proof)) if proof.has_search() => Reason::Search,
            (_, Some(_)) => Reason::Nonnegative,
        };
        Self { verdict, reason, steps: nodes, proof }
    }
}
