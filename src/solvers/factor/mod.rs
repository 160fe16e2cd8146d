//! Is A a sum of matrices vvᵀ with v ≥ 0? docs/methods.md gives an outline.

mod bisection;
mod block;
mod embedding;
mod factorization;
mod rational;
mod refusal;
mod report;
mod rotate;
mod search;
mod stages;
mod structure;

use serde::{Deserialize, Serialize};

pub use factorization::Factorization;
pub use report::{CpRank, FactorReason, FactorReport, FactorVerdict};

use crate::cones::factors::context::SearchContext;
use crate::{Error, Limit, Matrix, Monitor};

/// An eigendecomposition cannot be interrupted, and takes a few seconds here.
const MAX_ORDER: usize = 1_000;
/// Up to this order SPN = COP and DNN = CP.
pub(crate) const DIANANDA_ORDER: usize = 4;
/// The most numbers in a factorization that is built by rule, with a term for each edge.
const MAX_ENTRIES: usize = 3_000_000;

/// A way to decide complete positivity. Each first tests that the matrix is doubly nonnegative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FactorMethod {
    /// The structure of the matrix, then rotation and the searches for sparse factors, then column generation.
    #[default]
    Auto,
    /// Turns a square root of A into the orthant. It finds no cuts.
    Rotation,
    /// Column generation with the exact engine as oracle.
    Columns,
    /// Witzel's method: bisect a longest violating edge until a linear program has a solution. Up to order 12.
    Partition,
}

/// The options of [`factor`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FactorOptions {
    /// The method to run.
    pub method: FactorMethod,
    /// Try hard for at most this many terms, even if they are only numerical.
    pub terms: Option<usize>,
    /// Do not make numerical factors exact.
    pub numerical: bool,
    /// Record the steps for replay.
    pub trace: bool,
    /// For a job that needs factors only as evidence: the first exact ones will do.
    #[serde(skip)]
    pub(crate) any_length: bool,
}

/// Decides whether `matrix` is completely positive, with factors for a yes and a cut for a no.
///
/// ```
/// use orthant::{FactorOptions, FactorVerdict, Matrix, Monitor, factor};
///
/// let matrix = Matrix::from_rows(&[[2, 1, 1], [1, 2, 1], [1, 1, 2]])?;
/// let report = factor(&matrix, &FactorOptions::default(), &mut Monitor::default())?;
/// let FactorVerdict::CompletelyPositive { factorization, .. } = report.verdict else { panic!() };
/// assert!(factorization.exact && factorization.factors.len() == 3);
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the order is above 1,000, or if the method `partition` gets an order above 12 or a number of terms.
pub fn factor(
    matrix: &Matrix,
    options: &FactorOptions,
    monitor: &mut Monitor<'_>,
) -> Result<FactorReport, Error> {
    let order = matrix.order();
    if order > MAX_ORDER {
        return Err(Error::new(format!(
            "`factor` takes orders up to {MAX_ORDER}, and this matrix has order {order}. \
             Factor its diagonal blocks one by one, or seek a cut in a principal submatrix"
        )));
    }
    if options.method == FactorMethod::Partition && order > bisection::MAX_ORDER {
        let most = bisection::MAX_ORDER;
        return Err(Error::new(format!(
            "the method `partition` takes orders up to {most}. For order {order}, use `auto`"
        )));
    }
    if options.method == FactorMethod::Partition && options.terms.is_some() {
        return Err(Error::new(
            "the method `partition` cannot aim at a number of terms. Use `auto`",
        ));
    }
    let mut context = SearchContext::new("examining the structure", monitor);
    context.trace.enabled = options.trace;
    let mut report = stages::run(matrix, options, &mut context);
    if let FactorVerdict::CompletelyPositive {
        factorization,
        cp_rank,
    }
    | FactorVerdict::ApproximatelyFactored {
        factorization,
        cp_rank,
    } = &report.verdict
        && options.terms.is_some_and(|most| {
            most >= cp_rank.lower
                && !(cp_rank.rank.min(1)..=most).contains(&factorization.weights.len())
        })
    {
        report.limit.get_or_insert(Limit::Steps);
    }
    Ok(FactorReport {
        terms_asked: options.terms,
        steps: options.trace.then_some(context.trace.steps),
        ..report
    })
}
