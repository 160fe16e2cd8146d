//! The shortest reason for copositivity: A is a semidefinite matrix plus a nonnegative one.

use serde::Serialize;

use crate::exact::semidefinite::is_semidefinite;
use crate::{Matrix, Monitor, Rational};

/// Larger matrices do not fit in a line of text.
const LARGEST_ORDER: usize = 5;

/// Two exact matrices whose sum is A.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Split {
    pub(super) semidefinite: Matrix,
    pub(super) nonnegative: Matrix,
}

/// Tries a few splits that keep the numbers simple. Up to order 3 one of them fits every copositive matrix.
pub(super) fn split(matrix: &Matrix) -> Option<Split> {
    let order = matrix.order();
    if order > LARGEST_ORDER {
        return None;
    }
    let lowered = |ceiling: &dyn Fn(usize, usize) -> Rational| {
        Matrix::from_fn(order, |i, j| if i == j { matrix.get(i, i) } else { matrix.get(i, j).min(ceiling(i, j)) })
    };
    // Completing the square on the negative part of row k needs these products, and no more.
    let completing = |k: usize| {
        let negative = |i: usize| matrix.get(i, k).min(Rational::ZERO);
        lowered(&|i, j| negative(i) * negative(j) / matrix.get(k, k))
    };
    let pivots = (0..order).filter(|&k| matrix.get(k, k).is_positive());
    let mut candidates = [matrix.clone(), lowered(&|_, _| Rational::ZERO)].into_iter().chain(pivots.map(completing));
    let semidefinite = candidates.find(|candidate| is_semidefinite(candidate, &mut Monitor::default()) == Ok(true))?;
    let nonnegative = Matrix::from_fn(order, |i, j| matrix.get(i, j) - semidefinite.get(i, j));
    Some(Split { semidefinite, nonnegative })
}
