//! Berman and Xu's test, as Dong and Anstreicher state it in §2, without their scaling so that it stays rational.
//!
//! It needs an exactly doubly nonnegative matrix of order 5 with a zero entry.
//!
//! A. Berman and C. Xu, "5 × 5 completely positive matrices", Linear Algebra and its Applications 393 (2004), 55–71.
//! H. Dong and K. Anstreicher, "Separating doubly nonnegative and completely positive matrices", preprint (2010),
//! §2.

use super::BermanXu;
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::triangle;
use crate::{Error, Limit, Matrix, Monitor, Rational};

impl BermanXu {
    /// Is the matrix completely positive? Above rank 3 the test can only say yes.
    pub(super) fn conclusion(&self) -> Option<bool> {
        let is_short = self
            .ratios
            .as_ref()
            .is_some_and(|[first, second]| first + second < Rational::ONE);
        if self.negatives == 2 && is_short {
            (self.rank == 3).then_some(false)
        } else {
            Some(true)
        }
    }
}

/// Tries each zero entry until one decides. A matrix to which the test does not apply is an error.
pub(super) fn test(
    matrix: &Matrix,
    monitor: &mut Monitor,
) -> Result<Result<BermanXu, Limit>, Error> {
    let refuse = |need: &str, other: &str| {
        Error::new(format!("the method berman-xu needs {need}; try {other}"))
    };
    if matrix.order() != 5 {
        return Err(refuse(
            &format!("a matrix of order 5, not {}", matrix.order()),
            "conic",
        ));
    }
    let rank = match definiteness(matrix, monitor) {
        Ok(Definiteness::Semidefinite(squares))
            if triangle(5).all(|(i, j)| matrix.sign(i, j).is_ge()) =>
        {
            squares.len()
        }
        Ok(_) => {
            return Err(refuse(
                "a matrix that is exactly semidefinite and nonnegative",
                "auto",
            ));
        }
        Err(limit) => return Ok(Err(limit)),
    };
    let is_usable = |&(i, j): &(usize, usize)| {
        matrix.sign(i, j).is_eq() && matrix.sign(i, i).is_gt() && matrix.sign(j, j).is_gt()
    };
    let tests = triangle(5)
        .filter(is_usable)
        .map(|(i, j)| at_zero(matrix, [j, i], rank));
    let chosen = tests.reduce(|kept, next| {
        if kept.conclusion().is_some() {
            kept
        } else {
            next
        }
    });
    chosen.map(Ok).ok_or_else(|| {
        refuse(
            "a zero entry between two positive diagonal entries",
            "burer-dong",
        )
    })
}

fn at_zero(matrix: &Matrix, zero: [usize; 2], rank: usize) -> BermanXu {
    let rest: Vec<usize> = (0..5).filter(|index| !zero.contains(index)).collect();
    let share = |k: usize, i: usize, j: usize| {
        matrix.get(rest[i], k) * matrix.get(rest[j], k) / matrix.get(k, k)
    };
    let complement = Matrix::from_fn(3, |i, j| {
        matrix.get(rest[i], rest[j]) - share(zero[0], i, j) - share(zero[1], i, j)
    });
    let negative: Vec<_> = triangle(3)
        .filter(|&(i, j)| complement.sign(i, j).is_lt())
        .collect();
    let ratio = |k: usize| {
        negative
            .iter()
            .map(|&(i, j)| share(k, i, j) / -complement.get(i, j))
            .min()
    };
    let ratios = ratio(zero[0]).zip(ratio(zero[1])).map(Into::into);
    BermanXu {
        zero: zero.map(|index| index + 1),
        rank,
        negatives: negative.len(),
        complement,
        ratios,
    }
}
