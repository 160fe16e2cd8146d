//! A point of floats as the user sees it, judged in exact arithmetic against the problem as it was written.

use serde::Serialize;

use super::float_problem::FEASIBILITY;
use super::form::Row;
use crate::base::problem::Quadratic;
use crate::input::read_number;
use crate::{Problem, Rational};

/// The rounding of a point excuses no more than this distance from a constraint. Without such a cap, rows that
/// contradict each other would all hold far enough out.
const MAX_EXCUSED_DISTANCE: f64 = 1e-6;

/// The largest violation of a constraint or a bound, computed in exact arithmetic.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Violation {
    /// By how much. It is 0 if the point is feasible.
    pub amount: f64,
    /// The name of that constraint, unless the amount is 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constraint: Option<String>,
}

/// The shortest decimal that stands for a finite `value`, which is what a user sees.
pub(crate) fn as_printed(value: f64) -> Rational {
    read_number(&format!("{value:e}")).unwrap_or_default()
}

/// The nearest point of floats.
pub(crate) fn rounded(x: &[Rational]) -> Vec<f64> {
    x.iter().map(Rational::to_f64).collect()
}

/// The objective and the largest violation at a point, in exact arithmetic.
pub(crate) fn examine(problem: &Problem, x: &[f64]) -> (f64, Violation) {
    let x: Vec<_> = x.iter().map(|&value| as_printed(value)).collect();
    let mut worst = Violation {
        amount: 0.0,
        constraint: None,
    };
    for row in problem.constraints.iter().cloned().chain(problem.bounds()) {
        let value = row.function.pair(&x, &x).to_f64();
        let amount = if row.equality { value.abs() } else { -value };
        if amount > worst.amount {
            worst = Violation {
                amount,
                constraint: Some(row.name),
            };
        }
    }
    (problem.objective.pair(&x, &x).to_f64(), worst)
}

pub(crate) fn exact_value(function: &Quadratic, x: &[f64]) -> f64 {
    let x: Vec<_> = x.iter().map(|&value| as_printed(value)).collect();
    function.pair(&x, &x).to_f64()
}

/// Where large terms cancel, floating point cannot tell whether a row holds. Its `function` is then evaluated
/// exactly, and may be violated by no more than the rounding of the point explains.
pub(crate) fn survives_cancellation(row: &Row, function: &Quadratic, x: &[f64]) -> bool {
    let allowed = FEASIBILITY * row.form.scale().min(1.0);
    if f64::EPSILON * row.form.magnitude(x) <= allowed {
        return true;
    }
    let mut gradient = vec![0.0; x.len()];
    row.form.add_gradient(x, 1.0, &mut gradient);
    let sensitivity: f64 = gradient
        .iter()
        .zip(x)
        .skip(1)
        .map(|(slope, value)| (slope * value).abs())
        .sum();
    let steepest = gradient
        .iter()
        .skip(1)
        .fold(0.0, |most, slope| slope.abs().max(most));
    let cap = MAX_EXCUSED_DISTANCE * steepest + 8.0 * f64::EPSILON * row.form.constant().abs();
    row.violation(exact_value(function, x)) <= allowed + cap.min(8.0 * f64::EPSILON * sensitivity)
}
