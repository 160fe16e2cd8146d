//! What `solve` answers.

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::model::point::{Violation, examine};
use super::search::state::SolveState;
use super::{SolveMethod, SolveStep};
use crate::base::exact::rounding::simplest_near;
use crate::{Limit, Rational};

/// A coordinate is tidied to a fraction within this relative distance, which is about the accuracy of a local search.
const TIDY_DISTANCE: f64 = 1e-8;
/// Below this size, that distance stops shrinking.
const SMALL_COORDINATE: f64 = 1e-2;
/// A longer fraction would be a coincidence.
const MAX_TIDY_DENOMINATOR: u16 = 1_000;
/// Tidying may cost this share of the objective, and this much violation, which is one rounding.
const TIDY_LOSS: f64 = 1e-9;
const TIDY_VIOLATION: f64 = 1e-15;

/// How the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SolveStatus {
    /// The value and the bound are within the gap.
    Optimal,
    /// No point satisfies the constraints.
    Infeasible,
    /// The objective improves without end along a ray of feasible points.
    Unbounded,
    /// The gap is still open.
    Limit,
}

/// The best point and the bound. All its numbers are numerical, except for the ray.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct SolveReport {
    /// How the search ended.
    pub status: SolveStatus,
    /// Which limit, if that is the status.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// Why the gap stayed open, as a sentence, if more time would not have helped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The method that ran. It is never `Auto`.
    pub method: SolveMethod,
    /// Is the objective maximized? Then `bound` is an upper bound.
    pub maximize: bool,
    /// The objective at the point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<f64>,
    /// No feasible point is better than this. The errors of the subproblems are accounted for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<f64>,
    /// The relative gap between the value and the bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// The names of the variables, in the order of `point`, `ray` and the coordinates in `steps`.
    pub variables: Vec<String>,
    /// The best point. In JSON it is an object, by variable name.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    #[cfg_attr(feature = "wasm", tsify(optional, type = "Record<string, number>"))]
    pub point: Vec<(String, f64)>,
    /// How well the point, as it is printed, satisfies the problem as it was written.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violation: Option<Violation>,
    /// For an unbounded problem, the direction in which the point can move for ever.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    #[cfg_attr(feature = "wasm", tsify(optional, type = "Record<string, string>"))]
    pub ray: Vec<(String, Rational)>,
    /// The boxes, ellipsoids, rounds or tests that the method went through.
    pub nodes: u64,
    /// The cuts that it added.
    pub cuts: u64,
    /// With the option `trace`: the first 2,000 steps, and the last.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub(crate) steps: Vec<SolveStep>,
}

fn by_name<S: Serializer>(
    entries: &[(String, impl Serialize)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(entries.len()))?;
    entries
        .iter()
        .try_for_each(|(name, value)| map.serialize_entry(name, value))?;
    map.end()
}

/// Replaces 1.9999999999 by 2, if the point stays as feasible and as good as matters.
fn tidied(state: &SolveState, x: &[f64]) -> Vec<f64> {
    let simple = |&value: &f64| {
        let fraction = simplest_near(value, TIDY_DISTANCE * value.abs().max(SMALL_COORDINATE));
        fraction
            .filter(|fraction| *fraction.denominator() <= MAX_TIDY_DENOMINATOR.into())
            .map_or(value, |fraction| fraction.to_f64())
    };
    let tidy: Vec<_> = x.iter().map(simple).collect();
    let loss = examine(state.problem, &tidy).0 * if state.problem.maximize { -1.0 } else { 1.0 }
        - state.value;
    let room = if state.is_done() {
        state.bound() - state.target()
    } else {
        f64::INFINITY
    };
    let is_as_feasible = || {
        examine(state.problem, &tidy).1.amount
            <= examine(state.problem, x).1.amount.max(TIDY_VIOLATION)
    };
    if loss <= room.min(TIDY_LOSS * state.size()) && state.is_feasible(&tidy) && is_as_feasible() {
        tidy
    } else {
        x.to_vec()
    }
}

impl SolveReport {
    pub(super) fn new(state: SolveState, method: SolveMethod, stopped: Option<Limit>) -> Self {
        let status = match &state.best {
            _ if state.ray.is_some() => SolveStatus::Unbounded,
            _ if !state.is_done() => SolveStatus::Limit,
            Some(_) => SolveStatus::Optimal,
            None => SolveStatus::Infeasible,
        };
        let problem = state.problem;
        let point = state.best.as_ref().map(|x| {
            if state.ray.is_some() {
                x.clone()
            } else {
                tidied(&state, x)
            }
        });
        let (value, violation) = point.as_ref().map(|x| examine(problem, x)).unzip();
        let sign = if problem.maximize { -1.0 } else { 1.0 };
        let least = value.map_or(state.bound(), |value| state.bound().min(sign * value));
        let bound = (least.is_finite() && state.ray.is_none()).then_some(sign * least + 0.0);
        let names = || problem.variables().map(String::from);
        let is_open = status == SolveStatus::Limit;
        Self {
            status,
            limit: is_open.then(|| stopped.unwrap_or(Limit::Steps)),
            gap: value
                .zip(bound)
                .map(|(value, bound)| (value - bound).abs() / state.size()),
            message: state.obstacle.filter(|_| is_open),
            method,
            maximize: problem.maximize,
            value,
            bound,
            variables: names().collect(),
            point: names()
                .zip(point.into_iter().flatten().skip(1).map(|value| value + 0.0))
                .collect(),
            violation,
            ray: names()
                .zip(state.ray.into_iter().flatten().skip(1))
                .collect(),
            nodes: state.nodes,
            cuts: state.cuts,
            steps: state.steps,
        }
    }
}
