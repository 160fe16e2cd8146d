//! Decides semidefiniteness where floats cannot: Cholesky's factorization in fixed point, with ever more bits.
//!
//! The bits needed grow with the condition number, where those of exact elimination grow with the order.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use crate::base::exact::integers::check_bytes;
use crate::base::exact::rounding::primitive;
use crate::base::exact::{position, triangle};
use crate::engine::semidefinite::spanning;
use crate::{Limit, Matrix, Monitor, Rational};

/// Half of them resolve what the rounding of double precision has left in a singular matrix.
const FIRST_BITS: usize = 124;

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
        check_bytes(integers.len().saturating_mul(bits / 8))?;
        let mut factor = Factor::new(&integers, matrix.order(), bits);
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

/// Indices that are no pivots, each with the entry 1 or −1, on which the Schur complement seems negative.
type Direction = Vec<(usize, IBig)>;

/// The factor of W less a shift of its diagonal, in units of 2^−`bits`. W is the matrix, scaled by powers of two to a
/// diagonal below 4.
///
/// On the pivots, LLᵀ differs from that by at most 5 units an entry, from rounding a root below 2 and the quotients by
/// it. The shift is more than the norm of this error, so the matrix is definite on the pivots.
struct Factor<'a> {
    integers: &'a [IBig],
    bits: usize,
    /// Index i is scaled by 2 to minus this.
    exponents: Vec<usize>,
    pivots: Vec<usize>,
    rows: Vec<Vec<IBig>>,
    /// The other indices, with what is left of their diagonal entries, in squared units.
    open: Vec<(usize, IBig)>,
}

impl<'a> Factor<'a> {
    fn new(integers: &'a [IBig], order: usize, bits: usize) -> Self {
        let exponent = |i: usize| integers[position(i, i)].bit_len().saturating_sub(1) / 2;
        let mut factor = Self {
            integers,
            bits,
            exponents: (0..order).map(exponent).collect(),
            pivots: Vec::new(),
            rows: vec![Vec::new(); order],
            open: Vec::new(),
        };
        let shift = IBig::from(8 * order) << bits;
        factor.open = (0..order)
            .map(|i| (i, factor.left(i, i) - &shift))
            .collect();
        factor
    }

    /// An entry of the Schur complement, in squared units.
    fn left(&self, i: usize, j: usize) -> IBig {
        let entry = (&self.integers[position(i, j)] << (2 * self.bits))
            >> (self.exponents[i] + self.exponents[j]);
        let terms = self.rows[i].iter().zip(&self.rows[j]);
        terms.fold(entry, |left, (a, b)| left - a * b)
    }

    /// Takes the largest pivot while one is clear of the rounding, unless it meets a negative direction.
    fn run(&mut self, monitor: &mut Monitor) -> Result<Option<Direction>, Limit> {
        let clear = IBig::ONE << (self.bits * 3 / 2);
        loop {
            if let Some((i, _)) = self.open.iter().find(|(_, left)| -left > clear) {
                return Ok(Some(vec![(*i, IBig::ONE)]));
            }
            let largest = (0..self.open.len()).max_by_key(|&at| &self.open[at].1);
            let Some(at) = largest.filter(|&at| self.open[at].1 > clear) else {
                return self.indefinite_pair(&(clear * 4), monitor);
            };
            let (pivot, diagonal) = self.open.swap_remove(at);
            let root = IBig::from(diagonal.unsigned_abs().sqrt());
            for at in 0..self.open.len() {
                monitor.poll()?;
                let i = self.open[at].0;
                let multiplier = self.left(i, pivot) / &root;
                self.open[at].1 -= multiplier.sqr();
                self.rows[i].push(multiplier);
            }
            self.rows[pivot].push(root);
            self.pivots.push(pivot);
        }
    }

    /// Where the diagonal is about 0, an entry beyond `clear` makes its pair indefinite.
    fn indefinite_pair(
        &self,
        clear: &IBig,
        monitor: &mut Monitor,
    ) -> Result<Option<Direction>, Limit> {
        for (a, b) in triangle(self.open.len()).filter(|(a, b)| a != b) {
            monitor.poll()?;
            let (i, j) = (self.open[a].0, self.open[b].0);
            let entry = self.left(i, j);
            if entry > *clear || -&entry > *clear {
                return Ok(Some(vec![(i, IBig::ONE), (j, -entry.signum())]));
            }
        }
        Ok(None)
    }

    /// Chooses the pivots' entries so that the squares about vanish, and undoes the scaling.
    fn lifted(
        &self,
        mut entries: Direction,
        monitor: &mut Monitor,
    ) -> Result<Vec<Rational>, Limit> {
        entries.iter_mut().for_each(|(_, x)| *x <<= self.bits);
        for (k, &pivot) in self.pivots.iter().enumerate().rev() {
            monitor.poll()?;
            let sum: IBig = entries.iter().map(|(i, x)| &self.rows[*i][k] * x).sum();
            entries.push((pivot, -sum / &self.rows[pivot][k]));
        }
        let mut x = vec![Rational::ZERO; self.rows.len()];
        for (i, entry) in entries {
            x[i] = Rational::ratio(entry, IBig::ONE << self.exponents[i]);
        }
        Ok(primitive(&x))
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
