//! Copositivity over a cone given by generators: A is nonnegative on {Gu : u ≥ 0} exactly if GᵀAG is copositive
//! (Eichfelder and Jahn; Witzel, Lemma 5.4.1).

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{CheckOptions, CheckReport, check};
use crate::base::exact::{MAX_ORDER, dot};
use crate::{Error, Limit, Matrix, Monitor, Progress, Rational, Verdict};

/// The options of [`check_cone`].
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CheckConeOptions {
    /// The columns of G. They may have any signs, and need not be independent.
    pub generators: Vec<Vec<Rational>>,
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
    /// GᵀAG, unless a limit came first.
    pub reduced_matrix: Option<Matrix>,
    /// The test of that matrix, which can write a certificate about it.
    pub reduced: Option<CheckReport>,
}

/// Decides whether xᵀAx ≥ 0 for every nonnegative combination x of some generators.
pub fn check_cone(
    matrix: &Matrix,
    options: &CheckConeOptions,
    monitor: &mut Monitor,
) -> Result<CheckConeReport, Error> {
    let (generators, order) = (&options.generators, matrix.order());
    if !(1..=MAX_ORDER).contains(&generators.len()) {
        return Err(Error::new(format!(
            "a cone needs from 1 to {MAX_ORDER} generators, not {}",
            generators.len()
        )));
    }
    if let Some(index) = generators
        .iter()
        .position(|generator| generator.len() != order)
    {
        let (number, length) = (index + 1, generators[index].len());
        return Err(Error::new(format!(
            "generator {number} has {length} entries, and the matrix has order {order}"
        )));
    }
    let form = match congruence(matrix, generators, monitor) {
        Ok(form) => form,
        Err(limit) => {
            let verdict = Verdict::Undecided {
                limit,
                progress: Progress::new("multiplying", 0),
            };
            return Ok(CheckConeReport {
                verdict,
                weights: None,
                reduced_matrix: None,
                reduced: None,
            });
        }
    };
    let reduced = check(&form, &options.check, monitor)?;
    let mut verdict = reduced.verdict.clone();
    if let Verdict::CopositiveBoundary { witness } = &verdict
        && combine(generators, witness).iter().all(Rational::is_zero)
    {
        verdict = strictness(&form, options, monitor)?;
    }
    let weights = match &mut verdict {
        Verdict::NotCopositive { witness, .. } | Verdict::CopositiveBoundary { witness } => {
            let vector = combine(generators, witness);
            Some(std::mem::replace(witness, vector))
        }
        _ => None,
    };
    Ok(CheckConeReport {
        verdict,
        weights,
        reduced_matrix: Some(form),
        reduced: Some(reduced),
    })
}

fn combine(generators: &[Vec<Rational>], weights: &[Rational]) -> Vec<Rational> {
    (0..generators[0].len())
        .map(|i| {
            generators
                .iter()
                .zip(weights)
                .map(|(generator, weight)| &generator[i] * weight)
                .sum()
        })
        .collect()
}

fn congruence(
    matrix: &Matrix,
    generators: &[Vec<Rational>],
    monitor: &mut Monitor,
) -> Result<Matrix, Limit> {
    let mut form = Matrix::zeros(generators.len());
    for (i, generator) in generators.iter().enumerate() {
        let image = (0..matrix.order())
            .map(|row| monitor.poll().map(|()| dot(generator, &matrix.row(row))));
        let image: Vec<Rational> = image.collect::<Result<_, _>>()?;
        for (j, other) in generators[..=i].iter().enumerate() {
            monitor.poll()?;
            form.set(i, j, dot(other, &image));
        }
    }
    Ok(form)
}

/// Strictness on a cone with a line in it, where GᵀAG has zeros u with Gu = 0 that prove nothing.
/// Subtracting a multiple of such a u shows that each point of the cone can do without one generator in its support.
fn strictness(
    form: &Matrix,
    options: &CheckConeOptions,
    monitor: &mut Monitor,
) -> Result<Verdict, Error> {
    const MAX_STORED_INDICES: usize = 20_000_000;
    let (mut open, mut seen) = (vec![(0..form.order()).collect::<Vec<_>>()], HashSet::new());
    while let Some(kept) = open.pop() {
        let zero = match check(&form.principal(&kept), &options.check, monitor)?.verdict {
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
        if !combine(&options.generators, &witness)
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
