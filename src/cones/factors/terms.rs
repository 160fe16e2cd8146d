//! Exact sums Σ wvvᵀ with nonnegative weights and vectors.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use crate::base::exact::outer_sum;
use crate::base::exact::rounding::{decimal, on_unit_scale, primitive, significant};
use crate::{Limit, Matrix, Monitor, Rational};

/// Pairs of a weight and a vector.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms(pub(crate) Vec<(Rational, Vec<Rational>)>);

impl Terms {
    /// The terms `unit` · bbᵀ for the columns b ≥ 0, each rounded to `digits` decimals of its largest entry.
    pub(crate) fn rounded(factors: &DMatrix<f64>, unit: &Rational, digits: i32) -> Self {
        let term = |column: &[f64]| {
            let top = column.iter().copied().fold(0.0, f64::max);
            let weight = significant(top * top, digits) * unit;
            let vector = || {
                column
                    .iter()
                    .map(|entry| decimal(entry.max(0.0) / top, digits))
                    .collect()
            };
            weight.is_positive().then(|| (weight, vector()))
        };
        Self(
            factors
                .as_slice()
                .chunks(factors.nrows().max(1))
                .filter_map(term)
                .collect(),
        )
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds a term, unless it is zero.
    pub(crate) fn push(&mut self, weight: Rational, vector: Vec<Rational>) {
        if !weight.is_zero() && !vector.iter().all(Rational::is_zero) {
            self.0.push((weight, vector));
        }
    }

    /// Adds `weight` times the square of the vector with these entries.
    pub(crate) fn push_sparse(
        &mut self,
        weight: Rational,
        order: usize,
        entries: &[(usize, &Rational)],
    ) {
        let mut vector = vec![Rational::ZERO; order];
        entries
            .iter()
            .for_each(|&(index, entry)| vector[index] = entry.clone());
        self.push(weight, vector);
    }

    pub(crate) fn sum(&self, order: usize, monitor: &mut Monitor) -> Result<Matrix, Limit> {
        outer_sum(
            order,
            self.0.iter().map(|(weight, vector)| (weight, vector)),
            monitor,
        )
    }

    /// The matrix less these terms.
    pub(crate) fn taken_from(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<Matrix, Limit> {
        let sum = self.sum(matrix.order(), monitor)?;
        Ok(Matrix::from_fn(matrix.order(), |i, j| {
            matrix.get(i, j) - sum.get(i, j)
        }))
    }

    /// Is this a nonnegative factorization of the matrix?
    pub(crate) fn factors(&self, matrix: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
        let mut numbers = self
            .0
            .iter()
            .flat_map(|(weight, vector)| vector.iter().chain([weight]));
        Ok(!numbers.any(Rational::is_negative) && self.sum(matrix.order(), monitor)? == *matrix)
    }

    /// The same sum with vectors of coprime integers, each once, in descending order.
    pub(crate) fn simplified(self) -> Self {
        let mut weights = BTreeMap::<Vec<Rational>, Rational>::new();
        for (weight, vector) in self.0 {
            let integers = primitive(&vector);
            if let Some(scale) = vector
                .iter()
                .zip(&integers)
                .find(|(old, _)| !old.is_zero())
                .map(|(old, new)| old / new)
            {
                *weights.entry(integers).or_default() += weight * &scale * &scale;
            }
        }
        Self(
            weights
                .into_iter()
                .rev()
                .map(|(vector, weight)| (weight, vector))
                .collect(),
        )
    }

    /// B with `unit` · BBᵀ near the sum.
    pub(crate) fn to_floats(&self, order: usize, unit: &Rational) -> DMatrix<f64> {
        let column = |(weight, vector): &(Rational, Vec<Rational>)| {
            let top = vector.iter().max().cloned().unwrap_or_default();
            let length = (weight * &top * &top / unit).to_f64().sqrt();
            on_unit_scale(vector)
                .into_iter()
                .map(move |entry| entry * length)
        };
        DMatrix::from_iterator(order, self.len(), self.0.iter().flat_map(column))
    }
}
