//! What the entries could have been before they were rounded for printing.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::MatrixReading;
use crate::{Matrix, Rational};

impl MatrixReading {
    /// Half a unit in the last place of an entry. Tools print a fixed number either of decimals or of significant
    /// digits, and the coarser of the two is right in both cases. Integers count as exact.
    pub(crate) fn uncertainty(&self, row: usize, column: usize) -> Rational {
        self.half_unit(&self.as_written(row, column)) * self.scale().abs()
    }

    /// The matrix in which each decimal has become the fraction that it evidently stands for, if there is one.
    /// `None` if every entry is such a fraction already, as 0.125 is, so that nothing was rounded.
    pub(crate) fn nearby_fractions(&self) -> Option<Matrix> {
        let mut is_rounded = false;
        let fractions = Matrix::from_fn(self.matrix.order(), |row, column| {
            let written = self.as_written(row, column);
            let fraction = evident_fraction(&written, &self.half_unit(&written));
            is_rounded |= fraction.as_ref() != Some(&written);
            fraction.unwrap_or(written) * self.scale()
        });
        is_rounded.then_some(fractions)
    }

    fn scale(&self) -> &Rational {
        const ONE: &Rational = &Rational::ONE;
        self.factor
            .as_ref()
            .filter(|factor| !factor.is_zero())
            .unwrap_or(ONE)
    }

    fn as_written(&self, row: usize, column: usize) -> Rational {
        let entry = self.matrix.get(row, column);
        if self.factor.is_some() {
            entry / self.scale()
        } else {
            entry
        }
    }

    fn half_unit(&self, written: &Rational) -> Rational {
        if written.denominator().is_one() {
            return Rational::ZERO;
        }
        // The nudge keeps 0.001 in its decade, whichever way its float was rounded.
        let decade = (written.to_f64().abs().log10() + 1e-12).floor();
        let places = (self.precision.significant as f64 - 1.0 - decade)
            .clamp(1.0, self.precision.decimals.max(1) as f64);
        Rational::ratio(1, UBig::from(10u8).pow(places as usize) * 2u8)
    }
}

/// Fractions with denominators up to q lie about 1/q² apart, so a much narrower interval rarely holds one by chance.
fn evident_fraction(value: &Rational, half_unit: &Rational) -> Option<Rational> {
    if half_unit.is_zero() {
        return Some(value.clone());
    }
    let simplest = Rational(RBig::simplest_in(
        (value - half_unit).0,
        (value + half_unit).0,
    ));
    let crowding = Rational::integer(simplest.denominator().sqr()) * half_unit * Rational::from(5);
    (crowding <= Rational::ONE).then_some(simplest)
}
