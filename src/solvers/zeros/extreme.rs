//! Does a copositive matrix span an extreme ray? It needs all the minimal zeros u of A.
//!
//! A ± εX is copositive for a small ε exactly if (Xu)ᵢ = 0 wherever (Au)ᵢ = 0. So A is extreme exactly if only its own
//! multiples solve those equations.
//!
//! P. J. C. Dickinson and R. Hildebrand, "Considering copositivity locally", Journal of Mathematical Analysis and
//! Applications 437 (2016).

use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::primitive;
use crate::base::exact::{position, triangle};
use crate::engine::{Membership, is_copositive};
use crate::{Limit, Matrix, Monitor, Rational};

/// The equations are dense in the entries of X. At this order they take up to 350 MB.
const MAX_ORDER: usize = 80;

/// A solution X that is no multiple of the nonzero `matrix`. `flat_rows` lists the i with (Au)ᵢ = 0 for each zero.
pub(super) fn direction(
    matrix: &Matrix,
    zeros: &[Vec<Rational>],
    flat_rows: &[Vec<usize>],
    monitor: &mut Monitor,
) -> Result<Option<Matrix>, Limit> {
    let (order, unknowns) = (matrix.order(), position(matrix.order(), 0));
    let equations = || {
        zeros
            .iter()
            .zip(flat_rows)
            .flat_map(|(zero, rows)| rows.iter().map(move |&i| (i, zero)))
    };

    // An entry that no equation holds is a solution by itself.
    let mut is_held = vec![false; unknowns];
    for (i, zero) in equations() {
        monitor.poll()?;
        (0..order).for_each(|j| is_held[position(i, j)] |= !zero[j].is_zero());
    }
    let nonzero: Vec<_> = triangle(order)
        .filter(|&(i, j)| matrix.sign(i, j).is_ne())
        .take(2)
        .collect();
    if let Some(place) =
        triangle(order).find(|&(i, j)| !is_held[position(i, j)] && nonzero != [(i, j)])
    {
        return Ok(Some(Matrix::from_fn(order, |i, j| {
            i64::from((i, j) == place).into()
        })));
    }
    if order > MAX_ORDER {
        return Err(Limit::Memory);
    }

    // With one nonzero entry of A set to 0, every nonzero solution will do.
    let (mut system, mut rank) = (Echelon::new(unknowns), 0);
    let mut add = |entries: &mut dyn Iterator<Item = (usize, Rational)>| {
        let mut row = vec![Rational::ZERO; unknowns];
        entries.for_each(|(place, entry)| row[place] = entry);
        rank += usize::from(system.add_homogeneous(row));
        rank == unknowns
    };
    let mut is_pinned =
        add(&mut [(position(nonzero[0].0, nonzero[0].1), Rational::ONE)].into_iter());
    for (i, zero) in equations() {
        monitor.poll()?;
        is_pinned = is_pinned || add(&mut (0..order).map(|j| (position(i, j), zero[j].clone())));
    }
    let size = |solution: &Vec<Rational>| solution.iter().filter(|entry| !entry.is_zero()).count();
    let sparsest = system
        .kernel()
        .into_iter()
        .min_by_key(size)
        .map(|solution| primitive(&solution));
    Ok(sparsest.map(|entries| Matrix::from_fn(order, |i, j| entries[position(i, j)].clone())))
}

/// The matrices (A ± εX)/2, for a power of two ε that makes both copositive.
pub(super) fn parts(
    matrix: &Matrix,
    direction: &Matrix,
    monitor: &mut Monitor,
) -> Result<Vec<Matrix>, Limit> {
    let two = Rational::from(2);
    let (mut step, mut most) = (Rational::ONE, matrix.unit() / direction.unit());
    while &step * &two <= most {
        step *= &two;
    }
    'halving: loop {
        while step > most {
            monitor.poll()?;
            step /= &two;
        }
        let part = |step: &Rational| {
            Matrix::from_fn(matrix.order(), |i, j| {
                (matrix.get(i, j) + direction.get(i, j) * step) / &two
            })
        };
        let parts = vec![part(&step), part(&-&step)];
        for part in &parts {
            if let Membership::Outside(x) = is_copositive(part, monitor)? {
                // The criterion keeps this positive. It is below the step that failed.
                most = matrix.form(&x) / direction.form(&x).abs();
                continue 'halving;
            }
        }
        return Ok(parts);
    }
}
