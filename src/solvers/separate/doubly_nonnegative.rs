//! Cuts for a matrix that is not even doubly nonnegative: a single entry, or xxᵀ.

use nalgebra::DMatrix;

use super::SeparateMethod::DoublyNonnegative;
use super::candidate::Candidate;
use super::target::Target;
use crate::numeric::eigen::eigen;

use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::cones::hierarchy::negative_entry;
use crate::{Limit, Matrix, Monitor};

/// Exact elimination is slow, and would find nothing in a matrix whose smallest eigenvalue is this large.
const CLEARLY_DEFINITE: f64 = 1e-9;

/// The cut of all negative entries, and that of the smallest eigenvalue.
pub(super) fn candidates(target: &Target) -> Vec<Candidate> {
    let (matrix, order) = (&target.matrix, target.matrix.nrows());
    let all: Vec<usize> = (0..order).collect();
    let entries = Candidate::new(
        DoublyNonnegative,
        &all,
        matrix.map(|entry| (-entry).max(0.0)),
    );
    let vector = eigen(matrix).filter(|_| order > 0).map(|spectrum| {
        let x = spectrum.vectors.column(0);
        let signs = DMatrix::from_fn(order, order, |i, j| x[i].signum() * x[j].signum());
        Candidate {
            scale: x.abs().as_slice().to_vec(),
            ..Candidate::new(DoublyNonnegative, &all, signs)
        }
    });
    [entries].into_iter().chain(vector).collect()
}

/// The same in exact arithmetic, for a violation below what floats can see. The cut is nonnegative or a square.
pub(super) fn exact_cut(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Matrix>, Limit> {
    if let Some((_, cut)) = negative_entry(matrix) {
        return Ok(Some(cut));
    }
    if eigen(&matrix.to_unit_floats().0)
        .is_some_and(|spectrum| spectrum.safe_minimum() > CLEARLY_DEFINITE)
    {
        return Ok(None);
    }
    Ok(match definiteness(matrix, monitor)? {
        Definiteness::Negative(x) => Some(Matrix::outer(&x)),
        Definiteness::Semidefinite(_) => None,
    })
}
