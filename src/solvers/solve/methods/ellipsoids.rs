//! AEA-ETRS (Deng, section 4.3): the adaptive cover of a convex feasible set by ellipsoids.
//!
//! In RLT-ETRS (4.14) each ellipsoid's block satisfies the constraints by itself, so the program's value is
//! the least of the values over single ellipsoids. Each is solved once, and the least is the most sensitive.

use crate::cones::ellipsoid::{Lifting, Rectangle};
use crate::numeric::conic::Expression;
use crate::solvers::solve::SolveStage;
use crate::solvers::solve::bounds::convex::{Convex, enclose};
use crate::solvers::solve::bounds::posed::Guarded;
use crate::solvers::solve::model::form::{Form, Row};
use crate::solvers::solve::model::frame::Frame;
use crate::solvers::solve::model::program::Region;
use crate::solvers::solve::search::Search;
use crate::solvers::solve::search::branching::{is_wide, split};
use crate::solvers::solve::search::prepare::complete_box;
use crate::solvers::solve::search::tree::{Node, Tree};
use crate::{Limit, Monitor};

pub(crate) fn run(search: &mut Search, monitor: &mut Monitor) -> Result<(), Limit> {
    if !complete_box(search, monitor)? {
        return Ok(());
    }
    // The first rectangle is the smallest one around the feasible set (4.20 and 4.21).
    let (program, progress) = (search.program, search.progress(SolveStage::Tightening));
    if !enclose(
        program,
        program.rows.iter().collect(),
        &mut search.region,
        &Vec::from_iter(program.indices()),
        &mut monitor.inner(progress),
    )? {
        search.raise_bound(f64::INFINITY);
        return Ok(());
    }
    Tree::new(SolveStage::Ellipsoid, search)
        .grow(u64::MAX, search, monitor, visit)
        .map(|_| ())
}

fn visit(
    node: &mut Node,
    search: &mut Search,
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Limit> {
    let (program, frame) = (search.program, Frame::new(&node.region, |_| true));
    let cube = [Rectangle {
        lower: vec![-1.0; frame.order() - 1],
        upper: vec![1.0; frame.order() - 1],
    }];
    let mut guarded = Guarded::default();
    let lifting = Lifting::new(&mut guarded.model, &cube);
    let lifted = |form: &Form| {
        form.terms
            .iter()
            .map(|&(i, j, weight)| weight * &lifting.matrix[(i, j)])
            .sum::<Expression>()
    };
    let given_bounds = program.indices().flat_map(|i| {
        [
            Form::line(-program.region[i].0, 1.0, i),
            Form::line(program.region[i].1, -1.0, i),
        ]
    });
    let given_bounds: Vec<_> = given_bounds
        .filter(|form| form.constant().is_finite())
        .map(Row::at_least_zero)
        .collect();
    for row in program
        .rows
        .iter()
        .chain(&given_bounds)
        .map(|row| frame.row(row))
    {
        guarded.require(&row, lifted(&row.form));
    }
    let (objective, error) = frame.form(&program.objective);
    let scaled = objective
        .plus(-objective.constant())
        .scaled(1.0 / objective.scale());
    let (bound, solution) = guarded.minimize(lifted(&scaled), monitor)?;
    node.bound = node
        .bound
        .max(objective.constant() - error + objective.scale() * bound);

    if let Some(solution) = solution {
        // A point of the ellipsoid may lie outside its rectangle.
        let in_region = |t: &[f64]| {
            frame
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
            program
                .objective
                .value(a)
                .total_cmp(&program.objective.value(b))
        });
        // The mean of the sensitive points is feasible (Lemma 4.3.2).
        let mean = in_region(solution.matrix(&lifting.matrix).column(0).as_slice());
        if node.bound < search.target() {
            search.descend_from(&mean, monitor)?;
        }
        if let Some(sensitive) = node.point.as_ref().filter(|_| node.bound < search.target())
            && let Some(nearest) = nearest_feasible(search, sensitive, monitor)?
        {
            search.descend_from(&nearest, monitor)?;
        }
    }
    let width = |&index: &usize| node.region[index].1 - node.region[index].0;
    let wide = program
        .indices()
        .filter(|&index| is_wide(node.region[index], search.region[index]));
    let Some(index) = wide
        .min_by(|a, b| width(b).total_cmp(&width(a)))
        .filter(|_| node.bound < search.target())
    else {
        return Ok(Vec::new());
    };
    // A half that misses the feasible set is left out (4.24 to 4.28).
    let (middle, mut reach) = (
        node.region[index].0.midpoint(node.region[index].1),
        node.region.clone(),
    );
    if !enclose(
        program,
        program.rows.iter().collect(),
        &mut reach,
        &[index],
        monitor,
    )? {
        node.bound = f64::INFINITY;
    }
    let mut halves = split(program, &node.region, index, middle);
    halves.retain(|half| half[index].0 <= reach[index].1 && half[index].1 >= reach[index].0);
    Ok(halves)
}

/// The feasible point that is nearest in the maximum norm (4.29).
fn nearest_feasible(
    search: &Search,
    x: &[f64],
    monitor: &mut Monitor,
) -> Result<Option<Vec<f64>>, Limit> {
    let mut convex = Convex::new(&search.program.rows, &search.region, monitor)?;
    let distance = convex.guarded.model.nonnegative();
    for (axis, value) in convex
        .frame
        .axes
        .clone()
        .into_iter()
        .zip(x)
        .filter(|(axis, _)| axis.place > 0)
    {
        let difference = axis.radius * convex.coordinate(axis.place) + (axis.centre - value);
        convex.guarded.model.at_most(&difference, distance);
        convex.guarded.model.at_most(-difference, distance);
    }
    let (_, solution) = convex.guarded.minimize(distance.into(), monitor)?;
    Ok(solution.map(|solution| convex.point(&solution)))
}
