//! A form in terms of the generators of a cone, which are the columns of G.

use super::{Matrix, Rational, dot};
use crate::{Limit, Monitor};

/// The vector Gu, for at least one generator.
pub(crate) fn combination(generators: &[Vec<Rational>], weights: &[Rational]) -> Vec<Rational> {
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

/// The matrix GᵀAG.
pub(crate) fn congruence(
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
