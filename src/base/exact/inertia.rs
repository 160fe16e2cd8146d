//! Counting eigenvalues exactly, by Sylvester's law of inertia.

use super::{Matrix, Rational};
use crate::{Limit, Monitor};

/// The number of negative eigenvalues, with multiplicity.
pub(crate) fn negative_eigenvalues(
    mut matrix: Matrix,
    monitor: &mut Monitor,
) -> Result<usize, Limit> {
    let mut count = 0;
    for k in (0..matrix.order()).rev() {
        monitor.poll()?;
        let mut row: Vec<Rational> = (0..=k).map(|j| matrix.get(k, j)).collect();
        if row[k].is_zero() {
            let Some(other) = row.iter().position(|entry| !entry.is_zero()) else {
                continue;
            };
            // Adding t times the other row and column makes the pivot 2tb + t²c. These t keep both terms of one sign.
            let (b, c) = (row[other].clone(), matrix.get(other, other));
            let t = Rational::from(if b.is_negative() == c.is_negative() {
                1
            } else {
                -1
            });
            (0..k).for_each(|j| row[j] += matrix.get(other, j) * &t);
            row[k] = Rational::from(2) * t * b + c;
        }
        count += usize::from(row[k].is_negative());
        for i in (0..k).filter(|&i| !row[i].is_zero()) {
            let factor = &row[i] / &row[k];
            (0..=i).for_each(|j| matrix.set(i, j, matrix.get(i, j) - &factor * &row[j]));
        }
    }
    Ok(count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_numerical_eigenvalues_on_small_integers() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..500 {
            let matrix = Matrix::from_fn(random.usize(1..7), |_, _| {
                (random.i64(-2..=2) * random.i64(0..2)).into()
            });
            let expected = matrix
                .to_floats()
                .symmetric_eigenvalues()
                .iter()
                .filter(|&&value| value < -1e-9)
                .count();
            assert_eq!(
                negative_eigenvalues(matrix, &mut Monitor::default()),
                Ok(expected)
            );
        }
    }
}
