//! Finds sparse factors with no column to spare, by reflecting between the orthant and the square roots of A.
//!
//! Every factor lies in the range of A. Where the factors have many zeros, that leaves them no freedom, and a descent
//! ends in one of many local minima. The Douglas–Rachford iteration has no fixed point but the solutions, so it
//! wanders on until it meets one. It needs a square root F of A, and may wander for ever.
//!
//! V. Elser, "Matrix product constraints by projection methods", Journal of Global Optimization 68 (2017), 329–355.

use nalgebra::DMatrix;

use super::context::SearchContext;
use crate::Limit;
use crate::numeric::eigen::eigen;

/// The share of a full Douglas–Rachford step that is taken. Half steps spiral in sooner.
const RELAXATION: f64 = 0.5;

pub(crate) struct Reflection {
    /// F with its rows scaled to unit length, and those lengths.
    gram: DMatrix<f64>,
    transposed: DMatrix<f64>,
    lengths: Vec<f64>,
    /// The iterate. Its positive part tends to the factors.
    state: DMatrix<f64>,
    /// The distance between the two projections of the last step.
    pub(crate) distance: f64,
    pub(crate) steps: usize,
}

impl Reflection {
    /// A random start with as many columns as F.
    pub(crate) fn new(root: &DMatrix<f64>, random: &mut fastrand::Rng) -> Self {
        let (order, rank) = root.shape();
        let lengths: Vec<f64> = root
            .row_iter()
            .map(|row| row.norm().max(f64::MIN_POSITIVE))
            .collect();
        let gram = DMatrix::from_fn(order, rank, |i, k| root[(i, k)] / lengths[i]);
        let spread = (12.0 / rank as f64).sqrt();
        let state = &gram * DMatrix::from_fn(rank, rank, |_, _| spread * (random.f64() - 0.5));
        Self {
            transposed: gram.transpose(),
            gram,
            lengths,
            state,
            distance: f64::INFINITY,
            steps: 0,
        }
    }

    /// Takes one step. False if floating point has broken down.
    pub(crate) fn step(&mut self, context: &mut SearchContext) -> Result<bool, Limit> {
        let (order, rank) = self.gram.shape();
        context.spend(3_000 + rank * rank * (order / 4 + 2 * rank + 40))?;
        let Some(root) = self.nearest_root(&self.state.abs()) else {
            return Ok(false);
        };
        let difference = root - self.state.map(|entry| entry.max(0.0));
        self.distance = difference.norm();
        self.state += RELAXATION * difference;
        self.steps += 1;
        Ok(self.distance.is_finite())
    }

    /// The nearest FQ with an orthogonal Q, which is the polar factor of Fᵀ times the matrix.
    fn nearest_root(&self, matrix: &DMatrix<f64>) -> Option<DMatrix<f64>> {
        let overlap = &self.transposed * matrix;
        let spectrum = eigen(&(&overlap * overlap.transpose()))?;
        let least = f64::EPSILON * spectrum.values.max();
        let mut turned = spectrum.vectors.transpose() * overlap;
        for (mut row, value) in turned.row_iter_mut().zip(&spectrum.values) {
            row /= value.max(least).sqrt();
        }
        Some(&self.gram * (spectrum.vectors * turned))
    }

    /// The factors so far, without the entries that are within the distance of zero.
    pub(crate) fn factors(&self) -> DMatrix<f64> {
        self.state.map_with_location(|i, _, entry| {
            if entry > self.distance {
                entry * self.lengths[i]
            } else {
                0.0
            }
        })
    }
}
