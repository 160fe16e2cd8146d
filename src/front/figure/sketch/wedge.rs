//! A cone in the plane, and the directions in which a form of order 2 is negative.

use std::f64::consts::{PI, TAU};

use serde::Serialize;

use crate::base::exact::rounding::on_unit_scale;
use crate::{Error, Matrix, Rational};

/// Two opposite rays span only a line, though rounding may leave their angles this much less than π apart.
const STRAIGHT_SLACK: f64 = 1e-9;

/// Angles are anticlockwise from the first axis. An arc runs from its first angle up to its second.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Wedge {
    /// The direction of each generator that is not zero, with its number.
    rays: Vec<(usize, f64)>,
    /// Together with the rays, these make up the cone.
    cone: Vec<[f64; 2]>,
    negative: Vec<[f64; 2]>,
}

pub(super) fn wedge(matrix: &Matrix, generators: &[Vec<Rational>]) -> Result<Wedge, Error> {
    if matrix.order() != 2 || generators.iter().any(|generator| generator.len() != 2) {
        return Err(Error::new("a wedge needs the order 2"));
    }
    let rays: Vec<(usize, f64)> = (1..)
        .zip(generators)
        .filter(|(_, generator)| !generator.iter().all(Rational::is_zero))
        .map(|(number, generator)| {
            let scaled = on_unit_scale(generator);
            (number, scaled[1].atan2(scaled[0]))
        })
        .collect();
    let mut angles: Vec<f64> = rays.iter().map(|&(_, angle)| angle).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let cone = angles
        .windows(2)
        .map(|pair| [pair[0], pair[1]])
        .filter(|[from, to]| to - from < PI - STRAIGHT_SLACK)
        .collect();
    Ok(Wedge {
        rays,
        cone,
        negative: negative_arcs(matrix),
    })
}

/// At the angle θ the form is mean + swing · cos(2θ − phase).
fn negative_arcs(matrix: &Matrix) -> Vec<[f64; 2]> {
    let (a, _) = matrix.to_unit_floats();
    let (mean, half) = ((a[(0, 0)] + a[(1, 1)]) / 2.0, (a[(0, 0)] - a[(1, 1)]) / 2.0);
    let (swing, phase) = (half.hypot(a[(0, 1)]), a[(0, 1)].atan2(half));
    if mean >= swing {
        return Vec::new();
    }
    let reach = (mean / swing).max(-1.0).acos() / 2.0;
    [PI, -PI]
        .map(|turn| (phase + turn) / 2.0)
        .map(|deepest| [deepest - reach, deepest + reach])
        .into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_of_squares_is_negative_around_the_second_axis() {
        let matrix = Matrix::from_rows(&[[1, 0], [0, -1]]).unwrap();
        let generators = [[1, 1], [0, 0], [1, -1]].map(|ray| ray.map(Rational::from).to_vec());
        let found = wedge(&matrix, &generators).unwrap();
        let eighths = |arcs: &[[f64; 2]]| -> Vec<_> {
            let round = |angle: f64| (angle / PI * 4e6).round() / 1e6;
            arcs.iter().map(|arc| arc.map(round)).collect()
        };
        assert_eq!(eighths(&found.cone), [[-1.0, 1.0]]);
        assert_eq!(eighths(&found.negative), [[1.0, 3.0], [-3.0, -1.0]]);
        assert_eq!(found.rays[1].0, 3);
    }
}
