//! The answer of [`factor`](crate::factor).

use std::fmt;
use std::io::Write;

use serde::Serialize;

use super::Factorization;
use crate::cones::factors::trace::FactorStep;
use crate::engine::Proof;
use crate::engine::prove_and_write;
use crate::{CertificateError, Claim, Limit, Matrix, Monitor, Rational, Theorem};

/// Bounds on the least number of terms in any nonnegative factorization: rank ≤ lower ≤ cp-rank ≤ upper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CpRank {
    /// The rank.
    pub rank: usize,
    /// The rank, or the size of a set of edges of the matrix's graph of which no two lie in one clique.
    pub lower: usize,
    /// The terms of the shortest exact factorization that was found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<usize>,
}

/// Where a matrix lies with respect to the completely positive cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "verdict", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FactorVerdict {
    /// Proved completely positive.
    CompletelyPositive {
        /// It is exact, unless the proof is by a theorem, or only a numerical one has the size that was asked for.
        /// A proof by a theorem may come with no terms at all.
        #[serde(flatten)]
        factorization: Factorization,
        /// How many terms it takes.
        cp_rank: CpRank,
    },
    /// Factored in floating point, which proves nothing.
    ApproximatelyFactored {
        /// The terms and their residual.
        #[serde(flatten)]
        factorization: Factorization,
        /// How many terms it takes, if the matrix is completely positive.
        cp_rank: CpRank,
    },
    /// Proved not completely positive.
    NotCompletelyPositive {
        /// A copositive K with ⟨K, A⟩ < 0.
        cut: Matrix,
        /// The value ⟨K, A⟩.
        value: Rational,
        /// ⟨K, A⟩ / (‖K‖‖A‖), numerically. No completely positive matrix is nearer than −depth · ‖A‖.
        depth: f64,
        /// The nearest completely positive matrix that was found. A tiny residual puts the "no" down to rounding.
        #[serde(skip_serializing_if = "Option::is_none")]
        nearest: Option<Factorization>,
    },
    /// Neither factors nor a cut were found.
    Undecided {
        /// The nearest completely positive matrix that was found.
        #[serde(skip_serializing_if = "Option::is_none")]
        nearest: Option<Factorization>,
    },
}

/// What a verdict rests on. `Display` gives it as a sentence.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FactorReason {
    /// It is doubly nonnegative, and each block has rank at most 2.
    LowRank,
    /// Cholesky's method meets no negative entry.
    Elimination,
    /// A positive scaling makes it diagonally dominant.
    Dominance,
    /// Its graph has no triangle, so the comparison matrix decides.
    TriangleFree,
    /// A numerical search found the factors.
    Search,
    /// It lies in the cone of the vertices of a simplicial partition.
    Partition,
    /// Each block that has no exact factors falls under one of these theorems.
    Theorems {
        /// The theorems.
        theorems: Vec<Theorem>,
    },
    /// An entry is negative. Its indices count from 1.
    NegativeEntry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
    },
    /// It is not positive semidefinite.
    Indefinite {
        /// An x, of any signs, with xᵀAx < 0.
        witness: Vec<Rational>,
    },
    /// The engine has proved the cut copositive.
    Cut,
    /// There is no verdict.
    Unfinished,
}

impl fmt::Display for FactorReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LowRank => "It is doubly nonnegative, and no connected block has a rank above 2.",
            Self::Elimination => "Cholesky's method, with suitable pivots, meets no negative entry.",
            Self::Dominance => "It is nonnegative, and a positive scaling makes it diagonally dominant.",
            Self::TriangleFree => {
                "Its graph has no triangle, so it is completely positive exactly if it is still semidefinite \
                 with the entries off the diagonal negated."
            }
            Self::Search => "A numerical search found the factors.",
            Self::Partition => "It is a nonnegative combination of the vertices of a simplicial partition.",
            Self::Theorems { theorems } => {
                let names: Vec<String> = theorems.iter().map(Theorem::to_string).collect();
                return write!(f, "Each connected block has exact factors, or is {}.", names.join(", or "));
            }
            Self::NegativeEntry { row, column } => return write!(f, "Entry ({row}, {column}) is negative."),
            Self::Indefinite { .. } => "It is not positive semidefinite.",
            Self::Cut => "A copositive matrix has a negative inner product with it.",
            Self::Unfinished => "The search ended with neither factors nor a cut.",
        })
    }
}

/// The result of [`factor`](crate::factor).
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct FactorReport {
    /// The answer.
    #[serde(flatten)]
    pub verdict: FactorVerdict,
    /// What it rests on.
    pub reason: FactorReason,
    /// The most terms that were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms_asked: Option<usize>,
    /// The limit that cut the search short: for a verdict, for a deeper cut, or for the size that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The first 2,000 steps, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) steps: Option<Vec<FactorStep>>,
    /// The proof of a "yes" whose listed factors are not exact.
    #[serde(skip)]
    pub(super) claim: Option<Claim>,
}

impl FactorReport {
    pub(super) fn new(verdict: FactorVerdict, reason: FactorReason) -> Self {
        Self {
            verdict,
            reason,
            terms_asked: None,
            limit: None,
            steps: None,
            claim: None,
        }
    }

    /// Streams a certificate of the verdict, for the `matrix` that was factored. For a cut this runs the engine.
    ///
    /// # Errors
    ///
    /// If the verdict is not exact, the monitor stops the proof, or `out` fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        match (&self.verdict, &self.claim) {
            (_, Some(claim)) => Proof::default().write_certificate(matrix, claim, out, monitor),
            (FactorVerdict::CompletelyPositive { factorization, .. }, None) => {
                factorization.write_certificate(matrix, out, monitor)
            }
            (FactorVerdict::NotCompletelyPositive { cut, .. }, None) => prove_and_write(
                cut,
                matrix,
                &Claim::NotCompletelyPositive { cut: cut.clone() },
                out,
                monitor,
            ),
            _ => Err(CertificateError::Unavailable),
        }
    }
}
