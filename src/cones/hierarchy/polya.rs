//! The polyhedral cones Cʳ and Tʳ, in exact arithmetic. Tʳ is spanned by the matrices G_α, and Cʳ is its dual.

use dashu_int::IBig;

use super::Hierarchy;
use super::monomials::{self, Monomial};
use super::size::{MAX_LEVEL, too_large};
use crate::base::exact::rounding::primitive;
use crate::base::exact::{position, triangle};
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational};

const MAX_MONOMIALS: f64 = 1e7;
/// For membership in Tʳ: the monomials times the entries of a triangle.
const MAX_TABLEAU: f64 = 2e6;

pub(super) fn check_size(
    hierarchy: Hierarchy,
    order: usize,
    level: usize,
    as_program: bool,
) -> Result<(), Error> {
    let excess = if level > MAX_LEVEL {
        format!("the limit is level {MAX_LEVEL}")
    } else if monomials::count(order, level + 2) > MAX_MONOMIALS {
        format!("it needs more than {MAX_MONOMIALS} monomials")
    } else if as_program
        && monomials::count(order, level + 2) * monomials::count(order, 2) > MAX_TABLEAU
    {
        format!("its linear program needs more than {MAX_TABLEAU} coefficients")
    } else {
        return Ok(());
    };
    Err(too_large(hierarchy, order, level, &excess))
}

/// The least ⟨G_α, A⟩ and its α. It is the largest λ with A − λE in Cʳ.
pub(super) fn least_coefficient(
    matrix: &Matrix,
    level: usize,
    monitor: &mut Monitor,
) -> Result<(Rational, Monomial), Limit> {
    let degree = level + 2;
    let (entries, denominator) = matrix.to_integers(monitor)?;
    let total = monomials::count(matrix.order(), degree);
    let mut progress = Progress::new("coefficients", 0);
    let mut least: Option<(IBig, Monomial)> = None;
    monomials::for_each(matrix.order(), degree, usize::MAX, &mut |monomial| {
        if progress.steps.is_multiple_of(1024) {
            progress.fraction = Some(progress.steps as f64 / total);
            monitor.report(&progress)?;
        }
        progress.steps += 1;
        let value: IBig = monomials::pairs(monomial)
            .map(|(i, j, weight)| &entries[position(i, j)] * weight)
            .sum();
        if least.as_ref().is_none_or(|least| value < least.0) {
            least = Some((value, monomial.clone()));
        }
        Ok(())
    })?;
    let (value, monomial) = least.unwrap_or_default();
    Ok((
        Rational::ratio(value, denominator * (degree * (degree - 1))),
        monomial,
    ))
}

/// A matrix K in Cʳ with ⟨K, X⟩ < 0, or `None` if X lies in Tʳ.
pub(super) fn separate(
    matrix: &Matrix,
    level: usize,
    monitor: &mut Monitor,
) -> Result<Option<Matrix>, Limit> {
    let order = matrix.order();
    let gain = |(i, j)| matrix.get(i, j) * Rational::from(if i == j { -1 } else { -2 });
    let mut program = ExactLp::maximize(triangle(order).map(gain).collect());
    monomials::for_each(order, level + 2, usize::MAX, &mut |monomial| {
        let mut coefficients = vec![Rational::ZERO; position(order, 0)];
        monomials::pairs(monomial)
            .for_each(|(i, j, weight)| coefficients[position(i, j)] = -Rational::integer(weight));
        program.add(
            monomial.clone(),
            &Inequality {
                coefficients,
                constant: Rational::ZERO,
            },
        );
        monitor.poll()
    })?;
    // K = 0 is feasible, so the maximum of −⟨K, X⟩ is 0 or infinite.
    let ExactOutcome::Unbounded { ray, .. } = program.solve(monitor)? else {
        return Ok(None);
    };
    let entries = primitive(&ray);
    Ok(Some(Matrix::from_fn(order, |i, j| {
        entries[position(i, j)].clone()
    })))
}
