//! Solves a model with Clarabel, which takes min qᵀx subject to b − Ax in a product of cones.

use std::ffi::{c_int, c_void};

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};

use super::model::Cone;
use super::{Expression, Model, Outcome, Solution, Variable};
use crate::{Limit, Monitor, Progress};

/// A semidefinite block with t entries in its triangle puts t²/2 numbers in the Newton system and
/// as many in its factor. This cap on Σ t² allows one block of order 100, in about 1 GB.
const MAX_SQUARED_BLOCKS: f64 = 2.6e7;
/// The most coefficients in the rows, and the most entries in the factor of the Newton system. Neither the setup nor
/// an iteration can be interrupted.
const MAX_TERMS: usize = 5_000_000;
const MAX_FACTOR_ENTRIES: usize = 30_000_000;

impl Model {
    /// Solves by the interior-point method. The monitor is asked once an iteration.
    pub(crate) fn solve(&self, monitor: &mut Monitor) -> Outcome {
        if let Err(limit) = monitor.poll() {
            return Outcome::Stopped(limit);
        }
        let blocks = self
            .constraints
            .iter()
            .filter(|constraint| matches!(constraint.cone, Cone::Semidefinite(_)));
        let squared_blocks: f64 = blocks
            .map(|block| (block.rows().len() as f64).powi(2))
            .sum();
        if squared_blocks > MAX_SQUARED_BLOCKS
            || self.rows.iter().map(|row| row.terms.len()).sum::<usize>() > MAX_TERMS
        {
            return Outcome::Stopped(Limit::Memory);
        }
        let scales = self.row_scales();
        let mut solver = match self
            .check_numbers()
            .and_then(|()| self.to_clarabel(&scales))
        {
            Ok(solver) => solver,
            Err(cause) => return Outcome::Failed(cause),
        };
        if solver.info.linsolver.nnzL > MAX_FACTOR_ENTRIES {
            return Outcome::Stopped(Limit::Memory);
        }
        if let Err(limit) = monitor.poll() {
            return Outcome::Stopped(limit);
        }
        let mut watch = Watch {
            monitor,
            iterations: 0,
        };
        solver.set_termination_callback_c(should_stop, (&raw mut watch).cast());
        solver.solve();
        solver.unset_termination_callback();

        let found = solver.solution;
        let values = found.x[..self.bounds.len()].to_vec();
        let solution = Solution {
            objective: self.sense() * self.objective.at(|variable| values[variable.0]),
            duals: found
                .z
                .iter()
                .zip(&scales)
                .map(|(dual, scale)| dual / scale)
                .collect(),
            values,
        };
        let finite = solution
            .values
            .iter()
            .chain(&solution.duals)
            .all(|number| number.is_finite());
        match found.status {
            SolverStatus::CallbackTerminated => {
                Outcome::Stopped(monitor.poll().err().unwrap_or(Limit::Cancelled))
            }
            _ if !finite => Outcome::Failed("the interior-point method overflowed".into()),
            SolverStatus::Solved => Outcome::Optimal(solution),
            SolverStatus::PrimalInfeasible => Outcome::Infeasible(solution),
            SolverStatus::DualInfeasible => Outcome::Unbounded,
            SolverStatus::AlmostPrimalInfeasible | SolverStatus::AlmostDualInfeasible => {
                Outcome::Failed(
                    "the program seems infeasible or unbounded, but too narrowly to tell".into(),
                )
            }
            SolverStatus::AlmostSolved => Outcome::Inaccurate(solution),
            _ if found.r_prim.max(found.r_dual) < 1e-3 => Outcome::Inaccurate(solution),
            status => Outcome::Failed(format!("the interior-point method ended with {status}")),
        }
    }

    fn to_clarabel(&self, scales: &[f64]) -> Result<DefaultSolver<f64>, String> {
        let mut cones: Vec<_> = (self.constraints.iter())
            .map(|constraint| match constraint.cone {
                Cone::Zero => SupportedConeT::ZeroConeT(1),
                Cone::Nonnegative => SupportedConeT::NonnegativeConeT(1),
                Cone::SecondOrder => SupportedConeT::SecondOrderConeT(constraint.rows().len()),
                Cone::Semidefinite(order) => SupportedConeT::PSDTriangleConeT(order),
            })
            .collect();
        let mut bound_rows = Vec::new();
        for (index, &(lower, upper)) in self.bounds.iter().enumerate() {
            let variable = Variable(index);
            let sides = if lower == upper {
                vec![(variable - lower, SupportedConeT::ZeroConeT(1))]
            } else {
                [variable - lower, -variable + upper]
                    .map(|row| (row, SupportedConeT::NonnegativeConeT(1)))
                    .into()
            };
            for (row, cone) in sides.into_iter().filter(|side| side.0.is_finite()) {
                bound_rows.push(row);
                cones.push(cone);
            }
        }
        // Clarabel cannot factor an empty system.
        if self.rows.is_empty() && bound_rows.is_empty() {
            bound_rows.push(Expression::from(1.0));
            cones.push(SupportedConeT::NonnegativeConeT(1));
        }
        let width = self.bounds.len().max(1);

        let (mut rows, mut columns, mut entries, mut constants) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (row, expression) in self.rows.iter().chain(&bound_rows).enumerate() {
            let scale = scales.get(row).unwrap_or(&1.0);
            constants.push(scale * expression.constant);
            for &(variable, weight) in &expression.terms {
                rows.push(row);
                columns.push(variable.0);
                entries.push(-scale * weight);
            }
        }
        let mut costs = vec![0.0; width];
        for &(variable, weight) in &self.objective.terms {
            costs[variable.0] = weight;
        }
        let matrix = CscMatrix::new_from_triplets(constants.len(), width, rows, columns, entries);
        // The chordal decomposition would only complete the dual matrices approximately.
        let mut settings = DefaultSettings {
            verbose: false,
            chordal_decomposition_enable: false,
            ..Default::default()
        };
        if self.precise {
            (
                settings.tol_gap_abs,
                settings.tol_gap_rel,
                settings.tol_feas,
            ) = (1e-10, 1e-10, 1e-10);
        }
        DefaultSolver::new(
            &CscMatrix::zeros((width, width)),
            &costs,
            &matrix,
            &constants,
            &cones,
            settings,
        )
        .map_err(|error| error.to_string())
    }
}

struct Watch<'a, 'b> {
    monitor: &'a mut Monitor<'b>,
    iterations: u64,
}

/// Clarabel's closure callback must be `Send + 'static`, which a monitor is not. Its C callback takes a pointer.
#[allow(unsafe_code)]
extern "C" fn should_stop<Info>(_: *const Info, watch: *mut c_void) -> c_int {
    // SAFETY: `Model::solve` passes its own `Watch`, and does not touch it until the callback is unset.
    let watch = unsafe { &mut *watch.cast::<Watch>() };
    watch.iterations += 1;
    watch
        .monitor
        .report(&Progress::new("interior-point method", watch.iterations))
        .is_err()
        .into()
}
