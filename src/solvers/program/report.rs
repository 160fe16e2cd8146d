//! What the job `program` answers.

use serde::Serialize;

use crate::cones::partition::{Bisection, Rounding};
use crate::{CutReport, Hierarchy, Limit, Matrix, Rational};

/// How a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProgramStatus {
    /// The bounds are equal, or their gap is below the tolerance.
    Optimal,
    /// No point is feasible.
    Infeasible,
    /// There are feasible points of arbitrarily good value.
    Unbounded,
    /// A limit was reached first.
    Limit,
    /// A level of a hierarchy was solved, and gives a bound on one side.
    Bound,
    /// A level's restriction is infeasible, or its relaxation unbounded. That says nothing of the program.
    NoBound,
}

/// A feasible point, or a ray, in exact numbers. It meets every constraint exactly and is proved to lie in its cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ProgramSolution {
    /// Its objective value. For a ray, the change of the objective along it.
    pub value: Rational,
    /// The matrix in the cone: X in the primal form, and C − Σ yᵢAᵢ in the dual form. A ray leaves out C.
    pub matrix: Matrix,
    /// The yᵢ of the dual form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variables: Option<Vec<Rational>>,
    /// In the completely positive cone, positive wₖ such that the matrix is Σ wₖvₖvₖᵀ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<Rational>>,
    /// The nonnegative vectors vₖ of that sum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factors: Option<Vec<Vec<Rational>>>,
}

/// The answer to a program. Its bounds are exact: each is the value of `solution` or of `dual_solution`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ProgramReport {
    /// How it ended.
    pub status: ProgramStatus,
    /// The optimal value is at least this.
    pub lower_bound: Option<Rational>,
    /// The optimal value is at most this.
    pub upper_bound: Option<Rational>,
    /// (upper − lower)/(1 + |upper| + |lower|), as a float.
    pub gap: Option<f64>,
    /// The promise under which the bounds were rounded.
    pub rounding: Rounding,
    /// The best feasible point.
    pub solution: Option<ProgramSolution>,
    /// The best feasible point of the dual program, which has the other form and the other cone.
    pub dual_solution: Option<ProgramSolution>,
    /// A direction in which every feasible point stays feasible and improves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ray: Option<ProgramSolution>,
    /// Such a direction for the dual program, which proves this one infeasible.
    /// Equations that contradict each other by themselves have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dual_ray: Option<ProgramSolution>,
    /// The limit that was reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The number of iterations. For a hierarchy, the number of restrictions that were solved.
    pub steps: u64,
    /// The iterations, if the option `trace` was set.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) trace: Option<ProgramTrace>,
    /// The rounds of the method `cuts`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cuts: Option<CutReport>,
    /// The level of a hierarchy, if one was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hierarchy: Option<ProgramLevel>,
}

impl ProgramReport {
    /// The report of a run that has found nothing yet.
    pub(super) fn new(rounding: Rounding) -> Self {
        Self {
            status: ProgramStatus::Limit,
            lower_bound: None,
            upper_bound: None,
            gap: None,
            rounding,
            solution: None,
            dual_solution: None,
            ray: None,
            dual_ray: None,
            limit: None,
            steps: 0,
            trace: None,
            cuts: None,
            hierarchy: None,
        }
    }
}

/// The program with a cone of a hierarchy in place of its own: a restriction over the copositive cone, and a relaxation
/// over the completely positive one. What this proves of the program itself is in the other fields of the report.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ProgramLevel {
    /// The hierarchy whose cone took that place: the one asked for, or its dual. The dual program sees the other.
    pub hierarchy: Hierarchy,
    /// Its level r.
    pub level: usize,
    /// The side from which it bounds the optimal value.
    pub side: BoundSide,
    /// How the restriction or the relaxation ended.
    pub outcome: LevelOutcome,
    /// Was that found in exact arithmetic? Then the bound is the level's own value, before any rounding on a promise.
    pub exact: bool,
    /// The level's value in floating point. It is no bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<f64>,
    /// The best matrix in the outer cone, in floating point: of the program or of its dual, whichever was relaxed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relaxed_matrix: Option<Vec<Vec<f64>>>,
    /// What went wrong, if the solver failed or its answer could not be proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
}

/// One side of an optimal value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum BoundSide {
    /// The optimal value is at least the bound.
    Lower,
    /// The optimal value is at most the bound.
    Upper,
}

/// How a restriction or a relaxation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LevelOutcome {
    /// Its optimum was found.
    Solved,
    /// The solver fell short of its tolerance, so the level may give more.
    Inaccurate,
    /// It has no feasible point.
    Infeasible,
    /// It has feasible points of arbitrarily good value.
    Unbounded,
    /// The solver failed, or a limit was reached first.
    Unsolved,
}

/// A run for replay. Its geometry is that of the program or of its dual, whichever is over the copositive cone.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProgramTrace {
    /// The order of the partitioned simplex: that of the program, and one more for each inequality.
    pub(crate) order: usize,
    /// What the coordinates stand for, such as `X[1,2]` or `y1`.
    pub(crate) axes: Vec<String>,
    /// The direction in these coordinates in which the objective improves.
    pub(crate) objective: Vec<f64>,
    /// The first 2,000 iterations.
    pub(crate) steps: Vec<ProgramStep>,
}

/// One iteration. Its floats are for display.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct ProgramStep {
    /// The lower bound so far.
    pub(crate) lower_bound: Option<f64>,
    /// The upper bound so far.
    pub(crate) upper_bound: Option<f64>,
    /// The partition method's inner approximation, for up to three coordinates.
    pub(crate) inner: Option<Snapshot>,
    /// The outer approximation, for up to three coordinates.
    pub(crate) outer: Option<Snapshot>,
    /// The splits that led from the previous step's partition to this one's.
    pub(crate) bisections: Vec<Bisection>,
    /// The new points v, other than vertices, whose inequality vᵀSv ≥ 0 is in the outer approximation. Up to order 12.
    pub(crate) cuts: Vec<Vec<Rational>>,
}

/// A polyhedron that approximates the feasible set.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Snapshot {
    /// Each lists a and then c, and stands for aᵀy ≤ c.
    pub(crate) half_spaces: Vec<Vec<f64>>,
    /// Its best point, unless it is empty or unbounded.
    pub(crate) optimum: Option<Vec<f64>>,
}
