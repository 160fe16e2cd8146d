//! AEA-ETRS (Deng, section 4.3): the adaptive cover of a convex feasible set by ellipsoids.
//!
//! In RLT-ETRS (4.14) each ellipsoid's block satisfies the constraints by itself, so the program's value is
//! the least of the values over single ellipsoids. Each is solved once, and the least is the most sensitive.

use crate::cones::ellipsoid::{Lifting, Rectangle};
use crate::numeric::conic::Expression;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::{Convex, enclose};
use crate::solvers::solve::bounds::safe_model::SafeModel;
use crate::solvers::solve::model::float_problem::Region;
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::scaling::Scaling;
use crate::solvers::solve::search::branching::{is_wide, split};
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::state::SolveState;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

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
    let (floats, scaling) = (state.floats, Scaling::new(&node.region, |_| true));
    let cube = [Rectangle {
        lower: vec![-1.0; scaling.order() - 1],
        upper: vec![1.0; scaling.order() - 1],
    }];
    let mut safe = SafeModel::default();
    let lifting = Lifting::new(&mut safe.model, &cube);
    let lifted = |form: &Form| {
        form.terms
            .iter()
            .map(|&(i, j, weight)| weight * &lifting.matrix[(i, j)])
            .sum::<Expression>()
    };
    let given_bounds = floats.indices().flat_map(|i| {
        [
            Form::line(-floats.region[i].0, 1.0, i),
            Form::line(floats.region[i].1, -1.0, i),
        ]
    });
    let given_bounds: Vec<_> = given_bounds
        .filter(|form| form.constant().is_finite())
        .map(Row::at_least_zero)
        .collect();
    for row in floats
        .rows
        .iter()
        .chain(&given_bounds)
        .map(|row| scaling.row(row))
    {
        safe.require(&row, lifted(&row.form));
    }
    let (objective, error) = scaling.form(&floats.objective);
    let scaled = objective
        .plus(-objective.constant())
        .scaled(1.0 / objective.scale());
    let (bound, solution) = safe.minimize(lifted(&scaled), monitor)?;
    node.bound = node
        .bound
        .max(objective.constant() - error + objective.scale() * bound);

    if let Some(solution) = solution {
        // A point of the ellipsoid may lie outside its rectangle.
        let in_region = |t: &[f64]| {
            scaling
                .axes
                .iter()
                .map(|axis| axis.centre + axis.radius * t[axis.place])
                .collect::<Vec<_>>()
        };
        let points = lifting
            .sensitive_points(&solution)
            .into_iter()
            .map(|found| in_region(found.point.insert_row(0, 1.0).as_slice()));
        node.point = points.min_by(|a, b| {
            floats
                .objective
                .value(a)
                .total_cmp(&floats.objective.value(b))
        });
        // The mean of the sensitive points is feasible (Lemma 4.3.2).
        let mean = in_region(solution.matrix(&lifting.matrix).column(0).as_slice());
        if node.bound < state.target() {
            state.descend_from(&mean, monitor)?;
        }
        if let Some(sensitive) = node.point.as_ref().filter(|_| node.bound < state.target())
            && let Some(nearest) = nearest_feasible(state, sensitive, monitor)?
        {
            state.descend_from(&nearest, monitor)?;
        }
    }
    let width = |&index: &usize| node.region[index].1 - node.region[index].0;
    let wide = floats
        .indices()
        .filter(|&index| is_wide(node.region[index], state.region[index]));
    let Some(index) = wide
        .min_by(|a, b| width(b).total_cmp(&width(a)))
        .filter(|_| node.bound < state.target())
    else {
        return Ok(Vec::new());
    };
    // A half that misses the feasible set is left out (4.24 to 4.28).
    let (middle, mut reach) = (
        node.region[index].0.midpoint(node.region[index].1),
        node.region.clone(),
    );
    if !enclose(
        floats,
        floats.rows.iter().collect(),
        &mut reach,
        &[index],
        monitor,
    )? {
        node.bound = f64::INFINITY;
    }
    let mut halves = split(floats, &node.region, index, middle);
    halves.retain(|half| half[index].0 <= reach[index].1 && half[index].1 >= reach[index].0);
    Ok(halves)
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
