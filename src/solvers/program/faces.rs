//! Equations that hold the completely positive side of a standard pair on a face of its cone.
//!
//! If bᵀd = 0 and P = −Σ dᵢAᵢ is semidefinite, every feasible X has ⟨P, X⟩ = 0, and so Xv = 0 for each square (vᵀx)²
//! of P. That side then has no interior point, and the other may near its optimum only far out along d. A solver that
//! is told Xv = 0 keeps its digits.

use std::collections::BTreeMap;

use super::Standard;
use crate::base::exact::semidefinite::{Definiteness, Square, definiteness};
use crate::cones::partition::Edge;
use crate::{Limit, Monitor, Rational};

/// The nonzero entries of one Aᵢ.
type Sparse = BTreeMap<Edge, Rational>;
/// The nonzero entries of a direction d.
type Direction = Vec<(usize, Rational)>;

/// A direction d that costs nothing, and adds these squares to S(y).
pub(super) struct Face {
    direction: Vec<Rational>,
    pub(super) squares: Vec<Square>,
}

impl Face {
    /// Adds `length` times d to y.
    pub(super) fn advance(&self, y: &mut [Rational], length: &Rational) {
        for (entry, step) in y.iter_mut().zip(&self.direction) {
            *entry += step * length;
        }
    }
}

/// The faces that a single equation states, and those that Burer's reformulation hides in three.
pub(super) fn find(pair: &Standard, monitor: &mut Monitor) -> Result<Vec<Face>, Limit> {
    let matrices = pair.pencil.sparse_matrices();
    let guesses = stated(&matrices, &pair.objective).chain(hidden(&matrices, &pair.objective));
    confirm(pair, guesses, monitor)
}

/// Is there a face of the second kind?
pub(super) fn hides_one(pair: &Standard, monitor: &mut Monitor) -> Result<bool, Limit> {
    let matrices = pair.pencil.sparse_matrices();
    Ok(!confirm(pair, hidden(&matrices, &pair.objective), monitor)?.is_empty())
}

fn confirm(
    pair: &Standard,
    guesses: impl Iterator<Item = Direction>,
    monitor: &mut Monitor,
) -> Result<Vec<Face>, Limit> {
    let mut faces = Vec::new();
    for guess in guesses {
        monitor.poll()?;
        let mut direction = vec![Rational::ZERO; pair.objective.len()];
        for (index, entry) in guess {
            direction[index] += entry;
        }
        if pair.value(&direction).is_zero()
            && let Definiteness::Semidefinite(squares) =
                definiteness(&pair.pencil.along(&direction), monitor)?
            && !squares.is_empty()
        {
            faces.push(Face { direction, squares });
        }
    }
    Ok(faces)
}

/// ⟨A, X⟩ = 0, where the diagonal of A has one sign.
fn stated(matrices: &[Sparse], values: &[Rational]) -> impl Iterator<Item = Direction> {
    let homogeneous = (0..values.len()).filter(|&index| values[index].is_zero());
    homogeneous.filter_map(|index| {
        let diagonal = matrices[index].iter().filter(|(at, _)| at.is_vertex());
        let mut signs = diagonal.map(|(_, entry)| if entry.is_negative() { 1 } else { -1 });
        let sign: i64 = signs.next()?;
        (signs.all(|other| other == sign)).then(|| vec![(index, sign.into())])
    })
}

/// X₀₀ = 1, aᵀx = b and aᵀXa = b², in any scaling and with the constant at any index. Together they say vᵀXv = 0 for
/// v = (−b, a).
fn hidden(matrices: &[Sparse], values: &[Rational]) -> impl Iterator<Item = Direction> {
    let corners = (matrices.iter().enumerate()).filter_map(move |(index, matrix)| {
        let (at, entry) = matrix.first_key_value()?;
        let is_corner = matrix.len() == 1 && at.is_vertex() && !values[index].is_zero();
        is_corner.then_some((index, at.0, entry))
    });
    corners.flat_map(move |(corner, constant, weight)| {
        (0..values.len()).filter_map(move |linear| {
            let a = border(&matrices[linear], constant)?;
            let (square, multiple) = (matrices.iter().enumerate())
                .find_map(|(index, matrix)| Some((index, multiple_of_square(matrix, &a)?)))?;
            // The linear equation reads 2aᵀx = its value.
            let b = &values[linear] * weight / (&values[corner] * Rational::from(2));
            Some(vec![
                (square, -(Rational::ONE / multiple)),
                (corner, -(&b * &b / weight)),
                (linear, b),
            ])
        })
    })
}

/// The a for which the matrix is eaᵀ + aeᵀ, where e is the unit vector at `index` and a is zero there.
fn border(matrix: &Sparse, index: usize) -> Option<BTreeMap<usize, &Rational>> {
    let other_end = |&Edge(i, j): &Edge| match (i == index, j == index) {
        (true, false) => Some(j),
        (false, true) => Some(i),
        _ => None,
    };
    (matrix.iter())
        .map(|(at, entry)| Some((other_end(at)?, entry)))
        .collect()
}

/// The t for which the matrix is t aaᵀ, unless it is zero.
fn multiple_of_square(matrix: &Sparse, a: &BTreeMap<usize, &Rational>) -> Option<Rational> {
    if matrix.len() != a.len() * (a.len() + 1) / 2 {
        return None;
    }
    let mut ratios =
        (matrix.iter()).map(|(Edge(i, j), entry)| Some(entry / (*a.get(i)? * *a.get(j)?)));
    let first = ratios.next()??;
    (ratios.all(|ratio| ratio.as_ref() == Some(&first))).then_some(first)
}
