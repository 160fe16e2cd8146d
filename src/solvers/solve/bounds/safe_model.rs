//! A conic model whose bounds also hold for the rows as they were before rounding.

use crate::numeric::conic::{Constraint, Expression, Model, Outcome, Solution};
use crate::solvers::solve::model::form::Row;
use crate::{Limit, Monitor};

/// A model that knows the rounding errors of its rows.
#[derive(Default)]
pub(crate) struct SafeModel {
    pub model: Model,
    rows: Vec<(Constraint, f64)>,
}

impl SafeModel {
    /// Requires `row`, whose form is `expression` in the model.
    pub(crate) fn require(&mut self, row: &Row, expression: Expression) {
        self.rows.push(match row.equality {
            true => (self.model.equal(expression, 0.0), row.error),
            false => (self.model.at_least(expression, -row.error), 0.0),
        });
    }

    /// A safe lower bound, which is +∞ if no point is feasible, and the solver's point if it has one.
    pub(crate) fn minimize(
        &mut self,
        objective: Expression,
        monitor: &mut Monitor,
    ) -> Result<(f64, Option<Solution>), Limit> {
        self.model.minimize(objective);
        match self.model.solve(monitor) {
            Outcome::Infeasible(ray) => {
                self.model.minimize(0.0);
                Ok((
                    if self.safe_bound(&ray) > 0.0 {
                        f64::INFINITY
                    } else {
                        f64::NEG_INFINITY
                    },
                    None,
                ))
            }
            outcome => Ok(outcome
                .candidate()?
                .map_or((f64::NEG_INFINITY, None), |found| {
                    (self.safe_bound(&found), Some(found))
                })),
        }
    }

    /// The multiplier of each row, in the order in which they were required.
    pub(crate) fn multipliers(&self, solution: &Solution) -> Vec<f64> {
        self.rows.iter().map(|row| solution.dual(row.0)).collect()
    }

    pub(crate) fn safe_bound(&self, solution: &Solution) -> f64 {
        self.model.safe_bound(solution)
            - self
                .rows
                .iter()
                .map(|&(row, error)| solution.dual(row).abs() * error)
                .sum::<f64>()
    }
}
