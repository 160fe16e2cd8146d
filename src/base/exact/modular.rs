//! Arithmetic modulo primes of one word. It shows that a long determinant is 0 without computing it: if it vanishes
//! modulo primes whose product passes Hadamard's bound, it is 0.

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::position;
use crate::{Limit, Monitor};

/// Every prime in use is above 2 to this power, and below twice that. So 2¹⁴ products of residues add up within
/// 128 bits, which is more than any order.
pub(crate) const PRIME_BITS: usize = 56;

#[derive(Clone, Copy)]
pub(crate) struct Prime(pub(crate) u64);

impl Prime {
    pub(crate) fn first() -> Self {
        Self(2 << PRIME_BITS).next()
    }

    pub(crate) fn next(self) -> Self {
        let mut below = (1 << PRIME_BITS..self.0).rev();
        let prime = below.find(|&number| primal_check::miller_rabin(number));
        Self(prime.expect("there are 10^15 primes in the range"))
    }

    pub(crate) fn residue(self, number: &IBig) -> u64 {
        let prime = self.0 as i64;
        (number % prime).rem_euclid(prime) as u64
    }

    pub(crate) fn times(self, left: u64, right: u64) -> u64 {
        (u128::from(left) * u128::from(right) % u128::from(self.0)) as u64
    }

    /// `value` − Σ leftᵢ · rightᵢ, as far as the shorter vector goes.
    pub(crate) fn less_dot(self, value: u64, left: &[u64], right: &[u64]) -> u64 {
        let terms = left.iter().zip(right);
        let sum: u128 = terms.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
        let sum = (sum % u128::from(self.0)) as u64;
        if value < sum {
            value + self.0 - sum
        } else {
            value - sum
        }
    }

    /// By Euclid's algorithm. `None` for 0.
    pub(crate) fn inverse(self, value: u64) -> Option<u64> {
        let prime = self.0 as i64;
        let (mut earlier, mut later) = ((prime, 0), (value as i64, 1));
        while later.0 != 0 {
            let quotient = earlier.0 / later.0;
            let next = (earlier.0 % later.0, earlier.1 - quotient * later.1);
            (earlier, later) = (later, next);
        }
        (value != 0).then(|| earlier.1.rem_euclid(prime) as u64)
    }

    /// Is the Schur complement of the leading block of order `rank` zero modulo this prime?
    /// `None` if a leading minor of that block is. The matrix is symmetric, and `entry` gives its residues.
    pub(crate) fn complement_vanishes(
        self,
        order: usize,
        rank: usize,
        entry: impl Fn(usize, usize) -> u64,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<bool>, Limit> {
        // The rows of L in LDLᵀ, the inverse of D, and the current row of LD.
        let (mut lower, mut inverses) = (Vec::<Vec<u64>>::new(), Vec::new());
        let mut row = Vec::new();
        for i in 0..order {
            if i > 64 {
                monitor.poll()?;
            }
            row.clear();
            for (j, earlier) in lower.iter().enumerate().take(rank) {
                row.push(self.less_dot(entry(i, j), &row, earlier));
            }
            let multipliers = row.iter().zip(&inverses);
            lower.push(multipliers.map(|(&a, &b)| self.times(a, b)).collect());
            let left = |j: usize| self.less_dot(entry(i, j), &row, &lower[j]);
            if i < rank {
                let Some(inverse) = self.inverse(left(i)) else {
                    return Ok(None);
                };
                inverses.push(inverse);
            } else if (rank..=i).any(|j| left(j) != 0) {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}

/// True only if the block on `basis` is regular and its Schur complement is zero, so that the rank is its order.
/// For a definite block the converse holds too. `lower` is the lower triangle, and `basis` repeats no index.
pub(crate) fn spans(
    basis: &[usize],
    lower: &[IBig],
    order: usize,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    let mut indices = basis.to_vec();
    indices.extend((0..order).filter(|i| !basis.contains(i)));
    // An entry of the complement is a minor on the basis and one more row, over the minor on the basis.
    // Hadamard bounds a minor by the product of the lengths of its rows.
    let mut square_bits = Vec::new();
    for &i in &indices {
        monitor.poll()?;
        let square: UBig = (0..order).map(|j| lower[position(i, j)].sqr()).sum();
        square_bits.push(square.bit_len());
    }
    let (inside, outside) = square_bits.split_at(basis.len());
    let bits = (inside.iter().sum::<usize>() + outside.iter().max().unwrap_or(&0)).div_ceil(2);
    let needed = bits / PRIME_BITS + 1;

    // Each leading minor of a definite block has fewer than `needed` of the primes as factors.
    let (mut prime, mut agreeing) = (Prime::first(), 0);
    for _ in 0..needed * (basis.len() + 1) {
        monitor.poll()?;
        let entry = |a: usize, b: usize| prime.residue(&lower[position(indices[a], indices[b])]);
        match prime.complement_vanishes(order, basis.len(), entry, monitor)? {
            Some(true) if agreeing + 1 == needed => return Ok(true),
            Some(true) => agreeing += 1,
            Some(false) => break,
            None => {}
        }
        prime = prime.next();
    }
    Ok(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_spans(lower: [IBig; 3]) -> bool {
        spans(&[0], &lower, 2, &mut Monitor::default()).unwrap()
    }

    /// A bound that is too low would take a multiple of the first primes for 0.
    #[test]
    fn the_first_primes_mislead_neither_as_a_determinant_nor_as_a_pivot() {
        let primes = std::iter::successors(Some(Prime::first()), |prime| Some(prime.next()));
        for count in 1..6 {
            let factors = primes.clone().take(count);
            let product: IBig = factors.map(|prime| IBig::from(prime.0)).product();
            assert!(!first_spans([IBig::ONE, IBig::ZERO, product.clone()]));
            assert!(first_spans([product.clone(), -&product, product]));
        }
    }
}
