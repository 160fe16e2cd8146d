//! The projection onto the constraints and some inequalities uᵀXv ≥ 0, warm from one round to the next.

use nalgebra::{DMatrix, DVector};

use super::ProjectStatus;
use super::bounds::Bounds;
use super::problem::{Problem, pairing};
use crate::base::exact::position;
use crate::base::exact::rounding::significant;
use crate::cones::factors::terms::Terms;
use crate::cones::partition::Edge;
use crate::numeric::exact_lp::{ExactLp, ExactOutcome, Inequality};
use crate::numeric::layout::{flatten, unflatten};
use crate::numeric::nearest::Nearest;
use crate::{Limit, Matrix, Monitor, Rational};

#[derive(Clone, PartialEq)]
pub(super) enum Row {
    /// One of the problem's inequalities.
    Constraint(usize),
    /// vᵀXv ≥ 0, which every copositive matrix meets. The entries of v ≥ 0 sum to about 1.
    Point(Vec<Rational>),
    /// uᵀXv ≥ 0 for the ends of an edge of a partition.
    Edge(Edge),
}

#[derive(Clone)]
pub(super) struct Polyhedron<'a> {
    problem: &'a Problem<'a>,
    pub(super) nearest: Nearest<Row>,
}

impl<'a> Polyhedron<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut nearest = Nearest::new(flatten(problem.order(), |i, j| problem.floats[(i, j)]));
        for (index, row) in problem.inequalities.iter().enumerate() {
            let normal = flatten(problem.order(), |i, j| row.matrix.approximate(i, j));
            nearest.add(
                Row::Constraint(index),
                normal,
                (&row.bound / &problem.unit).to_f64(),
            );
        }
        Self { problem, nearest }
    }

    pub(super) fn add_point(&mut self, point: Vec<Rational>) {
        let normal = generator(&point, &point);
        self.nearest.add(Row::Point(point), normal, 0.0);
    }

    pub(super) fn add_edge(&mut self, edge: Edge, u: &[Rational], v: &[Rational]) {
        self.nearest.add(Row::Edge(edge), generator(u, v), 0.0);
    }

    /// The projection, unless the polyhedron is numerically empty.
    pub(super) fn solve(&mut self, monitor: &mut Monitor) -> Result<Option<DMatrix<f64>>, Limit> {
        Ok(self
            .nearest
            .solve(monitor)?
            .then(|| unflatten(self.problem.order(), self.nearest.point())))
    }

    /// The projection if every row but the equations must hold with this margin. That leaves room to round it.
    pub(super) fn solve_inside(
        &self,
        margin: f64,
        monitor: &mut Monitor,
    ) -> Result<Option<DMatrix<f64>>, Limit> {
        let is_equation = |row: &Row| matches!(row, Row::Constraint(index) if self.problem.inequalities[*index].is_equation);
        let mut tightened = self.clone();
        tightened
            .nearest
            .tighten(|row| if is_equation(row) { 0.0 } else { margin });
        tightened.solve(monitor)
    }

    /// Passes on the multipliers of the points and the constraints, which give P.
    pub(super) fn offer_multipliers(
        &self,
        bounds: &mut Bounds,
        monitor: &mut Monitor,
    ) -> Result<(), Limit> {
        let rounded = |(row, weight)| (row, significant(weight, 13) * &self.problem.unit);
        let (terms, multipliers) = sorted(self.nearest.weights().map(rounded));
        bounds.offer_terms(terms, &multipliers, monitor)
    }

    /// Confirms in exact arithmetic that the points and the constraints contradict each other.
    pub(super) fn prove_empty(
        &self,
        bounds: &mut Bounds,
        monitor: &mut Monitor,
    ) -> Result<ProjectStatus, Limit> {
        let mut program =
            ExactLp::maximize(vec![Rational::ZERO; position(self.problem.order(), 0)]);
        for row in self.nearest.labels() {
            let (coefficients, bound) = match row {
                Row::Constraint(index) => {
                    let inequality = &self.problem.inequalities[*index];
                    (pairing(&inequality.matrix), inequality.bound.clone())
                }
                Row::Point(point) => (pairing(&Matrix::outer(point)), Rational::ZERO),
                Row::Edge(_) => continue,
            };
            program.add(
                row.clone(),
                &Inequality {
                    coefficients: coefficients.iter().map(|entry| -entry).collect(),
                    constant: -bound,
                },
            );
        }
        match program.solve(monitor)? {
            ExactOutcome::Infeasible { weights } => {
                let (terms, multipliers) =
                    sorted(weights.iter().map(|(row, weight)| (row, weight.clone())));
                bounds.refute(terms, multipliers);
                Ok(ProjectStatus::Infeasible)
            }
            _ => Err(Limit::Steps),
        }
    }
}

/// The weights of the points, and those of the problem's inequalities.
fn sorted<'a>(
    weights: impl Iterator<Item = (&'a Row, Rational)>,
) -> (Terms, Vec<(usize, Rational)>) {
    let (mut terms, mut multipliers) = (Terms::default(), Vec::new());
    for (row, weight) in weights {
        match row {
            Row::Constraint(index) => multipliers.push((*index, weight)),
            Row::Point(point) => terms.0.push((weight, point.clone())),
            Row::Edge(_) => {}
        }
    }
    (terms, multipliers)
}

/// The coordinates of (uvᵀ + vuᵀ)/2.
fn generator(u: &[Rational], v: &[Rational]) -> DVector<f64> {
    let [u, v] = [u, v].map(|vector| vector.iter().map(Rational::to_f64).collect::<Vec<_>>());
    flatten(u.len(), |i, j| (u[i] * v[j] + u[j] * v[i]) / 2.0)
}
