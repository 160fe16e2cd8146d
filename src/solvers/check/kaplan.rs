//! Kaplan's test (Witzel, Theorem 2.2.12): A is copositive exactly if no principal submatrix has a positive
//! eigenvector with a negative eigenvalue.
//!
//! A smallest submatrix that fails has just one negative eigenvalue, so only the least one is examined.
//! Eigenvectors are irrational and found numerically. A no is confirmed exactly, and a yes is numerical.
//!
//! It visits all 2ⁿ submatrices, so it needs a small order.
//!
//! W. Kaplan, "A test for copositive matrices", Linear Algebra and its Applications 313 (2000). J. Witzel, "Some
//! aspects of the optimization over the copositive and the completely positive cone", dissertation, University of
//! Trier (2013).

use serde::Serialize;

use crate::base::exact::rounding::{primitive, simplest_near};
use crate::cones::partition::MAX_STEPS;
use crate::numeric::eigen::eigen;
use crate::{Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// What the rounding errors of an eigenvalue are allowed, relative to the largest entry.
const ALLOWANCE: f64 = 1e-12;

/// One principal submatrix in Kaplan's test. Its floats are numerical.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SubmatrixStep {
    /// Its rows, counted from 1.
    pub(crate) indices: Vec<usize>,
    /// Its least eigenvalue.
    pub(crate) eigenvalue: f64,
    /// A unit eigenvector for that, with a nonnegative sum.
    pub(crate) eigenvector: Vec<f64>,
}

pub(super) fn decide(
    matrix: &Matrix,
    progress: &mut Progress,
    mut trace: Option<&mut Vec<SubmatrixStep>>,
    monitor: &mut Monitor,
) -> Result<Verdict, Limit> {
    let order = matrix.order();
    let (floats, scale) = matrix.to_unit_floats();
    let subsets = 1_u32 << order;
    for subset in (1..=order as u32)
        .flat_map(|size| (1..subsets).filter(move |subset| subset.count_ones() == size))
    {
        progress.fraction = Some(progress.steps as f64 / f64::from(subsets));
        monitor.report(progress)?;
        progress.steps += 1;
        let indices: Vec<usize> = (0..order)
            .filter(|index| subset >> index & 1 == 1)
            .collect();
        let spectrum =
            eigen(&floats.select_rows(&indices).select_columns(&indices)).ok_or(Limit::Steps)?;
        let vector = spectrum.vectors.column(0) * spectrum.vectors.column(0).sum().signum();
        if let Some(trace) = trace.as_mut().filter(|trace| trace.len() < MAX_STEPS) {
            let (eigenvalue, eigenvector) = (
                spectrum.values[0] * scale.to_f64(),
                vector.as_slice().into(),
            );
            trace.push(SubmatrixStep {
                indices: indices.iter().map(|index| index + 1).collect(),
                eigenvalue,
                eigenvector,
            });
        }
        if spectrum.values[0] > ALLOWANCE || vector.min() < -ALLOWANCE {
            continue;
        }
        for precision in [1e-1, 1e-3, 1e-6, 1e-10, 1e-16] {
            let mut witness = vec![Rational::ZERO; order];
            for (&index, entry) in indices.iter().zip(&vector) {
                witness[index] =
                    simplest_near(entry.max(0.0) / vector.max(), precision).unwrap_or_default();
            }
            let witness = primitive(&witness);
            let value = matrix.form(&witness);
            if value.is_negative() {
                return Ok(Verdict::NotCopositive { witness, value });
            }
        }
    }
    Ok(Verdict::NearlyCopositive {
        tolerance: (ALLOWANCE * scale.to_f64()).next_up(),
    })
}
