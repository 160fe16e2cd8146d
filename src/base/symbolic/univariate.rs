//! Polynomials in one variable with integer coefficients, and their real roots.

use std::cmp::Ordering;

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::Rational;
use crate::base::exact::rounding::common_denominator;

/// The largest degree of a polynomial whose root is a number in a formula.
pub(crate) const MAX_ROOT_DEGREE: usize = 200;

/// The coefficients, from the constant up. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Univariate(pub(crate) Vec<IBig>);

impl Univariate {
    /// The multiple with coprime coefficients, of which the last is positive.
    pub(crate) fn primitive(mut coefficients: Vec<IBig>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        let Some(last) = coefficients.last() else {
            return Self::default();
        };
        let content = coefficients
            .iter()
            .fold(last.unsigned_abs(), |content, next| {
                content.gcd(next.unsigned_abs())
            });
        let divisor = IBig::from_parts(last.sign(), content);
        Self(
            coefficients
                .into_iter()
                .map(|coefficient| coefficient / &divisor)
                .collect(),
        )
    }

    /// The primitive multiple of a polynomial with rational coefficients.
    pub(crate) fn from_rationals(coefficients: &[Rational]) -> Self {
        let common = common_denominator(coefficients);
        let whole = |value: &Rational| value.numerator() * (&common / value.denominator());
        Self::primitive(coefficients.iter().map(whole).collect())
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The value, as a numerator and a positive denominator.
    fn value_at(&self, x: &Rational) -> (IBig, UBig) {
        let (mut numerator, mut denominator) = (IBig::ZERO, UBig::ONE);
        for (step, coefficient) in self.0.iter().rev().enumerate() {
            if step > 0 {
                denominator *= x.denominator();
            }
            numerator = numerator * x.numerator() + coefficient * &denominator;
        }
        (numerator, denominator)
    }

    pub(crate) fn sign_at(&self, x: &Rational) -> Ordering {
        self.value_at(x).0.cmp(&IBig::ZERO)
    }

    /// Descartes' bound on the roots strictly between two numbers, which is exact if it is 0 or 1: the changes of
    /// sign in (1 + y)ⁿ p((upper + lower·y)/(1 + y)).
    pub(crate) fn variations(&self, lower: &Rational, upper: &Rational) -> usize {
        let unit = IBig::from(lower.denominator() * upper.denominator());
        let start = lower.numerator() * upper.denominator();
        let width = upper.numerator() * lower.denominator() - &start;
        let mut coefficients = self.0.clone();
        scale(coefficients.iter_mut().rev(), &unit);
        shift(&mut coefficients, &start);
        scale(coefficients.iter_mut(), &width);
        coefficients.reverse();
        shift(&mut coefficients, &IBig::ONE);
        coefficients.retain(|coefficient| !coefficient.is_zero());
        coefficients
            .windows(2)
            .filter(|pair| pair[0].sign() != pair[1].sign())
            .count()
    }
}

/// Multiplies by 1, `factor`, its square and so on.
fn scale<'c>(coefficients: impl Iterator<Item = &'c mut IBig>, factor: &IBig) {
    let mut power = IBig::ONE;
    for coefficient in coefficients {
        *coefficient *= &power;
        power *= factor;
    }
}

/// Turns p(x) into p(x + `by`).
fn shift(coefficients: &mut [IBig], by: &IBig) {
    for done in 1..coefficients.len() {
        for at in (done..coefficients.len()).rev() {
            let step = &coefficients[at] * by;
            coefficients[at - 1] += step;
        }
    }
}

/// The one root of a polynomial between two numbers, at which it has opposite signs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Root {
    pub(crate) polynomial: Univariate,
    pub(crate) lower: Rational,
    pub(crate) upper: Rational,
}

impl Root {
    /// `None` unless Descartes' rule shows that there is exactly one.
    pub(crate) fn new(polynomial: Univariate, lower: Rational, upper: Rational) -> Option<Self> {
        let is_single = lower < upper
            && polynomial.sign_at(&lower).is_ne()
            && polynomial.sign_at(&upper).is_ne()
            && polynomial.variations(&lower, &upper) == 1;
        is_single.then_some(Self {
            polynomial,
            lower,
            upper,
        })
    }

    /// Narrows the interval to 2^−`bits`, by Abbott's "Quadratic interval refinement for real roots": the secant picks
    /// one of many cells, and their number is squared while it picks rightly. The ends meet if they hit the root.
    pub(crate) fn narrow(&mut self, bits: usize) {
        let mut cell_bits = 1;
        while self.lower < self.upper {
            let width = &self.upper - &self.lower;
            let missing = (width.numerator().bit_len() + bits + 1)
                .saturating_sub(width.denominator().bit_len());
            if missing == 0 {
                return;
            }
            cell_bits = missing.min(cell_bits);
            let cell = width / Rational::integer(UBig::ONE << cell_bits);
            let (left, right) = (
                self.polynomial.value_at(&self.lower),
                self.polynomial.value_at(&self.upper),
            );
            let (start, left, right) = (self.lower.clone(), left.0 * &right.1, right.0 * &left.1);
            let below = left.cmp(&IBig::ZERO);
            let guess = start + Rational::integer((&left << cell_bits) / (left - right)) * &cell;
            for point in [&guess + &cell, guess] {
                self.cut(point, below);
            }
            let is_hit = &self.upper - &self.lower <= cell;
            cell_bits = if is_hit {
                2 * cell_bits
            } else {
                cell_bits.div_ceil(2)
            };
        }
    }

    /// Keeps the side of `point` that has the root. `below` is the polynomial's sign at the lower end.
    fn cut(&mut self, point: Rational, below: Ordering) {
        if self.lower < point && point < self.upper {
            match self.polynomial.sign_at(&point) {
                Ordering::Equal => (self.lower, self.upper) = (point.clone(), point),
                sign if sign == below => self.lower = point,
                _ => self.upper = point,
            }
        }
    }
}
