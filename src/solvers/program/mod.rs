//! Linear programs over the copositive and the completely positive cone, with exact bounds from both sides.

mod adaptive;
mod bracket;
mod bundle;
mod certificate;
mod cuts;
mod equations;
mod faces;
mod float_cuts;
mod hierarchy;
mod large;
mod oracle;
mod orthonormal;
mod pencil;
mod recover;
mod report;
mod run;
mod separation;
mod standard;

pub(crate) use pencil::Pencil;
pub use report::{
    BoundSide, LevelOutcome, ProgramLevel, ProgramReport, ProgramSolution, ProgramStatus,
};
pub(crate) use report::{ProgramStep, ProgramTrace, Snapshot};
use run::Run;
use serde::Deserialize;
use standard::{MAX_FREE_ENTRIES, Standard, Written};

use crate::cones::partition::{Goal, Point, Rounding, relative_gap};
use crate::{CutOptions, Error, Hierarchy, Monitor, Program, Rational};

/// How to solve a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProgramMethod {
    /// Cutting planes, with the exact engine as the separation oracle. A large program is solved in floating point first.
    #[default]
    Auto,
    /// Bundfuss and Dür's Algorithm 1, over the inner and outer cones of a simplicial partition.
    Partition,
    /// The doubly nonnegative relaxation of the completely positive side, and then rounds of copositive cuts.
    Cuts,
}

/// The options of [`program`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProgramOptions {
    /// The method.
    pub method: ProgramMethod,
    /// Stop when (upper − lower)/(1 + |upper| + |lower|) is below this. The default is 10⁻⁶.
    pub tolerance: f64,
    /// A promise about the optimal value, by which the bounds are rounded.
    pub rounding: Rounding,
    /// The nonnegative vectors v of a known completely positive solution Σ wvvᵀ. The first bound is then no worse.
    pub start: Vec<Vec<Rational>>,
    /// The cuts of the method `cuts`.
    pub cuts: CutOptions,
    /// In place of a method, take the bound that one level of this hierarchy gives. A cone and its dual give the same.
    pub hierarchy: Option<Hierarchy>,
    /// That level. If only one of the two is given, the hierarchy is Parrilo's or the level is 0.
    pub level: Option<usize>,
    /// Record the steps for replay.
    pub trace: bool,
}

impl Default for ProgramOptions {
    fn default() -> Self {
        Self {
            method: ProgramMethod::Auto,
            tolerance: 1e-6,
            rounding: Rounding::None,
            start: Vec::new(),
            cuts: CutOptions::default(),
            hierarchy: None,
            level: None,
            trace: false,
        }
    }
}

/// Solves a linear program over the copositive or the completely positive cone.
///
/// `Auto` and `Partition` converge if the program and its dual have strictly feasible points. Otherwise they may
/// run until the monitor stops them. With a `hierarchy`, the report has one exact bound, and [`ProgramLevel`] tells the rest.
///
/// ```
/// use orthant::{Cone, Constraint, Matrix, Monitor, Program, ProgramOptions, Relation, Sense};
///
/// // Example 11 of Bundfuss and Dür: the largest X₂₂ of a copositive X with X₁₁ + X₁₂ + X₂₂ = 1.
/// let budget = Constraint { matrix: Matrix::from_rows(&[[2, 1], [1, 2]])?, relation: Relation::Equal, value: 2.into() };
/// let example = Program::primal(Cone::Copositive, Sense::Maximize, Matrix::from_rows(&[[0, 0], [0, 1]])?, vec![budget])?;
/// let report = orthant::program(&example, &ProgramOptions::default(), &mut Monitor::default())?;
/// assert_eq!(report.lower_bound, Some("4/3".parse()?));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the program is too large for the method or the level, a hierarchy comes with a method or a start, the tolerance is outside [0, 1), a starting vector is not a
/// nonnegative one of the right length, or the bounds contradict the promised rounding.
pub fn program(
    program: &Program,
    options: &ProgramOptions,
    monitor: &mut Monitor,
) -> Result<ProgramReport, Error> {
    let goal = Goal::new(options.tolerance, options.rounding)?;
    let written = Written::new(program);
    let mut report = match options.hierarchy.is_some() || options.level.is_some() {
        true => hierarchy::solve(&written, options, monitor)?,
        false => by_method(written, options, goal, monitor)?,
    };
    if let (Some(lower), Some(upper)) = (&report.lower_bound, &report.upper_bound) {
        options.rounding.confirm(lower, upper)?;
    }
    report.lower_bound = report.lower_bound.map(|bound| options.rounding.up(&bound));
    report.upper_bound = report
        .upper_bound
        .map(|bound| options.rounding.down(&bound));
    report.gap = report
        .lower_bound
        .as_ref()
        .zip(report.upper_bound.as_ref())
        .map(|(lower, upper)| relative_gap(lower, upper));
    Ok(report)
}

fn by_method(
    written: Written,
    options: &ProgramOptions,
    goal: Goal,
    monitor: &mut Monitor,
) -> Result<ProgramReport, Error> {
    let start = Point::starting(&options.start, written.program.order())?;
    if !written.fits_exact_methods() && (options.method != ProgramMethod::Auto || !start.is_empty())
    {
        return Err(Error::new(format!(
            "the copositive matrix of this program or its dual has {} free entries. Above \
             {MAX_FREE_ENTRIES}, use the method auto, without starting vectors",
            written.coordinates()
        )));
    }
    if options.method == ProgramMethod::Cuts {
        cuts::check(written.pair.pencil.order(), &options.cuts)?;
    }
    let mut run = Run::new(written, options, start);
    if let Err(limit) = run.solve(goal, monitor) {
        run.report.limit = Some(limit);
    }
    Ok(run.report)
}

/// The matrix of the copositive side, as it depends on the coordinates of a trace.
#[cfg(any(feature = "wasm", test))]
pub(crate) fn traced_pencil(program: &Program) -> Option<Pencil> {
    let written = Written::new(program);
    if written.is_standard() {
        return Some(written.pair.pencil);
    }
    Some(
        written
            .swap(&written.pair.objective, &mut Monitor::default())
            .ok()??
            .pair
            .pencil,
    )
}
