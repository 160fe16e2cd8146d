//! AEA-ETRS, Deng's adaptive cover of a convex feasible set by ellipsoids.
//!
//! It takes any objective, under convex constraints that bound continuous variables. In RLT-ETRS (4.14) each
//! ellipsoid's matrix satisfies the constraints by itself, so the program's value is the least of the values over
//! single ellipsoids. Each is solved once, and the least is the most sensitive.
//!
//! Deng's ellipsoid is Σ tᵢ² ≤ n around the cube [−1, 1]ⁿ. Halving a side adds about 1 to that sum at a central point,
//! so it cuts off nothing until most sides are halved, which takes some 2ⁿ rectangles. So above three variables each
//! rectangle gets the best ellipsoid through its corners, unless the option `as_published` is set.
//!
//! Z. Deng, "Conic reformulations and approximations to some subclasses of nonconvex quadratic programming
//! problems" (dissertation, 2013), section 4.3.

use nalgebra::DMatrix;

use crate::cones::ellipsoid::Rectangle;
use crate::numeric::conic::Expression;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::{Convex, enclose};
use crate::solvers::solve::bounds::safe_model::SafeModel;
use crate::solvers::solve::model::float_problem::{FloatProblem, Region};
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::scaling::Scaling;
use crate::solvers::solve::search::branching::{centred, is_wide, split};
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

/// Deng's ellipsoid is √n times as wide as its rectangle. Up to this n that is tight enough, and can be drawn.
const MAX_ROUND: usize = 3;

/// Which of the ellipsoids through the corners of a rectangle is taken, and how the rectangle is split.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// The one whose axes are in proportion to the sides. The longest side is halved.
    Round,
    /// The one with the best bound. The split is where the sensitive points lie farthest apart.
    Fitted,
}

pub(crate) fn run(state: &mut SolveState, monitor: &mut Monitor) -> Result<(), Limit> {
    if !complete_box(state, monitor)? {
        return Ok(());
    }
    // The first rectangle is the smallest one around the feasible set (4.20 and 4.21).
    let (floats, progress) = (state.floats, state.progress(SolveStage::Tightening));
    if !enclose(
        floats,
        floats.rows.iter().collect(),
        &mut state.region,
        &Vec::from_iter(floats.indices()),
        &mut monitor.inner(progress),
    )? {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    Tree::new(SolveStage::Ellipsoid, state)
        .grow(u64::MAX, state, monitor, visit)
        .map(|_| ())
}

fn visit(
    node: &mut Node,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let shape = match state.options.as_published || state.floats.indices().len() <= MAX_ROUND {
        true => Shape::Round,
        false => Shape::Fitted,
    };
    let scaling = Scaling::new(&node.region, |_| true);
    let (bound, moments) = relax(state.floats, &scaling, shape, monitor)?;
    node.bound = node.bound.max(bound);
    if let Some(moments) = &moments {
        look_for_points(node, &scaling, moments, state, monitor)?;
    }
    if node.bound >= state.target() {
        return Ok(Vec::new());
    }
    let guide = moments.as_ref().filter(|_| shape == Shape::Fitted);
    match choose_split(&node.region, &state.region, &scaling, guide) {
        Some((index, value)) => feasible_parts(state.floats, node, index, value, monitor),
        None => Ok(Vec::new()),
    }
}

fn cube(scaling: &Scaling) -> Rectangle {
    Rectangle {
        lower: vec![-1.0; scaling.order() - 1],
        upper: vec![1.0; scaling.order() - 1],
    }
}

/// Solves RLT-ETRS on one ellipsoid. The answer is a safe bound, and the matrix Y in the scaled coordinates.
fn relax(
    floats: &FloatProblem,
    scaling: &Scaling,
    shape: Shape,
    monitor: &mut Monitor,
) -> Result<(f64, Option<DMatrix<f64>>), Limit> {
    let (mut safe, order) = (SafeModel::default(), scaling.order());
    let matrix = safe.model.symmetric(order);
    safe.model.semidefinite(&matrix);
    safe.model.equal(&matrix[(0, 0)], 1.0);
    safe.model.assume_trace(&matrix, order as f64);
    let lifted = |terms: &[(usize, usize, f64)]| -> Expression {
        terms
            .iter()
            .map(|&(i, j, weight)| weight * &matrix[(i, j)])
            .sum()
    };
    // Each ellipsoid through the corners is a weighted sum of the rows tᵢ² ≤ 1. Their multipliers are the best weights.
    match shape {
        Shape::Round => _ = safe.model.at_most(lifted(&cube(scaling).ellipsoid()), 0.0),
        Shape::Fitted => (1..order).for_each(|i| _ = safe.model.at_most(&matrix[(i, i)], 1.0)),
    }
    for row in floats.rows.iter().cloned().chain(given_bounds(floats)) {
        let row = scaling.row(&row);
        safe.require(&row, lifted(&row.form.terms));
    }
    let (objective, error) = scaling.form(&floats.objective);
    let scaled = objective
        .plus(-objective.constant())
        .scaled(1.0 / objective.scale());
    let (bound, solution) = safe.minimize(lifted(&scaled.terms), monitor)?;
    let bound = bound.max(-scaling.spread(&scaled));
    Ok((
        objective.constant() - error + objective.scale() * bound,
        solution.map(|solution| solution.matrix(&matrix)),
    ))
}

fn given_bounds(floats: &FloatProblem) -> impl Iterator<Item = Row> {
    let sides = |index: usize| {
        let (lower, upper) = floats.region[index];
        [
            Form::line(-lower, 1.0, index),
            Form::line(upper, -1.0, index),
        ]
    };
    let finite = floats
        .indices()
        .flat_map(sides)
        .filter(|form| form.constant().is_finite());
    finite.map(Row::at_least_zero)
}

/// Notes the most sensitive point, and searches from the two feasible points that it and the others give.
fn look_for_points(
    node: &mut Node,
    scaling: &Scaling,
    moments: &DMatrix<f64>,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    // A point of the ellipsoid may lie outside its rectangle.
    let unscaled = |t: &[f64]| -> Vec<_> {
        scaling
            .axes
            .iter()
            .map(|axis| axis.centre + axis.radius * t[axis.place])
            .collect()
    };
    let objective = &state.floats.objective;
    node.point = (cube(scaling).sensitive_points(moments).into_iter())
        .map(|point| unscaled(point.insert_row(0, 1.0).as_slice()))
        .min_by(|a, b| objective.value(a).total_cmp(&objective.value(b)));
    // The mean of the sensitive points is feasible (Lemma 4.3.2).
    if node.bound < state.target() {
        state.descend_from(&unscaled(moments.column(0).as_slice()), monitor)?;
    }
    if let Some(sensitive) = node.point.as_ref().filter(|_| node.bound < state.target())
        && let Some(nearest) = nearest_feasible(state, sensitive, monitor)?
    {
        state.descend_from(&nearest, monitor)?;
    }
    Ok(())
}

/// The variable to split, and where. With `moments` it has the largest variance, and without them the longest side.
fn choose_split(
    region: &Region,
    root: &Region,
    scaling: &Scaling,
    moments: Option<&DMatrix<f64>>,
) -> Option<(usize, f64)> {
    let extent = |&index: &usize| {
        let (place, radius) = (scaling.axes[index].place, scaling.axes[index].radius);
        radius.powi(2) * moments.map_or(1.0, |y| y[(place, place)] - y[(0, place)].powi(2))
    };
    let wide = (1..region.len()).filter(|&index| is_wide(region[index], root[index]));
    let index = wide.min_by(|a, b| extent(b).total_cmp(&extent(a)))?;
    let value = match moments {
        Some(y) => centred(scaling.point(y.column(0).as_slice())[index], region[index]),
        None => region[index].0.midpoint(region[index].1),
    };
    Some((index, value))
}

/// The two parts of a split, less one that misses the feasible set (4.24 to 4.28).
fn feasible_parts(
    floats: &FloatProblem,
    node: &mut Node,
    index: usize,
    value: f64,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let mut reach = node.region.clone();
    if !enclose(
        floats,
        floats.rows.iter().collect(),
        &mut reach,
        &[index],
        monitor,
    )? {
        node.bound = f64::INFINITY;
    }
    let mut parts = split(floats, &node.region, index, value);
    parts.retain(|part| part[index].0 <= reach[index].1 && part[index].1 >= reach[index].0);
    Ok(parts)
}

/// The feasible point that is nearest in the maximum norm (4.29).
fn nearest_feasible(
    state: &SolveState,
    x: &[f64],
    monitor: &mut Monitor,
) -> Result<Option<Vec<f64>>, Limit> {
    let mut convex = Convex::new(&state.floats.rows, &state.region, monitor)?;
    let distance = convex.safe.model.nonnegative();
    for (axis, value) in convex
        .scaling
        .axes
        .clone()
        .into_iter()
        .zip(x)
        .filter(|(axis, _)| axis.place > 0)
    {
        let difference = axis.radius * convex.coordinate(axis.place) + (axis.centre - value);
        convex.safe.model.at_most(&difference, distance);
        convex.safe.model.at_most(-difference, distance);
    }
    let (_, solution) = convex.safe.minimize(distance.into(), monitor)?;
    Ok(solution.map(|solution| convex.point(&solution)))
}
