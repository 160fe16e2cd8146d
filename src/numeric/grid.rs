//! Rounds a cut to small integers. Short numbers are easier to read, and keep exact arithmetic fast.

use nalgebra::DMatrix;

/// Which way entries are rounded.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Nearest,
    /// It keeps a copositive matrix copositive.
    Up,
}

/// The entries, scaled so that the largest magnitude is `grid`, as integers.
pub(crate) fn on_grid(values: &DMatrix<f64>, grid: f64, direction: Direction) -> DMatrix<f64> {
    let largest = values.amax();
    values.map(|entry| match direction {
        Direction::Nearest => (entry / largest * grid).round(),
        Direction::Up => (entry / largest * grid).ceil(),
    })
}

/// The roundings to `grids`, in their order, whose `depth` is at most `wanted`. A cut's depth is negative, and
/// must not depend on its scale.
pub(crate) fn deep_roundings(
    values: &DMatrix<f64>,
    grids: impl Iterator<Item = f64>,
    direction: Direction,
    depth: impl Fn(&DMatrix<f64>) -> f64,
    wanted: f64,
) -> impl Iterator<Item = DMatrix<f64>> {
    grids
        .map(move |grid| on_grid(values, grid, direction))
        .filter(move |rounded| wanted < 0.0 && depth(rounded) <= wanted)
}
