//! Sums of weighted outer products, formed in integers so that no step reduces a fraction.

use dashu_base::BitTest;
use dashu_int::IBig;

use super::integers::{bytes, check_bytes};
use super::rounding::common_denominator;
use super::{Matrix, Rational, position};
use crate::{Limit, Monitor};

/// The matrix Σ w vvᵀ. Every vector must have `order` entries.
pub(crate) fn outer_sum<'a>(
    order: usize,
    terms: impl IntoIterator<Item = (&'a Rational, &'a Vec<Rational>)>,
    monitor: &mut Monitor,
) -> Result<Matrix, Limit> {
    let mut sums = vec![IBig::ZERO; position(order, 0)];
    let mut denominator = Rational::ONE;
    for (weight, vector) in terms {
        let scale = Rational::integer(common_denominator(vector));
        let weight = weight * &denominator / (&scale * &scale);
        if !weight.denominator().is_one() {
            let bits = denominator.numerator().bit_len() + weight.denominator().bit_len();
            check_bytes(sums.len().saturating_mul(bits / 8))?;
            sums.iter_mut().for_each(|sum| *sum *= weight.denominator());
            denominator *= Rational::integer(weight.denominator().clone());
        }
        let nonzero = vector
            .iter()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero());
        let integers: Vec<(usize, IBig)> = nonzero
            .map(|(i, entry)| (i, (entry * &scale).numerator().clone()))
            .collect();
        let mut held = 0;
        for (count, (row, entry)) in integers.iter().enumerate() {
            monitor.poll()?;
            let left = entry * weight.numerator();
            integers[..=count]
                .iter()
                .for_each(|(column, right)| sums[position(*row, *column)] += &left * right);
            held += bytes(
                integers[..=count]
                    .iter()
                    .map(|(column, _)| &sums[position(*row, *column)]),
            );
            check_bytes(held)?;
        }
    }
    Matrix::try_from_fn(order, monitor, |i, j| {
        Rational::integer(std::mem::take(&mut sums[position(i, j)])) / &denominator
    })
}
