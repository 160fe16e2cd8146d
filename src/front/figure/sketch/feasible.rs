//! Where a plane of matrices meets the copositive cone: the half-planes vᵀS(y)v ≥ 0 for a fine grid of v.

use crate::base::exact::dot;
use crate::solvers::program::traced_pencil;
use crate::{Program, Rational};

type Rows = Vec<Vec<f64>>;

/// Above order 3 no grid of a useful size is fine enough.
fn grid(order: usize) -> Vec<Vec<f64>> {
    let shares = |parts: &[u32], whole: u32| {
        parts
            .iter()
            .map(|&part| f64::from(part) / f64::from(whole))
            .collect()
    };
    match order {
        2 => (0..=256).map(|i| shares(&[i, 256 - i], 256)).collect(),
        3 => (0..=48)
            .flat_map(|i| (0..=48 - i).map(move |j| shares(&[i, j, 48 - i - j], 48)))
            .collect(),
        _ => Vec::new(),
    }
}

pub(super) fn plane(origin: &Rows, axes: &[Rows; 2]) -> Vec<[f64; 3]> {
    let form = |rows: &Rows, v: &[f64]| -> f64 {
        rows.iter().zip(v).map(|(row, x)| x * dot(row, v)).sum()
    };
    let half_planes = grid(origin.len())
        .into_iter()
        .map(|v| [-form(&axes[0], &v), -form(&axes[1], &v), form(origin, &v)]);
    half_planes
        .filter(|numbers| numbers.iter().all(|number| number.is_finite()))
        .collect()
}

pub(super) fn of_program(program: &Program) -> Vec<[f64; 3]> {
    let pencil = (program.order() <= 3)
        .then(|| traced_pencil(program))
        .flatten();
    let Some(pencil) = pencil.filter(|pencil| pencil.dimension() == 2) else {
        return Vec::new();
    };
    let rows = |entry: &dyn Fn(usize, usize) -> Rational| -> Rows {
        (0..pencil.order())
            .map(|i| (0..pencil.order()).map(|j| entry(i, j).to_f64()).collect())
            .collect()
    };
    let axes = [
        [Rational::ONE, Rational::ZERO],
        [Rational::ZERO, Rational::ONE],
    ]
    .map(|y| {
        let moved = pencil.at(&y);
        rows(&|i, j| moved.get(i, j) - pencil.constant.get(i, j))
    });
    plane(&rows(&|i, j| pencil.constant.get(i, j)), &axes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read_program;

    #[test]
    fn the_drawn_set_ends_where_the_determinant_does() {
        let text = r#"{"cone": "copositive", "maximize": [1, 1], "constant": [[0, -1], [-1, 0]],
                       "matrices": [[[-1, 0], [0, 0]], [[0, 0], [0, -1]]]}"#;
        let half_planes = of_program(&read_program(text.as_bytes(), None, None).unwrap().program);
        let holds = |x: f64, y: f64| half_planes.iter().all(|[a, b, c]| a * x + b * y <= *c);
        for x in [0.3, 1.0, 2.5] {
            assert!(holds(x, 1.001 / x) && !holds(x, 0.999 / x));
        }
    }
}
