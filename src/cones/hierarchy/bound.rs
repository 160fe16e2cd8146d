//! Bounds on a standard quadratic program: the largest λ with A − λE in a cone inside the copositive one,
//! or the least ⟨A, X⟩ over the matrices X of its dual whose entries sum to 1. The two are equal.

use nalgebra::DMatrix;
use serde::Deserialize;

use super::size::{self, FIRST_ORDER, too_large};
use super::{BoundReport, BoundResult, Hierarchy, Level, Squares, membership, monomials, polya};
use crate::base::exact::least;
use crate::numeric::conic::dnn::{DnnProgram, DnnStatus, Row};
use crate::{Error, Matrix, Monitor, Rational};

/// Level 0 of the semidefinite hierarchies is one DNN program, which the first-order method takes further.
const FIRST_ORDER_RANGE: std::ops::RangeInclusive<usize> = 31..=500;

/// The options of [`bound`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BoundOptions {
    /// The hierarchy. The default is Parrilo's.
    pub hierarchy: Hierarchy,
    /// The level r, from 0.
    pub level: usize,
    /// Ask whether the matrix lies in the cone, in place of a bound.
    pub membership: bool,
    /// Bound the maximum from above, in place of the minimum from below.
    pub maximize: bool,
}

/// Bounds the minimum of xᵀAx over the standard simplex by one level of a hierarchy, or tests membership in it.
///
/// ```
/// use orthant::{BoundOptions, BoundResult, Hierarchy, Matrix, Monitor, bound};
///
/// let mut options = BoundOptions::default();
/// (options.hierarchy, options.level) = (Hierarchy::C, 2);
/// let report = bound(&Matrix::from_rows(&[[1, 0], [0, 1]])?, &options, &mut Monitor::default())?;
/// assert!(matches!(report.result, BoundResult::Exact { bound, .. } if bound.to_string() == "1/3"));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the matrix is empty, the level is too large for its order, or `maximize` comes with `membership`.
pub fn bound(
    matrix: &Matrix,
    options: &BoundOptions,
    monitor: &mut Monitor<'_>,
) -> Result<BoundReport, Error> {
    let &BoundOptions {
        hierarchy,
        level,
        maximize,
        ..
    } = options;
    if !options.membership {
        check_size(hierarchy, matrix.order(), level)?;
    }
    let result = match (options.membership, maximize) {
        _ if matrix.order() == 0 => return Err(Error::new("the matrix has no entries")),
        (true, true) => {
            return Err(Error::new(
                "`maximize` is about bounds, so it cannot go with `membership`",
            ));
        }
        (true, false) => membership::decide(matrix, hierarchy, level, monitor)?,
        (false, false) => lower_bound(matrix, hierarchy, level, monitor)?,
        (false, true) => {
            let negated = Matrix::from_fn(matrix.order(), |i, j| -matrix.get(i, j));
            match lower_bound(&negated, hierarchy, level, monitor)? {
                BoundResult::Exact { bound, monomial } => BoundResult::Exact {
                    bound: -bound,
                    monomial,
                },
                BoundResult::Numerical {
                    bound,
                    estimate,
                    accurate,
                } => BoundResult::Numerical {
                    bound: -bound,
                    estimate: -estimate,
                    accurate,
                },
                BoundResult::Stopped { limit, bound } => BoundResult::Stopped {
                    limit,
                    bound: bound.map(|b| -b),
                },
                other => other,
            }
        }
    };
    Ok(BoundReport {
        hierarchy,
        level,
        maximize,
        result,
    })
}

/// Refuses a bound that is beyond its method, before the matrix is copied.
fn check_size(hierarchy: Hierarchy, order: usize, level: usize) -> Result<(), Error> {
    let most = *FIRST_ORDER_RANGE.end();
    match (hierarchy.squares(), level) {
        (Squares::None, _) => polya::check_size(hierarchy, order, level, false),
        (_, 0) if order > most => Err(too_large(
            hierarchy,
            order,
            level,
            &format!("the limit is order {most}"),
        )),
        (_, 0) => Ok(()),
        _ => size::check(hierarchy, order, level, FIRST_ORDER),
    }
}

fn lower_bound(
    matrix: &Matrix,
    hierarchy: Hierarchy,
    level: usize,
    monitor: &mut Monitor,
) -> Result<BoundResult, Error> {
    let order = matrix.order();
    let result = if hierarchy.squares() == Squares::None {
        polya::least_coefficient(matrix, level, monitor).map_or_else(
            BoundResult::from,
            |(bound, monomial)| BoundResult::Exact {
                bound,
                monomial: monomials::exponents(&monomial, order),
            },
        )
    } else if level == 0 && FIRST_ORDER_RANGE.contains(&order) {
        first_order_bound(matrix, monitor)
    } else {
        Level::for_either_solver(hierarchy, level, order)?
            .relax(matrix, monitor)
            .map_or_else(
                |ended| ended,
                |found| {
                    let estimate = Rational::from_f64(found.margin)
                        .map_or(f64::NAN, |margin| (margin * &found.unit).to_f64());
                    BoundResult::Numerical {
                        bound: found.proven.to_f64_below(),
                        estimate,
                        accurate: found.accurate,
                    }
                },
            )
    };
    // The least entry is the bound of C⁰, which lies in every level.
    let least_entry = || least::least_entry(matrix).to_f64_below();
    Ok(match result {
        BoundResult::Stopped { limit, bound } => {
            let best = bound.unwrap_or(f64::NEG_INFINITY).max(least_entry());
            BoundResult::Stopped {
                limit,
                bound: best.is_finite().then_some(best),
            }
        }
        BoundResult::Numerical {
            bound, estimate, ..
        } if !(bound.is_finite() && estimate.is_finite()) => BoundResult::Failed {
            cause: "the bound is outside the range of floating-point numbers".into(),
        },
        other => other,
    })
}

fn first_order_bound(matrix: &Matrix, monitor: &mut Monitor) -> BoundResult {
    let (floats, unit) = matrix.to_unit_floats();
    let ones = DMatrix::from_element(matrix.order(), matrix.order(), 1.0);
    let mut program = DnnProgram::new(floats, 1.0);
    program.rows.push(Row::inner(&ones, 1.0, 1.0));
    let solution = program.solve_first_order(monitor);
    let rescale = |value: f64| {
        Rational::from_f64(value).map_or(value, |value| (value * &unit).to_f64_below())
    };
    let bound = rescale(solution.bound - 4.0 * f64::EPSILON);
    match (solution.status, solution.point) {
        (DnnStatus::Stopped(limit), _) => BoundResult::Stopped {
            limit,
            bound: Some(bound),
        },
        (status @ (DnnStatus::Optimal | DnnStatus::Inaccurate), Some(point)) => {
            BoundResult::Numerical {
                bound,
                estimate: rescale(point.objective),
                accurate: status == DnnStatus::Optimal,
            }
        }
        _ => BoundResult::Failed {
            cause: "the first-order method broke down".into(),
        },
    }
}
