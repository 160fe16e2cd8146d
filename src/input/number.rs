//! Numbers, exact as typed: 0.1 is 1/10.

use std::str::FromStr;

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::limits::{MAX_DIGITS, too_many_digits};
use super::quoted;
use crate::Rational;

/// The digits that always fit in an `i64`.
const SMALL_DIGITS: usize = 18;

/// A number. The usual kind needs no big-number arithmetic.
#[derive(Clone, Debug)]
pub(super) enum Number {
    /// A numerator and a denominator, in lowest terms.
    Small(i64, u64),
    Large(Rational),
}

impl Number {
    pub(super) const ZERO: Self = Self::Small(0, 1);

    pub(super) fn into_rational(self) -> Rational {
        match self {
            Self::Small(numerator, 1) => numerator.into(),
            Self::Small(numerator, denominator) => Rational::ratio(numerator, denominator),
            Self::Large(value) => value,
        }
    }
}

/// A lower bound, within one, on the digits of the longer of numerator and denominator.
pub(super) fn digits(value: &Rational) -> usize {
    value
        .numerator()
        .bit_len()
        .max(value.denominator().bit_len())
        .saturating_mul(3_010)
        / 10_000
}

/// How finely the numbers of an input were written. Only those count that have digits after a point or a
/// negative exponent, since others are exact. The default stands for none at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precision {
    /// The most places after the point, once the exponent is applied.
    pub(crate) decimals: usize,
    /// The fewest such places. It is negative if a last digit stands for tens or more, as in `1.25e6`.
    pub(crate) fewest_decimals: isize,
    /// The most significant digits.
    pub(crate) significant: usize,
    /// The fewest significant digits of a number other than 0.
    pub(crate) fewest_significant: usize,
    /// Was an integer written with zeros after the point, as in `1.0000`?
    pub(crate) pads_integers: bool,
    /// Were the numbers stored as float32?
    pub(crate) is_single: bool,
}

impl Default for Precision {
    fn default() -> Self {
        Self {
            decimals: 0,
            fewest_decimals: isize::MAX,
            significant: 0,
            fewest_significant: usize::MAX,
            pads_integers: false,
            is_single: false,
        }
    }
}

impl Precision {
    #[inline]
    fn record(&mut self, decimals: isize, significant: usize) {
        self.decimals = self.decimals.max(decimals.max(0) as usize);
        if significant > 0 {
            self.fewest_decimals = self.fewest_decimals.min(decimals);
            self.significant = self.significant.max(significant);
            self.fewest_significant = self.fewest_significant.min(significant);
        }
    }

    /// Adds a number that counts hundredths.
    pub(super) fn with_percentage(mut self, number: Self) -> Self {
        self.record(number.decimals as isize + 2, number.significant);
        self
    }
}

/// The shortest decimal that rounds to a float. An integer that floats hold with room to spare is written plainly,
/// since it is exact and may be a label. The exponent of any other number shows that its point is a decimal mark.
pub(super) fn float_text(value: f64) -> String {
    if value.fract() == 0.0 && value.abs() < 1e15 {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Reads a signed integer, decimal or fraction, such as `-12`, `2.5e-3` or `1/3`. The error is the cause.
pub(crate) fn read_number(text: &str) -> Result<Rational, String> {
    read_literal(text, &mut Precision::default()).map(Number::into_rational)
}

pub(super) fn read_literal(text: &str, precision: &mut Precision) -> Result<Number, String> {
    let mut seen = *precision;
    if let Some((number, length)) = scan_small(text.as_bytes(), &mut seen)
        && length == text.len()
    {
        *precision = seen;
        return Ok(number);
    }
    let not_a_number = || format!("{} is not a number", quoted(text));
    let Some((numerator, denominator)) = text.split_once('/') else {
        return read_decimal(text, precision)
            .ok_or_else(not_a_number)?
            .map(Number::Large);
    };
    let numerator = read_decimal(numerator, precision).ok_or_else(not_a_number)??;
    let denominator = read_decimal(denominator, precision).ok_or_else(not_a_number)??;
    if denominator.is_zero() {
        return Err(format!("the denominator of {} is zero", quoted(text)));
    }
    Ok(Number::Large(numerator / denominator))
}

/// `None` if the text is no decimal, and an error if it is one that passes the limit.
fn read_decimal(text: &str, precision: &mut Precision) -> Option<Result<Rational, String>> {
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned
        .split_once(['e', 'E', 'd', 'D'])
        .unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent_digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    let length = whole.len() + fraction.len();
    if length == 0
        || exponent_digits.is_empty()
        || ![whole, fraction, exponent_digits]
            .into_iter()
            .all(all_digits)
    {
        return None;
    }
    let fits = |exponent: &isize| length.saturating_add(exponent.unsigned_abs()) <= MAX_DIGITS;
    let Some(exponent) = exponent.parse().ok().filter(fits) else {
        return Some(Err(too_many_digits()));
    };
    let joined = [whole, fraction].concat();
    let magnitude = IBig::from(UBig::from_str(&joined).ok()?);
    let numerator = if text.starts_with('-') {
        -magnitude
    } else {
        magnitude
    };
    let shift = exponent - fraction.len() as isize;
    let power = UBig::from(10u8).pow(shift.unsigned_abs());
    if shift < 0 || !fraction.is_empty() {
        precision.record(-shift, joined.trim_start_matches('0').len());
    }
    if shift >= 0 {
        return Some(Ok(Rational::integer(numerator * power)));
    }
    let value = Rational::ratio(numerator, power);
    precision.pads_integers |= shift < -1 && value.denominator().is_one();
    Some(Ok(value))
}

/// The number at the start of `bytes` and its length, if machine words can hold it.
#[inline]
pub(super) fn scan_small(bytes: &[u8], precision: &mut Precision) -> Option<(Number, usize)> {
    let negative = bytes.first() == Some(&b'-');
    let signed = |magnitude: u64| {
        if negative {
            -(magnitude as i64)
        } else {
            magnitude as i64
        }
    };
    let mut at = usize::from(matches!(bytes.first(), Some(b'-' | b'+')));
    let mut mantissa = 0;
    let whole = scan_digits(bytes, &mut at, &mut mantissa);
    let mut decimals = 0;
    match bytes.get(at) {
        Some(b'.') => {
            at += 1;
            decimals = scan_digits(bytes, &mut at, &mut mantissa);
        }
        Some(b'e' | b'E') => {}
        _ if !(1..=SMALL_DIGITS).contains(&whole) => return None,
        Some(b'/') => {
            let mut denominator = 0;
            at += 1;
            if scan_digits(bytes, &mut at, &mut denominator) > SMALL_DIGITS || denominator == 0 {
                return None;
            }
            let common = mantissa.gcd(denominator);
            return Some((
                Number::Small(signed(mantissa / common), denominator / common),
                at,
            ));
        }
        _ => return Some((Number::Small(signed(mantissa), 1), at)),
    }
    if !(1..=SMALL_DIGITS).contains(&(whole + decimals)) {
        return None;
    }
    let mut shift = -(decimals as i32);
    if matches!(bytes.get(at), Some(b'e' | b'E')) {
        let sign = bytes.get(at + 1);
        let mut exponent = 0;
        at += 1 + usize::from(matches!(sign, Some(b'-' | b'+')));
        if !(1..=3).contains(&scan_digits(bytes, &mut at, &mut exponent)) {
            return None;
        }
        shift += if sign == Some(&b'-') {
            -(exponent as i32)
        } else {
            exponent as i32
        };
    }
    let places = shift.unsigned_abs();
    let power = 10u64.checked_pow(places)?;
    if shift < 0 || decimals > 0 {
        let significant = mantissa.checked_ilog10().map_or(0, |log| log as usize + 1);
        precision.record(-shift as isize, significant);
    }
    if shift >= 0 {
        let magnitude = mantissa
            .checked_mul(power)
            .filter(|&product| i64::try_from(product).is_ok())?;
        return Some((Number::Small(signed(magnitude), 1), at));
    }
    let twos = mantissa.trailing_zeros().min(places);
    let (mut numerator, mut denominator) = (mantissa >> twos, power >> twos);
    while numerator.is_multiple_of(5) && denominator.is_multiple_of(5) {
        (numerator, denominator) = (numerator / 5, denominator / 5);
    }
    precision.pads_integers |= shift < -1 && denominator == 1;
    Some((Number::Small(signed(numerator), denominator), at))
}

/// Appends the digits at `at` to `value`, which wraps around, and counts them.
#[inline]
fn scan_digits(bytes: &[u8], at: &mut usize, value: &mut u64) -> usize {
    let start = *at;
    while let Some(digit @ b'0'..=b'9') = bytes.get(*at) {
        *value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        *at += 1;
    }
    *at - start
}

/// A count or an index in decimal digits. One that overflows becomes `usize::MAX`, which passes every limit.
pub(crate) fn read_count(text: &str) -> Option<usize> {
    (!text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().unwrap_or(usize::MAX))
}
