//! S and T in exact integers over their least common denominator.
//!
//! Cancelling the whole common factor, not only Bareiss's, keeps structured matrices in machine words.

use std::cmp::Ordering;

use dashu_base::{BitTest, DivRem, Gcd};
use dashu_int::IBig;

use crate::base::exact::{integers, position};
use crate::{Limit, Matrix, Monitor};

/// The positions of the constant 0 and of the denominator. S's lower triangle and T's rows follow.
const ZERO: usize = 0;
const DENOMINATOR: usize = 1;

enum Numbers {
    Words(Vec<i64>),
    Big(Vec<IBig>),
}

/// S is exact up to a positive factor. T is exact.
pub(super) struct Tableau {
    size: usize,
    depth: usize,
    numbers: Numbers,
    pub(super) bytes: usize,
}

impl Tableau {
    pub(super) fn new(matrix: &Matrix, monitor: &mut Monitor<'_>) -> Result<Self, Limit> {
        let mut numbers = matrix.to_integers(monitor)?.0;
        numbers.splice(..0, [IBig::ZERO, IBig::ONE]);
        Ok(Self::of(matrix.order(), 0, Numbers::narrowed(numbers)))
    }

    fn of(size: usize, depth: usize, numbers: Numbers) -> Self {
        let bytes = match &numbers {
            Numbers::Words(words) => size_of_val(&words[..]),
            Numbers::Big(big) => integers::bytes(big),
        };
        Self {
            size,
            depth,
            numbers,
            bytes,
        }
    }

    fn schur_position(i: usize, j: usize) -> usize {
        2 + position(i, j)
    }

    fn lift_position(&self, row: usize, j: usize) -> usize {
        Self::schur_position(self.size, 0) + row * self.size + j
    }

    pub(super) fn schur(&self, i: usize, j: usize) -> IBig {
        self.numbers.get(Self::schur_position(i, j))
    }

    /// An entry of T times the denominator. Row r belongs to the r-th pivot.
    pub(super) fn lift(&self, row: usize, j: usize) -> IBig {
        self.numbers.get(self.lift_position(row, j))
    }

    pub(super) fn denominator(&self) -> IBig {
        self.numbers.get(DENOMINATOR)
    }

    /// Compares (factor · S_ij)² with S_ii S_jj.
    pub(super) fn compare_pair(&self, i: usize, j: usize, factor: usize) -> Ordering {
        let [entry, first, second] =
            [(i, j), (i, i), (j, j)].map(|(i, j)| Self::schur_position(i, j));
        match &self.numbers {
            Numbers::Words(words) => (i128::from(words[entry]) * factor as i128)
                .saturating_pow(2)
                .cmp(&(i128::from(words[first]) * i128::from(words[second]))),
            Numbers::Big(big) => {
                IBig::from((&big[entry] * factor).sqr()).cmp(&(&big[first] * &big[second]))
            }
        }
    }

    /// About the number of words in an entry.
    fn words(&self) -> usize {
        match &self.numbers {
            Numbers::Words(_) => 0,
            Numbers::Big(big) => 3 + big.get(2).map_or(0, |entry| entry.bit_len() / 64),
        }
    }

    /// About the nanoseconds that it took to compute.
    pub(super) fn work(&self) -> u64 {
        self.lift_position(self.depth, 0) as u64 * (8 + 3 * (self.words() as u64).pow(2))
    }

    /// The tableau on `slots` after a positive pivot. Pairs that are not `needed` become 0.
    /// Without `keep_lifts`, T is left out.
    pub(super) fn pivoted(
        &self,
        pivot: usize,
        slots: &[usize],
        needed: impl Fn(usize, usize) -> bool,
        keep_lifts: bool,
        monitor: &mut Monitor<'_>,
    ) -> Result<Self, Limit> {
        // A term [x, y, z] stands for the new entry d·x − y·z, where d is the pivot.
        let column = |j: usize| Self::schur_position(pivot, j);
        let needed = &needed;
        let schur = slots.iter().enumerate().flat_map(|(a, &i)| {
            slots[..=a].iter().map(move |&j| {
                if i == j || needed(i, j) {
                    [Self::schur_position(i, j), column(i), column(j)]
                } else {
                    [ZERO; 3]
                }
            })
        });
        let depth = if keep_lifts { self.depth + 1 } else { 0 };
        let lifts = (0..depth).flat_map(|row| {
            slots.iter().map(move |&j| match row < self.depth {
                true => [
                    self.lift_position(row, j),
                    self.lift_position(row, pivot),
                    column(j),
                ],
                false => [ZERO, DENOMINATOR, column(j)],
            })
        });
        let denominator = [if keep_lifts { DENOMINATOR } else { ZERO }, ZERO, ZERO];
        let terms = [[ZERO; 3], denominator]
            .into_iter()
            .chain(schur)
            .chain(lifts);
        let numbers = match &self.numbers {
            Numbers::Words(words) => combine_words(words, column(pivot), terms),
            Numbers::Big(big) => combine_big(big, column(pivot), terms, monitor)?,
        };
        Ok(Self::of(slots.len(), depth, numbers))
    }
}

impl Numbers {
    fn narrowed(big: Vec<IBig>) -> Self {
        let words = big
            .iter()
            .map(|number| i64::try_from(number).ok().filter(|&word| word != i64::MIN))
            .collect();
        match words {
            Some(words) => Self::Words(words),
            None => Self::Big(big),
        }
    }

    fn get(&self, position: usize) -> IBig {
        match self {
            Self::Words(words) => words[position].into(),
            Self::Big(big) => big[position].clone(),
        }
    }
}

/// No word is `i64::MIN`, so the terms fit `i128`.
fn combine_words(words: &[i64], pivot: usize, terms: impl Iterator<Item = [usize; 3]>) -> Numbers {
    let product = |a: usize, b: usize| i128::from(words[a]) * i128::from(words[b]);
    let mut values = Vec::with_capacity(words.len());
    let (mut divisor, mut largest) = (0_u128, 0);
    terms.for_each(|[x, y, z]| {
        let value = product(pivot, x) - product(y, z);
        let size = value.unsigned_abs();
        if divisor != 1 && size != 0 && !size.is_multiple_of(divisor) {
            divisor = divisor.gcd(size);
        }
        largest = size.max(largest);
        values.push(value);
    });
    let divisor = divisor.max(1);
    let quotients = values.into_iter().map(|value| value / divisor as i128);
    match i64::try_from(largest / divisor) {
        Ok(_) => Numbers::Words(quotients.map(|value| value as i64).collect()),
        Err(_) => Numbers::Big(quotients.map(IBig::from).collect()),
    }
}

/// Divides by the greatest common divisor so far, which rarely changes after the first few terms.
fn combine_big(
    big: &[IBig],
    pivot: usize,
    terms: impl Iterator<Item = [usize; 3]>,
    monitor: &mut Monitor<'_>,
) -> Result<Numbers, Limit> {
    let mut quotients: Vec<IBig> = Vec::with_capacity(big.len());
    let (mut divisor, mut held) = (IBig::ZERO, 0);
    for (count, [x, y, z]) in terms.enumerate() {
        let value = &big[pivot] * &big[x] - &big[y] * &big[z];
        held += integers::bytes(quotients.last());
        if count % 256 == 255 || value.bit_len() > 100_000 {
            integers::check_bytes(held)?;
            monitor.poll()?;
        }
        if value.is_zero() || divisor.is_one() {
            quotients.push(value);
            continue;
        }
        let (mut quotient, remainder) = if divisor.is_zero() {
            (IBig::ZERO, value.clone())
        } else {
            (&value).div_rem(&divisor)
        };
        if !remainder.is_zero() {
            let smaller = IBig::from((&divisor).gcd(remainder));
            let factor = divisor / &smaller;
            quotients.iter_mut().for_each(|earlier| *earlier *= &factor);
            (quotient, divisor) = (value / &smaller, smaller);
        }
        quotients.push(quotient);
    }
    monitor.poll()?;
    Ok(Numbers::narrowed(quotients))
}
