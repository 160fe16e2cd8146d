//! What the job `separate` answers.

use std::io::Write;

use serde::Serialize;

use super::SeparateMethod;
use crate::cones::partition::Bisection;
use crate::engine::prove_and_write;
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
    /// The Berman–Xu test shows that there is no cut.
    CompletelyPositive,
    /// The Berman–Xu test shows that there is a cut, but it is too shallow for floating point to find.
    NotCompletelyPositive,
    /// A limit was reached before a cut was proved.
    Limit {
        /// Which limit.
        limit: Limit,
    },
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
    /// With `trace`: the deepest cuts of each family, in the order in which they were proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) steps: Option<Vec<CutStep>>,
    /// With `trace`: how a projection method split the simplex.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) bisections: Option<Vec<Bisection>>,
}

impl SeparateReport {
    /// Streams a proof that the cut is copositive and separates `matrix`, the one that was given.
    ///
    /// # Errors
    ///
    /// If there is no cut, the monitor stops the proof, or `out` fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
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
