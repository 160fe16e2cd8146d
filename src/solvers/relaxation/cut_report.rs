//! The options and the record of a cutting-plane loop.

use serde::{Deserialize, Serialize};

use crate::cones::partition::Bisection;
use crate::solvers::separate::CutStep;
use crate::{Limit, SeparateMethod};

/// How to tighten a doubly nonnegative relaxation.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CutOptions {
    /// The family of cuts.
    pub method: SeparateMethod,
    /// The most rounds of cuts. With 0 the relaxation is solved alone. The default is 50.
    pub rounds: usize,
    /// The most cuts that a round adds, the deepest first. The default is 100.
    pub per_round: usize,
    /// Record each round's cuts and solution for replay.
    pub trace: bool,
}

impl Default for CutOptions {
    fn default() -> Self {
        Self {
            method: SeparateMethod::Auto,
            rounds: 50,
            per_round: 100,
            trace: false,
        }
    }
}

/// Why the rounds ended.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CutsEnd {
    /// The bound has met the value of a feasible point.
    Closed,
    /// The method finds no cut for the last solution.
    NoCut,
    /// Ten rounds in a row have left the value where it was.
    Stalled,
    /// The rounds that were asked for are done.
    Rounds,
    /// No matrix satisfies the constraints and the cuts.
    Infeasible,
    /// The solver gave no solution.
    Failed {
        /// What went wrong.
        cause: String,
    },
    /// A limit was reached.
    Stopped {
        /// Which limit.
        limit: Limit,
    },
}

/// One solve of the relaxation.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CutRound {
    /// The best bound so far, with the solver's error accounted for.
    pub bound: Option<f64>,
    /// The solver's own value of this round, which is no bound.
    pub estimate: Option<f64>,
    /// The number of cuts that were added before this solve.
    pub added: usize,
    /// With `trace`: the deepest 20 of them, in the first 100 rounds.
    pub(crate) cuts: Vec<CutStep>,
    /// With `trace`: the rows of the solution, up to order 30, in the first 100 rounds.
    pub(crate) solution: Vec<Vec<f64>>,
    /// With `trace`: how a projection method split the simplex for this round.
    pub(crate) bisections: Vec<Bisection>,
}

/// The record of a cutting-plane loop.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CutReport {
    /// Why it ended.
    pub end: CutsEnd,
    /// The doubly nonnegative relaxation, and then each round of cuts.
    pub rounds: Vec<CutRound>,
}
