//! The simplex of order 4 as a regular tetrahedron, and the part of it on which the form is below a level.
//! That part's surface comes from marching tetrahedra, on Kuhn's triangulation.

use nalgebra::{Matrix4, Vector3, Vector4};
use serde::Serialize;

use super::axis;
use super::corners::validate_vector;
use super::facet::{Facet, Vector};
use super::lattice::Lattice;
use crate::{Error, Matrix, Rational};

/// The steps along an edge. The facets, which the page sorts in every frame, grow with their square.
const DIVISIONS: usize = 20;
/// Where the form is not negative, the level is about this share of the way from its least value to its greatest.
const LOW_SHARE: f64 = 0.08;
/// The unit vectors, on the unit sphere: √(2/3), √2/3 and 1/3 make the tetrahedron regular.
const CORNERS: [Vector; 4] = [
    [-0.816_496_58, -0.471_404_52, -1.0 / 3.0],
    [0.816_496_58, -0.471_404_52, -1.0 / 3.0],
    [0.0, 0.942_809_04, -1.0 / 3.0],
    [0.0, 0.0, 1.0],
];

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Tetrahedron {
    corners: [[f64; 3]; 4],
    /// Where the given vector is.
    point: [f64; 3],
    /// 0 if the form is negative at that vector. It is in units of ten to the power `exponent`.
    level: f64,
    exponent: i32,
    /// Where the form equals the level.
    facets: Vec<Facet>,
    /// For the side opposite each corner, the outlines of its part below the level, by the even-odd rule.
    sides: Vec<Vec<Vec<[f64; 3]>>>,
}

type Weights = Vector4<f64>;

pub(super) fn tetrahedron(matrix: &Matrix, vector: &[Rational]) -> Result<Tetrahedron, Error> {
    if matrix.order() != 4 {
        return Err(Error::new("a tetrahedron needs the order 4"));
    }
    validate_vector(4, vector)?;
    let exponent = axis::exponent(&matrix.unit());
    let floats = Matrix4::from_fn(|i, j| axis::in_units(&matrix.get(i, j), exponent));
    let value = |x: &Weights| x.dot(&(floats * x));
    let total: Rational = vector.iter().sum();
    let point = Weights::from_fn(|i, _| (&vector[i] / &total).to_f64());
    let level = if matrix.form(vector).is_negative() {
        0.0
    } else {
        let least = value(&point);
        let greatest = cells().flatten().map(|x| value(&x)).fold(least, f64::max);
        let step = axis::step(LOW_SHARE * (greatest - least).max(1e-9), 5);
        ((least + LOW_SHARE * (greatest - least)) / step).ceil() * step
    };
    let facets = cells()
        .filter_map(|cell| crossings(cell, |x| value(x) - level))
        .map(|points| Facet::curved(points.iter().map(|x| (place(x), place(&(floats * x))))))
        .collect();
    let side = |opposite: usize| {
        let lift = |[s, t]: [f64; 2]| {
            Weights::from_fn(|i, _| [0.0, 1.0 - s - t, s, t][(i + 4 - opposite) % 4])
        };
        let below = Lattice::sample(DIVISIONS, |at| value(&lift(at))).below(level);
        let placed = |outline: Vec<_>| outline.into_iter().map(|at| place(&lift(at))).collect();
        below.outlines.into_iter().map(placed).collect()
    };
    Ok(Tetrahedron {
        corners: CORNERS,
        point: place(&point),
        level,
        exponent,
        facets,
        sides: (0..4).map(side).collect(),
    })
}

/// As the tetrahedron is regular, this also takes the gradient Ax to a multiple of the gradient in space.
fn place(weights: &Weights) -> Vector {
    let terms = CORNERS.iter().zip(weights);
    terms
        .map(|(&corner, weight)| Vector3::from(corner) * *weight)
        .sum::<Vector3<f64>>()
        .into()
}

/// The simplex is 0 ≤ a ≤ b ≤ c ≤ `DIVISIONS`, and a cell is a path across a unit cube that stays inside it.
fn cells() -> impl Iterator<Item = [Weights; 4]> {
    const PATHS: [[usize; 2]; 6] = [[0, 1], [0, 2], [1, 0], [1, 2], [2, 0], [2, 1]];
    let cubes =
        (0..DIVISIONS).flat_map(|c| (0..=c).flat_map(move |b| (0..=b).map(move |a| [a, b, c])));
    cubes
        .flat_map(|start| {
            PATHS.map(|[first, second]| {
                let mut nodes = [start, start, start, start.map(|index| index + 1)];
                nodes[1][first] += 1;
                nodes[2] = nodes[1];
                nodes[2][second] += 1;
                nodes
            })
        })
        .filter(|nodes| nodes.iter().all(|node| node.is_sorted()))
        .map(|nodes| {
            nodes.map(|[a, b, c]| {
                let parts = [a, b - a, c - b, DIVISIONS - c];
                Weights::from(parts.map(|part| part as f64 / DIVISIONS as f64))
            })
        })
}

/// The polygon in which a function changes its sign inside a cell, with its corners in order.
fn crossings(cell: [Weights; 4], function: impl Fn(&Weights) -> f64) -> Option<Vec<Weights>> {
    let values = cell.each_ref().map(function);
    let (below, above): (Vec<usize>, Vec<usize>) = (0..4).partition(|&i| values[i] < 0.0);
    let mut points: Vec<Weights> = below
        .iter()
        .flat_map(|&i| above.iter().map(move |&j| (i, j)))
        .map(|(i, j)| cell[i].lerp(&cell[j], values[i] / (values[i] - values[j])))
        .collect();
    if points.len() == 4 {
        points.swap(2, 3);
    }
    (!points.is_empty()).then_some(points)
}
