//! Rectangles, the ellipsoids around them, and the cone that their union spans.

use nalgebra::{DMatrix, DVector};
use serde::Serialize;

use super::rank_one::decompose;
use crate::numeric::conic::{Expression, MatrixExpression, Model, Solution};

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

    /// Row `index` of the map from (1, u), with u in the unit ball, to (1, x).
    fn embedding(&self, index: usize) -> Vec<(usize, f64)> {
        match index.checked_sub(1) {
            None => vec![(0, 1.0)],
            Some(axis) => vec![(0, self.centre(axis)), (index, self.half_axis(axis))],
        }
    }
}

/// A point x of the decomposition Y = Σ weight (1, x)(1, x)ᵀ.
#[derive(Clone, Debug)]
pub(crate) struct SensitivePoint {
    /// The index of the rectangle whose ellipsoid holds it.
    pub rectangle: usize,
    pub point: DVector<f64>,
}

/// A matrix Y of a model that ranges over the convex hull of (1, x)(1, x)ᵀ, for x in a union of ellipsoids.
pub(crate) struct Lifting<'a> {
    /// Y, of order n + 1, with Y₀₀ = 1. Its entries are variables with ranges, so `Model::safe_bound` works.
    pub matrix: MatrixExpression,
    cover: &'a [Rectangle],
    /// Each ellipsoid's share, in coordinates that make it the unit ball. That keeps small ones well scaled.
    blocks: Vec<MatrixExpression>,
}

impl<'a> Lifting<'a> {
    pub(crate) fn new(model: &mut Model, cover: &'a [Rectangle]) -> Self {
        let order = cover.first().map_or(0, |rectangle| rectangle.lower.len()) + 1;
        let ball = unit_ball(order);
        let mut new_block = |_| {
            let block = model.symmetric(order);
            model.semidefinite(&block);
            model.at_most(block.inner(&ball), 0.0);
            model.assume_trace(&block, 2.0);
            block
        };
        let blocks: Vec<_> = cover.iter().map(&mut new_block).collect();
        let matrix = MatrixExpression::from_fn(order, |i, j| {
            let (mut sum, mut reach) = (Expression::default(), 0.0f64);
            for (rectangle, block) in cover.iter().zip(&blocks) {
                let mut extent = 0.0;
                for (p, left) in rectangle.embedding(i) {
                    for (q, right) in rectangle.embedding(j) {
                        sum.add_scaled(left * right, &block[(p, q)]);
                        extent += (left * right).abs();
                    }
                }
                reach = reach.max(extent);
            }
            let entry = model.free();
            model.assume_range(entry, -reach, reach);
            model.equal(entry, sum);
            entry
        });
        model.equal(&matrix[(0, 0)], 1.0);
        Self {
            matrix,
            cover,
            blocks,
        }
    }

    /// The points of a rank-one decomposition of Y (Corollary 3.5.1), in the order of the cover.
    pub(crate) fn sensitive_points(&self, solution: &Solution) -> Vec<SensitivePoint> {
        let order = self.matrix.order();
        let ball = unit_ball(order);
        let mut points = Vec::new();
        for (index, (rectangle, block)) in self.cover.iter().zip(&self.blocks).enumerate() {
            let terms =
                decompose(&solution.matrix(block), &ball, NEGLIGIBLE_WEIGHT).unwrap_or_default();
            for term in terms
                .iter()
                .filter(|term| term[0] * term[0] > NEGLIGIBLE_WEIGHT)
            {
                let coordinate = |axis| {
                    rectangle.centre(axis) + rectangle.half_axis(axis) * term[axis + 1] / term[0]
                };
                let point = DVector::from_fn(order - 1, |axis, _| coordinate(axis));
                points.push(SensitivePoint {
                    rectangle: index,
                    point,
                });
            }
        }
        points
    }
}

/// The form ‖u‖² − 1 on (1, u).
fn unit_ball(order: usize) -> DMatrix<f64> {
    let mut form = DMatrix::identity(order, order);
    form[(0, 0)] = -1.0;
    form
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Monitor;

    #[test]
    fn the_relaxation_over_a_union_of_discs_is_exact() {
        // Discs of radius √2 around (1, 1) and (3, 1). The farthest point from (0, 1) is (3 + √2, 1).
        let whole = Rectangle {
            lower: vec![0.0, 0.0],
            upper: vec![4.0, 2.0],
        };
        let cover = whole.halves(whole.longest_axis());
        let mut model = Model::new();
        let lifting = Lifting::new(&mut model, &cover);
        let y = &lifting.matrix;
        model.maximize(&y[(1, 1)] + &y[(2, 2)] - 2.0 * &y[(0, 2)] + 1.0);
        let solution = model
            .solve(&mut Monitor::default())
            .candidate()
            .unwrap()
            .unwrap();
        let far = 3.0 + 2f64.sqrt();
        assert!((far * far..far * far + 1e-5).contains(&model.safe_bound(&solution)));
        let [found] = &lifting.sensitive_points(&solution)[..] else {
            panic!("the optimum is one point")
        };
        assert_eq!(found.rectangle, 1);
        assert!((found.point[0] - far).abs() < 1e-4 && (found.point[1] - 1.0).abs() < 1e-4);
    }
}
