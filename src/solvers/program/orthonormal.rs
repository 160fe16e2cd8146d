//! A pencil and its objective in floating point, in coordinates z in which its matrices are orthonormal.
//!
//! The matrix is M(z) = (C − Σ yᵢAᵢ)/unit. A step in z moves it by as much in the Frobenius norm, however the
//! constraints were scaled and whether or not they depend on each other.

use nalgebra::{DMatrix, DVector};

use super::Standard;
use crate::Rational;
use crate::base::exact::rounding::decimal;
use crate::cones::partition::Edge;
use crate::numeric::dense::independent_columns;
use crate::numeric::eigen::eigen;
use crate::numeric::layout::entry_scale;

/// An eigenvalue of the Gram matrix of the Aᵢ below this share of the largest shows a dependence.
const DEPENDENT: f64 = 1e-12;

pub(super) struct Orthonormal {
    /// C divided by `unit`.
    pub(super) constant: DMatrix<f64>,
    unit: Rational,
    /// The positions that depend on z, and a column for each with its entries in the orthonormal matrices.
    pub(super) positions: Vec<Edge>,
    entries: DMatrix<f64>,
    /// The norms of the Aᵢ, and the matrix that takes z to the yᵢ times these norms, divided by `unit`.
    norms: DVector<f64>,
    to_variables: DMatrix<f64>,
    /// The objective bᵀy is `unit` · `length` times the product of z with this unit vector.
    pub(super) objective: DVector<f64>,
    pub(super) length: f64,
}

impl Orthonormal {
    /// `None` if the objective is zero, or the numbers are beyond floating point.
    pub(super) fn new(pair: &Standard) -> Option<Self> {
        Self::of_any_objective(pair).filter(|floats| floats.value_unit().is_normal())
    }

    /// For a caller that does not use the objective. `None` if there is no Aᵢ, or the numbers are beyond floating point.
    pub(super) fn of_any_objective(pair: &Standard) -> Option<Self> {
        let positions: Vec<Edge> = pair.pencil.positions().collect();
        let scales: Vec<f64> = positions
            .iter()
            .map(|&Edge(i, j)| entry_scale(i, j))
            .collect();
        let mut rows = DMatrix::zeros(pair.pencil.dimension(), positions.len());
        for (place, entries) in pair.pencil.entries().enumerate() {
            entries
                .iter()
                .for_each(|(i, entry)| rows[(*i, place)] = entry.to_f64() * scales[place]);
        }
        let norms = DVector::from_fn(rows.nrows(), |i, _| {
            Some(rows.row(i).norm())
                .filter(|&norm| norm > 0.0)
                .unwrap_or(1.0)
        });
        rows.column_iter_mut()
            .for_each(|mut column| column.component_div_assign(&norms));
        let spectrum = eigen(&(&rows * rows.transpose()))?;
        let mut to_variables = spectrum.factor(DEPENDENT * spectrum.values.iter().next_back()?);
        to_variables
            .column_iter_mut()
            .for_each(|mut column| column /= column.norm_squared());
        let mut entries = to_variables.transpose() * rows;
        entries
            .column_iter_mut()
            .zip(scales)
            .for_each(|(mut column, scale)| column /= scale);
        let objective = to_variables.tr_mul(&DVector::from_fn(norms.len(), |i, _| {
            pair.objective[i].to_f64() / norms[i]
        }));
        let ((constant, unit), length) = (pair.pencil.constant.to_unit_floats(), objective.norm());
        Some(Self {
            constant,
            unit,
            positions,
            entries,
            norms,
            to_variables,
            objective: objective / length,
            length,
        })
    }

    /// What the product of z and the objective is multiplied by to give bᵀy.
    pub(super) fn value_unit(&self) -> f64 {
        self.length * self.unit.to_f64()
    }

    /// M(z).
    pub(super) fn at(&self, point: &DVector<f64>) -> DMatrix<f64> {
        let mut matrix = self.constant.clone();
        for (&Edge(i, j), change) in self.positions.iter().zip(&self.entries.tr_mul(point)) {
            matrix[(i, j)] -= change;
            matrix[(j, i)] = matrix[(i, j)];
        }
        matrix
    }

    /// The products of a symmetric matrix with the orthonormal ones.
    pub(super) fn pairings(&self, matrix: &DMatrix<f64>) -> DVector<f64> {
        let mut pairings = DVector::zeros(self.entries.nrows());
        for (&Edge(i, j), column) in self.positions.iter().zip(self.entries.column_iter()) {
            if matrix[(i, j)] != 0.0 {
                pairings.axpy(
                    matrix[(i, j)] * if i == j { 1.0 } else { 2.0 },
                    &column,
                    1.0,
                );
            }
        }
        pairings
    }

    /// Short exact variables y, whose matrix is within `room` of M(z) in the Frobenius norm.
    pub(super) fn variables(&self, point: &DVector<f64>, room: f64) -> Vec<Rational> {
        let exact = |(scaled, norm): (&f64, &f64)| {
            let decimals = (norm * self.norms.len() as f64 / room).log10().ceil();
            decimal(scaled / norm, decimals as i32) * &self.unit
        };
        (&self.to_variables * point)
            .iter()
            .zip(&self.norms)
            .map(exact)
            .collect()
    }

    /// Positions of a matrix X whose entries can meet any values of the ⟨Aᵢ, X⟩, by small changes.
    pub(super) fn pivots(&self) -> Vec<Edge> {
        let places = independent_columns(self.entries.clone(), self.entries.nrows());
        places
            .into_iter()
            .map(|place| self.positions[place])
            .collect()
    }
}
