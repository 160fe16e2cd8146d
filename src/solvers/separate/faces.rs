//! The faces of the cone in which the pieces of a decomposition must lie.
//!
//! A factor of A is nonnegative, lies on a clique of A's graph, and lies in the range of A. On each clique those
//! vectors span a subspace, which is found exactly. Within it a singular piece can be rounded like a definite one.

use crate::base::exact::echelon::Echelon;
use crate::base::exact::extreme_rays::{MAX_RAYS, extreme_rays};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::{dot, triangle};
use crate::numeric::eigen::eigen;
use crate::{Limit, Matrix, Monitor, Rational};

/// With a diagonal near 1, an eigenvalue above this is far beyond the error of the floats.
const CLEARLY_POSITIVE: f64 = 1e-9;

/// The matrices BMBᵀ on `support`, for a symmetric core M.
pub(super) struct Face {
    pub support: Vec<usize>,
    /// The columns of B.
    basis: Vec<Vec<Rational>>,
    /// The rows in which B is the identity, so that M is a principal submatrix of the piece.
    pub pivots: Vec<usize>,
}

impl Face {
    /// The coefficients of the entries of M, in the order of [`triangle`], in entry (i, j) of the piece.
    pub(super) fn coefficients(&self, i: usize, j: usize) -> impl Iterator<Item = Rational> {
        let product = move |a: usize, b: usize| &self.basis[a][i] * &self.basis[b][j];
        triangle(self.basis.len()).map(move |(a, b)| {
            if a == b {
                product(a, a)
            } else {
                product(a, b) + product(b, a)
            }
        })
    }

    /// `None` if no factor lies on the clique.
    fn on_clique(
        clique: &[usize],
        kernel: &[Vec<Rational>],
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, Limit> {
        let size = clique.len();
        let mut range = Echelon::new(size);
        for vector in kernel {
            range.add_homogeneous(clique.iter().map(|&i| vector[i].clone()).collect());
        }
        let mut rows = Matrix::from_fn(size, |i, j| i64::from(i == j).into()).rows();
        for (_, row) in range.equations() {
            rows.extend([row.to_vec(), row.iter().map(|entry| -entry).collect()]);
        }
        let rays = extreme_rays(size, &rows, MAX_RAYS, monitor)?.rays;
        let places: Vec<usize> = (0..size)
            .filter(|&place| rays.iter().any(|ray| !ray[place].is_zero()))
            .collect();
        let mut span = Echelon::new(places.len());
        for ray in &rays {
            span.add_homogeneous(places.iter().map(|&place| ray[place].clone()).collect());
        }
        let (pivots, basis) = span
            .equations()
            .map(|(pivot, column)| (pivot, column.to_vec()))
            .unzip();
        Ok((!places.is_empty()).then(|| Self {
            support: places.iter().map(|&place| clique[place]).collect(),
            basis,
            pivots,
        }))
    }
}

/// The faces that lie in no other, for a matrix whose diagonal is near 1. `None` unless it is exactly semidefinite.
pub(super) fn faces(
    matrix: &Matrix,
    cliques: &[Vec<usize>],
    monitor: &mut Monitor,
) -> Result<Option<Vec<Face>>, Limit> {
    let Some(kernel) = kernel(matrix, monitor)? else {
        return Ok(None);
    };
    let mut faces: Vec<Face> = Vec::new();
    let lies_in =
        |part: &Face, whole: &Face| part.support.iter().all(|i| whole.support.contains(i));
    for clique in cliques {
        if let Some(face) = Face::on_clique(clique, &kernel, monitor)?
            && !faces.iter().any(|known| lies_in(&face, known))
        {
            faces.retain(|known| !lies_in(known, &face));
            faces.push(face);
        }
    }
    Ok(Some(faces))
}

/// A basis of the kernel, if the matrix is semidefinite.
fn kernel(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Vec<Vec<Rational>>>, Limit> {
    if eigen(&matrix.to_floats()).is_some_and(|found| found.safe_minimum() > CLEARLY_POSITIVE) {
        return Ok(Some(Vec::new()));
    }
    let Definiteness::Semidefinite(squares) = definiteness(matrix, monitor)? else {
        return Ok(None);
    };
    // The squares are triangular, and each starts with a 1.
    let pivots: Vec<usize> = squares
        .iter()
        .filter_map(|square| square.vector.iter().position(|entry| !entry.is_zero()))
        .collect();
    let mut kernel = Vec::new();
    for free in (0..matrix.order()).filter(|index| !pivots.contains(index)) {
        monitor.poll()?;
        let mut vector = vec![Rational::ZERO; matrix.order()];
        vector[free] = Rational::ONE;
        for (square, &pivot) in squares.iter().zip(&pivots).rev() {
            vector[pivot] = -dot(&square.vector, &vector);
        }
        kernel.push(vector);
    }
    Ok(Some(kernel))
}
