//! The default under constraints: cutting planes vᵀXv ≥ 0 from local descent and the engine.
//!
//! The projection onto the cuts so far gives the lower bound. Adding δE to it would break the constraints, so a
//! feasible point, and with it the upper bound, comes from asking for vᵀXv ≥ δ instead.

use nalgebra::{DMatrix, DVector};

use super::ProjectStatus;
use super::bounds::Bounds;
use super::polyhedron::{Polyhedron, Row};
use super::problem::Problem;
use crate::base::exact::rounding::{decimal, on_unit_scale};
use crate::cones::factors::context::SearchContext;
use crate::cones::factors::violators::violators;
use crate::numeric::stall::Stall;
use crate::{Limit, Matrix};

/// The rounds in a row that may pass with no gain in the violation or the gap.
const MAX_IDLE_ROUNDS: usize = 100;
/// Below this share of the largest entry, a violation may be mere rounding of an exactly copositive matrix.
const NEARLY_COPOSITIVE: f64 = 1e-9;
/// A projection that moved the target by less than this share of the largest entry has left it alone.
const UNMOVED: f64 = 1e-14;
/// The margin δ is this many times the violation, so that it is likely to cover the cuts not yet found.
const MARGIN_PER_VIOLATION: f64 = 4.0;
/// The decimals of a cut's point. Its error enters vᵀXv squared.
const POINT_DECIMALS: i32 = 10;

struct CuttingPlanes<'a, 'problem> {
    problem: &'problem Problem<'problem>,
    polyhedron: Polyhedron<'problem>,
    bounds: &'a mut Bounds<'problem>,
}

pub(super) fn run<'problem>(
    problem: &'problem Problem,
    bounds: &mut Bounds<'problem>,
    context: &mut SearchContext,
) -> Result<ProjectStatus, Limit> {
    let mut planes = CuttingPlanes {
        problem,
        polyhedron: Polyhedron::new(problem),
        bounds,
    };
    let mut stall = Stall::default();
    while !planes.bounds.is_closed() {
        let Some(outer) = planes.polyhedron.solve(context.monitor)? else {
            return planes
                .polyhedron
                .prove_empty(planes.bounds, context.monitor);
        };
        planes
            .polyhedron
            .offer_multipliers(planes.bounds, context.monitor)?;
        planes.drop_idle_cuts();
        let violation = planes.cut_off(&outer, context)?;
        planes.try_exact_answer(&outer, violation, context)?;
        let margin = planes.margin(&outer, violation, stall.idle_rounds());
        let inner = planes.try_inside(margin, context)?;
        planes.bounds.end_round(inner.as_ref(), &outer, context);
        stall.observe([violation, planes.bounds.gap().unwrap_or(1.0)]);
        if stall.idle_rounds() >= MAX_IDLE_ROUNDS
            && problem.is_exhausted(violation, context.monitor)
        {
            return Err(Limit::Steps);
        }
    }
    Ok(ProjectStatus::Optimal)
}

impl CuttingPlanes<'_, '_> {
    /// Keeps the rows to some twenty for each unknown.
    fn drop_idle_cuts(&mut self) {
        let most = 10 * self.problem.order().pow(2) + self.problem.inequalities.len();
        let rows = &mut self.polyhedron.nearest;
        if rows.labels().count() > most {
            rows.retain(|row, is_active| is_active || matches!(row, Row::Constraint(_)));
        }
    }

    /// Adds the points where descent finds the form negative. Returns how negative.
    fn cut_off(&mut self, form: &DMatrix<f64>, context: &mut SearchContext) -> Result<f64, Limit> {
        let found = violators(form, &DMatrix::zeros(form.nrows(), 0), context)?;
        found.iter().for_each(|(_, point)| self.add(point));
        Ok(found.first().map_or(0.0, |(value, _)| -value))
    }

    fn add(&mut self, point: &DVector<f64>) {
        let sum = point.sum();
        self.polyhedron.add_point(
            point
                .iter()
                .map(|entry| decimal(entry / sum, POINT_DECIMALS))
                .collect(),
        );
    }

    /// Where the outer projection seems copositive, it may be the target itself or a matrix of simple fractions.
    fn try_exact_answer(
        &mut self,
        outer: &DMatrix<f64>,
        violation: f64,
        context: &mut SearchContext,
    ) -> Result<(), Limit> {
        let (problem, scale) = (self.problem, self.problem.scale(outer));
        if violation > NEARLY_COPOSITIVE * scale {
            return Ok(());
        }
        let is_unmoved = outer.metric_distance(&problem.floats) <= UNMOVED * scale
            && problem.is_feasible(&problem.target);
        let exact = if is_unmoved {
            Some(problem.target.clone())
        } else {
            problem.recognized(outer)
        };
        self.prove(exact, context)
    }

    /// The δ of this round. One that has proved too wide for the tolerance is halved with each idle round.
    fn margin(&self, outer: &DMatrix<f64>, violation: f64, idle_rounds: usize) -> f64 {
        let affordable = self.problem.affordable_margin(outer) * 0.5_f64.powi(idle_rounds as i32);
        let needed = (MARGIN_PER_VIOLATION * violation).max(self.problem.least_margin(outer));
        affordable.max(needed)
    }

    /// Projects with the margin, and has the result proved unless descent finds most of the margin gone.
    fn try_inside(
        &mut self,
        margin: f64,
        context: &mut SearchContext,
    ) -> Result<Option<DMatrix<f64>>, Limit> {
        let inner = self
            .polyhedron
            .solve_inside(margin, context.monitor)?
            .filter(|_| !self.bounds.is_closed());
        if let Some(inner) = &inner
            && self.cut_off(&inner.add_scalar(-margin / MARGIN_PER_VIOLATION), context)? == 0.0
        {
            let room = margin / self.problem.order().pow(2) as f64;
            self.prove(self.problem.rounded(inner, room), context)?;
        }
        Ok(inner)
    }

    /// The engine's yes gives an upper bound, and its no a cut.
    fn prove(
        &mut self,
        candidate: Option<Matrix>,
        context: &mut SearchContext,
    ) -> Result<(), Limit> {
        if let Some(candidate) = candidate
            && let Some(point) = self.bounds.try_copositive(candidate, context)?
        {
            self.add(&DVector::from_vec(on_unit_scale(&point)));
        }
        Ok(())
    }
}
