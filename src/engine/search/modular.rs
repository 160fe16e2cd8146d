//! Proves a principal submatrix singular by its residues, where elimination would need very long integers.
//!
//! If the determinant vanishes modulo primes whose product passes Hadamard's bound, it is 0.

use dashu_base::{BitTest, RemEuclid};
use dashu_int::IBig;

use crate::base::exact::{position, triangle};
use crate::{Limit, Matrix, Monitor};

/// Every prime in use is above 2 to this power, and below twice that.
const PRIME_BITS: usize = 61;
/// Shorter entries are eliminated faster as they are.
const LEAST_BITS: usize = 400;
/// The most residues that are kept.
const MOST_RESIDUES: usize = 4 << 20;

pub(crate) struct Residues {
    /// The lower triangle of an integer multiple of the matrix, and the length of its longest entry.
    integers: Vec<IBig>,
    bits: usize,
    /// Descending primes, each with those integers modulo it.
    tables: Vec<(u64, Vec<u64>)>,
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
            let entries =
                triangle(indices.len()).map(|(a, b)| residues[position(indices[a], indices[b])]);
            match determinant_vanishes(entries.collect(), indices.len(), *prime) {
                Some(true) if missing <= PRIME_BITS => return Ok(true),
                Some(true) => missing -= PRIME_BITS,
                Some(false) => break,
                None => {}
            }
        }
        Ok(false)
    }

    fn add_prime(&mut self) {
        let last = self
            .tables
            .last()
            .map_or(2 << PRIME_BITS, |&(prime, _)| prime);
        let prime = (1 << PRIME_BITS..last)
            .rev()
            .find(|&number| primal_check::miller_rabin(number));
        let prime = prime.expect("there are 10^16 primes in the range");
        let modulus = IBig::from(prime);
        let residue = |entry: &IBig| {
            u64::try_from(entry.rem_euclid(&modulus)).expect("it is below the prime")
        };
        self.tables
            .push((prime, self.integers.iter().map(residue).collect()));
    }
}

/// Eliminates without division, which multiplies the determinant by powers of the pivots. `None` if one is 0.
fn determinant_vanishes(mut lower: Vec<u64>, size: usize, prime: u64) -> Option<bool> {
    for step in 0..size - 1 {
        let pivot = u128::from(Some(lower[position(step, step)]).filter(|&pivot| pivot != 0)?);
        for i in step + 1..size {
            let factor = u128::from(prime - lower[position(i, step)]);
            for j in step + 1..=i {
                let sum = pivot * u128::from(lower[position(i, j)])
                    + factor * u128::from(lower[position(j, step)]);
                lower[position(i, j)] = (sum % u128::from(prime)) as u64;
            }
        }
    }
    Some(lower[position(size - 1, size - 1)] == 0)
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
                .map(|&(prime, _)| IBig::from(prime))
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
