//! Decides semidefiniteness where floats cannot: Cholesky's factorization in fixed point, with ever more bits.

use crate::engine::semidefinite::spanning;
use crate::numeric::fixed_point::{FIRST_BITS, FixedCholesky};
use crate::{Limit, Matrix, Monitor, Rational};

pub(super) enum Answer {
    Semidefinite {
        rank: usize,
    },
    /// An integer vector with xᵀAx < 0.
    Negative(Vec<Rational>),
}

/// It ends, because enough bits tell each pivot from 0.
pub(super) fn decide(matrix: &Matrix, monitor: &mut Monitor) -> Result<Answer, Limit> {
    let (integers, _) = matrix.to_integers(monitor)?;
    let mut bits = FIRST_BITS;
    loop {
        let mut factor = FixedCholesky::new(&integers, matrix.order(), bits)?;
        if let Some(direction) = factor.run(monitor)? {
            let x = factor.lifted(direction, monitor)?;
            if matrix.form(&x).is_negative() {
                return Ok(Answer::Negative(x));
            }
        } else if let Some(basis) = spanning(factor.pivots, matrix, monitor)? {
            return Ok(Answer::Semidefinite { rank: basis.len() });
        }
        bits *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::exact::rounding::power_of_ten;
    use crate::base::exact::semidefinite::{Definiteness, definiteness};

    #[test]
    fn agrees_with_elimination_however_slightly_a_gram_matrix_is_spoiled() {
        let (mut random, monitor) = (fastrand::Rng::with_seed(1), &mut Monitor::default());
        let mut counts = [0, 0];
        for _ in 0..1500 {
            let (order, terms) = (random.usize(1..8), random.usize(0..7));
            let vectors: Vec<Vec<i64>> = (0..terms)
                .map(|_| (0..order).map(|_| random.i64(-2..3)).collect())
                .collect();
            let mut matrix = Matrix::from_fn(order, |i, j| {
                vectors.iter().map(|v| v[i] * v[j]).sum::<i64>().into()
            });
            let (i, j) = (random.usize(..order), random.usize(..order));
            let spoiler = power_of_ten(random.i32(-90..2)) * Rational::from(random.i64(-1..2));
            matrix.set(i, j, matrix.get(i, j) + spoiler);
            match (decide(&matrix, monitor), definiteness(&matrix, monitor)) {
                (Ok(Answer::Semidefinite { rank }), Ok(Definiteness::Semidefinite(squares))) => {
                    assert_eq!(rank, squares.len());
                    counts[0] += 1;
                }
                (Ok(Answer::Negative(x)), Ok(Definiteness::Negative(_))) => {
                    assert!(matrix.form(&x).is_negative());
                    counts[1] += 1;
                }
                _ => panic!("{matrix:?}"),
            }
        }
        assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
    }
}
