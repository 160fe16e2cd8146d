//! The semidefinite cone, exactly at every order: a short witness from an eigenvector where there is one, else exact
//! elimination for a small matrix and a verified factorization for a large one.

use super::Standing::{Inside, Outside};
use super::precise::{self, Answer};
use super::{Evidence, Finding};
use crate::base::exact::rounding::primitive;
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::engine::semidefinite::basis;
use crate::numeric::low_spectrum::eigenpairs_below;
use crate::{Limit, Matrix, Monitor, Rational};

/// Up to this order the squares are listed. Their integers grow with the order, and the time to find them like n⁵.
const MAX_LISTED_ORDER: usize = 30;
/// The largest entries that are tried for a witness.
const WITNESS_SIZES: [f64; 9] = [1.0, 2.0, 3.0, 5.0, 10.0, 1e2, 1e3, 1e5, 1e9];
/// Relative to the largest entry. The vector of an eigenvalue above this is mere rounding.
const CLEARLY_NEGATIVE: f64 = -1e-12;

pub(super) fn place(matrix: &Matrix, monitor: &mut Monitor) -> Result<Finding, Limit> {
    let inside = |rank, squares| (Inside, Evidence::Squares { rank, squares });
    let outside = |witness: Vec<Rational>| {
        let value = matrix.form(&witness);
        (Outside, Evidence::Witness { witness, value })
    };
    monitor.poll()?;
    let is_small = matrix.order() <= MAX_LISTED_ORDER;
    if !is_small && let Some(basis) = basis(matrix, monitor)? {
        return Ok(inside(basis.len(), None));
    }
    if let Some(witness) = short_witness(matrix, monitor)? {
        return Ok(outside(witness));
    }
    if is_small {
        return Ok(match definiteness(matrix, monitor)? {
            Definiteness::Negative(x) => outside(x),
            Definiteness::Semidefinite(squares) => inside(squares.len(), Some(squares)),
        });
    }
    Ok(match precise::decide(matrix, monitor)? {
        Answer::Negative(x) => outside(x),
        Answer::Semidefinite { rank } => inside(rank, None),
    })
}

/// Small integers along the lowest eigenvector, at which the form is negative.
fn short_witness(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Vec<Rational>>, Limit> {
    let pairs = eigenpairs_below(&matrix.to_unit_floats().0, CLEARLY_NEGATIVE, monitor)?;
    let Some(lowest) = pairs.first() else {
        return Ok(None);
    };
    let entries = lowest.vector.iter();
    let top = entries.fold(
        0.0,
        |top: f64, &x| if x.abs() > top.abs() { x } else { top },
    );
    for size in WITNESS_SIZES {
        monitor.poll()?;
        let rounded = |entry: &f64| ((entry * size / top).round() as i64).into();
        let x: Vec<Rational> = lowest.vector.iter().map(rounded).collect();
        if matrix.form(&x).is_negative() {
            return Ok(Some(primitive(&x)));
        }
    }
    Ok(None)
}
