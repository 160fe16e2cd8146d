//! The way from the matrix to one balanced block of it, and back.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::base::exact::rounding::on_unit_scale;
use crate::base::exact::triangle;
use crate::cones::factors::terms::Terms;
use crate::{Matrix, Rational};

/// Where a block lies in A, and how it was scaled: its entry (i, j) is A's divided by `unit` · sᵢ · sⱼ.
pub(super) struct Embedding {
    order: usize,
    indices: Vec<usize>,
    scales: Vec<Rational>,
    unit: Rational,
}

impl Embedding {
    /// The scales are powers of 8, which bring the diagonal within a factor of 64 and keep simple vectors simple.
    pub(super) fn new(matrix: &Matrix, indices: Vec<usize>) -> Self {
        let diagonal: Vec<Rational> = indices.iter().map(|&i| matrix.get(i, i)).collect();
        let top = diagonal
            .iter()
            .max()
            .filter(|top| top.is_positive())
            .cloned()
            .unwrap_or(Rational::ONE);
        let scale = |entry: &Rational| {
            let bits = if entry.is_positive() {
                (&top / entry).0.floor().bit_len() - 1
            } else {
                0
            };
            Rational::ratio(1, UBig::ONE << (bits / 6 * 3))
        };
        let scales = diagonal.iter().map(scale).collect();
        let unit = if (1e-9..1e12).contains(&top.to_f64()) {
            Rational::ONE
        } else {
            top
        };
        Self {
            order: matrix.order(),
            indices,
            scales,
            unit,
        }
    }

    /// The block as it stands in A.
    pub(super) fn principal(&self, matrix: &Matrix) -> Matrix {
        matrix.principal(&self.indices)
    }

    pub(super) fn restrict(&self, matrix: &Matrix) -> Matrix {
        let entry = |i: usize, j: usize| matrix.get(self.indices[i], self.indices[j]);
        Matrix::from_fn(self.indices.len(), |i, j| {
            entry(i, j) / (&self.unit * &self.scales[i] * &self.scales[j])
        })
    }

    pub(super) fn lift(
        &self,
        vector: &[Rational],
        scaled: impl Fn(&Rational, &Rational) -> Rational,
    ) -> Vec<Rational> {
        let mut lifted = vec![Rational::ZERO; self.order];
        for ((&index, entry), scale) in self.indices.iter().zip(vector).zip(&self.scales) {
            lifted[index] = scaled(entry, scale);
        }
        lifted
    }

    pub(super) fn lift_terms(
        &self,
        terms: &Terms,
    ) -> impl Iterator<Item = (Rational, Vec<Rational>)> {
        terms.0.iter().map(|(weight, vector)| {
            (
                weight * &self.unit,
                self.lift(vector, |entry, scale| entry * scale),
            )
        })
    }

    /// A cut for A from one for the block.
    pub(super) fn lift_cut(&self, cut: &Matrix) -> Matrix {
        let mut lifted = Matrix::zeros(self.order);
        for (i, j) in triangle(cut.order()) {
            lifted.set(
                self.indices[i],
                self.indices[j],
                cut.get(i, j) / (&self.scales[i] * &self.scales[j]),
            );
        }
        lifted
    }

    /// As [`Trace`](super::trace::Trace) wants them.
    pub(super) fn places(&self) -> Vec<Option<(usize, f64)>> {
        let scales = on_unit_scale(&self.scales);
        (0..self.order)
            .map(|index| {
                self.indices
                    .binary_search(&index)
                    .ok()
                    .map(|row| (row, scales[row]))
            })
            .collect()
    }
}
