//! What the entries could have been before they were rounded, for printing or to binary floats.

use dashu_int::UBig;
use dashu_ratio::{RBig, Relaxed};

use super::MatrixReading;
use crate::base::exact::rounding::power_of_ten;
use crate::input::Precision;
use crate::{Matrix, Rational};

/// Beyond these, numbers were hardly rounded by a machine, and the test would be slow.
const MOST_DIGITS: usize = 60;
const MOST_DECIMALS: usize = 400;
/// A number with this many digits or fewer is usually typed and meant.
const TYPED_DIGITS: isize = 2;
/// With fewer digits than this, `1.25e3` is a way to write an integer.
const LARGE_FLOAT_DIGITS: usize = 4;
/// The digits that a double always holds, and the most that programs print of one.
const DOUBLE_DIGITS: usize = 15;
const PRINTED_DOUBLE_DIGITS: usize = 21;
/// With fewer digits than this, every decimal is a float32.
const SINGLE_DIGITS: usize = 8;
/// A computed float is off by a few units in its last bit. These powers of ten are that much, relative to the float.
const DOUBLE_ERROR: isize = -15;
const SINGLE_ERROR: isize = -6;
/// Fractions with denominators up to q lie about 1/q² apart, so one lies within h of a number by a chance of about
/// q²h. These are the largest chances for one entry, and for all together, at which fractions are evident.
const CHANCE_FOR_ONE: f64 = 0.2;
const CHANCE_FOR_ALL: f64 = 1e-3;
/// Denominators up to this are so common that they need no more evidence.
const COMMON_DENOMINATOR: u8 = 6;

/// An entry as it was written, with its digits. Places are powers of ten.
struct Digits {
    value: Rational,
    /// The places of its first digit, and of its last other than 0.
    first: isize,
    last: isize,
    /// Its first digit, rounded up.
    leading: u8,
    /// Is it an integer with all its digits? That is in doubt only beside entries that were rounded.
    is_whole: bool,
}

/// The rounding of the entries of one matrix.
pub(crate) struct Uncertainty<'a> {
    reading: &'a MatrixReading,
    /// The relative error of the floats that the entries were printed from, if they were.
    float_error: Option<isize>,
}

impl<'a> Uncertainty<'a> {
    /// `None` if nothing was rounded: all entries are integers, fractions, or decimals such as 0.125.
    pub(crate) fn of(reading: &'a MatrixReading) -> Option<Self> {
        let precision = &reading.precision;
        let places = precision
            .decimals
            .max(precision.fewest_decimals.unsigned_abs());
        if !(2..=MOST_DIGITS).contains(&precision.significant) || places > MOST_DECIMALS {
            return None;
        }
        let mut uncertainty = Self {
            reading,
            float_error: None,
        };
        uncertainty.float_error = uncertainty.find_float_error();
        let is_rounded = uncertainty
            .all_digits()
            .any(|digits| !uncertainty.is_meant(&digits));
        is_rounded.then_some(uncertainty)
    }

    /// Do the entries have so few digits that they are usually typed and meant?
    pub(crate) fn is_typed(&self) -> bool {
        self.precision().significant as isize <= TYPED_DIGITS
    }

    /// How far an entry may be from its true value.
    pub(crate) fn radius_at(&self, row: usize, column: usize) -> Rational {
        self.digits(row, column).map_or(Rational::ZERO, |digits| {
            self.radius(&digits) * self.scale().abs()
        })
    }

    /// The matrix of fractions that was rounded, if there is evidence for every entry.
    pub(crate) fn nearby_fractions(&self) -> Option<Matrix> {
        let (mut is_evident, mut is_common) = (true, true);
        let (mut chance_for_all, mut seen) = (1.0, Vec::new());
        let fractions = Matrix::from_fn(self.reading.matrix.order(), |row, column| {
            let rounded = self
                .digits(row, column)
                .filter(|digits| is_evident && !self.is_meant(digits));
            let Some(digits) = rounded else {
                return self.reading.matrix.get(row, column);
            };
            let (value, radius) = (&digits.value, self.radius(&digits));
            let fraction = Rational(RBig::simplest_in((value - &radius).0, (value + &radius).0));
            let chance = chance(&fraction, &radius);
            is_evident &= chance <= CHANCE_FOR_ONE;
            is_common &= *fraction.denominator() <= UBig::from(COMMON_DENOMINATOR);
            // An entry that repeats another is no new evidence.
            if chance_for_all > CHANCE_FOR_ALL && !seen.contains(&fraction.abs()) {
                seen.push(fraction.abs());
                chance_for_all *= chance;
            }
            fraction * self.scale()
        });
        (is_evident && (is_common || chance_for_all <= CHANCE_FOR_ALL)).then_some(fractions)
    }

    fn precision(&self) -> &Precision {
        &self.reading.precision
    }

    fn scale(&self) -> &Rational {
        const ONE: &Rational = &Rational::ONE;
        self.reading
            .factor
            .as_ref()
            .filter(|factor| !factor.is_zero())
            .unwrap_or(ONE)
    }

    fn all_digits(&self) -> impl Iterator<Item = Digits> {
        (0..self.reading.matrix.order())
            .flat_map(move |row| (0..=row).filter_map(move |column| self.digits(row, column)))
    }

    /// `None` for an exact entry: a fraction, or an integer that was written as one.
    fn digits(&self, row: usize, column: usize) -> Option<Digits> {
        let precision = self.precision();
        let value = self.reading.matrix.get(row, column) / self.scale();
        // Taking the symmetric part can add one place.
        let places = precision.decimals as isize + 1;
        let shifted = value.abs() * ten_to(places);
        if value.is_zero() || !shifted.denominator().is_one() {
            return None;
        }
        let text = shifted.to_string();
        let first = text.len() as isize - 1 - places;
        let last = first + 1 - text.trim_end_matches('0').len() as isize;
        let fills_digits = precision.fewest_decimals <= 0
            && precision.significant >= LARGE_FLOAT_DIGITS
            && first + 1 >= precision.significant as isize;
        let fills_double = precision.significant > DOUBLE_DIGITS && first >= DOUBLE_DIGITS as isize;
        let is_decimal = (last < 0 || precision.pads_integers) && precision.decimals > 0;
        let is_whole =
            last >= 0 && !fills_double && !(fills_digits && precision.fewest_decimals < 0);
        (is_decimal || fills_digits || fills_double).then_some(Digits {
            value,
            first,
            last,
            leading: text.as_bytes()[0] - b'0' + u8::from(last < first),
            is_whole,
        })
    }

    /// The last place of a number with as many digits as any. Programs print a fixed number either of decimals or of
    /// significant digits, and the coarser of the two is right in both cases.
    fn finest_place(&self, digits: &Digits) -> isize {
        let precision = self.precision();
        (digits.first + 1 - precision.significant as isize).max(-(precision.decimals as isize))
    }

    /// The last place that was written. Zeros at the end show in the fewest digits and decimals of any number.
    fn written_place(&self, digits: &Digits) -> isize {
        let precision = self.precision();
        let padded = digits.first + 1 - precision.fewest_significant as isize;
        digits
            .last
            .min(padded)
            .min(-precision.fewest_decimals)
            .max(self.finest_place(digits))
    }

    /// Is it a simple fraction as it stands, or does it end in zeros where others have digits?
    fn is_meant(&self, digits: &Digits) -> bool {
        let float_place = self.float_error.map(|error| digits.first + error);
        let place = self
            .finest_place(digits)
            .max(float_place.unwrap_or(isize::MIN));
        digits.is_whole
            || digits.last >= place + 2
            || chance(&digits.value, &half_unit(place)) <= CHANCE_FOR_ONE
    }

    /// Half a unit in the entry's own last place, or the error of a float if that is more.
    fn radius(&self, digits: &Digits) -> Rational {
        let own = half_unit(self.written_place(digits));
        // Beside longer numbers, 0.3 and 0.125 have only lost their zeros.
        let is_short = digits.first - digits.last < TYPED_DIGITS
            || chance(&digits.value, &own) <= CHANCE_FOR_ONE;
        let printed = if is_short {
            half_unit(self.finest_place(digits))
        } else {
            own
        };
        let Some(error) = self.float_error else {
            return printed;
        };
        printed.max(Rational::integer(digits.leading) * ten_to(digits.first + error))
    }

    fn find_float_error(&self) -> Option<isize> {
        let significant = self.precision().significant;
        let all_round_to = |nearest: fn(f64) -> f64| {
            self.all_digits().all(|digits| {
                Rational::from_f64(nearest(digits.value.to_f64())).is_some_and(|float| {
                    (float - &digits.value).abs() <= half_unit(self.written_place(&digits))
                })
            })
        };
        if self.precision().is_single
            || significant >= SINGLE_DIGITS && all_round_to(|float| f64::from(float as f32))
        {
            return Some(SINGLE_ERROR);
        }
        let is_double = significant <= PRINTED_DOUBLE_DIGITS || all_round_to(|float| float);
        (significant >= DOUBLE_DIGITS && is_double).then_some(DOUBLE_ERROR)
    }
}

fn ten_to(place: isize) -> Rational {
    power_of_ten(place as i32)
}

fn half_unit(place: isize) -> Rational {
    ten_to(place) / Rational::from(2)
}

/// The chance that a fraction as simple as this one lies within `radius` of a given number.
fn chance(fraction: &Rational, radius: &Rational) -> f64 {
    let numerator = radius.numerator() * fraction.denominator().sqr();
    let unreduced = Relaxed::from_parts(numerator, radius.denominator().clone());
    unreduced.to_f64_fast()
}
