//! The default without constraints: column generation for P, and the engine's proof for T + P + δE.

use nalgebra::DMatrix;

use super::ProjectStatus;
use super::bounds::Bounds;
use super::problem::Problem;
use crate::base::exact::outer_sum;
use crate::base::exact::rounding::decimal;
use crate::cones::factors::columns::Columns;
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::terms::Terms;
use crate::numeric::eigen::eigen;
use crate::numeric::stall::Stall;
use crate::{Cone, FactorOptions, FactorVerdict, Limit, Matrix, Rational, factor};

/// Up to this order the engine is quick enough to be asked in every round.
const SMALL_ORDER: usize = 12;
/// The rounds in a row that may pass with no gain in the distance, the violation or the gap.
const MAX_IDLE_ROUNDS: usize = 30;
/// What they must be multiplied by to count as a gain. Any fall of the distance beyond rounding is one.
const GAINS: [f64; 3] = [1.0 - 1e-9, 0.9, 0.9];
/// At a larger order than `SMALL_ORDER`, the engine is asked whenever the violation has fallen to this share.
const WORTH_ASKING: f64 = 0.01;
/// The share of the tolerance that the shift may cost, and the least shift as a share of the largest entry.
const SHIFT_COST: f64 = 0.3;
const LEAST_SHIFT: f64 = 4e-15;

pub(super) fn run(
    problem: &Problem,
    bounds: &mut Bounds,
    context: &mut SearchContext,
) -> Result<ProjectStatus, Limit> {
    let is_small = problem.order() <= SMALL_ORDER;
    if !is_small {
        bounds.offer_copositive(semidefinite_plus_nonnegative(problem, context)?);
    }
    let mut columns = Columns::new(-&problem.floats);
    let (mut asked_at, mut stall) = (f64::INFINITY, Stall::with_gains(GAINS));
    while !bounds.is_closed() {
        if stall.idle_rounds() >= MAX_IDLE_ROUNDS
            && problem.is_exhausted(columns.violation, context.monitor)
        {
            return Err(Limit::Steps);
        }
        columns.round(context)?;
        let (outer, allowed) = (columns.excess(), allowed_shift(problem, &columns));
        offer_factors(problem, &columns, allowed, bounds, context)?;
        let inner = outer.add_scalar(columns.violation + allowed / 2.0);
        let is_settled = columns.violation <= allowed;
        if is_small || is_settled || columns.violation < WORTH_ASKING * asked_at.min(outer.amax()) {
            asked_at = columns.violation;
            if is_settled {
                prove(
                    exact_answer(problem, &columns),
                    &mut columns,
                    bounds,
                    context,
                )?;
            }
            if !bounds.is_closed() {
                let rounded = problem.rounded(&inner, allowed / 2.0);
                prove(rounded, &mut columns, bounds, context)?;
            }
        }
        bounds.end_round(Some(&inner), &outer, context);
        stall.observe([outer.norm(), columns.violation, bounds.gap().unwrap_or(1.0)]);
    }
    Ok(ProjectStatus::Optimal)
}

/// The target itself, or the matrix of simple fractions that the projection seems to be.
fn exact_answer(problem: &Problem, columns: &Columns) -> Option<Matrix> {
    match columns.factors.is_empty() {
        true => Some(problem.target.clone()),
        false => problem.recognized(&columns.excess()),
    }
}

/// The engine's yes gives a bound, and its no a column.
fn prove(
    candidate: Option<Matrix>,
    columns: &mut Columns,
    bounds: &mut Bounds,
    context: &mut SearchContext,
) -> Result<(), Limit> {
    if let Some(candidate) = candidate
        && let Some(point) = bounds.try_copositive(candidate, context)?
    {
        columns.offer(&point);
    }
    Ok(())
}

/// The δ for which adding δE to X costs about half the tolerance, but not less than rounding errors.
fn allowed_shift(problem: &Problem, columns: &Columns) -> f64 {
    let (order, excess) = (problem.order() as f64, columns.excess());
    let scale = match problem.options.cone {
        Cone::Copositive => (&excess - &problem.floats).norm() / order,
        Cone::CompletelyPositive => {
            excess.norm_squared() / (problem.floats.abs().sum() + order * excess.norm())
        }
    };
    (SHIFT_COST * problem.options.tolerance * scale).max(LEAST_SHIFT * problem.floats.amax())
}

fn offer_factors(
    problem: &Problem,
    columns: &Columns,
    allowed: f64,
    bounds: &mut Bounds,
    context: &mut SearchContext,
) -> Result<(), Limit> {
    let (factors, unit) = (&columns.factors, &problem.unit);
    let digits = (problem.floats.amax() / allowed)
        .log10()
        .clamp(3.0, 15.0)
        .ceil() as i32;
    bounds.offer_terms(Terms::rounded(factors, unit, digits), &[], context.monitor)?;
    // Where P is −T itself or has simple entries, its exact factors give the exact answer.
    let exact = match columns.is_solved() {
        true => Some(Matrix::from_fn(problem.order(), |i, j| {
            -problem.target.get(i, j)
        })),
        false => problem
            .recognized(&(factors * factors.transpose()))
            .filter(|_| columns.violation <= allowed),
    };
    let Some(exact) = exact.filter(|_| !factors.is_empty()) else {
        return Ok(());
    };
    let verdict = factor(&exact, &FactorOptions::default(), &mut context.oracle())
        .map(|report| report.verdict);
    if let Ok(FactorVerdict::CompletelyPositive { factorization, .. }) = verdict {
        let terms = Terms(
            factorization
                .weights
                .into_iter()
                .zip(factorization.factors)
                .collect(),
        );
        bounds.offer_terms(terms, &[], context.monitor)?;
    }
    Ok(())
}

/// A near matrix that is copositive by construction, for the case that the engine never finishes.
/// It comes from projecting in turn onto the semidefinite and the nonnegative matrices.
fn semidefinite_plus_nonnegative(
    problem: &Problem,
    context: &mut SearchContext,
) -> Result<Matrix, Limit> {
    let order = problem.order();
    let mut root = DMatrix::zeros(order, 0);
    for _ in 0..(4_000 / order).min(100) {
        context.spend(order.pow(3))?;
        let below = problem
            .floats
            .zip_map(&(&root * root.transpose()), f64::min);
        root = eigen(&below).map_or(root, |spectrum| spectrum.factor(0.0));
    }
    let decimals = 8 - problem.floats.amax().log10().floor().max(-3.0) as i32 / 2;
    let round = |column: &[f64]| {
        column
            .iter()
            .map(|&entry| decimal(entry, decimals))
            .collect()
    };
    let vectors: Vec<Vec<Rational>> = root.as_slice().chunks(order).map(round).collect();
    let squares = outer_sum(
        order,
        vectors.iter().map(|vector| (&problem.unit, vector)),
        context.monitor,
    )?;
    Ok(Matrix::from_fn(order, |i, j| {
        squares.get(i, j).max(problem.target.get(i, j))
    }))
}
