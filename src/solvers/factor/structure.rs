//! Answers that need no search: low rank, diagonal dominance, and graphs without triangles or long odd cycles.
//!
//! A. Berman and N. Shaked-Monderer, "Completely Positive Matrices", World Scientific (2003), has the theorems.

use super::block::Block;
use super::{DIANANDA_ORDER, FactorReason};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::{decimal, primitive};
use crate::base::exact::semidefinite::{Definiteness, definiteness, is_semidefinite};
use crate::base::exact::{dot, triangle};
use crate::base::graph::bits;
use crate::cones::factors::terms::Terms;
use crate::numeric::eigen::eigen;
use crate::{Graph, Limit, Matrix, Monitor, Rational, Theorem};

/// Up to this order the comparison matrix is solved exactly, and elimination is tried at any rank.
const EXACT_ORDER: usize = 40;

/// Records in the block what its structure gives: factors, or a theorem. Returns a cut if it gives one.
/// A factorization is listed only if it has at most `room` terms.
pub(super) fn examine(
    block: &mut Block,
    room: usize,
    monitor: &mut Monitor,
) -> Result<Option<Matrix>, Limit> {
    let order = block.order();
    if block.rank <= 2 || order <= EXACT_ORDER {
        let reason = if block.rank <= 2 {
            FactorReason::LowRank
        } else {
            FactorReason::Elimination
        };
        if block.propose(eliminate(&block.matrix, monitor)?, reason, monitor)? {
            return Ok(None);
        }
    }
    let comparison = Matrix::from_fn(order, |i, j| {
        if i == j {
            block.matrix.get(i, j)
        } else {
            -block.matrix.get(i, j)
        }
    });
    let is_triangle_free = is_triangle_free(&block.pattern);
    let guesses = if order > EXACT_ORDER {
        perron_scalings(&comparison)
    } else {
        Vec::new()
    };
    let solved = (is_triangle_free || guesses.is_empty()).then_some(None);
    for guess in guesses.into_iter().map(Some).chain(solved) {
        let scaling = guess.map_or_else(|| null_scaling(&comparison, monitor), Ok)?;
        if is_triangle_free && comparison.form(&scaling).is_negative() {
            return Ok(Some(triangle_free_cut(
                &block.pattern,
                &primitive(&scaling),
            )));
        }
        let reason = if is_triangle_free {
            FactorReason::TriangleFree
        } else {
            FactorReason::Dominance
        };
        if block.edges() + order <= room
            && block.propose(split_dominant(&block.matrix, &scaling), reason, monitor)?
        {
            return Ok(None);
        }
        monitor.poll()?;
    }
    // Floats may have been all that showed the block to be definite, and a theorem needs more.
    if !block.pattern.has_long_odd_cycle() && is_semidefinite(&block.matrix, monitor)? {
        block.theorem = Some(if order <= DIANANDA_ORDER {
            Theorem::SmallOrder
        } else {
            Theorem::NoLongOddCycle
        });
    }
    Ok(None)
}

/// Cholesky's method with pivots that keep every entry nonnegative. It gives as many terms as the rank.
/// Such pivots exist at rank 2, at order 3 and on every forest.
pub(super) fn eliminate(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Terms>, Limit> {
    let (order, mut rest, mut terms) = (matrix.order(), matrix.clone(), Terms::default());
    'pivots: while (0..order).any(|i| rest.sign(i, i).is_ne()) {
        for pivot in (0..order).filter(|&i| rest.sign(i, i).is_gt()) {
            monitor.poll()?;
            let (row, weight) = (rest.row(pivot), Rational::ONE / rest.get(pivot, pivot));
            let reduced = |i: usize, j: usize| rest.get(i, j) - &row[i] * &row[j] * &weight;
            if triangle(order)
                .all(|(i, j)| row[i].is_zero() || row[j].is_zero() || !reduced(i, j).is_negative())
            {
                rest = Matrix::from_fn(order, reduced);
                terms.push(weight, row);
                continue 'pivots;
            }
        }
        return Ok(None);
    }
    Ok(Some(terms))
}

/// By how much a diagonal entry of the nonnegative DAD passes the rest of its row, on the scale of A, if it does.
fn slack(matrix: &Matrix, scaling: &[Rational], row: usize) -> Option<Rational> {
    let total = dot(&matrix.row(row), scaling) / &scaling[row];
    Some(matrix.get(row, row) * Rational::from(2) - total).filter(|slack| !slack.is_negative())
}

/// Is the nonnegative matrix diagonally dominant as it stands?
pub(super) fn is_dominant(matrix: &Matrix) -> bool {
    let ones = vec![Rational::ONE; matrix.order()];
    (0..matrix.order()).all(|row| slack(matrix, &ones, row).is_some())
}

/// If DAD is diagonally dominant for the positive `scaling` D: one term an edge, and one for each row with slack.
pub(super) fn split_dominant(matrix: &Matrix, scaling: &[Rational]) -> Option<Terms> {
    let (order, mut terms) = (matrix.order(), Terms::default());
    if !scaling.iter().all(Rational::is_positive) {
        return None;
    }
    for i in 0..order {
        terms.push_sparse(slack(matrix, scaling, i)?, order, &[(i, &Rational::ONE)]);
    }
    for (i, j) in triangle(order).filter(|&(i, j)| i != j && matrix.sign(i, j).is_ne()) {
        terms.push_sparse(
            matrix.get(i, j) / (&scaling[i] * &scaling[j]),
            order,
            &[(i, &scaling[j]), (j, &scaling[i])],
        );
    }
    Some(terms)
}

/// For the comparison matrix M of a connected block: d > 0 with Md ≥ 0 and slack in the last row alone,
/// or else d ≥ 0 with dᵀMd < 0.
fn null_scaling(comparison: &Matrix, monitor: &mut Monitor) -> Result<Vec<Rational>, Limit> {
    let order = comparison.order();
    if let Definiteness::Negative(x) = definiteness(comparison, monitor)? {
        return Ok(x.iter().map(Rational::abs).collect());
    }
    let mut system = Echelon::new(order);
    for row in 1..order {
        monitor.poll()?;
        system.add_homogeneous(comparison.row(row - 1));
    }
    Ok(system
        .kernel()
        .iter()
        .take(1)
        .flatten()
        .map(Rational::abs)
        .collect())
}

/// Cheap guesses at a scaling: none at all, and roundings of the eigenvector of the least eigenvalue.
fn perron_scalings(comparison: &Matrix) -> Vec<Vec<Rational>> {
    let lowest = eigen(&comparison.to_floats()).map(|spectrum| spectrum.vectors.column(0).abs());
    let rounded = |digits: i32| {
        Some(
            lowest
                .as_ref()?
                .iter()
                .map(|&entry| decimal(entry, digits))
                .collect(),
        )
    };
    [
        Some(vec![Rational::ONE; comparison.order()]),
        rounded(4),
        rounded(12),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn is_triangle_free(graph: &Graph) -> bool {
    let in_triangle = |(i, j)| {
        graph.has_edge(i, j) && bits::count_common(graph.neighbours(i), graph.neighbours(j)) > 0
    };
    !triangle(graph.order()).any(in_triangle)
}

/// A matrix of ±1 with a unit diagonal is copositive if its −1 entries form no triangle (Haynsworth and Hoffman).
/// With −1 on the edges of A and scaled by d, its inner product with A is dᵀMd.
fn triangle_free_cut(graph: &Graph, scaling: &[Rational]) -> Matrix {
    let sign = |i, j| Rational::from(if graph.has_edge(i, j) { -1 } else { 1 });
    Matrix::from_fn(graph.order(), |i, j| sign(i, j) * &scaling[i] * &scaling[j])
}
