//! Proves a principal submatrix singular by its residues, where elimination would need very long integers.

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::base::exact::modular::{PRIME_BITS, Prime};
use crate::base::exact::position;
use crate::{Limit, Matrix, Monitor};

/// Shorter entries are eliminated faster as they are.
const LEAST_BITS: usize = 400;
/// The most residues that are kept.
const MOST_RESIDUES: usize = 4 << 20;

pub(crate) struct Residues {
    /// The lower triangle of an integer multiple of the matrix, and the length of its longest entry.
    integers: Vec<IBig>,
    bits: usize,
    /// Descending primes, each with those integers modulo it.
    tables: Vec<(Prime, Vec<u64>)>,
}

impl Residues {
    /// `None` if the entries are too short for this to pay.
    pub(crate) fn new(matrix: &Matrix, monitor: &mut Monitor<'_>) -> Result<Option<Self>, Limit> {
        if matrix.order() > 64 {
            return Ok(None);
        }
        let (integers, _) = matrix.to_integers(monitor)?;
        let bits = integers
            .iter()
            .map(|entry| entry.bit_len() + 1)
            .max()
            .unwrap_or(0);
        Ok((bits >= LEAST_BITS).then_some(Self {
            integers,
            bits,
            tables: Vec::new(),
        }))
    }

    /// True only if the submatrix on `indices` is singular. Its leading minors before the last should not be 0.
    pub(crate) fn is_singular(
        &mut self,
        indices: &[usize],
        monitor: &mut Monitor<'_>,
    ) -> Result<bool, Limit> {
        // A row is shorter than √n · 2^bits.
        let mut missing = indices.len() * (self.bits + indices.len().ilog2() as usize + 1);
        for number in 0..MOST_RESIDUES / self.integers.len() {
            if number == self.tables.len() {
                monitor.poll()?;
                self.add_prime();
            }
            let (prime, residues) = &self.tables[number];
            let entry = |a: usize, b: usize| residues[position(indices[a], indices[b])];
            match prime.complement_vanishes(indices.len(), indices.len() - 1, entry, monitor)? {
                Some(true) if missing <= PRIME_BITS => return Ok(true),
                Some(true) => missing -= PRIME_BITS,
                Some(false) => break,
                None => {}
            }
        }
        Ok(false)
    }

    fn add_prime(&mut self) {
        let last = self.tables.last();
        let prime = last.map_or_else(Prime::first, |(prime, _)| prime.next());
        let residues = self.integers.iter().map(|entry| prime.residue(entry));
        self.tables.push((prime, residues.collect()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;

    /// The determinant is a multiple of the first primes in use, so a bound that is too low would call it 0.
    #[test]
    fn a_determinant_with_many_of_the_primes_as_factors_is_not_zero() {
        let long = Rational::integer(IBig::ONE << 500);
        let with_corner = |corner: &Rational| {
            Matrix::from_fn(2, |i, j| {
                if i + j == 2 {
                    &long + corner
                } else {
                    long.clone()
                }
            })
        };
        let mut residues = Residues::new(&with_corner(&Rational::ZERO), &mut Monitor::default())
            .unwrap()
            .unwrap();
        assert_eq!(
            residues.is_singular(&[0, 1], &mut Monitor::default()),
            Ok(true)
        );

        let product = Rational::integer(
            residues
                .tables
                .iter()
                .map(|&(prime, _)| IBig::from(prime.0))
                .product::<IBig>(),
        );
        let mut residues = Residues::new(&with_corner(&product), &mut Monitor::default())
            .unwrap()
            .unwrap();
        assert_eq!(
            residues.is_singular(&[0, 1], &mut Monitor::default()),
            Ok(false)
        );
    }
}
