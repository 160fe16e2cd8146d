//! Solves a linear model with microlp's simplex method.

use std::time::Duration;

use microlp::{
    ComparisonOp, LinearExpr, OptimizationDirection, Problem, ResumeOptions, SolveOutcome,
};

use super::model::Cone;
use super::{Expression, Model, Variable};
use crate::{Limit, Monitor};

/// microlp has no callback, so it runs in slices of this length with a poll between them.
const SLICE: Duration = Duration::from_millis(200);

/// Why the simplex method gave no optimal vertex. The first two are numerical findings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum NoVertex {
    Infeasible,
    Unbounded,
    Failed(String),
    Stopped(Limit),
}

/// An optimal basic solution, feasible within 10⁻⁷.
pub(crate) struct Vertex(Vec<f64>);

impl Model {
    /// Solves a model that has only equalities and inequalities.
    pub(crate) fn solve_simplex(&self, monitor: &mut Monitor) -> Result<Vertex, NoVertex> {
        monitor.poll().map_err(NoVertex::Stopped)?;
        self.check_numbers().map_err(NoVertex::Failed)?;
        let mut costs = vec![0.0; self.bounds.len()];
        for &(variable, weight) in &self.objective.terms {
            costs[variable.0] = weight;
        }
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        problem.set_time_limit(SLICE);
        let columns: Vec<_> = costs
            .iter()
            .zip(&self.bounds)
            .map(|(&cost, &range)| problem.add_var(cost, range))
            .collect();
        for constraint in &self.constraints {
            let comparison = match constraint.cone {
                Cone::Zero => ComparisonOp::Eq,
                Cone::Nonnegative => ComparisonOp::Ge,
                _ => {
                    return Err(NoVertex::Failed(
                        "the simplex method takes linear constraints only".into(),
                    ));
                }
            };
            let row = &self.rows[constraint.rows().start];
            problem.add_constraint(linear_part(row, &columns), comparison, -row.constant);
        }
        let solution = finish(problem.solve(), monitor)?;
        Ok(Vertex(
            columns
                .iter()
                .map(|&column| solution.var_value(column))
                .collect(),
        ))
    }
}

impl Vertex {
    pub(crate) fn value(&self, variable: Variable) -> f64 {
        self.0[variable.0]
    }

    #[cfg(test)]
    pub(crate) fn objective(&self, model: &Model) -> f64 {
        model.sense() * model.objective.at(|variable| self.value(variable))
    }
}

fn linear_part(row: &Expression, columns: &[microlp::Variable]) -> LinearExpr {
    row.terms
        .iter()
        .map(|&(variable, weight)| (columns[variable.0], weight))
        .collect()
}

fn finish(
    mut result: Result<SolveOutcome, microlp::Error>,
    monitor: &mut Monitor,
) -> Result<microlp::Solution, NoVertex> {
    let mut slice = SLICE;
    loop {
        let optimal = result.as_ref().is_ok_and(SolveOutcome::is_optimal);
        match result {
            Ok(SolveOutcome::Solution(solution)) if optimal => return Ok(solution),
            Ok(unfinished) => {
                monitor.poll().map_err(NoVertex::Stopped)?;
                // The slices grow, so that one of them is long enough for the slowest step.
                slice = slice.mul_f64(1.1);
                let mut options: ResumeOptions = unfinished.last_resume_options();
                options.time_limit =
                    Some(monitor.remaining().map_or(slice, |left| left.min(slice)));
                result = unfinished.resume_with(options);
            }
            Err(microlp::Error::Infeasible) => return Err(NoVertex::Infeasible),
            Err(microlp::Error::Unbounded) => return Err(NoVertex::Unbounded),
            Err(error) => return Err(NoVertex::Failed(error.to_string())),
        }
    }
}
