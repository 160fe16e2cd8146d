//! Standard quadratic programs: the least value of xᵀQx over x ≥ 0 with Σx = 1.

mod bisection;
mod classes;
mod engine;
mod face;
mod faces;
mod heights;
mod incumbent;
mod low_entries;
mod published;
mod relaxation;

use std::io::Write;

use serde::{Deserialize, Serialize};

pub(crate) use bisection::BisectionStep;
pub use classes::SpecialClass;
pub(crate) use faces::FaceStep;
use faces::Rule;

use crate::engine::Proof;
use crate::{CertificateError, Claim, Error, Limit, Matrix, Monitor, Rational, Rounding};

/// A method for standard quadratic programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StqpMethod {
    /// Local search, and the exact engine to prove the best point optimal. It can write a certificate.
    #[default]
    Auto,
    /// Bundfuss and Dür's simplicial partitions. It stops at the tolerance, with exact bounds.
    Partition,
    /// Witzel's Algorithm 5.3.1, which eliminates a variable and descends to faces. Up to order 20.
    Elimination,
    /// Witzel's Algorithm 5.3.2, which descends to faces that are semidefinite or interior. Up to order 20.
    Interior,
    /// Its extension, which skips levels by counting negative eigenvalues. Up to order 20.
    InteriorExtended,
    /// The direct solution for a diagonal, rank-one, semidefinite or interior matrix. Any other is refused.
    SpecialClass,
}

/// The options of [`stqp`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StqpOptions {
    /// The method to run.
    pub method: StqpMethod,
    /// Find the greatest value instead.
    pub maximize: bool,
    /// Record the steps, for replay.
    pub trace: bool,
    /// The relative gap at which the partition method stops. The default is 10⁻⁶.
    pub tolerance: Option<f64>,
    /// A promise about the optimum, by which the partition method rounds its bound.
    pub rounding: Rounding,
    /// Nonnegative vectors, such as a known good point, that become vertices of the first partition.
    pub start: Vec<Vec<Rational>>,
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
    pub(crate) improvements: Vec<Improvement>,
    /// With `trace`, the first 2,000 steps of the partition method.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub(crate) bisections: Vec<BisectionStep>,
    /// With `trace`, the first 2,000 faces of Witzel's algorithms.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(feature = "wasm", tsify(optional))]
    pub(crate) faces: Vec<FaceStep>,
    /// The special class of the minimized matrix, which is −Q for a maximum.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<SpecialClass>,
    /// The promise that the bound rests on, if the partition method was given one.
    pub rounding: Rounding,
    #[serde(skip)]
    proof: Option<Proof>,
}

/// A point of the simplex, and its value.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Improvement {
    /// The point.
    pub(crate) point: Vec<Rational>,
    /// Its value.
    pub(crate) value: Rational,
}

impl StqpReport {
    /// The report of a minimization that has reached `point`.
    fn new(
        matrix: &Matrix,
        point: Vec<Rational>,
        lower_bound: Rational,
        limit: Option<Limit>,
        steps: u64,
    ) -> Self {
        let value = matrix.form(&point);
        Self::at(Improvement { point, value }, lower_bound, limit, steps)
    }

    fn at(
        Improvement { point, value }: Improvement,
        lower_bound: Rational,
        limit: Option<Limit>,
        steps: u64,
    ) -> Self {
        let (upper_bound, improvements) = (value.clone(), Vec::new());
        Self {
            maximize: false,
            value,
            point,
            lower_bound,
            upper_bound,
            limit,
            steps,
            improvements,
            bisections: Vec::new(),
            faces: Vec::new(),
            class: None,
            rounding: Rounding::None,
            proof: None,
        }
    }

    /// From the minimum of −Q to the maximum of Q.
    fn negated(mut self) -> Self {
        (self.maximize, self.value) = (true, -self.value);
        (self.lower_bound, self.upper_bound) = (-self.upper_bound, -self.lower_bound);
        self.improvements
            .iter_mut()
            .for_each(|step| step.value = -&step.value);
        for step in &mut self.bisections {
            (step.lower_bound, step.upper_bound) = (-step.upper_bound, -step.lower_bound);
        }
        self.faces
            .iter_mut()
            .for_each(|step| step.best_value = -step.best_value);
        self
    }

    /// Streams a certificate of the optimum, for the `matrix` that was solved. This runs the search again.
    ///
    /// # Errors
    ///
    /// The optimum was not proved by the default method. A limit is reached or the writer fails.
    pub fn write_certificate(
        &self,
        matrix: &Matrix,
        out: &mut dyn Write,
        monitor: &mut Monitor<'_>,
    ) -> Result<(), CertificateError> {
        let (value, point) = (self.value.clone(), self.point.clone());
        let claim = if self.maximize {
            Claim::Maximum { value, point }
        } else {
            Claim::Minimum { value, point }
        };
        self.proof
            .as_ref()
            .ok_or(CertificateError::Unavailable)?
            .write_certificate(matrix, &claim, out, monitor)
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
///
/// # Errors
///
/// The matrix is empty, or the chosen method does not take it or its options. A limit is no error: the report then
/// has the best bounds.
pub fn stqp(
    matrix: &Matrix,
    options: &StqpOptions,
    monitor: &mut Monitor<'_>,
) -> Result<StqpReport, Error> {
    if matrix.order() == 0 {
        return Err(Error::new("the matrix is empty"));
    }
    if !options.maximize {
        return minimize(matrix, options, monitor);
    }
    let negative = Matrix::from_fn(matrix.order(), |i, j| -matrix.get(i, j));
    Ok(minimize(&negative, options, &mut monitor.negated())?.negated())
}

fn minimize(
    matrix: &Matrix,
    options: &StqpOptions,
    monitor: &mut Monitor<'_>,
) -> Result<StqpReport, Error> {
    match options.method {
        StqpMethod::Auto => Ok(engine::minimize(matrix, options.trace, monitor)),
        StqpMethod::Partition => published::partition(matrix, options, monitor),
        StqpMethod::Elimination => {
            published::descent(matrix, Rule::Elimination, options.trace, monitor)
        }
        StqpMethod::Interior => published::descent(matrix, Rule::Interior, options.trace, monitor),
        StqpMethod::InteriorExtended => {
            published::descent(matrix, Rule::Inertia, options.trace, monitor)
        }
        StqpMethod::SpecialClass => published::special_class(matrix, monitor),
    }
}
