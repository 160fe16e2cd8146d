//! A rectangle of matrices, in floating point.

use nalgebra::{DMatrix, DVector};

use super::frame::{Direction, origin};
use super::polygon::{HalfPlane, Point};
use crate::Matrix;

/// The range of each of two coordinates.
pub(super) type Window = [[f64; 2]; 2];

/// The matrices B + sU + tV with s and t in [0, 1].
pub(super) struct Pencil {
    pub(super) corner: DMatrix<f64>,
    pub(super) sides: [DMatrix<f64>; 2],
}

impl Pencil {
    /// The window of the plane through `matrix`, divided by its largest entry.
    pub(super) fn new(matrix: &Matrix, axes: &[Direction; 2], window: Window) -> Self {
        let units = [0, 1].map(|k| axes[k].matrix(matrix.order()).to_floats());
        let corner =
            origin(matrix, axes).to_floats() + &units[0] * window[0][0] + &units[1] * window[1][0];
        let sides = [0, 1].map(|k| &units[k] * (window[k][1] - window[k][0]));
        let largest = corner.amax().max(sides[0].amax()).max(sides[1].amax());
        Self {
            corner: corner / largest,
            sides: sides.map(|side| side / largest),
        }
    }

    /// DAD for a positive diagonal D that evens out the diagonal, so that one tolerance suits every entry.
    /// It lies in the same ones of the six cones as A.
    pub(super) fn balanced(&self) -> Self {
        let (order, far) = (self.corner.nrows(), self.at([1.0, 1.0]));
        let size = |i| self.corner[(i, i)].abs().max(far[(i, i)].abs());
        let weights = DVector::from_fn(order, |i, _| {
            if size(i) > 1e-12 {
                size(i).sqrt().recip()
            } else {
                1.0
            }
        });
        let factors = &weights * weights.transpose();
        let scaled = |matrix: &DMatrix<f64>| matrix.component_mul(&factors);
        Self {
            corner: scaled(&self.corner),
            sides: self.sides.each_ref().map(scaled),
        }
    }

    pub(super) fn at(&self, [s, t]: Point) -> DMatrix<f64> {
        &self.corner + &self.sides[0] * s + &self.sides[1] * t
    }

    /// The points whose matrix A has ⟨K, A⟩ ≥ 0.
    pub(super) fn half_plane(&self, cut: &DMatrix<f64>) -> HalfPlane {
        HalfPlane {
            normal: self.sides.each_ref().map(|side| side.dot(cut)),
            offset: self.corner.dot(cut),
        }
    }
}

/// The coordinates of a point of the unit square.
pub(super) fn in_window(point: Point, window: Window) -> Point {
    [0, 1].map(|k| window[k][0] + point[k] * (window[k][1] - window[k][0]))
}
