//! The picture of xᵀAx: a curve over a segment, or contour bands on a triangle.

use nalgebra::{DMatrix, DVector};
use serde::Serialize;

use super::axis;
use super::corners::{Corner, Face, corners};
use super::lattice::{Lattice, Point};
use super::minimum::{FaceMinimum, minimum};
use crate::{Error, Matrix};

/// Samples fall on hundredths, which read well under the pointer.
const DIVISIONS: usize = 100;

/// The form on the convex hull of one, two or three corners.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct FormFigure {
    pub(super) corners: Vec<Corner>,
    /// Every value in `shape` is in units of ten to this power.
    pub(super) exponent: i32,
    pub(super) minimum: FaceMinimum,
    /// The minimum, in the units of `shape`.
    pub(super) least: f64,
    /// The minimizers, as numerical weights of the corners.
    pub(super) minimizers: Vec<Vec<f64>>,
    /// The vector that the face was asked to go through, as numerical weights of the corners.
    pub(super) through: Option<Vec<f64>>,
    pub(super) shape: FormShape,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum FormShape {
    /// Order 1, whose simplex is one point.
    Point,
    /// Values at equal steps from the first corner to the second, and an axis that holds them and 0.
    Curve { values: Vec<f64>, ticks: Vec<f64> },
    /// `values[i][j]` is at the weights (d − i − j, i, j) / d, where d + 1 is the number of rows.
    /// A point of `zero` or of a band is given by the weights of the second and third corners.
    Triangle {
        values: Vec<Vec<f64>>,
        bands: Vec<Band>,
        zero: Vec<Vec<[f64; 2]>>,
    },
}

/// The values from `low` to `high`. The outlines enclose all that is below `high`, by the even-odd rule,
/// so bands are painted from the last to the first.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Band {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) outlines: Vec<Vec<[f64; 2]>>,
}

pub(super) fn form(matrix: &Matrix, face: &Face) -> Result<FormFigure, Error> {
    let corners = corners(matrix, face)?;
    let order = corners.len();
    let restricted = Matrix::from_fn(order, |i, j| corners[i].product(matrix, &corners[j]));
    let largest = restricted
        .rows()
        .iter()
        .flatten()
        .map(|entry| entry.abs())
        .max()
        .unwrap_or_default();
    let exponent = axis::exponent(&largest);
    let floats = DMatrix::from_fn(order, order, |i, j| {
        axis::in_units(&restricted.get(i, j), exponent)
    });

    let minimum = minimum(&restricted);
    let least = axis::in_units(&minimum.value, exponent);
    // The exact minimum keeps rounding errors from painting a negative region where there is none.
    let value = |weights: &[f64]| {
        let x = DVector::from_column_slice(weights);
        x.dot(&(&floats * &x)).max(least)
    };
    let shape = match order {
        2 => curve(least, |t| value(&[1.0 - t, t])),
        3 => triangle(least, |[s, t]| value(&[1.0 - s - t, s, t])),
        _ => FormShape::Point,
    };
    let minimizers = minimum
        .points
        .iter()
        .map(|point| point.iter().map(|weight| weight.to_f64()).collect())
        .collect();
    let through = match face {
        Face::Through { vector } => Some(
            corners
                .iter()
                .map(|corner| corner.share_of(vector).to_f64())
                .collect(),
        ),
        _ => None,
    };
    Ok(FormFigure {
        corners,
        exponent,
        minimum,
        least,
        minimizers,
        through,
        shape,
    })
}

fn curve(least: f64, value: impl Fn(f64) -> f64) -> FormShape {
    let values: Vec<f64> = (0..=DIVISIONS)
        .map(|i| value(i as f64 / DIVISIONS as f64))
        .collect();
    let (low, high) = (least.min(0.0), values.iter().copied().fold(0.0, f64::max));
    let high = if low == high { 1.0 } else { high };
    FormShape::Curve {
        values,
        ticks: axis::multiples(low, high, axis::step(high - low, 6)).collect(),
    }
}

fn triangle(least: f64, value: impl Fn(Point) -> f64) -> FormShape {
    let lattice = Lattice::sample(DIVISIONS, value);
    let greatest = lattice
        .values
        .iter()
        .flatten()
        .copied()
        .fold(least, f64::max);
    let levels = levels(least, greatest);
    let band = |(index, pair): (usize, &[f64])| {
        let cut = if index + 2 == levels.len() {
            f64::INFINITY
        } else {
            pair[1]
        };
        Band {
            low: pair[0],
            high: pair[1],
            outlines: lattice.below(cut).outlines,
        }
    };
    let bands = levels.windows(2).enumerate().map(band).collect();
    FormShape::Triangle {
        bands,
        zero: lattice.below(0.0).contours,
        values: lattice.values,
    }
}

/// At least two increasing levels that cover the values. Each side of 0 has its own step,
/// so that a shallow negative region still shows its shape.
fn levels(least: f64, greatest: f64) -> Vec<f64> {
    let side =
        |low: f64, high: f64, count| axis::multiples(low, high, axis::step(high - low, count));
    let mut levels = Vec::new();
    if least < 0.0 {
        levels.extend(side(least, 0.0, if greatest > 0.0 { 5 } else { 12 }));
    }
    if greatest > 0.0 {
        levels.extend(side(0.0, greatest, 16));
    }
    levels.dedup();
    if levels.len() < 2 {
        vec![0.0, 1.0]
    } else {
        levels
    }
}
