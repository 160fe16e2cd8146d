//! Nonconvex quadratic problems, solved to global optimality.
//!
//! Points come from floating-point searches, and are checked against the constraints. Bounds come from dual
//! solutions whose residuals are charged to the ranges of the variables, or from exact arithmetic.

mod bounds;
mod heuristics;
mod methods;
mod model;
mod report;
mod search;

use serde::{Deserialize, Serialize};

use crate::{Error, Limit, Monitor, Problem, SeparateMethod};
#[cfg(any(feature = "wasm", test))]
use bounds::{convex, propagate};
use methods::preisig::SingleConstraint;
use methods::requirements::{check_fit, misfit};
use methods::{
    branch_and_cut, burer, cone, ellipsoids, preisig, relaxations, spatial, vertex_form,
};
#[cfg(any(feature = "wasm", test))]
use model::float_problem;
use model::float_problem::FloatProblem;
pub use model::point::Violation;
use model::polyhedron::Polyhedron;
pub use report::{SolveReport, SolveStatus};
use search::state::SolveState;
pub(crate) use search::trace::{SolveStage, SolveStep};

/// The local search and the relaxations hold dense matrices of this order.
const MAX_VARIABLES: usize = 1_000;
/// Double precision cannot close a smaller gap.
const MIN_GAP: f64 = 1e-12;

/// A way to solve a quadratic problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SolveMethod {
    /// Picks a method from the problem's structure.
    #[default]
    Auto,
    /// Spatial branch and bound, with bound tightening and a relaxation that suits the problem.
    Spatial,
    /// Shor's semidefinite relaxation.
    Shor,
    /// The linear relaxation by McCormick's inequalities.
    LpRlt,
    /// Both of these at once.
    SdpRlt,
    /// Deng's AEA-ETRS: an adaptive cover by ellipsoids, for convex constraints.
    Ellipsoid,
    /// Deng's BCA-BQCQP: range reduction, and best-first search with polar and disjunctive cuts.
    BranchAndCut,
    /// Burer's completely positive reformulation, for linear constraints and binaries, with copositive cuts.
    Burer,
    /// The same in its second form, which has no row and column for the constant 1.
    BurerReduced,
    /// A standard quadratic program over the vertices, for a bounded problem with linear constraints.
    Vertices,
    /// Preisig's bisection, for one quadratic equation on the nonnegative orthant.
    Preisig,
    /// Exact copositivity tests on the cone of a polyhedron, which may be unbounded.
    Cone,
}

/// The options of [`solve`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SolveOptions {
    /// The method.
    pub method: SolveMethod,
    /// The relative gap at which a point counts as optimal: 10⁻⁶ by default.
    pub gap: f64,
    /// Whether the published methods add their polar or copositive cuts. They do by default.
    pub cuts: bool,
    /// The family of copositive cuts for Burer's reformulation.
    pub family: SeparateMethod,
    /// Run Deng's two methods without the departures that make them faster.
    pub as_published: bool,
    /// Add the triangle inequalities to a relaxation or to Burer's reformulation.
    pub triangles: bool,
    /// Record the steps, for replay.
    pub trace: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self {
            method: SolveMethod::Auto,
            gap: 1e-6,
            cuts: true,
            family: SeparateMethod::Auto,
            as_published: false,
            triangles: false,
            trace: false,
        }
    }
}

/// Finds a global optimum of a quadratic problem, with a bound that shows it.
///
/// ```
/// use orthant::{Monitor, SolveOptions, SolveStatus, read_problem, solve};
///
/// let problem = read_problem(b"min -x^2 + x + 4y^2\nx^2 + y^2 <= 4")?.problem;
/// let report = solve(&problem, &SolveOptions::default(), &mut Monitor::default())?;
/// assert_eq!((report.status, report.value), (SolveStatus::Optimal, Some(-6.0)));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the gap is out of range, the problem has too many variables, or a named method cannot take it.
pub fn solve(
    problem: &Problem,
    options: &SolveOptions,
    monitor: &mut Monitor,
) -> Result<SolveReport, Error> {
    if !(MIN_GAP..=1.0).contains(&options.gap) {
        return Err(Error::new("the gap must be a number from 1e-12 to 1"));
    }
    if problem.variables.len() > MAX_VARIABLES {
        return Err(Error::new(format!(
            "the problem has too many variables: the limit is {MAX_VARIABLES}"
        )));
    }
    let mut floats = FloatProblem::new(problem);
    check_fit(options, problem, &floats)?;
    let (method, found) = choose_method(options.method, problem, &floats, monitor)?;
    if method == SolveMethod::Spatial {
        floats = floats.with_ends();
    }
    let mut state = SolveState::new(problem, &floats, options);
    let ending = run(method, found, &mut state, monitor);
    Ok(SolveReport::new(state, method, ending.err()))
}

/// What choosing the method has found out, for that method to go on with.
enum Structure {
    Unknown,
    SingleConstraint(SingleConstraint),
    Polyhedron(Polyhedron),
    Stopped(Limit),
}

fn choose_method(
    asked: SolveMethod,
    problem: &Problem,
    floats: &FloatProblem,
    monitor: &mut Monitor,
) -> Result<(SolveMethod, Structure), Error> {
    use SolveMethod::{Auto, Cone, Preisig, Spatial, Vertices};
    if !matches!(asked, Auto | Preisig) {
        return Ok((asked, Structure::Unknown));
    }
    Ok(match SingleConstraint::recognize(problem, monitor) {
        Ok(Some(single)) => (Preisig, Structure::SingleConstraint(single)),
        Err(limit) => (Preisig, Structure::Stopped(limit)),
        Ok(None) if asked == Preisig => return Err(misfit(preisig::SHAPE)),
        Ok(None) if vertex_form::is_promising(problem, floats) => (Vertices, Structure::Unknown),
        Ok(None) => match cone::promising(problem, floats, monitor) {
            Some(polyhedron) => (Cone, Structure::Polyhedron(polyhedron)),
            None => (Spatial, Structure::Unknown),
        },
    })
}

fn run(
    method: SolveMethod,
    found: Structure,
    state: &mut SolveState,
    monitor: &mut Monitor,
) -> Result<(), Limit> {
    use SolveMethod as Method;
    if state.region.iter().any(|range| range.0 > range.1) {
        state.raise_bound(f64::INFINITY);
        return Ok(());
    }
    match (found, method) {
        (Structure::Stopped(limit), _) => Err(limit),
        (Structure::SingleConstraint(single), _) => single.run(state, monitor),
        (Structure::Polyhedron(polyhedron), _) => cone::run(Some(polyhedron), state, monitor),
        (_, Method::Cone) => cone::run(None, state, monitor),
        (_, Method::Shor | Method::LpRlt | Method::SdpRlt) => {
            relaxations::run(method, state, monitor)
        }
        (_, Method::Burer | Method::BurerReduced) => burer::run(method, state, monitor),
        (_, Method::Vertices) => vertex_form::run(state, monitor),
        (_, Method::Ellipsoid) => ellipsoids::run(state, monitor),
        (_, Method::BranchAndCut) => branch_and_cut::run(state, monitor),
        (_, Method::Auto | Method::Spatial | Method::Preisig) => spatial::run(state, monitor),
    }
}

/// A box around the feasible set, for a picture. It is the given bounds if the set is empty.
#[cfg(any(feature = "wasm", test))]
pub(crate) fn feasible_box(problem: &Problem) -> Vec<(f64, f64)> {
    let (floats, monitor) = (FloatProblem::new(problem), &mut Monitor::default());
    let (mut region, all) = (floats.region.clone(), Vec::from_iter(floats.indices()));
    let is_left = region.iter().all(|range| range.0 <= range.1)
        && propagate::propagate(&floats, &mut region, f64::INFINITY, monitor) == Ok(true)
        && convex::enclose(
            &floats,
            floats
                .rows
                .iter()
                .filter(|row| float_problem::is_convex(row))
                .collect(),
            &mut region,
            &all,
            monitor,
        ) == Ok(true);
    if is_left { region } else { floats.region }.split_off(1)
}
