//! Is xᵀAx ≥ 0 for every x ≥ 0?

mod cells;
mod cone_certificate;
mod ellipsoids;
mod explain;
mod generated_cone;
mod kaplan;
mod published;
mod report;
mod scaled_parrilo;

use serde::{Deserialize, Serialize};

use cells::CellTest;
pub(crate) use cells::schur::ComplementStep;
pub use generated_cone::{CheckConeOptions, CheckConeReport, check_cone};
pub(crate) use kaplan::SubmatrixStep;
pub(crate) use report::EllipsoidStep;
pub use report::{CheckReport, Reason};

use crate::engine;
use crate::{Error, Matrix, Monitor};

/// A test for copositivity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CheckMethod {
    /// The exact engine, which decides every matrix and can write a certificate.
    #[default]
    Auto,
    /// Bisects the simplex until VᵀAV is nonnegative on every cell. Up to order 100.
    Partition,
    /// The same, and a cell also passes if VᵀAV is semidefinite. Up to order 100.
    PartitionSemidefinite,
    /// The same, and a cell also passes if VᵀAV is semidefinite plus nonnegative. Up to order 30.
    PartitionSpn,
    /// Kaplan's test of the eigenvectors of all principal submatrices. Its yes is numerical. Up to order 20.
    Kaplan,
    /// The exact recursion on Schur complements. Up to order 12.
    Schur,
    /// Scales the diagonal to 1 and tests Parrilo's cone K¹. On the boundary its yes is numerical. Up to order 5.
    ScaledParrilo,
    /// Deng's adaptive cover of the simplex by ellipsoids, AEA-DC. Its yes is ε-copositivity. Up to order 60.
    Ellipsoid,
}

/// The options of [`check`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The test to run.
    pub method: CheckMethod,
    /// The ε of a method that may show only xᵀAx ≥ −ε on the simplex. By default 10⁻⁶ times the largest entry,
    /// and 10⁻³ times for the ellipsoid method.
    pub tolerance: Option<f64>,
    /// Record the steps for replay.
    pub trace: bool,
    /// With the method `auto` and up to order 8, look for a split A = P + N to give as the reason.
    pub explain: bool,
}

/// Decides whether `matrix` is copositive.
///
/// ```
/// use orthant::{CheckOptions, Matrix, Monitor, Verdict, check};
///
/// let matrix = Matrix::from_rows(&[[1, -2], [-2, 3]])?;
/// let report = check(&matrix, &CheckOptions::default(), &mut Monitor::default())?;
/// let Verdict::NotCopositive { witness, .. } = report.verdict else { panic!() };
/// assert!(matrix.form(&witness).is_negative());
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// The matrix is larger than the chosen method takes, or the tolerance is not one that it can use. The default
/// method never fails, and a limit is a verdict.
pub fn check(
    matrix: &Matrix,
    options: &CheckOptions,
    monitor: &mut Monitor<'_>,
) -> Result<CheckReport, Error> {
    match options.method {
        CheckMethod::Partition => {
            published::partition(matrix, CellTest::Nonnegative, options, monitor)
        }
        CheckMethod::PartitionSemidefinite => {
            published::partition(matrix, CellTest::Semidefinite, options, monitor)
        }
        CheckMethod::PartitionSpn => published::partition(matrix, CellTest::Spn, options, monitor),
        CheckMethod::Kaplan => published::eigenvectors(matrix, options, monitor),
        CheckMethod::Schur => published::complements(matrix, options, monitor),
        CheckMethod::ScaledParrilo => scaled_parrilo::check(matrix, monitor),
        CheckMethod::Ellipsoid => ellipsoids::check(matrix, options, monitor),
        CheckMethod::Auto if options.explain => Ok(explain::with_split(
            engine::decide(matrix, monitor).into(),
            matrix,
            monitor,
        )),
        CheckMethod::Auto => Ok(engine::decide(matrix, monitor).into()),
    }
}
