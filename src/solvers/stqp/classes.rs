//! Matrices whose standard quadratic program is easy (Witzel, §5.2.1).
//!
//! The dissertation solves each class by a relaxation that is exact for it. Here the optimality conditions
//! of those relaxations are solved in rational arithmetic.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone", dissertation,
//! University of Trier (2013). C. R. Johnson and R. Reams, "Constructing copositive matrices from interior matrices",
//! Electronic Journal of Linear Algebra 17 (2008).

use serde::Serialize;

use crate::base::exact::semidefinite::is_semidefinite;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::numeric::exact_qp::{convex_minimizer, level_gradient};
use crate::{Limit, Matrix, Monitor, Rational};

/// Above this order only diagonal and rank-one matrices are recognized, since exact elimination takes minutes.
pub(super) const MAX_ELIMINATION_ORDER: usize = 200;

/// Why the minimum of xᵀQx on the simplex, or on a face of it, needs no search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SpecialClass {
    /// Q is diagonal.
    Diagonal,
    /// Q = qqᵀ for a real vector q.
    RankOne,
    /// The form is convex.
    PositiveSemidefinite,
    /// The form is concave, so a vertex is a minimizer.
    NegativeSemidefinite,
    /// A minimizer has no zero entry.
    Interior,
}

/// A class, and a minimizer.
pub(super) type Solved = (SpecialClass, Vec<Rational>);

/// `None` if the matrix is in no class that can be recognized at its order.
pub(super) fn solve(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Solved>, Limit> {
    if let Some(point) = diagonal(matrix) {
        return Ok(Some((SpecialClass::Diagonal, point)));
    }
    if let Some(point) = rank_one(matrix, monitor)? {
        return Ok(Some((SpecialClass::RankOne, point)));
    }
    if matrix.order() > MAX_ELIMINATION_ORDER {
        return Ok(None);
    }
    semidefinite(matrix, matrix, monitor)?
        .map_or_else(|| interior(matrix, monitor), |solved| Ok(Some(solved)))
}

pub(super) fn lowest_vertex(matrix: &Matrix) -> Vec<Rational> {
    let lowest = (0..matrix.order()).min_by_key(|&i| matrix.get(i, i));
    (0..matrix.order())
        .map(|i| Rational::from(i64::from(Some(i) == lowest)))
        .collect()
}

/// Propositions 5.2.1 and 5.2.4. The recursion in the second unrolls to 1/Σ(1/Qᵢᵢ).
fn diagonal(matrix: &Matrix) -> Option<Vec<Rational>> {
    let order = matrix.order();
    if (0..order).any(|i| (0..i).any(|j| matrix.sign(i, j).is_ne())) {
        return None;
    }
    if (0..order).any(|i| matrix.sign(i, i).is_le()) {
        return Some(lowest_vertex(matrix));
    }
    let sum: Rational = (0..order).map(|i| Rational::ONE / matrix.get(i, i)).sum();
    Some(
        (0..order)
            .map(|i| Rational::ONE / (matrix.get(i, i) * &sum))
            .collect(),
    )
}

/// The linear program (5.4), min |qᵀx|, has the value 0 if q has both signs, and is solved at a vertex otherwise.
fn rank_one(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Vec<Rational>>, Limit> {
    let order = matrix.order();
    let Some(pivot) = (0..order).find(|&i| matrix.sign(i, i).is_gt()) else {
        return Ok(None);
    };
    let q = matrix.row(pivot);
    for i in 0..order {
        monitor.poll()?;
        let factor = &q[i] / &q[pivot];
        if (0..=i).any(|j| matrix.get(i, j) != &factor * &q[j]) {
            return Ok(None);
        }
    }
    let Some(opposite) = q.iter().position(Rational::is_negative) else {
        return Ok(Some(lowest_vertex(matrix)));
    };
    let mut point = vec![Rational::ZERO; order];
    point[opposite] = &q[pivot] / (&q[pivot] - &q[opposite]);
    point[pivot] = Rational::ONE - &point[opposite];
    Ok(Some(point))
}

/// Solves the problem if `curvature`, which is the matrix or its [`reduced`] form, is semidefinite of either sign.
pub(super) fn semidefinite(
    matrix: &Matrix,
    curvature: &Matrix,
    monitor: &mut Monitor,
) -> Result<Option<Solved>, Limit> {
    if is_semidefinite(curvature, monitor)? {
        return Ok(Some((
            SpecialClass::PositiveSemidefinite,
            convex_minimizer(matrix, monitor)?,
        )));
    }
    let negated = Matrix::from_fn(curvature.order(), |i, j| -curvature.get(i, j));
    Ok(is_semidefinite(&negated, monitor)?
        .then(|| (SpecialClass::NegativeSemidefinite, lowest_vertex(matrix))))
}

/// The quadratic part that is left when 1 minus the other variables replaces the last: equation (5.6).
pub(super) fn reduced(matrix: &Matrix) -> Matrix {
    let last = matrix.order() - 1;
    Matrix::from_fn(last, |i, j| {
        matrix.get(i, j) - matrix.get(i, last) - matrix.get(last, j) + matrix.get(last, last)
    })
}

/// Theorem 5.3.2, of Johnson and Reams: Qu = μe for some u > 0, and the form is convex on the simplex.
/// Given the first, the second says that the relaxation to the semidefinite cone is bounded, with the value μ.
pub(super) fn interior(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Solved>, Limit> {
    if !is_semidefinite(&reduced(matrix), monitor)? {
        return Ok(None);
    }
    let all: Vec<usize> = (0..matrix.order()).collect();
    let Some(system) = level_gradient(matrix, &all, |_| Rational::ZERO, Rational::ONE, monitor)?
    else {
        return Ok(None);
    };
    let (base, kernel) = (
        system.solution_near(vec![Rational::ZERO; all.len() + 1]),
        system.kernel(),
    );

    // Maximize the least entry t of u = base + Σ zⱼ kernelⱼ.
    let mut program = ExactLp::maximize(
        kernel
            .iter()
            .map(|_| Rational::ZERO)
            .chain([Rational::ONE])
            .collect(),
    );
    for &i in &all {
        let coefficients = kernel
            .iter()
            .map(|direction| -&direction[i])
            .chain([Rational::ONE])
            .collect();
        program.add(
            i,
            &Inequality {
                coefficients,
                constant: base[i].clone(),
            },
        );
    }
    let ExactOutcome::Optimal {
        point: z, value, ..
    } = program.solve(monitor)?
    else {
        return Err(Limit::Steps);
    };
    let entry = |&i: &usize| {
        &base[i]
            + kernel
                .iter()
                .zip(&z)
                .map(|(direction, z)| &direction[i] * z)
                .sum::<Rational>()
    };
    Ok(value
        .is_positive()
        .then(|| (SpecialClass::Interior, all.iter().map(entry).collect())))
}
