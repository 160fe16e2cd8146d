//! From floats to simple rationals, and from rationals to small integers.

use std::borrow::Borrow;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Rational;
use super::integers::check_bytes;
use crate::{Limit, Monitor};

/// The fraction with the smallest denominator within `tolerance` of `value`.
/// `None` if either is not finite.
pub(crate) fn simplest_near(value: f64, tolerance: f64) -> Option<Rational> {
    let (value, tolerance) = (
        Rational::from_f64(value)?,
        Rational::from_f64(tolerance)?.abs(),
    );
    if value.abs() <= tolerance {
        return Some(Rational::ZERO);
    }
    Some(Rational(RBig::simplest_in(
        (&value - &tolerance).0,
        (value + tolerance).0,
    )))
}

/// The least common denominator.
pub(crate) fn common_denominator(values: impl IntoIterator<Item = impl Borrow<Rational>>) -> UBig {
    let mut common = UBig::ONE;
    values
        .into_iter()
        .for_each(|value| include_denominator(&mut common, value.borrow().denominator()));
    common
}

/// The numerators over the least common denominator, and that denominator, which may be very long.
pub(crate) fn over_one_denominator(
    values: &[Rational],
    monitor: &mut Monitor<'_>,
) -> Result<(Vec<IBig>, IBig), Limit> {
    let nonzero = values.iter().filter(|value| !value.is_zero()).count();
    let (mut common, mut numerators) = (UBig::ONE, Vec::new());
    for value in values {
        include_denominator(&mut common, value.denominator());
        check_bytes(nonzero.saturating_mul(common.bit_len() / 8))?;
        monitor.poll()?;
    }
    for value in values {
        numerators.push(match value.is_zero() {
            true => IBig::ZERO,
            false => value.numerator() * (&common / value.denominator()),
        });
        monitor.poll()?;
    }
    Ok((numerators, common.into()))
}

/// Makes `common` the least multiple of itself and of `denominator`.
pub(super) fn include_denominator(common: &mut UBig, denominator: &UBig) {
    if !denominator.is_one() && !(&*common % denominator).is_zero() {
        *common *= denominator / (&*common).gcd(denominator);
    }
}

/// The positive multiple of `vector` whose entries are coprime integers.
pub(crate) fn primitive(vector: &[Rational]) -> Vec<Rational> {
    let nonzero = vector.iter().filter(|entry| !entry.is_zero());
    let Some(divisor) = nonzero
        .map(|entry| entry.numerator().unsigned_abs())
        .reduce(Gcd::gcd)
    else {
        return vector.to_vec();
    };
    let common = common_denominator(vector);
    if common.is_one() && divisor.is_one() {
        return vector.to_vec();
    }
    vector
        .iter()
        .map(|entry| {
            Rational::integer(entry.numerator() / &divisor * (&common / entry.denominator()))
        })
        .collect()
}

/// The power of ten with this exponent.
pub(crate) fn power_of_ten(exponent: i32) -> Rational {
    let power = UBig::from(10_u8).pow(exponent.unsigned_abs() as usize);
    if exponent < 0 {
        Rational::ratio(1, power)
    } else {
        Rational::integer(power)
    }
}

/// The exponent of the leading digit of a number, and 0 for 0.
pub(crate) fn decade(value: &Rational) -> i32 {
    if value.is_zero() {
        return 0;
    }
    let length = |whole: &UBig| dashu_base::BitTest::bit_len(whole) as i64;
    let bits = length(&value.numerator().unsigned_abs()) - length(value.denominator());
    let above = (bits * 30_103 / 100_000) as i32 + 2;
    (i32::MIN..=above)
        .rfind(|&decade| power_of_ten(decade) <= value.abs())
        .unwrap_or(0)
}

/// The nearest number with this many decimals, or 0 if the value is not finite.
pub(crate) fn decimal(value: f64, decimals: i32) -> Rational {
    let scale = power_of_ten(decimals);
    Rational::integer(
        (Rational::from_f64(value).unwrap_or_default() * &scale)
            .0
            .round(),
    ) / scale
}

/// A vector divided by its largest magnitude, so that no entry overflows.
pub(crate) fn on_unit_scale(vector: &[Rational]) -> Vec<f64> {
    let top = vector
        .iter()
        .map(Rational::abs)
        .max()
        .filter(Rational::is_positive)
        .unwrap_or(Rational::ONE);
    vector.iter().map(|entry| (entry / &top).to_f64()).collect()
}

/// The nearest number with this many digits after the leading one, or 0 if the value is not finite.
pub(crate) fn significant(value: f64, digits: i32) -> Rational {
    decimal(
        value,
        digits - value.abs().log10().clamp(-330.0, 330.0).floor() as i32,
    )
}
