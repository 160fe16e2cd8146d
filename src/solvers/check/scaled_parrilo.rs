//! Up to order 5, a matrix with a unit diagonal is copositive exactly if it lies in K¹ (Dickinson, Dür,
//! Gijben and Hildebrand; Witzel, Theorem 2.4.5). So one scaling and one semidefinite program decide.
//!
//! A positive margin is rechecked exactly, and a negative one must yield an exact witness. In between, the
//! verdict is that the matrix is nearly copositive.
//!
//! P. J. C. Dickinson, M. Dür, L. Gijben and R. Hildebrand, "Scaling relationship between the copositive cone and
//! Parrilo's first level approximation", Optimization Letters 7 (2013). J. Witzel, "Some aspects of the optimization
//! over the copositive and the completely positive cone", dissertation, University of Trier (2013).

use dashu_base::SquareRoot;
use nalgebra::DMatrix;

use super::published::{report, require_order};
use super::{CheckReport, Reason};
use crate::cones::hierarchy::spn::violation_on_an_edge;
use crate::cones::hierarchy::{BoundResult, Hierarchy, Level, TOLERANCE};
use crate::engine;
use crate::numeric::descent::descend_from;
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

const MAX_ORDER: usize = 5;
/// Scaled entries are cut to this. An entry of at least 1 keeps its two indices out of a minimizer's support.
const CEILING: i64 = 2;

pub(super) fn check(matrix: &Matrix, monitor: &mut Monitor) -> Result<CheckReport, Error> {
    require_order(matrix, "scaling into K¹", MAX_ORDER)?;
    let support: Vec<usize> = (0..matrix.order())
        .filter(|&i| matrix.sign(i, i).is_gt())
        .collect();
    let level = Level::new(Hierarchy::Moment, 1, support.len())?;
    let mut margin = 0.0;
    let result = decide(matrix, &support, &level, &mut margin, monitor);
    let reason = if support.is_empty() {
        Reason::Nonnegative
    } else {
        Reason::ScaledParrilo { margin }
    };
    Ok(report(result, reason, Progress::new("scaling into K¹", 1)))
}

/// 1/√a, to 64 bits.
fn inverse_root(value: &Rational) -> Rational {
    let product = value.numerator() * value.denominator();
    Rational::ratio((product << 128).sqrt(), value.numerator() << 64)
}

fn decide(
    matrix: &Matrix,
    support: &[usize],
    level: &Level,
    margin: &mut f64,
    monitor: &mut Monitor,
) -> Result<Verdict, Limit> {
    if let Some(x) = violation_on_an_edge(matrix, monitor)? {
        return Ok(engine::violated(matrix, &x));
    }
    // Rows with a zero diagonal are nonnegative now, so they can be left out.
    let inside = match (0..matrix.order()).find(|i| !support.contains(i)) {
        Some(zero) => Verdict::CopositiveBoundary {
            witness: (0..matrix.order())
                .map(|i| i64::from(i == zero).into())
                .collect(),
        },
        None => Verdict::StrictlyCopositive,
    };
    if support.is_empty() {
        return Ok(inside);
    }
    let scales: Vec<Rational> = support
        .iter()
        .map(|&i| inverse_root(&matrix.get(i, i)))
        .collect();
    let entry = |i: usize, j: usize| {
        (matrix.get(support[i], support[j]) * &scales[i] * &scales[j]).min(CEILING.into())
    };
    let scaled = Matrix::from_fn(support.len(), entry);
    let found = level.relax(&scaled, monitor).map_err(|ended| match ended {
        BoundResult::Stopped { limit, .. } => limit,
        _ => Limit::Steps,
    })?;
    *margin = found.proven.to_f64_below();
    if found.proven.is_positive() {
        return Ok(inside);
    }
    let floats = scaled.to_floats();
    // The optimal moment matrix mixes the minimizers. Descent leads from each of its columns to one of them.
    for start in found.moments.iter().flat_map(DMatrix::column_iter) {
        let mut x = vec![Rational::ZERO; matrix.order()];
        for ((&index, scale), &entry) in support
            .iter()
            .zip(&scales)
            .zip(&descend_from(&floats, start.clone_owned().as_slice()))
        {
            x[index] = Rational::from_f64(entry).unwrap_or_default() * scale;
        }
        if matrix.form(&x).is_negative() {
            return Ok(engine::violated(matrix, &x));
        }
    }
    // With x = Dy on the standard simplex, xᵀAx ≥ margin · (Σyᵢ)², and Σyᵢ is at most the largest 1/dᵢ.
    let least = scales.iter().min().ok_or(Limit::Steps)?;
    let tolerance = (found.proven / (least * least)).to_f64_below().abs();
    if *margin < -TOLERANCE {
        return Err(Limit::Steps);
    }
    Ok(Verdict::NearlyCopositive { tolerance })
}
