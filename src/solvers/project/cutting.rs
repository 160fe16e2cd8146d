//! The default under constraints: cutting planes vᵀXv ≥ 0 from local descent and the engine.
//!
//! Adding δE would break the constraints, so a feasible point comes from asking for vᵀXv ≥ δ instead.

use nalgebra::{DMatrix, DVector};

use super::ProjectStatus;
use super::bounds::Bounds;
use super::patience::Patience;
use super::polyhedron::{Polyhedron, Row};
use super::problem::Problem;
use crate::base::exact::rounding::{decimal, on_unit_scale};
use crate::cones::factors::columns::violators;
use crate::cones::factors::effort::Effort;
use crate::{Limit, Matrix};

/// The rounds in a row that may pass with no gain in the violation or the gap.
const PATIENCE: usize = 100;

pub(super) fn run(
    problem: &Problem,
    bounds: &mut Bounds,
    effort: &mut Effort,
) -> Result<ProjectStatus, Limit> {
    let order = problem.order();
    let mut polyhedron = Polyhedron::new(problem);
    let mut patience = Patience::new();
    while !bounds.is_closed() && patience.stale < PATIENCE {
        let Some(outer) = polyhedron.solve(effort.monitor)? else {
            return polyhedron.prove_empty(effort.monitor);
        };
        polyhedron.offer_multipliers(bounds, effort.monitor)?;
        if polyhedron.nearest.labels().count() > 10 * order * order + problem.inequalities.len() {
            polyhedron
                .nearest
                .retain(|row, is_active| is_active || matches!(row, Row::Constraint(_)));
        }
        let violation = cut_off(&outer, &mut polyhedron, effort)?;
        let scale = outer.amax().max(problem.floats.amax());
        if violation <= 1e-9 * scale {
            let is_unmoved = outer.metric_distance(&problem.floats) <= 1e-14 * scale
                && problem.is_feasible(&problem.target);
            let exact = if is_unmoved {
                Some(problem.target.clone())
            } else {
                problem.recognized(&outer)
            };
            prove(exact, &mut polyhedron, bounds, effort)?;
        }
        // A margin that has proved too wide for the tolerance is narrowed with the violation.
        let wanted = 0.01 * problem.options.tolerance * outer.metric_distance(&problem.floats)
            / order as f64;
        let margin = (4.0 * violation)
            .max(wanted * 0.5_f64.powi(patience.stale as i32))
            .max(1e-13 * scale);
        let inner = polyhedron
            .solve_inside(margin, effort.monitor)?
            .filter(|_| !bounds.is_closed());
        if let Some(inner) = &inner
            && cut_off(&inner.add_scalar(-margin / 4.0), &mut polyhedron, effort)? == 0.0
        {
            prove(
                problem.rounded(inner, margin / (order * order) as f64),
                &mut polyhedron,
                bounds,
                effort,
            )?;
        }
        bounds.end_round(inner.as_ref(), &outer, effort);
        patience.observe([violation, bounds.gap().unwrap_or(1.0)]);
    }
    if bounds.is_closed() {
        Ok(ProjectStatus::Optimal)
    } else {
        Err(Limit::Steps)
    }
}

/// Adds the points where descent finds the form negative. Returns how negative.
fn cut_off(
    form: &DMatrix<f64>,
    polyhedron: &mut Polyhedron,
    effort: &mut Effort,
) -> Result<f64, Limit> {
    let found = violators(form, effort)?;
    found.iter().for_each(|(_, point)| add(point, polyhedron));
    Ok(found.first().map_or(0.0, |(value, _)| -value))
}

fn add(point: &DVector<f64>, polyhedron: &mut Polyhedron) {
    let sum = point.sum();
    polyhedron.add_point(point.iter().map(|entry| decimal(entry / sum, 10)).collect());
}

fn prove(
    candidate: Option<Matrix>,
    polyhedron: &mut Polyhedron,
    bounds: &mut Bounds,
    effort: &mut Effort,
) -> Result<(), Limit> {
    if let Some(candidate) = candidate
        && let Some(point) = bounds.try_copositive(candidate, effort)?
    {
        add(&DVector::from_vec(on_unit_scale(&point)), polyhedron);
    }
    Ok(())
}
