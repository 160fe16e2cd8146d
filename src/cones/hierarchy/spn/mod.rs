//! The SPN cone, of the sums A = P + N with P semidefinite and N nonnegative. It is level 0 of Qʳ and Kʳ.
//!
//! One DNN program, min ⟨A, X⟩ with trace X = 1, gives a candidate for N or for a separating X. The
//! candidate is rounded, and counts only after an exact check.

mod boundary;
mod scaled;
#[cfg(test)]
mod tests;

use nalgebra::DMatrix;

use super::TOLERANCE;
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::triangle;
use crate::numeric::conic::dnn::{DnnProgram, DnnStatus, Row};
use crate::{Limit, Matrix, Monitor, Rational};
use scaled::{Scaled, passes};

/// Beyond this order the exact check takes minutes.
pub(crate) const MAX_ORDER: usize = 150;

#[derive(Debug)]
pub(crate) enum Spn {
    /// Exact, and checked.
    Split {
        semidefinite: Matrix,
        nonnegative: Matrix,
    },
    /// An exact DNN matrix X with ⟨A, X⟩ < 0.
    Separated(Matrix),
    /// Rounding found neither. With the diagonal scaled to 1, this is the largest t that keeps A − tI in the cone.
    Numerical {
        margin: f64,
    },
    Failed(String),
}

pub(crate) fn decide(matrix: &Matrix, monitor: &mut Monitor) -> Result<Spn, Limit> {
    let split = |semidefinite: Matrix| {
        let nonnegative = Matrix::from_fn(matrix.order(), |i, j| {
            matrix.get(i, j) - semidefinite.get(i, j)
        });
        Ok(Spn::Split {
            semidefinite,
            nonnegative,
        })
    };
    if let Some(x) = violation_on_an_edge(matrix, monitor)? {
        return Ok(Spn::Separated(Matrix::outer(&x)));
    }
    if let Some(semidefinite) = plain_split(matrix, monitor)? {
        return split(semidefinite);
    }
    let scaled = Scaled::new(matrix);
    let order = scaled.floats.nrows();
    let mut program = DnnProgram::new(scaled.floats.clone(), 1.0);
    program
        .rows
        .push(Row::inner(&DMatrix::identity(order, order), 1.0, 1.0));
    let solution = program.solve(monitor);
    let point = match (&solution.status, solution.point) {
        (&DnnStatus::Stopped(limit), _) => return Err(limit),
        (_, Some(point)) => point,
        _ => return Ok(Spn::Failed("the solver broke down".into())),
    };
    if point.objective > -TOLERANCE {
        let guess = &scaled.floats - &point.entry_multipliers;
        let mut found = scaled.round_split(&guess, monitor)?;
        if found.is_none() {
            found = boundary::split(&scaled, &guess, monitor)?;
        }
        if let Some(semidefinite) = found {
            return split(scaled.restore(&semidefinite, 1));
        }
    }
    if point.objective < TOLERANCE
        && let Some(separator) = scaled.round_separator(&point.matrix, monitor)?
    {
        return Ok(Spn::Separated(scaled.restore(&separator, -1)));
    }
    Ok(match solution.status {
        DnnStatus::Optimal => Spn::Numerical {
            margin: point.objective,
        },
        _ => Spn::Failed("the solver did not reach the accuracy that an answer needs".into()),
    })
}

/// An x ≥ 0 with at most two nonzero entries and xᵀAx < 0. Without one, a row with a zero diagonal is nonnegative.
pub(crate) fn violation_on_an_edge(
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> Result<Option<Vec<Rational>>, Limit> {
    for (i, j) in triangle(matrix.order()).filter(|&(i, j)| matrix.sign(i, j).is_lt()) {
        let indices = &[i, j][..if i == j { 1 } else { 2 }];
        if let Definiteness::Negative(direction) =
            definiteness(&matrix.principal(indices), monitor)?
        {
            let mut x = vec![Rational::ZERO; matrix.order()];
            indices
                .iter()
                .zip(direction)
                .for_each(|(&index, entry)| x[index] = entry.abs());
            return Ok(Some(x));
        }
    }
    Ok(None)
}

/// The P that a person would try first: 0, A itself, or A without its positive entries off the diagonal.
fn plain_split(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Matrix>, Limit> {
    let order = matrix.order();
    if triangle(order).all(|(i, j)| matrix.sign(i, j).is_ge()) {
        return Ok(Some(Matrix::zeros(order)));
    }
    let stripped = Matrix::from_fn(order, |i, j| {
        if i != j && matrix.sign(i, j).is_gt() {
            Rational::ZERO
        } else {
            matrix.get(i, j)
        }
    });
    for candidate in [matrix.clone(), stripped] {
        if passes(&candidate, monitor)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
