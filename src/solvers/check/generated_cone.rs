//! Copositivity over a polyhedral cone: A is nonnegative on {Gu : u ≥ 0} exactly if GᵀAG is copositive. A cone that is
//! given by inequalities has its generators listed first.
//!
//! J. Witzel, "Some aspects of the optimization over the copositive and the completely positive cone"
//! (dissertation, 2013), Lemma 5.4.1, after Eichfelder and Jahn.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{CheckOptions, CheckReport, check};
use crate::base::exact::congruence::{combination, congruence};
use crate::base::exact::extreme_rays::{MAX_RAYS, extreme_rays};
use crate::base::exact::rounding::primitive;
use crate::base::exact::{MAX_ORDER, dot};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// The options of [`check_cone`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CheckConeOptions {
    /// The columns of G. They may have any signs, and need not be independent.
    #[serde(default)]
    pub generators: Vec<Vec<Rational>>,
    /// In place of generators: the rows h of the inequalities hᵀx ≥ 0 that describe the cone.
    #[serde(default)]
    pub inequalities: Vec<Vec<Rational>>,
    /// How GᵀAG is tested.
    #[serde(flatten)]
    pub check: CheckOptions,
}

/// The result of [`check_cone`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct CheckConeReport {
    /// The answer, with the cone in place of the orthant. A witness is a nonzero vector of the cone.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The u ≥ 0 for which the witness is Gu.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<Rational>>,
    /// For a cone given by inequalities, the columns of G: its extreme rays, and then each line in both directions.
    /// There are none if the cone holds only 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generators: Option<Vec<Vec<Rational>>>,
    /// GᵀAG, unless a limit came first or there are no generators.
    pub reduced_matrix: Option<Matrix>,
    /// The test of that matrix, which can write a certificate about it.
    pub reduced: Option<CheckReport>,
}

impl CheckConeReport {
    fn bare(verdict: Verdict) -> Self {
        Self {
            verdict,
            weights: None,
            generators: None,
            reduced_matrix: None,
            reduced: None,
        }
    }

    fn stopped(limit: Limit, stage: &'static str) -> Self {
        let progress = Progress::new(stage, 0);
        Self::bare(Verdict::Undecided { limit, progress })
    }
}

/// Decides whether xᵀAx ≥ 0 on a cone, which is given by generators or by inequalities.
///
/// ```
/// use orthant::{CheckConeOptions, Monitor, Rational, Verdict, check_cone, read_matrix};
///
/// // The form −4x² + 2y² on the wedge y ≥ 2|x|.
/// let matrix = read_matrix("[-4 0; 0 2]")?.matrix;
/// let mut options = CheckConeOptions::default();
/// options.inequalities = [[-2, 1], [2, 1]].map(|row| row.map(Rational::from).into()).into();
/// let report = check_cone(&matrix, &options, &mut Monitor::default())?;
/// assert_eq!(report.verdict, Verdict::StrictlyCopositive);
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
///
/// If the cone is given in neither way or in both, a vector has the wrong length, or the method cannot take GᵀAG.
pub fn check_cone(
    matrix: &Matrix,
    options: &CheckConeOptions,
    monitor: &mut Monitor,
) -> Result<CheckConeReport, Error> {
    let (count, order) = (options.generators.len(), matrix.order());
    if options.inequalities.is_empty() {
        if !(1..=MAX_ORDER).contains(&count) {
            return Err(Error::new(format!(
                "a cone needs from 1 to {MAX_ORDER} generators, not {count}, or else inequalities"
            )));
        }
        check_lengths("generator", &options.generators, order)?;
        return check_span(matrix, &options.generators, None, &options.check, monitor);
    }
    if count > 0 {
        return Err(Error::new(
            "give the cone by generators or by inequalities, not by both",
        ));
    }
    check_lengths("inequality", &options.inequalities, order)?;
    let cone = match extreme_rays(order, &options.inequalities, MAX_RAYS, monitor) {
        Ok(cone) => cone,
        Err(limit) => return Ok(CheckConeReport::stopped(limit, "listing the extreme rays")),
    };
    let (generators, rays) = (cone.vectors(), Some(cone.rays.len()));
    let report = match generators.is_empty() {
        true => CheckConeReport::bare(Verdict::StrictlyCopositive),
        false => check_span(matrix, &generators, rays, &options.check, monitor)?,
    };
    Ok(CheckConeReport {
        generators: Some(generators),
        ..report
    })
}

fn check_lengths(noun: &str, vectors: &[Vec<Rational>], order: usize) -> Result<(), Error> {
    match vectors.iter().position(|vector| vector.len() != order) {
        None => Ok(()),
        Some(index) => Err(Error::new(format!(
            "{noun} {} has {} entries, and the matrix has order {order}",
            index + 1,
            vectors[index].len()
        ))),
    }
}

/// `rays` says how many generators are extreme rays, if the rest are known to be a basis of the lines, in pairs.
fn check_span(
    matrix: &Matrix,
    generators: &[Vec<Rational>],
    rays: Option<usize>,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<CheckConeReport, Error> {
    let form = match congruence(matrix, generators, monitor) {
        Ok(form) => form,
        Err(limit) => return Ok(CheckConeReport::stopped(limit, "multiplying")),
    };
    let reduced = check(&form, options, monitor)?;
    let mut verdict = reduced.verdict.clone();
    if let Verdict::CopositiveBoundary { witness } = &verdict
        && combination(generators, witness)
            .iter()
            .all(Rational::is_zero)
    {
        verdict = match rays {
            Some(rays) => strictness_beside_lines(&form, rays, options, monitor)?,
            None => strictness(&form, generators, options, monitor)?,
        };
    }
    let weights = match &mut verdict {
        Verdict::NotCopositive { witness, .. } | Verdict::CopositiveBoundary { witness } => {
            let vector = combination(generators, witness);
            Some(std::mem::replace(witness, vector))
        }
        _ => None,
    };
    Ok(CheckConeReport {
        verdict,
        weights,
        generators: None,
        reduced_matrix: Some(form),
        reduced: Some(reduced),
    })
}

/// Strictness where the lines are known, and the form is copositive. One line after another is eliminated: the other
/// generators slide along it to where the form is least. The form must be positive on each line that comes up, and
/// strictly copositive on the rays that are left.
fn strictness_beside_lines(
    form: &Matrix,
    rays: usize,
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<Verdict, Error> {
    let kept: Vec<_> = (0..rays).chain((rays..form.order()).step_by(2)).collect();
    let (mut rest, mut slides) = (form.principal(&kept), Vec::new());
    let mut zero = loop {
        let last = rest.order() - 1;
        if last < rays {
            match check(&rest, options, monitor)?.verdict {
                Verdict::StrictlyCopositive => return Ok(Verdict::StrictlyCopositive),
                Verdict::CopositiveBoundary { witness } => break witness,
                _ => return Ok(Verdict::Copositive),
            }
        }
        let (row, pivot) = (rest.row(last), rest.get(last, last));
        if pivot.is_zero() {
            break (0..=last)
                .map(|i| Rational::integer(u8::from(i == last)))
                .collect();
        } else if last == 0 {
            return Ok(Verdict::StrictlyCopositive);
        } else if monitor.poll().is_err() {
            return Ok(Verdict::Copositive);
        }
        let slide: Vec<_> = row[..last].iter().map(|entry| -(entry / &pivot)).collect();
        rest = Matrix::from_fn(last, |i, j| rest.get(i, j) + &slide[i] * &row[j]);
        slides.push(slide);
    };
    for slide in slides.iter().rev() {
        zero.push(dot(slide, &zero));
    }
    // A negative weight of a line belongs to its other direction.
    let mut witness = vec![Rational::ZERO; form.order()];
    for (index, weight) in kept.into_iter().zip(primitive(&zero)) {
        witness[index + usize::from(weight.is_negative())] = weight.abs();
    }
    Ok(Verdict::CopositiveBoundary { witness })
}

/// Strictness on a cone with a line in it, where GᵀAG has zeros u with Gu = 0 that prove nothing.
/// Subtracting a multiple of such a u shows that each point of the cone can do without one generator in its support.
fn strictness(
    form: &Matrix,
    generators: &[Vec<Rational>],
    options: &CheckOptions,
    monitor: &mut Monitor,
) -> Result<Verdict, Error> {
    const MAX_STORED_INDICES: usize = 20_000_000;
    let (mut open, mut seen) = (vec![(0..form.order()).collect::<Vec<_>>()], HashSet::new());
    while let Some(kept) = open.pop() {
        let zero = match check(&form.principal(&kept), options, monitor)?.verdict {
            Verdict::StrictlyCopositive if monitor.poll().is_ok() => continue,
            Verdict::CopositiveBoundary { witness }
                if seen.len() * form.order() < MAX_STORED_INDICES =>
            {
                witness
            }
            _ => return Ok(Verdict::Copositive),
        };
        let mut witness = vec![Rational::ZERO; form.order()];
        kept.iter()
            .zip(zero)
            .for_each(|(&index, weight)| witness[index] = weight);
        if !combination(generators, &witness)
            .iter()
            .all(Rational::is_zero)
        {
            return Ok(Verdict::CopositiveBoundary { witness });
        }
        let without = |&dropped: &usize| {
            kept.iter()
                .copied()
                .filter(|&index| index != dropped)
                .collect::<Vec<_>>()
        };
        let smaller = kept
            .iter()
            .filter(|&&index| witness[index].is_positive())
            .map(without);
        open.extend(smaller.filter(|subset| !subset.is_empty() && seen.insert(subset.clone())));
    }
    Ok(Verdict::StrictlyCopositive)
}
