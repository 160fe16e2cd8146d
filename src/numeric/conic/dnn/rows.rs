//! The linear rows of a DNN program, and their packed form.

use nalgebra::DMatrix;

use crate::base::exact::{position, triangle};
use crate::numeric::conic::{Expression, Variable};
use crate::numeric::layout::entry_scale;

/// `lower` ≤ Σ w Xᵢⱼ ≤ `upper`, over the terms (i, j, w). Either end may be infinite.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub terms: Vec<(usize, usize, f64)>,
    pub lower: f64,
    pub upper: f64,
    /// Where the first-order method left this row.
    pub(super) state: Option<f64>,
}

impl Row {
    pub(crate) fn new(terms: Vec<(usize, usize, f64)>, lower: f64, upper: f64) -> Self {
        Self {
            terms,
            lower,
            upper,
            state: None,
        }
    }

    /// `lower` ≤ ⟨`weights`, X⟩ ≤ `upper`.
    pub(crate) fn inner(weights: &DMatrix<f64>, lower: f64, upper: f64) -> Self {
        let weight = |i: usize, j: usize| {
            if i == j {
                weights[(i, i)]
            } else {
                weights[(i, j)] + weights[(j, i)]
            }
        };
        let terms = triangle(weights.nrows()).map(|(i, j)| (i, j, weight(i, j)));
        Self::new(terms.filter(|term| term.2 != 0.0).collect(), lower, upper)
    }

    pub(crate) fn value(&self, matrix: &DMatrix<f64>) -> f64 {
        self.terms
            .iter()
            .map(|&(i, j, weight)| weight * matrix[(i, j)])
            .sum()
    }
}

/// A row on [flattened](crate::numeric::layout::flatten) matrices, with coefficients of norm `length`.
pub(super) struct PackedRow {
    pub terms: Vec<(usize, f64)>,
    pub lower: f64,
    pub upper: f64,
}

impl PackedRow {
    /// Scaling a row is how the splitting method weighs it: a longer row is enforced harder at each step.
    pub(super) fn new(row: &Row, length: f64) -> Self {
        let packed = row
            .terms
            .iter()
            .map(|&(i, j, weight)| (Variable(position(i, j)), weight / entry_scale(i, j)));
        let terms = Expression::weighted(packed).merged().terms;
        let norm = terms.iter().fold(0.0, |norm: f64, term| norm.hypot(term.1));
        let factor = if terms.is_empty() { 1.0 } else { length / norm };
        let terms = terms
            .into_iter()
            .map(|(variable, weight)| (variable.0, weight * factor))
            .collect();
        Self {
            terms,
            lower: row.lower * factor,
            upper: row.upper * factor,
        }
    }

    pub(super) fn dot(&self, packed: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|&(index, weight)| weight * packed[index])
            .sum()
    }

    pub(super) fn add_to(&self, packed: &mut [f64], factor: f64) {
        self.terms
            .iter()
            .for_each(|&(index, weight)| packed[index] += factor * weight);
    }
}
