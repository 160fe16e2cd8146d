//! The steps of a search, for replay.

use serde::Serialize;

use crate::cones::ellipsoid::Rectangle;
use crate::solvers::solve::model::float_problem::Region;

/// Steps have boxes and points for problems with at most this many variables.
const MAX_DRAWN: usize = 3;
/// JSON has no infinity, so an infinite side of a box is drawn here.
const FAR: f64 = 1e30;

/// What a step did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SolveStage {
    /// It looked for good points.
    LocalSearch,
    /// It narrowed the bounds of the variables.
    Tightening,
    /// It solved a relaxation of the whole problem, or a round of one.
    Relaxation,
    /// It bounded the objective on a box, and then split or dropped the box.
    Branching,
    /// It did the same with the ellipsoid through the corners of a box, whose half axes are √n times the half sides.
    Ellipsoid,
    /// It made one copositivity test.
    Bisection,
}

impl SolveStage {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::LocalSearch => "local search",
            Self::Tightening => "bound tightening",
            Self::Relaxation => "relaxation",
            Self::Branching => "branch and bound",
            Self::Ellipsoid => "ellipsoid cover",
            Self::Bisection => "bisection",
        }
    }
}

/// One step, and the bounds after it. Points and boxes are there for up to three variables.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SolveStep {
    /// What it did.
    pub(crate) stage: SolveStage,
    /// The optimum is at least this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) lower_bound: Option<f64>,
    /// The optimum is at most this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) upper_bound: Option<f64>,
    /// The cuts so far.
    pub(crate) cuts: u64,
    /// The best feasible point so far.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) best: Option<Vec<f64>>,
    /// The relaxation's point, or the most sensitive point of the ellipsoid.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) point: Option<Vec<f64>>,
    /// The box that it worked on, as tightened. It leaves the open boxes. Number 1 starts a new cover.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) cell: Option<SolveCell>,
    /// The boxes that take its place.
    pub(crate) parts: Vec<SolveCell>,
}

/// A box of the search.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct SolveCell {
    /// Boxes are numbered as they arise, from 1.
    pub(crate) number: u64,
    /// Its sides. An infinite one is given as ±10³⁰.
    pub(crate) rectangle: Rectangle,
}

pub(crate) fn drawn_point(x: &[f64]) -> Option<Vec<f64>> {
    (x.len() <= MAX_DRAWN + 1).then(|| x[1..].to_vec())
}

pub(crate) fn drawn_cell(number: u64, region: &Region) -> Option<SolveCell> {
    let (lower, upper) = region[1..]
        .iter()
        .map(|range| (range.0.max(-FAR), range.1.min(FAR)))
        .unzip();
    (region.len() <= MAX_DRAWN + 1).then_some(SolveCell {
        number,
        rectangle: Rectangle { lower, upper },
    })
}
