//! Rectangles, the ellipsoids around them, and the points that a relaxation over one stands for.

use nalgebra::{DMatrix, DVector};
use serde::Serialize;

use super::rank_one::decompose;

/// An interior-point method leaves about this much weight on points that the optimum does not use.
const NEGLIGIBLE_WEIGHT: f64 = 1e-6;

/// A rectangle in n dimensions. It stands for the ellipsoid through its corners that has the same centre,
/// and whose half axes are √n times its half sides.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Rectangle {
    /// The least value of each coordinate.
    pub(crate) lower: Vec<f64>,
    /// The greatest value of each coordinate.
    pub(crate) upper: Vec<f64>,
}

impl Rectangle {
    fn side(&self, axis: usize) -> f64 {
        self.upper[axis] - self.lower[axis]
    }

    fn centre(&self, axis: usize) -> f64 {
        self.lower[axis].midpoint(self.upper[axis])
    }

    fn half_axis(&self, axis: usize) -> f64 {
        self.side(axis) / 2.0 * (self.lower.len() as f64).sqrt()
    }

    /// The first of the longest sides.
    pub(crate) fn longest_axis(&self) -> usize {
        (0..self.lower.len())
            .min_by(|&a, &b| self.side(b).total_cmp(&self.side(a)))
            .unwrap_or(0)
    }

    /// The lower and the upper half.
    pub(crate) fn halves(&self, axis: usize) -> [Self; 2] {
        let mut halves = [self.clone(), self.clone()];
        (halves[0].upper[axis], halves[1].lower[axis]) = (self.centre(axis), self.centre(axis));
        halves
    }

    /// The terms (i, j, w) of a form Σ w xᵢxⱼ in (1, x) that is at most 0 exactly on the ellipsoid. It is a weighted
    /// sum of the products (xᵢ − lowerᵢ)(xᵢ − upperᵢ), and the largest weight is 1.
    pub(crate) fn ellipsoid(&self) -> Vec<(usize, usize, f64)> {
        let axes = 0..self.lower.len();
        let shortest = axes
            .clone()
            .map(|axis| self.side(axis))
            .fold(f64::INFINITY, f64::min);
        let mut terms = vec![(0, 0, 0.0)];
        for axis in axes {
            let (weight, index) = ((shortest / self.side(axis)).powi(2), axis + 1);
            terms[0].2 += weight * self.lower[axis] * self.upper[axis];
            terms.push((0, index, -2.0 * weight * self.centre(axis)));
            terms.push((index, index, weight));
        }
        terms
    }

    /// Points x of the ellipsoid of which `moments` is a mixture Σ weight (1, x)(1, x)ᵀ (Deng, Corollary 3.5.1).
    pub(crate) fn sensitive_points(&self, moments: &DMatrix<f64>) -> Vec<DVector<f64>> {
        let count = self.lower.len();
        // In the coordinates u of this map the ellipsoid is the unit ball, which keeps a small one well scaled.
        let mut to_ball = DMatrix::identity(count + 1, count + 1);
        for axis in 0..count {
            to_ball[(axis + 1, 0)] = -self.centre(axis) / self.half_axis(axis);
            to_ball[(axis + 1, axis + 1)] = 1.0 / self.half_axis(axis);
        }
        let mut ball = DMatrix::identity(count + 1, count + 1);
        ball[(0, 0)] = -1.0;
        let in_ball = &to_ball * moments * to_ball.transpose();
        let terms = decompose(&in_ball, &ball, NEGLIGIBLE_WEIGHT).unwrap_or_default();
        let point = |u: &DVector<f64>| {
            DVector::from_fn(count, |axis, _| {
                self.centre(axis) + self.half_axis(axis) * u[axis + 1] / u[0]
            })
        };
        let is_weighty = |u: &&DVector<f64>| u[0] * u[0] > NEGLIGIBLE_WEIGHT;
        terms.iter().filter(is_weighty).map(point).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mixture_of_corners_splits_into_points_on_the_ellipse() {
        let rectangle = Rectangle {
            lower: vec![0.0, 1.0],
            upper: vec![4.0, 2.0],
        };
        let outer = |x: f64, y: f64| {
            DVector::from_vec(vec![1.0, x, y]) * DMatrix::from_row_slice(1, 3, &[1.0, x, y])
        };
        let moments = (outer(0.0, 1.0) + outer(4.0, 1.0) + outer(4.0, 2.0)) / 3.0;
        let points = rectangle.sensitive_points(&moments);
        assert_eq!(points.len(), 3);
        for point in points {
            let (x, y) = (point[0], point[1]);
            assert!(((x - 2.0).powi(2) / 8.0 + 2.0 * (y - 1.5).powi(2) - 1.0).abs() < 1e-9);
            let terms = rectangle.ellipsoid().into_iter();
            assert!(
                terms
                    .map(|(i, j, weight)| weight * outer(x, y)[(i, j)])
                    .sum::<f64>()
                    .abs()
                    < 1e-9
            );
        }
    }
}
