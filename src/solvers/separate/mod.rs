//! Separation from the completely positive cone: a copositive K with ⟨K, A⟩ < 0.
//!
//! The families of cuts search in floating point. What they propose is rounded, and then proved by the engine.

mod berman_xu;
mod blocks;
mod candidate;
mod conic;
mod covering;
mod deepest;
mod doubly_nonnegative;
mod faces;
mod five;
mod holes;
mod membership;
mod method;
mod perron;
mod projection;
mod report;
mod separator;
mod subgraphs;
mod target;

pub(crate) use candidate::{Cut, Reader};
use covering::Covering;
use dashu_base::BitTest;
use dashu_int::IBig;
pub use method::SeparateMethod;
use nalgebra::DMatrix;
pub(crate) use report::CutStep;
pub use report::{BermanXu, CutOrigin, Decomposition, Piece, SeparateReport, Separation};
pub(crate) use separator::Separator;
use serde::Deserialize;

use crate::cones::factors::cut::depth;
use crate::{Error, Limit, Matrix, Monitor, Rational};

/// The cuts of each family that are proved, in case the deepest fails the exact comparison.
const CUTS_PER_FAMILY: usize = 3;
/// Diagonal entries that differ by more bits than this are balanced before floats see them.
const MAX_DIAGONAL_SPREAD: isize = 16;

/// The options of [`separate`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SeparateOptions {
    /// The family of cuts.
    pub method: SeparateMethod,
    /// Record the steps for replay.
    pub trace: bool,
}

/// Looks for a copositive K with ⟨K, `matrix`⟩ < 0, which proves that `matrix` is not completely positive.
///
/// If the whole matrix has the structure of `conic`, `blocks` or `colouring`, that family can also show that there is
/// no cut, by a [`Decomposition`].
///
/// ```
/// use orthant::{Matrix, Monitor, SeparateOptions, Separation, separate};
///
/// // Semidefinite and nonnegative, on a pentagon.
/// let matrix = Matrix::from_fn(5, |i, j| [5, 3, 0, 0, 3][i - j].into());
/// let report = separate(&matrix, &SeparateOptions::default(), &mut Monitor::default())?;
/// let Separation::Separated { value, .. } = report.result else { panic!() };
/// assert!(value.is_negative());
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the order is beyond the family, or if `berman-xu` gets a matrix to which its test does not apply.
pub fn separate(
    matrix: &Matrix,
    options: &SeparateOptions,
    monitor: &mut Monitor,
) -> Result<SeparateReport, Error> {
    let report = |result| SeparateReport {
        result,
        berman_xu: None,
        decomposition: None,
        steps: None,
        bisections: None,
    };
    if options.method == SeparateMethod::BermanXu {
        let test = match berman_xu::test(matrix, monitor)? {
            Ok(test) => test,
            Err(limit) => return Ok(report(Separation::Limit { limit })),
        };
        let mut report = report(Separation::NoCut);
        match test.conclusion() {
            Some(true) => report.result = Separation::CompletelyPositive,
            // The test gives no cut, and Theorem 6 applies wherever it does.
            Some(false) => {
                report = separate(
                    matrix,
                    &SeparateOptions {
                        method: SeparateMethod::Conic,
                        ..*options
                    },
                    monitor,
                )?
            }
            None => {}
        }
        let has_no_cut = matches!(
            report.result,
            Separation::NoCut | Separation::NearlyCompletelyPositive
        );
        if test.conclusion() == Some(false) && has_no_cut {
            (report.result, report.decomposition) = (Separation::NotCompletelyPositive, None);
        }
        return Ok(SeparateReport {
            berman_xu: Some(test),
            ..report
        });
    }

    let mut separator = Separator::new(
        options.method,
        matrix.order(),
        Reader::Person,
        CUTS_PER_FAMILY,
    )?;
    let ((floats, factors), mut cuts) = (balanced(matrix), Vec::new());
    let searched = separator.cut(&floats, &mut cuts, monitor);
    let result = match deepest(matrix, &cuts, &factors) {
        Some(separation) => Ok(separation),
        None => searched.and_then(|()| without_floats(matrix, options.method, monitor)),
    };
    let answer = result.and_then(|separation| match separation {
        Separation::NoCut => by_covering(matrix, options.method, &separator, &mut cuts, monitor),
        found => Ok((found, None)),
    });
    let (result, decomposition) =
        answer.unwrap_or_else(|limit| (Separation::Limit { limit }, None));
    let mut report = SeparateReport {
        decomposition,
        ..report(result)
    };
    if options.trace {
        report.steps = Some(cuts.iter().map(Cut::step).collect());
        report.bisections = Some(separator.bisections().to_vec());
    }
    Ok(report)
}

/// The answer of a structure that holds every index. A numerical yes comes last, after both exact answers have failed.
fn by_covering(
    matrix: &Matrix,
    method: SeparateMethod,
    separator: &Separator,
    cuts: &mut Vec<Cut>,
    monitor: &mut Monitor,
) -> Result<(Separation, Option<Decomposition>), Limit> {
    let Some(covering) = Covering::find(matrix, method, monitor)? else {
        return Ok((Separation::NoCut, None));
    };
    let decomposition = membership::decompose(matrix, &covering, monitor)?;
    if decomposition.as_ref().is_some_and(Decomposition::is_exact) {
        return Ok((Separation::CompletelyPositive, decomposition));
    }
    let (floats, factors) = balanced(matrix);
    separator.cut_whole(&floats, &covering, cuts, monitor)?;
    Ok(match (deepest(matrix, cuts, &factors), decomposition) {
        (Some(separation), _) => (separation, None),
        (None, None) => (Separation::NoCut, None),
        (None, near) => (Separation::NearlyCompletelyPositive, near),
    })
}

/// The floats of FAF, and the diagonal of F. F is the identity unless the diagonal of A varies widely.
fn balanced(matrix: &Matrix) -> (DMatrix<f64>, Vec<Rational>) {
    let bits = |entry: Rational| {
        entry.numerator().bit_len() as isize - entry.denominator().bit_len() as isize
    };
    let sizes: Vec<_> = (0..matrix.order())
        .map(|i| matrix.sign(i, i).is_gt().then(|| bits(matrix.get(i, i))))
        .collect();
    let (smallest, largest) = (
        sizes.iter().flatten().min().unwrap_or(&0),
        sizes.iter().flatten().max().unwrap_or(&0),
    );
    let factor = |size: &Option<isize>| match size {
        Some(size) if largest - smallest > MAX_DIAGONAL_SPREAD => {
            Rational::integer(IBig::ONE << ((largest - size) / 2) as usize)
        }
        _ => Rational::ONE,
    };
    let factors: Vec<Rational> = sizes.iter().map(factor).collect();
    (
        Matrix::from_fn(matrix.order(), |i, j| {
            matrix.get(i, j) * &factors[i] * &factors[j]
        })
        .to_unit_floats()
        .0,
        factors,
    )
}

/// The deepest of the cuts whose exact value is negative. An earlier one, which is simpler, wins a near tie.
fn deepest(matrix: &Matrix, cuts: &[Cut], factors: &[Rational]) -> Option<Separation> {
    let found = cuts
        .iter()
        .filter_map(|cut| measure(matrix, cut.matrix(factors), cut.step().origin));
    let best = found.reduce(|best, next| if next.0 < 1.001 * best.0 { next } else { best });
    best.map(|(_, separation)| separation)
}

/// The depth and the answer, if the copositive `cut` separates the matrix.
fn measure(matrix: &Matrix, cut: Matrix, origin: CutOrigin) -> Option<(f64, Separation)> {
    let value = Some(cut.inner(matrix)).filter(Rational::is_negative)?;
    let depth = depth(&cut, matrix);
    Some((
        depth,
        Separation::Separated {
            cut,
            value,
            depth,
            origin,
        },
    ))
}

/// The answer when floats have found nothing.
fn without_floats(
    matrix: &Matrix,
    method: SeparateMethod,
    monitor: &mut Monitor,
) -> Result<Separation, Limit> {
    if !matches!(
        method,
        SeparateMethod::Auto | SeparateMethod::DoublyNonnegative
    ) {
        return Ok(Separation::NoCut);
    }
    let found = doubly_nonnegative::exact_cut(matrix, monitor)?.and_then(|cut| {
        let support: Vec<usize> = (0..cut.order())
            .filter(|&i| !cut.row(i).iter().all(Rational::is_zero))
            .collect();
        measure(
            matrix,
            cut,
            CutOrigin::new(SeparateMethod::DoublyNonnegative, &support, &[]),
        )
    });
    Ok(found.map_or(Separation::NoCut, |(_, separation)| separation))
}
