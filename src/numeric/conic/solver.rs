//! The choice between the interior-point and the first-order method.

use super::{Model, Outcome};
use crate::Monitor;

/// The first-order method needs some hundreds of steps, unless the optimum is degenerate. Then it gains a digit for ten
/// times the steps.
const MAX_STEPS: u64 = 10_000;
const STEPS_BEFORE_INTERIOR_POINT: u64 = 3_000;

/// They are ordered by the size of the models that they suit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Solver {
    InteriorPoint,
    /// The interior-point method takes over if the first-order method finds no optimum soon.
    FirstOrderFirst,
    FirstOrder,
}

impl Model {
    /// Only the first-order method heeds the relative `tolerance`. It wants data with entries of about 1.
    ///
    /// A limit may give its last iterate as `Inaccurate`, so poll the monitor afterwards.
    pub(crate) fn solve_by(
        &self,
        solver: Solver,
        tolerance: f64,
        monitor: &mut Monitor,
    ) -> Outcome {
        match solver {
            Solver::InteriorPoint => self.solve(monitor),
            Solver::FirstOrder => self.solve_first_order(tolerance, MAX_STEPS, monitor),
            Solver::FirstOrderFirst => {
                let first = self.solve_first_order(tolerance, STEPS_BEFORE_INTERIOR_POINT, monitor);
                if matches!(first, Outcome::Optimal(_)) {
                    return first;
                }
                match (self.solve(monitor), first) {
                    (Outcome::Stopped(_) | Outcome::Failed(_), first @ Outcome::Inaccurate(_)) => {
                        first
                    }
                    (second, _) => second,
                }
            }
        }
    }
}
