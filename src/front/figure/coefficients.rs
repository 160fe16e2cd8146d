//! The coefficients of (x₁ + x₂ + x₃)ʳ xᵀAx, whose signs decide Pólya's cone Cʳ.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::{Error, Matrix, Rational};

/// A higher level has too many terms to draw.
const HIGHEST_LEVEL: usize = 40;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Coefficient {
    powers: [usize; 3],
    value: Rational,
}

pub(super) fn coefficients(matrix: &Matrix, level: usize) -> Result<Vec<Coefficient>, Error> {
    if matrix.order() != 3 || level > HIGHEST_LEVEL {
        return Err(Error::new(format!(
            "coefficients are drawn for the order 3, up to level {HIGHEST_LEVEL}"
        )));
    }
    let raised = |mut powers: [usize; 3], variable: usize| {
        powers[variable] += 1;
        powers
    };
    let entries = (0..3).flat_map(|i| (0..3).map(move |j| (i, j)));
    let mut terms =
        collected(entries.map(|(i, j)| (raised(raised([0; 3], i), j), matrix.get(i, j))));
    for _ in 0..level {
        terms = collected(terms.iter().flat_map(|(&powers, value)| {
            (0..3).map(move |variable| (raised(powers, variable), value.clone()))
        }));
    }
    Ok(terms
        .into_iter()
        .map(|(powers, value)| Coefficient { powers, value })
        .collect())
}

fn collected(
    terms: impl Iterator<Item = ([usize; 3], Rational)>,
) -> BTreeMap<[usize; 3], Rational> {
    let mut sums = BTreeMap::new();
    for (powers, value) in terms {
        let sum: &mut Rational = sums.entry(powers).or_default();
        *sum = &*sum + value;
    }
    sums
}
