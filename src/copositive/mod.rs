//! Is xᵀAx ≥ 0 for every x ≥ 0?

pub(crate) mod engine;
mod report;

use serde::{Deserialize, Serialize};

pub use report::{CheckReport, Reason, Verdict};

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
}

/// The options of [`check`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// The test to run.
    pub method: CheckMethod,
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
pub fn check(matrix: &Matrix, options: &CheckOptions, monitor: &mut Monitor<'_>) -> Result<CheckReport, Error> {
    match options.method {
        CheckMethod::Auto => Ok(engine::decide(matrix, monitor).into()),
    }
}
