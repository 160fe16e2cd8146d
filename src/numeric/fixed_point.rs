//! Cholesky's factorization in fixed point, at any precision, with the largest pivot first.
//!
//! The bits that it needs grow with the condition number, where those of exact elimination grow with the order.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use crate::base::exact::integers::check_bytes;
use crate::base::exact::rounding::primitive;
use crate::base::exact::{position, triangle};
use crate::{Limit, Monitor, Rational};

/// Half of them resolve what the rounding of double precision has left in a singular matrix.
pub(crate) const FIRST_BITS: usize = 124;
/// The units by which each entry is lowered. Rounding a root below 2, or a quotient by it, costs at most 5.
const LOWERING: usize = 8;

/// Indices that are no pivots, each with the entry 1 or −1, on which the Schur complement seems negative.
pub(crate) type Direction = Vec<(usize, IBig)>;

/// The factor L of W, in units of 2^−`bits`. W is an integer matrix, scaled by powers of two to a diagonal below 4.
///
/// Each entry is lowered first, so that on the pivots W − LLᵀ is positive. The diagonal is lowered by more than the
/// norm of all that, so that W is definite there.
pub(crate) struct FixedCholesky<'a> {
    integers: &'a [IBig],
    bits: usize,
    /// Index i is scaled by 2 to minus this.
    exponents: Vec<usize>,
    pub(crate) pivots: Vec<usize>,
    rows: Vec<Vec<IBig>>,
    /// The other indices, with what is left of their diagonal entries, in squared units.
    open: Vec<(usize, IBig)>,
}

impl<'a> FixedCholesky<'a> {
    /// `integers` is the lower triangle.
    pub(crate) fn new(integers: &'a [IBig], order: usize, bits: usize) -> Result<Self, Limit> {
        check_bytes(integers.len().saturating_mul(bits / 8))?;
        let exponent = |i: usize| integers[position(i, i)].bit_len().saturating_sub(1) / 2;
        let mut factor = Self {
            integers,
            bits,
            exponents: (0..order).map(exponent).collect(),
            pivots: Vec::new(),
            rows: vec![Vec::new(); order],
            open: Vec::new(),
        };
        let shift = IBig::from(2 * LOWERING * order) << bits;
        factor.open = (0..order)
            .map(|i| (i, factor.left(i, i) - &shift))
            .collect();
        Ok(factor)
    }

    /// An entry of the Schur complement, in squared units.
    fn left(&self, i: usize, j: usize) -> IBig {
        let entry = (&self.integers[position(i, j)] << (2 * self.bits))
            >> (self.exponents[i] + self.exponents[j]);
        let terms = self.rows[i].iter().zip(&self.rows[j]);
        terms.fold(
            entry - (IBig::from(LOWERING) << self.bits),
            |left, (a, b)| left - a * b,
        )
    }

    /// Takes the largest pivot while one is clear of the rounding, unless it meets a negative direction.
    pub(crate) fn run(&mut self, monitor: &mut Monitor) -> Result<Option<Direction>, Limit> {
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

    /// The columns of L with the scaling undone, in units.
    pub(crate) fn columns(&self) -> Vec<Vec<Rational>> {
        let column = |k: usize| {
            let entry = |(row, &exponent): (&Vec<IBig>, &usize)| {
                Rational::integer(row.get(k).map_or(IBig::ZERO, |entry| entry << exponent))
            };
            self.rows.iter().zip(&self.exponents).map(entry).collect()
        };
        (0..self.pivots.len()).map(column).collect()
    }

    /// Chooses the pivots' entries so that the squares about vanish, and undoes the scaling.
    pub(crate) fn lifted(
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
