//! Solves a regular linear system by p-adic lifting. One factorization modulo a prime p gives the solution's digits
//! in base p, one after the other, so the work grows like n³ where elimination's grows like n⁵.
//!
//! J. D. Dixon, "Exact solution of linear equations using p-adic expansions", Numerische Mathematik 40 (1982).

use dashu_base::{BitTest, DivRem, RemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::Rational;
use super::integers::check_bytes;
use super::modular::Prime;
use super::rounding::primitive;
use crate::{Limit, Monitor};

/// The entries are cut into pieces so short that 2¹⁴ products with digits add up within a signed 128 bits.
const PIECE_BITS: usize = 56;
/// A matrix that is singular modulo so many primes is taken for singular.
const PRIMES_TRIED: usize = 2;

/// A vector of fractions over one positive denominator.
pub(crate) struct Solution {
    pub(crate) numerators: Vec<IBig>,
    pub(crate) denominator: IBig,
}

/// Each of the n `equations` lists n coefficients and then the right-hand side. A solution has been substituted
/// back. `None` means that the matrix is singular, or else that the first primes all divide its determinant.
pub(crate) fn solve(
    equations: impl Iterator<Item = Vec<Rational>>,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Solution>, Limit> {
    let mut rows: Vec<Vec<IBig>> = Vec::new();
    for equation in equations {
        monitor.poll()?;
        let integers = primitive(&equation);
        rows.push(integers.iter().map(|x| x.numerator().clone()).collect());
    }
    let mut prime = Prime::first();
    for _ in 0..PRIMES_TRIED {
        if let Some(factors) = Factors::new(&rows, prime, monitor)? {
            return lift(&rows, &factors, monitor).map(Some);
        }
        prime = prime.next();
    }
    Ok(None)
}

/// Adds digits until the fractions that they stand for solve the system.
fn lift(
    rows: &[Vec<IBig>],
    factors: &Factors,
    monitor: &mut Monitor<'_>,
) -> Result<Solution, Limit> {
    let (order, prime) = (rows.len(), factors.prime);
    let pieces: Vec<_> = rows.iter().map(|row| in_pieces(&row[..order])).collect();
    let mut residual: Vec<IBig> = rows.iter().map(|row| row[order].clone()).collect();
    let (mut expansion, mut modulus) = (vec![IBig::ZERO; order], IBig::ONE);
    let mut next_look = 0;
    loop {
        monitor.poll()?;
        let digits = factors.solve(&residual);
        for (i, entry) in residual.iter_mut().enumerate() {
            *entry = (&*entry - product(&pieces[i], &digits)) / prime.0;
            expansion[i] += &modulus * digits[i];
        }
        modulus *= prime.0;
        if modulus.bit_len() > next_look {
            next_look = modulus.bit_len() * 3 / 2;
            check_bytes(order.saturating_mul(next_look / 8))?;
            if let Some(solution) = fractions(&expansion, &modulus, monitor)?
                && solves(rows, &solution, monitor)?
            {
                return Ok(solution);
            }
        }
    }
}

/// Vectors of short integers whose sum, with the weights 1, 2⁵⁶, 2¹¹², …, is `row`.
fn in_pieces(row: &[IBig]) -> Vec<Vec<i64>> {
    let (mut rest, base) = (row.to_vec(), IBig::ONE << PIECE_BITS);
    let mut pieces = Vec::new();
    while !rest.iter().all(IBig::is_zero) {
        let lowest = |entry: &mut IBig| {
            let (quotient, piece) = (&*entry).div_rem(&base);
            *entry = quotient;
            i64::try_from(piece).expect("it is smaller than the base")
        };
        pieces.push(rest.iter_mut().map(lowest).collect());
    }
    pieces
}

fn product(pieces: &[Vec<i64>], digits: &[u64]) -> IBig {
    pieces.iter().rev().fold(IBig::ZERO, |higher, piece| {
        let terms = piece.iter().zip(digits);
        let sum: i128 = terms
            .map(|(&a, &b)| i128::from(a) * i128::from(b as i64))
            .sum();
        (higher << PIECE_BITS) + IBig::from(sum)
    })
}

/// The fractions, with terms below the root of the `modulus`, that have these residues. After the first few, the
/// denominator so far is enough for each.
fn fractions(
    residues: &[IBig],
    modulus: &IBig,
    monitor: &mut Monitor<'_>,
) -> Result<Option<Solution>, Limit> {
    let bits = modulus.bit_len() / 2 - 1;
    let (mut numerators, mut denominator) = (Vec::<IBig>::new(), IBig::ONE);
    for residue in residues {
        // Euclid's algorithm keeps each remainder congruent to its cofactor times the residue.
        let remainder: UBig = (residue * &denominator).rem_euclid(modulus);
        let mut earlier = (modulus.unsigned_abs(), IBig::ZERO);
        let mut later = (remainder, IBig::ONE);
        while later.0.bit_len() > bits {
            monitor.poll()?;
            let (quotient, remainder) = earlier.0.div_rem(&later.0);
            let cofactor = earlier.1 - IBig::from(quotient) * &later.1;
            (earlier, later) = (later, (remainder, cofactor));
        }
        let (numerator, factor) = (later.1.signum() * later.0, later.1.unsigned_abs());
        if !factor.is_one() {
            numerators.iter_mut().for_each(|entry| *entry *= &factor);
            denominator *= factor;
        }
        if denominator.bit_len() > bits {
            return Ok(None);
        }
        numerators.push(numerator);
    }
    Ok(Some(Solution {
        numerators,
        denominator,
    }))
}

fn solves(
    rows: &[Vec<IBig>],
    solution: &Solution,
    monitor: &mut Monitor<'_>,
) -> Result<bool, Limit> {
    for row in rows {
        monitor.poll()?;
        let terms = row.iter().zip(&solution.numerators);
        if terms.map(|(a, x)| a * x).sum::<IBig>() != &row[rows.len()] * &solution.denominator {
            return Ok(false);
        }
    }
    Ok(true)
}

/// LU modulo a prime, for the rows in the order of `lower`.
struct Factors {
    prime: Prime,
    /// Each equation's number, with its row of L left of the diagonal.
    lower: Vec<(usize, Vec<u64>)>,
    /// The inverse of each diagonal entry of U, with its row right of the diagonal.
    upper: Vec<(u64, Vec<u64>)>,
}

impl Factors {
    /// Crout's order of elimination, in which each entry is one dot product. `None` if the matrix is singular.
    fn new(
        rows: &[Vec<IBig>],
        prime: Prime,
        monitor: &mut Monitor<'_>,
    ) -> Result<Option<Self>, Limit> {
        let mut lower: Vec<_> = (0..rows.len()).map(|i| (i, Vec::new())).collect();
        let mut upper: Vec<(u64, Vec<u64>)> = Vec::new();
        for k in 0..rows.len() {
            monitor.poll()?;
            let mut column = Vec::new();
            for (i, multipliers) in &lower {
                column.push(prime.less_dot(prime.residue(&rows[*i][k]), multipliers, &column));
            }
            let regular = |at: usize| Some((at, prime.inverse(column[at])?));
            let Some((at, inverse)) = (k..rows.len()).find_map(regular) else {
                return Ok(None);
            };
            lower.swap(k, at);
            column.swap(k, at);
            for ((_, row), &entry) in upper.iter_mut().zip(&column) {
                row.push(entry);
            }
            upper.push((inverse, Vec::new()));
            for ((_, multipliers), &entry) in lower.iter_mut().zip(&column).skip(k + 1) {
                multipliers.push(prime.times(entry, inverse));
            }
        }
        Ok(Some(Self {
            prime,
            lower,
            upper,
        }))
    }

    fn solve(&self, right: &[IBig]) -> Vec<u64> {
        let (prime, mut x) = (self.prime, Vec::new());
        for (i, multipliers) in &self.lower {
            x.push(prime.less_dot(prime.residue(&right[*i]), multipliers, &x));
        }
        for (k, (inverse, row)) in self.upper.iter().enumerate().rev() {
            x[k] = prime.times(prime.less_dot(x[k], row, &x[k + 1..]), *inverse);
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::exact::echelon::Echelon;

    #[test]
    fn agrees_with_elimination_on_short_long_and_singular_systems() {
        let (mut random, mut singular) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..300 {
            let order = 1 + round % 7;
            let mut entry = || match round % 3 {
                0 => Rational::from(random.i64(-1..2)),
                1 => Rational::ratio(random.i64(..), random.u8(1..)),
                _ => Rational::integer(IBig::from(random.i64(-9999..9999)).pow(15)),
            };
            let equations: Vec<Vec<Rational>> = (0..order)
                .map(|_| (0..=order).map(|_| entry()).collect())
                .collect();
            let mut echelon = Echelon::new(order);
            let is_regular = equations
                .iter()
                .all(|row| echelon.add(row[..order].to_vec(), row[order].clone()) == Ok(true));
            let expected = is_regular.then(|| echelon.solution_near(vec![Rational::ZERO; order]));
            let found = solve(equations.into_iter(), &mut Monitor::default()).unwrap();
            let found = found.map(|found| {
                assert!(found.denominator > IBig::ZERO);
                let fraction = |top| Rational::ratio(top, found.denominator.clone());
                found.numerators.into_iter().map(fraction).collect()
            });
            assert_eq!(found, expected);
            singular += usize::from(!is_regular);
        }
        assert!(singular > 10);
    }
}
