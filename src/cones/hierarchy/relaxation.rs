//! Solves the relaxation of a standard quadratic program by one level of a semidefinite hierarchy.

use nalgebra::DMatrix;

use super::{BoundResult, DualMember, FIRST_ORDER_TOLERANCE, Level};
use crate::numeric::conic::{MatrixExpression, Model, Outcome, Solution, Solver};
use crate::{Matrix, Monitor, Rational};

/// A level's standard quadratic relaxation, solved.
pub(crate) struct Relaxation {
    /// An exact lower bound on the level's value.
    pub proven: Rational,
    /// The largest magnitude of an entry, and the solver's estimate of the value in that unit.
    pub unit: Rational,
    pub margin: f64,
    pub accurate: bool,
    /// The matrix X, for a hierarchy on the completely positive side.
    pub moments: Option<DMatrix<f64>>,
}

impl Level {
    /// The error is `Failed` or `Stopped`.
    pub(crate) fn relax(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<Relaxation, BoundResult> {
        let (floats, unit) = matrix.to_unit_floats();
        let mut model = Model::new();
        let (grams, moments) =
            if self.hierarchy.is_copositive() && self.solver() == Solver::InteriorPoint {
                let shift = model.free();
                model.maximize(shift);
                (
                    self.require(
                        &mut model,
                        &MatrixExpression::from_fn(self.order, |i, j| -shift + floats[(i, j)]),
                    ),
                    None,
                )
            } else {
                let DualMember {
                    matrix: member,
                    grams,
                    ..
                } = self.dual_member(&mut model);
                model.equal(member.total(), 1.0);
                model.minimize(member.inner(&floats));
                (grams, Some(member))
            };
        let (solution, accurate) = self.solve(&model, monitor)?;
        let proven = self.proven_bound(matrix, &unit, &grams.values(&solution), &[]);
        if !accurate && let Err(limit) = monitor.poll() {
            let bound = Some(proven.to_f64_below());
            return Err(BoundResult::Stopped { limit, bound });
        }
        let moments = moments.map(|member| solution.matrix(&member));
        Ok(Relaxation {
            proven,
            unit,
            margin: solution.objective,
            accurate,
            moments,
        })
    }

    /// Solves a model that is known to be feasible and bounded, and tells whether the solver met its tolerance.
    pub(super) fn solve(
        &self,
        model: &Model,
        monitor: &mut Monitor,
    ) -> Result<(Solution, bool), BoundResult> {
        match model.solve_by(self.solver(), FIRST_ORDER_TOLERANCE, monitor) {
            Outcome::Optimal(solution) => Ok((solution, true)),
            Outcome::Inaccurate(solution) => Ok((solution, false)),
            Outcome::Stopped(limit) => Err(limit.into()),
            Outcome::Failed(cause) => Err(BoundResult::Failed { cause }),
            Outcome::Infeasible(_) | Outcome::Unbounded => Err(BoundResult::Failed {
                cause: "the solver missed the optimum of a program that has one".into(),
            }),
        }
    }
}
