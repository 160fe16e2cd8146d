//! Standard quadratic programs: the least value of xᵀQx over x ≥ 0 with Σx = 1.

mod engine;
mod face;
mod low_entries;

use std::io::Write;

use serde::{Deserialize, Serialize};

use crate::copositive::engine::Proof;
use crate::{CertificateError, Claim, Error, Limit, Matrix, Monitor, Rational};

/// A method for standard quadratic programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StqpMethod {
    /// Local search, and the exact engine to prove the best point optimal. It can write a certificate.
    #[default]
    Auto,
}

/// The options of [`stqp`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct StqpOptions {
    /// The method to run.
    pub method: StqpMethod,
    /// Find the greatest value instead.
    pub maximize: bool,
    /// Record the steps, for replay.
    pub trace: bool,
}

/// The result of [`stqp`]. All its numbers are exact, and the bounds are equal when it is solved.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct StqpReport {
    /// Is it about the greatest value?
    pub maximize: bool,
    /// The value at `point`.
    pub value: Rational,
    /// The best point found.
    pub point: Vec<Rational>,
    /// The optimum is at least this.
    pub lower_bound: Rational,
    /// The optimum is at most this.
    pub upper_bound: Rational,
    /// What stopped the method before the bounds met.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// The rounds or subdivisions that the method used.
    pub steps: u64,
    /// With `trace`, each point that the default method found to be better than all before it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub improvements: Vec<Improvement>,
    #[serde(skip)]
    proof: Option<Proof>,
}

/// A point of the simplex, and its value.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Improvement {
    /// The point.
    pub point: Vec<Rational>,
    /// Its value.
    pub value: Rational,
}

impl StqpReport {
    /// The report of a minimization that has reached `point`.
    fn new(matrix: &Matrix, point: Vec<Rational>, lower_bound: Rational, limit: Option<Limit>, steps: u64) -> Self {
        let value = matrix.form(&point);
        let (upper_bound, improvements) = (value.clone(), Vec::new());
        Self { maximize: false, value, point, lower_bound, upper_bound, limit, steps, improvements, proof: None }
    }

    /// From the minimum of −Q to the maximum of Q.
    fn negated(mut self) -> Self {
        (self.maximize, self.value) = (true, -self.value);
        (self.lower_bound, self.upper_bound) = (-self.upper_bound, -self.lower_bound);
        self.improvements.iter_mut().for_each(|step| step.value = -&step.value);
        self
    }

    /// Streams a certificate of the optimum, for the `matrix` that was solved. This runs the search again.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let (value, point) = (self.value.clone(), self.point.clone());
        let claim = if self.maximize { Claim::Maximum { value, point } } else { Claim::Minimum { value, point } };
        self.proof.as_ref().ok_or(CertificateError::Unavailable)?.write_certificate(matrix, &claim, out, monitor)
    }
}

/// Minimizes or maximizes xᵀQx over the standard simplex.
///
/// ```
/// use orthant::{Matrix, Monitor, StqpOptions, stqp};
///
/// let matrix = Matrix::from_rows(&[[1, 0], [0, 2]])?;
/// let report = stqp(&matrix, &StqpOptions::default(), &mut Monitor::default())?;
/// assert_eq!(report.value.to_string(), "2/3");
/// # Ok::<(), orthant::Error>(())
/// ```
pub fn stqp(matrix: &Matrix, options: &StqpOptions, monitor: &mut Monitor<'_>) -> Result<StqpReport, Error> {
    if matrix.order() == 0 {
        return Err(Error::new("the matrix is empty"));
    }
    if !options.maximize {
        return minimize(matrix, options, monitor);
    }
    let negative = Matrix::from_fn(matrix.order(), |i, j| -matrix.get(i, j));
    Ok(minimize(&negative, options, &mut monitor.negated())?.negated())
}

fn minimize(matrix: &Matrix, options: &StqpOptions, monitor: &mut Monitor<'_>) -> Result<StqpReport, Error> {
    match options.method {
        StqpMethod::Auto => Ok(engine::minimize(matrix, options.trace, monitor)),
    }
}
