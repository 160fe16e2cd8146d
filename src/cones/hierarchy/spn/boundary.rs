//! An exact split on the boundary of the cone, where P is singular and plain rounding spoils it.
//!
//! The solver shows where N vanishes. On a set S of indices with N = 0 throughout, P agrees with A, so the
//! kernel of A on S lies in the kernel of P. That gives exact linear equations for the other entries of P.

use nalgebra::DMatrix;

use super::scaled::{MAX_DECIMALS, Scaled};
use crate::base::exact::echelon::{Echelon, reduce};
use crate::base::exact::rounding::{decimal, simplest_near};
use crate::base::exact::{position, triangle};
use crate::{Limit, Matrix, Monitor, Rational};

/// The equations have n²/2 unknowns.
const MAX_ORDER: usize = 30;
const MAX_CLIQUES: usize = 500;

pub(super) fn split(
    scaled: &Scaled,
    guess: &DMatrix<f64>,
    monitor: &mut Monitor,
) -> Result<Option<Matrix>, Limit> {
    if scaled.exact.order() > MAX_ORDER {
        return Ok(None);
    }
    for threshold in [1e-3, 1e-5, 1e-7] {
        let tight = (&scaled.floats - guess).map(|slack| slack < threshold);
        let Some(equations) = kernel_equations(&scaled.exact, &tight, monitor)? else {
            continue;
        };
        for decimals in 0..=MAX_DECIMALS {
            let places = triangle(scaled.exact.order());
            let rounded = places
                .map(|(i, j)| decimal(scaled.entry(guess, i, j), decimals))
                .collect();
            let entries = equations.solution_near(rounded);
            if let Some(found) = scaled.accept(|i, j| entries[position(i, j)].clone(), monitor)? {
                return Ok(Some(found));
            }
        }
    }
    // The kernel may have no nonnegative vector. Then only simple fractions can be recognised.
    for tolerance in [1e-2, 1e-3, 1e-4, 1e-5, 1e-6] {
        let entry = |i: usize, j: usize| match scaled.floats[(i, j)] - guess[(i, j)] < tolerance {
            true => scaled.exact.get(i, j),
            false => simplest_near(scaled.entry(guess, i, j), tolerance).unwrap_or_default(),
        };
        if let Some(found) = scaled.accept(entry, monitor)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// P = A where `tight`, and Pv = 0 for the kernel vectors v that follow. `None` if that is inconsistent.
fn kernel_equations(
    matrix: &Matrix,
    tight: &DMatrix<bool>,
    monitor: &mut Monitor,
) -> Result<Option<Echelon>, Limit> {
    let order = matrix.order();
    let unknowns = position(order, 0);
    let mut wanted: Vec<(Vec<Rational>, Rational)> = Vec::new();
    for (i, j) in triangle(order).filter(|&place| tight[place]) {
        let mut coefficients = vec![Rational::ZERO; unknowns];
        coefficients[position(i, j)] = Rational::ONE;
        wanted.push((coefficients, matrix.get(i, j)));
    }
    let mut cliques = Vec::new();
    maximal_cliques(
        tight,
        &mut Vec::new(),
        (0..order).collect(),
        Vec::new(),
        &mut cliques,
    );
    let mut known = Echelon::new(order);
    for clique in cliques {
        monitor.poll()?;
        let mut rows = Echelon::new(clique.len());
        for row in matrix.principal(&clique).rows() {
            rows.add_homogeneous(row);
        }
        for short in rows.kernel() {
            let mut vector = vec![Rational::ZERO; order];
            clique
                .iter()
                .zip(short)
                .for_each(|(&index, entry)| vector[index] = entry);
            if known.add_homogeneous(vector.clone()) {
                wanted.extend((0..order).map(|i| {
                    let mut coefficients = vec![Rational::ZERO; unknowns];
                    (0..order).for_each(|j| coefficients[position(i, j)] = vector[j].clone());
                    (coefficients, Rational::ZERO)
                }));
            }
        }
    }
    reduce(wanted.into_iter(), unknowns, monitor)
}

/// Bron and Kerbosch's enumeration, with a pivot.
fn maximal_cliques(
    joined: &DMatrix<bool>,
    clique: &mut Vec<usize>,
    mut open: Vec<usize>,
    mut closed: Vec<usize>,
    found: &mut Vec<Vec<usize>>,
) {
    let neighbours = |of: usize, among: &[usize]| -> Vec<usize> {
        among
            .iter()
            .copied()
            .filter(|&other| other != of && joined[(of, other)])
            .collect()
    };
    let Some(&pivot) = open
        .iter()
        .chain(&closed)
        .max_by_key(|&&vertex| neighbours(vertex, &open).len())
    else {
        found.push(clique.clone());
        return;
    };
    for vertex in open
        .clone()
        .into_iter()
        .filter(|&vertex| vertex == pivot || !joined[(pivot, vertex)])
    {
        if found.len() >= MAX_CLIQUES {
            return;
        }
        clique.push(vertex);
        maximal_cliques(
            joined,
            clique,
            neighbours(vertex, &open),
            neighbours(vertex, &closed),
            found,
        );
        clique.pop();
        open.retain(|&other| other != vertex);
        closed.push(vertex);
    }
}
