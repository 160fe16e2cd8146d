//! Round numbers for axes and contour levels.

use dashu_base::BitTest;
use dashu_int::UBig;

use crate::Rational;

/// The power of ten that brings numbers up to `largest` into the range of floats and of short labels.
/// It is 0 for numbers of everyday size.
pub(super) fn exponent(largest: &Rational) -> i32 {
    let bits = largest.numerator().bit_len() as f64 - largest.denominator().bit_len() as f64;
    let estimate = (bits * std::f64::consts::LOG10_2).floor() as i32;
    if (-2..=3).contains(&estimate) {
        0
    } else {
        estimate
    }
}

/// `value` in units of 10^`exponent`.
pub(super) fn in_units(value: &Rational, exponent: i32) -> f64 {
    let unit = Rational::integer(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 {
        value * unit
    } else {
        value / unit
    }
    .to_f64()
}

/// The least number of the form 1, 2 or 5 times a power of ten that covers `span` in `count` steps.
pub(super) fn step(span: f64, count: u32) -> f64 {
    let least = (span / f64::from(count)).max(1e-300);
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power)
}

/// The multiples of `step` from the last one at or below `low` to the first one at or above `high`.
pub(super) fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    // The slack keeps a rounding error from adding a step.
    let (first, last) = (
        (low / step + 1e-9).floor() as i32,
        (high / step - 1e-9).ceil() as i32,
    );
    (first..=last).map(move |index| f64::from(index) * step)
}
