//! Floating-point images of exact numbers of any size, scaled to a unit diagonal.

use std::cmp::Ordering;

use dashu_base::BitTest;
use dashu_int::IBig;

use crate::{Matrix, Rational};

/// No nonzero image is smaller than this, so a product of two cannot underflow and 0.0 always means 0.
pub(super) const TINY: f64 = power_of_two(-200);
/// Beyond ±1 an entry's size no longer matters.
const HUGE: f64 = 4.0;

pub(super) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// The number `mantissa` · 2^`exponent`, where the mantissa is 0 or within 2^±200.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    pub(super) fn from_integer(value: &IBig) -> Self {
        if let Ok(word) = i64::try_from(value) {
            return Self {
                mantissa: word as f64,
                exponent: 0,
            };
        }
        let shift = value.bit_len() - 62;
        Self {
            mantissa: (value >> shift).to_f64().value(),
            exponent: shift as i64,
        }
    }

    pub(super) fn from_rational(value: &Rational) -> Self {
        let (top, bottom) = (
            Self::from_integer(value.numerator()),
            Self::from_integer(value.denominator().as_ibig()),
        );
        Self {
            mantissa: top.mantissa / bottom.mantissa,
            exponent: top.exponent - bottom.exponent,
        }
    }

    fn from_entry(matrix: &Matrix, i: usize, j: usize) -> Self {
        match matrix.small_entry(i, j) {
            Some(mantissa) => Self {
                mantissa,
                exponent: 0,
            },
            None => Self::from_rational(&matrix.get(i, j)),
        }
    }

    /// One over the square root of a positive number.
    pub(super) fn inverse_root(self) -> Self {
        let mantissa = self.mantissa * (1 + self.exponent.rem_euclid(2)) as f64;
        Self {
            mantissa: mantissa.sqrt().recip(),
            exponent: -self.exponent.div_euclid(2),
        }
    }

    pub(super) fn times(self, other: Self) -> Self {
        Self {
            mantissa: self.mantissa * other.mantissa,
            exponent: self.exponent + other.exponent,
        }
    }

    pub(super) fn recip(self) -> Self {
        Self {
            mantissa: self.mantissa.recip(),
            exponent: -self.exponent,
        }
    }

    pub(super) fn over(self, other: Self) -> Self {
        Self {
            mantissa: self.mantissa / other.mantissa,
            exponent: self.exponent - other.exponent,
        }
    }

    /// The least e with |self| < 2^e, or `None` for 0.
    pub(super) fn magnitude(self) -> Option<i64> {
        (self.mantissa != 0.0)
            .then(|| self.exponent + (self.mantissa.abs().to_bits() >> 52) as i64 - 1022)
    }

    /// The float `self` · 2^`shift`, with its size forced between `TINY` and `HUGE` unless it is 0.
    pub(super) fn clamped(self, shift: i64) -> f64 {
        if self.mantissa == 0.0 {
            return 0.0;
        }
        let value = self.mantissa * power_of_two((self.exponent + shift).clamp(-600, 600));
        value.abs().clamp(TINY, HUGE).copysign(value)
    }

    /// An integer near `factor` · `self` · 2^`shift`, with at most 62 significant bits.
    pub(super) fn rounded(self, factor: f64, shift: i64) -> IBig {
        let product = Self {
            mantissa: self.mantissa * factor,
            exponent: self.exponent + shift,
        };
        let Some(magnitude) = product.magnitude().filter(|&magnitude| magnitude >= 0) else {
            return IBig::ZERO;
        };
        let excess = (magnitude - 62).max(0);
        let word = (product.mantissa
            * power_of_two((product.exponent - excess).clamp(-1000, 1000)))
        .round();
        IBig::from(word as i64) << excess as usize
    }
}

/// DAD for the diagonal D that makes its diagonal 1. An entry below 4 in size is right to 12 roundings.
pub(super) struct Scaled {
    pub(super) order: usize,
    values: Vec<f64>,
    /// The diagonal of D.
    pub(super) scales: Vec<Wide>,
}

impl Scaled {
    /// The matrix must have a positive diagonal.
    pub(super) fn new(matrix: &Matrix) -> Self {
        Self::on(matrix, &(0..matrix.order()).collect::<Vec<_>>())
    }

    /// The principal submatrix on `indices`, where the diagonal must be positive.
    pub(super) fn on(matrix: &Matrix, indices: &[usize]) -> Self {
        let order = indices.len();
        debug_assert!(
            indices
                .iter()
                .all(|&i| matrix.sign(i, i) == Ordering::Greater)
        );
        let scales: Vec<Wide> = indices
            .iter()
            .map(|&i| Wide::from_entry(matrix, i, i).inverse_root())
            .collect();
        let mut values = vec![1.0; order * order];
        for i in 0..order {
            for j in 0..i {
                let value = Wide::from_entry(matrix, indices[i], indices[j])
                    .times(scales[i].times(scales[j]))
                    .clamped(0);
                (values[i * order + j], values[j * order + i]) = (value, value);
            }
        }
        Self {
            order,
            values,
            scales,
        }
    }

    pub(super) fn values(&self) -> &[f64] {
        &self.values
    }

    pub(super) fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.order..][..self.order]
    }

    /// An integer vector along Dx, in which an entry of x near 1 keeps at least `bits` bits.
    pub(super) fn unscaled(&self, x: &[(usize, f64)], bits: i64) -> Vec<Rational> {
        let least = x
            .iter()
            .filter_map(|&(i, _)| self.scales[i].magnitude())
            .min()
            .unwrap_or(0);
        let mut vector = vec![Rational::ZERO; self.order];
        for &(i, value) in x {
            vector[i] = Rational::integer(self.scales[i].rounded(value, bits - least));
        }
        vector
    }
}
