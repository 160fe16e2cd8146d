//! The semidefinite cone: a short witness from an eigenvector where there is one, and else exact elimination.

use super::Standing::{Inside, Outside};
use super::{Evidence, Finding, by_margin, open};
use crate::base::exact::rounding::primitive;
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::numeric::eigen::eigen;
use crate::{Limit, Matrix, Monitor, Rational};

/// Elimination's integers grow with the order, so its time grows like n⁵.
const MAX_EXACT_ORDER: usize = 150;
const MAX_LISTED_ORDER: usize = 30;
/// Relative to the largest entry.
const TOLERANCE: f64 = 1e-10;

pub(super) fn place(matrix: &Matrix, monitor: &mut Monitor) -> Result<Finding, Limit> {
    let outside = |witness: Vec<Rational>| {
        (
            Outside,
            Evidence::Witness {
                value: matrix.form(&witness),
                witness,
            },
        )
    };
    monitor.poll()?;
    let spectrum = eigen(&matrix.to_unit_floats().0);
    if let Some(spectrum) = spectrum
        .as_ref()
        .filter(|spectrum| spectrum.values[0] < 0.0)
    {
        let direction = spectrum.vectors.column(0);
        for largest in [1.0, 2.0, 3.0, 5.0, 10.0, 1e2, 1e3, 1e5, 1e9] {
            monitor.poll()?;
            let scale = largest / direction[direction.iamax()];
            let x: Vec<Rational> = direction
                .iter()
                .map(|entry| ((entry * scale).round() as i64).into())
                .collect();
            if matrix.form(&x).is_negative() {
                return Ok(outside(primitive(&x)));
            }
        }
    }
    if matrix.order() > MAX_EXACT_ORDER {
        let failed = || open("the eigenvalues did not converge");
        return Ok(
            spectrum.map_or_else(failed, |spectrum| by_margin(spectrum.values[0], TOLERANCE))
        );
    }
    Ok(match definiteness(matrix, monitor)? {
        Definiteness::Negative(x) => outside(x),
        Definiteness::Semidefinite(squares) => {
            let rank = squares.len();
            (
                Inside,
                Evidence::Squares {
                    rank,
                    squares: (matrix.order() <= MAX_LISTED_ORDER).then_some(squares),
                },
            )
        }
    })
}
