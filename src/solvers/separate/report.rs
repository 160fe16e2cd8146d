//! What the job `separate` answers.

use std::io::Write;

use serde::Serialize;

use super::SeparateMethod;
use crate::cones::factors::terms::Terms;
use crate::cones::partition::Bisection;
use crate::engine::prove_and_write;
use crate::solvers::factor::{FactorOptions, FactorVerdict, Factorization, factor};
use crate::{CertificateError, Claim, Limit, Matrix, Monitor, Rational};

/// Whether a method has separated the matrix A from the completely positive cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "status", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Separation {
    /// A is not completely positive.
    Separated {
        /// An exactly copositive matrix K of integers.
        cut: Matrix,
        /// ⟨K, A⟩, which is negative.
        value: Rational,
        /// ⟨K, A⟩ / (‖K‖‖A‖) in the Frobenius norm, as a float.
        depth: f64,
        /// How K was found.
        origin: CutOrigin,
    },
    /// The method found no cut. That proves nothing.
    NoCut,
    /// There is no cut, by the Berman–Xu test or by an exact [`Decomposition`].
    CompletelyPositive,
    /// The Berman–Xu test shows that there is a cut, but it is too shallow for floating point to find.
    NotCompletelyPositive,
    /// A limit was reached before a cut was proved.
    Limit {
        /// Which limit.
        limit: Limit,
    },
    /// No cut was found, and A is completely positive once its diagonal grows by the small share
    /// [`Decomposition::excess`]. For A itself that is numerical, and proves nothing.
    NearlyCompletelyPositive,
}

/// Where a cut comes from. Indices count from 1.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CutOrigin {
    /// Its family, which is never `auto`.
    pub method: SeparateMethod,
    /// The indices outside which it is zero. Those of a cycle come in their order around it.
    pub support: Vec<usize>,
    /// For `conic` and `blocks`, the shared block and then the others. For `colouring`, the stable sets.
    pub blocks: Vec<Vec<usize>>,
}

/// A proved cut, for replay. Its floats are for display.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct CutStep {
    /// How it was found.
    #[serde(flatten)]
    pub(crate) origin: CutOrigin,
    /// ⟨K, A⟩ / (‖K‖‖A‖).
    pub(crate) depth: f64,
    /// The rows of K on its support, with largest entry 1. Empty for a support of more than 30 indices.
    pub(crate) weights: Vec<Vec<f64>>,
}

/// The exact quantities of the Berman–Xu test.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct BermanXu {
    /// The zero entry, counted from 1.
    pub zero: [usize; 2],
    /// The rank of the matrix.
    pub rank: usize,
    /// The Schur complement C on the other three indices.
    pub complement: Matrix,
    /// μ(C), the number of negative entries above its diagonal.
    pub negatives: usize,
    /// λ₄ and λ₅, unless μ(C) = 0.
    pub ratios: Option<[Rational; 2]>,
}

/// A sum of doubly nonnegative matrices of order at most 4, each of which is completely positive.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Decomposition {
    /// The structure of A, as in [`CutOrigin::blocks`]. The shared block is empty if A needs none.
    pub blocks: Vec<Vec<usize>>,
    /// The terms of the sum.
    pub pieces: Vec<Piece>,
    /// The sum is exactly A with its diagonal multiplied by 1 + `excess`. It is 0 in a proof, and at most 10⁻⁶.
    pub excess: Rational,
}

/// One term of a [`Decomposition`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Piece {
    /// The indices outside which it is zero, counted from 1.
    pub support: Vec<usize>,
    /// Its entries on them.
    pub matrix: Matrix,
}

impl Decomposition {
    pub(super) fn is_exact(&self) -> bool {
        self.excess.is_zero()
    }

    /// The factors of all the pieces, as vectors with `order` entries.
    fn factored(
        &self,
        order: usize,
        monitor: &mut Monitor,
    ) -> Result<Factorization, CertificateError> {
        let options = FactorOptions {
            any_length: true,
            ..FactorOptions::default()
        };
        let mut terms = Terms::default();
        for Piece { support, matrix } in &self.pieces {
            let report =
                factor(matrix, &options, monitor).map_err(|_| CertificateError::Unavailable)?;
            let found = match report.verdict {
                FactorVerdict::CompletelyPositive { factorization, .. } if factorization.exact => {
                    factorization
                }
                _ => {
                    monitor.poll()?;
                    return Err(CertificateError::Unavailable);
                }
            };
            for (weight, short) in found.weights.into_iter().zip(found.factors) {
                let mut vector = vec![Rational::ZERO; order];
                for (number, entry) in support.iter().zip(short) {
                    *vector
                        .get_mut(number - 1)
                        .ok_or(CertificateError::Unavailable)? = entry;
                }
                terms.0.push((weight, vector));
            }
        }
        Ok(Factorization::exact(terms))
    }
}

/// The result of [`separate`](crate::separate).
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SeparateReport {
    /// The answer.
    #[serde(flatten)]
    pub result: Separation,
    /// What the method `berman-xu` computed, for the zero entry that decides or else for the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub berman_xu: Option<BermanXu>,
    /// What a yes of `conic`, `blocks` or `colouring` rests on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decomposition: Option<Decomposition>,
    /// With `trace`: the deepest cuts of each family, in the order in which they were proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) steps: Option<Vec<CutStep>>,
    /// With `trace`: how a projection method split the simplex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) bisections: Option<Vec<Bisection>>,
}

impl SeparateReport {
    /// Streams a proof that the cut is copositive and separates `matrix`, the one that was given. For an exact
    /// decomposition, the proof is the factors of its pieces.
    ///
    /// # Errors
    ///
    /// If there is neither, a piece gets no rational factors, the monitor stops the proof, or `out` fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        if let Some(decomposition) = self.decomposition.as_ref().filter(|sum| sum.is_exact()) {
            let factorization = decomposition.factored(matrix.order(), monitor)?;
            return factorization.write_certificate(matrix, out, monitor);
        }
        let Separation::Separated { cut, .. } = &self.result else {
            return Err(CertificateError::Unavailable);
        };
        prove_and_write(
            cut,
            matrix,
            &Claim::NotCompletelyPositive { cut: cut.clone() },
            out,
            monitor,
        )
    }
}
