//! The separation oracle: points v ≥ 0 with vᵀSv < 0, or the engine's proof that there are none.

use nalgebra::{DMatrix, DVector};

use crate::cones::partition::Point;
use crate::engine::{Membership, is_copositive};
use crate::numeric::descent::descend_from;
use crate::numeric::grid::{Direction, deep_roundings};
use crate::{Limit, Matrix, Monitor, Rational};

/// Minima closer than this give the same cut.
const SAME_POINT: f64 = 1e-3;
/// The share of its depth that a cut keeps when it is rounded.
const KEPT_DEPTH: f64 = 0.9;

/// Points of the simplex where the form is exactly negative. There are none only if the matrix is proved copositive.
///
/// The engine is asked only when descent from the `hints` and the unit vectors finds nothing.
pub(super) fn separate(
    matrix: &Matrix,
    hints: &[Point],
    monitor: &mut Monitor,
) -> Result<Vec<Point>, Limit> {
    let (floats, _) = matrix.to_unit_floats();
    let units: Vec<Point> = (0..matrix.order()).map(Point::unit).collect();
    let mut minima: Vec<DVector<f64>> = Vec::new();
    let mut cuts = Vec::new();
    for start in hints.iter().chain(&units) {
        monitor.poll()?;
        let minimum = descend(&floats, start);
        if minima
            .iter()
            .all(|known| (known - &minimum).amax() > SAME_POINT)
        {
            cuts.extend(simple_cut(matrix, &floats, &minimum));
            minima.push(minimum);
        }
    }
    if cuts.is_empty()
        && let Membership::Outside(witness) = is_copositive(matrix, monitor)?
    {
        let witness = Point::on_simplex(&witness).ok_or(Limit::Steps)?;
        cuts.push(simple_cut(matrix, &floats, &descend(&floats, &witness)).unwrap_or(witness));
    }
    Ok(cuts)
}

fn descend(matrix: &DMatrix<f64>, start: &Point) -> DVector<f64> {
    let start: Vec<f64> = start
        .dense(matrix.nrows())
        .iter()
        .map(Rational::to_f64)
        .collect();
    descend_from(matrix, &start)
}

/// The coarsest rounding of `x` that cuts nearly as deep. Short numbers keep the exact linear programs fast.
fn simple_cut(matrix: &Matrix, floats: &DMatrix<f64>, x: &DVector<f64>) -> Option<Point> {
    let depth = |x: &DMatrix<f64>| x.dot(&(floats * x)) / (x.sum() * x.sum());
    let x = DMatrix::from_column_slice(x.len(), 1, x.as_slice());
    let grids = (1..16)
        .chain((4..50).map(|bits| 1_u64 << bits))
        .map(|grid| grid as f64);
    let rounded =
        deep_roundings(&x, grids, Direction::Nearest, depth, KEPT_DEPTH * depth(&x)).next()?;
    let point = Point::on_simplex(
        &rounded
            .iter()
            .map(|&entry| Rational::from(entry as i64))
            .collect::<Vec<_>>(),
    )?;
    point.product(matrix, &point).is_negative().then_some(point)
}
