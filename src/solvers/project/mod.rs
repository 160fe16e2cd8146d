//! The nearest copositive or completely positive matrix (Witzel's dissertation, chapter 4).
//!
//! Every method projects a target T onto the copositive cone and finds X = T + P with P completely positive.
//! For that cone T is A. For the other T is −A, and by Moreau's decomposition the answer is P.

mod bounds;
mod certificate;
mod columns;
mod cutting;
mod partition;
mod plane;
mod polyhedron;
mod problem;
mod report;

use serde::{Deserialize, Serialize};

pub(crate) use report::{ConstraintPlane, PlaneView, ProjectStep};
pub use report::{ProjectReport, ProjectStatus};

use crate::cones::factors::context::SearchContext;
use crate::cones::partition::Goal;
use crate::{Cone, Constraint, Error, Matrix, Monitor, Rounding};
use bounds::Bounds;
use problem::Problem;

const MAX_ORDER: usize = 200;
const MAX_CONSTRAINED_ORDER: usize = 30;
const MAX_PARTITION_ORDER: usize = 12;

/// A way to project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ProjectMethod {
    /// Column generation, with the exact engine as oracle.
    #[default]
    Auto,
    /// Witzel's Algorithm 4.2.1: the inner and outer cones of a partition that is bisected. Up to order 12.
    Partition,
}

/// The options of [`project`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ProjectOptions {
    /// The cone to project onto. The default is the copositive one.
    pub cone: Cone,
    /// The method to run.
    pub method: ProjectMethod,
    /// Stop once the bounds differ by at most this share of the upper one. The default is 10⁻⁶.
    pub tolerance: f64,
    /// Linear constraints on the result, for the copositive cone only.
    pub constraints: Vec<Constraint>,
    /// Record the steps for replay.
    pub trace: bool,
}

impl Default for ProjectOptions {
    fn default() -> Self {
        let (cone, method) = (Cone::Copositive, ProjectMethod::Auto);
        Self {
            cone,
            method,
            tolerance: 1e-6,
            constraints: Vec::new(),
            trace: false,
        }
    }
}

/// Finds a matrix that is proved to lie in the cone, and proven bounds on the cone's distance from `matrix`
/// in the Frobenius norm.
///
/// ```
/// use orthant::{Matrix, Monitor, ProjectOptions, project};
///
/// let matrix = Matrix::from_rows(&[[1, -3], [-3, 1]])?;
/// let report = project(&matrix, &ProjectOptions::default(), &mut Monitor::default())?;
/// assert_eq!(report.matrix, Some(Matrix::from_rows(&[[2, -2], [-2, 2]])?));
/// assert_eq!((report.lower_bound, report.upper_bound), (2.0, Some(2.0)));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the order is beyond the method, the tolerance is outside [0, 1), or the largest number is outside the range of
/// floats. Also if a constraint has another order, or comes with the completely positive cone.
pub fn project(
    matrix: &Matrix,
    options: &ProjectOptions,
    monitor: &mut Monitor<'_>,
) -> Result<ProjectReport, Error> {
    validate(matrix.order(), options)?;
    let problem = Problem::new(matrix, options, monitor)?;
    let mut bounds = Bounds::new(&problem);
    let mut context = SearchContext::new("projecting", monitor);
    let ending = match options.method {
        _ if bounds.is_closed() => Ok(ProjectStatus::Optimal),
        ProjectMethod::Partition => partition::run(&problem, &mut bounds, &mut context),
        ProjectMethod::Auto if options.constraints.is_empty() => {
            columns::run(&problem, &mut bounds, &mut context)
        }
        ProjectMethod::Auto => cutting::run(&problem, &mut bounds, &mut context),
    };
    Ok(bounds.into_report(ending))
}

fn validate(order: usize, options: &ProjectOptions) -> Result<(), Error> {
    let ProjectOptions {
        cone,
        method,
        tolerance,
        constraints,
        ..
    } = options;
    Goal::new(*tolerance, Rounding::None)?;
    let (most, subject) = match method {
        ProjectMethod::Partition => (
            MAX_PARTITION_ORDER,
            "the method `partition`, unlike `auto`,",
        ),
        ProjectMethod::Auto if constraints.is_empty() => (MAX_ORDER, "`project`"),
        ProjectMethod::Auto => (MAX_CONSTRAINED_ORDER, "with constraints, `project`"),
    };
    let misfit = constraints
        .iter()
        .zip(1..)
        .find(|(constraint, _)| constraint.matrix.order() != order);
    Err(Error::new(if order > most {
        let test = if *cone == Cone::Copositive {
            "check"
        } else {
            "factor"
        };
        format!(
            "{subject} takes orders up to {most}, and this matrix has order {order}. For membership alone, use `{test}`"
        )
    } else if *cone == Cone::CompletelyPositive && !constraints.is_empty() {
        "constraints need the copositive cone, because Moreau's decomposition does not hold with them".into()
    } else if let Some((constraint, number)) = misfit {
        format!(
            "constraint {number} has order {}, and the matrix has order {order}",
            constraint.matrix.order()
        )
    } else {
        return Ok(());
    }))
}
