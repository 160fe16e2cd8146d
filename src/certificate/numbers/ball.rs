//! Midpoint-radius interval arithmetic in machine integers. Every result encloses the exact one.

use std::cmp::Ordering;

use dashu_base::DivRem;
use dashu_int::IBig;

/// A ball counts in units of 2⁻⁵⁸.
pub(super) const BITS: usize = 58;
/// Its middle and radius stay below 8, so that no product overflows. An operation that would pass this gives `None`.
const RANGE: u64 = 8 << BITS;

/// The numbers within `radius` of `middle`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ball {
    middle: i64,
    radius: i64,
}

impl Ball {
    pub(super) const ZERO: Self = Self {
        middle: 0,
        radius: 0,
    };

    #[inline]
    fn new(middle: i128, radius: i128) -> Option<Self> {
        let (middle, radius) = (i64::try_from(middle).ok()?, i64::try_from(radius).ok()?);
        (middle.unsigned_abs() | radius.unsigned_abs() < RANGE).then_some(Self { middle, radius })
    }

    /// The number 2⁻ᵏ, for k up to [`BITS`].
    pub(super) const fn inverse_power_of_two(k: usize) -> Self {
        Self {
            middle: 1 << (BITS - k),
            radius: 0,
        }
    }

    /// The number 2^`exponent` times a fraction.
    pub(super) fn quotient(numerator: &IBig, denominator: &IBig, exponent: isize) -> Option<Self> {
        let (numerator, denominator) = scaled(numerator, denominator, exponent + BITS as isize);
        let (middle, remainder) = numerator.div_rem(denominator);
        Self::new(middle.try_into().ok()?, i128::from(!remainder.is_zero()))
    }

    /// The number p/q, for q > 0.
    pub(super) fn ratio(p: u32, q: u32) -> Option<Self> {
        Self::new((i128::from(p) << BITS) / i128::from(q), 1)
    }

    pub(super) fn low(self) -> i64 {
        self.middle - self.radius
    }

    pub(super) fn high(self) -> i64 {
        self.middle + self.radius
    }

    /// No number of the ball is larger in size.
    pub(super) fn size(self) -> i64 {
        self.middle.abs() + self.radius
    }

    /// Is it positive, with about this many bits known?
    pub(super) fn is_positive_to(self, bits: u32) -> bool {
        self.radius < self.middle >> bits
    }

    pub(super) fn sign(self) -> Option<Ordering> {
        sign(self.middle.into(), self.radius.into())
    }

    /// The middle and radius of a product, unrounded.
    #[inline]
    fn product(self, other: Self) -> (i128, i128) {
        let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
        let radius = times(self.size(), other.radius) + times(self.radius, other.middle.abs());
        (times(self.middle, other.middle), radius)
    }

    /// Subtracts ab. Rounding the middle and the radius costs a unit each, unless the product is exactly 0.
    #[inline]
    pub(super) fn minus_product(self, a: Self, b: Self) -> Option<Self> {
        let (middle, radius) = a.product(b);
        let rounding = 2 * i64::from(a.size() != 0 && b.size() != 0);
        Self::new(
            i128::from(self.middle) - (middle >> BITS),
            i128::from(self.radius + rounding) + (radius >> BITS),
        )
    }

    pub(super) fn times(self, other: Self) -> Option<Self> {
        Self::ZERO.minus_product(
            Self {
                middle: -self.middle,
                ..self
            },
            other,
        )
    }

    /// Multiplies by 2ᵏ, for k below 64.
    pub(super) fn doubled(self, k: usize) -> Option<Self> {
        Self::new(i128::from(self.middle) << k, i128::from(self.radius) << k)
    }

    /// For a positive ball.
    pub(super) fn reciprocal(self) -> Option<Self> {
        let inverse = |x: i64| (1_i128 << (2 * BITS)).checked_div(x.max(0).into());
        let (least, most) = (inverse(self.high())?, inverse(self.low())? + 1);
        Self::new((least + most) / 2, (most - least) / 2 + 1)
    }

    /// How ab compares with cd.
    pub(super) fn compare_products([a, b, c, d]: [Self; 4]) -> Option<Ordering> {
        let (left, right) = (a.product(b), c.product(d));
        sign(left.0 - right.0, left.1 + right.1)
    }
}

fn sign(middle: i128, radius: i128) -> Option<Ordering> {
    (middle.abs() > radius || radius == 0).then(|| middle.cmp(&0))
}

/// The two parts of 2^`exponent` times a fraction.
pub(super) fn scaled(numerator: &IBig, denominator: &IBig, exponent: isize) -> (IBig, IBig) {
    (
        numerator << exponent.max(0).unsigned_abs(),
        denominator << exponent.min(0).unsigned_abs(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Rational;

    fn exact(units: i64) -> Rational {
        Rational::ratio(units, 1_i64 << BITS)
    }

    fn ends(ball: Ball) -> [Rational; 2] {
        [exact(ball.low()), exact(ball.high())]
    }

    fn holds(ball: Ball, value: &Rational) -> bool {
        (exact(ball.low())..=exact(ball.high())).contains(value)
    }

    /// Each operation is monotone in each operand, so the ends of the balls are the worst cases.
    #[test]
    fn results_enclose_every_choice_of_ends() {
        let (mut random, mut enclosed) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..3000 {
            let [a, b, c, d] = [(); 4].map(|()| {
                let mut units =
                    |shortest: u32| random.i64(0..RANGE as i64) >> random.u32(0..shortest);
                let (middle, radius) = (units(64) - units(8), units(64) >> 8);
                Ball {
                    middle: if middle % 5 == 0 { 0 } else { middle },
                    radius: if radius % 3 == 0 { 0 } else { radius },
                }
            });
            for corner in 0..16 {
                let [w, x, y, z] = [(a, 0), (b, 1), (c, 2), (d, 3)]
                    .map(|(ball, bit)| ends(ball)[corner >> bit & 1].clone());
                if let Some(result) = a.minus_product(b, c) {
                    assert!(holds(result, &(&w - &x * &y)));
                    enclosed += 1;
                }
                if let Some(inverse) = a.reciprocal() {
                    assert!(holds(inverse, &(Rational::ONE / &w)));
                }
                if let Some(order) = Ball::compare_products([a, b, c, d]) {
                    assert_eq!(order, (&w * &x).cmp(&(&y * &z)));
                }
            }
        }
        assert!(enclosed > 20_000);
    }
}
