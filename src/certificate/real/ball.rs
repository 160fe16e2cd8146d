//! An interval as its middle and its radius, both in units of 2^−bits. Every operation rounds outwards.

use dashu_base::{Abs, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use crate::Rational;

#[derive(Clone, Debug)]
pub(super) struct Ball {
    pub(super) middle: IBig,
    pub(super) radius: IBig,
    pub(super) bits: usize,
}

impl Ball {
    pub(super) fn point(middle: IBig, bits: usize) -> Self {
        Self {
            middle,
            radius: IBig::ZERO,
            bits,
        }
    }

    pub(super) fn one(bits: usize) -> Self {
        Self::point(IBig::ONE << bits, bits)
    }

    pub(super) fn of(value: &Rational, bits: usize) -> Self {
        Self::point((value.numerator() << bits) / value.denominator(), bits).widened(&IBig::ONE)
    }

    pub(super) fn between(lower: IBig, upper: IBig, bits: usize) -> Self {
        let middle = (lower + &upper) >> 1;
        Self {
            radius: upper - &middle,
            middle,
            bits,
        }
    }

    pub(super) fn lower(&self) -> IBig {
        &self.middle - &self.radius
    }

    pub(super) fn upper(&self) -> IBig {
        &self.middle + &self.radius
    }

    /// No member is larger in size.
    pub(super) fn size(&self) -> IBig {
        (&self.middle).abs() + &self.radius
    }

    pub(super) fn widened(mut self, by: &IBig) -> Self {
        self.radius += by;
        self
    }

    /// The same numbers, in other units.
    pub(super) fn with_bits(&self, bits: usize) -> Self {
        match bits.checked_sub(self.bits) {
            Some(more) => Self {
                middle: &self.middle << more,
                radius: &self.radius << more,
                bits,
            },
            None => Self {
                bits,
                ..self.halved(self.bits - bits)
            },
        }
    }

    pub(super) fn halved(&self, times: usize) -> Self {
        Self {
            middle: &self.middle >> times,
            radius: (&self.radius >> times) + 2,
            bits: self.bits,
        }
    }

    pub(super) fn scaled(&self, factor: impl Into<IBig>) -> Self {
        let factor = factor.into();
        Self {
            middle: &self.middle * &factor,
            radius: &self.radius * factor.abs(),
            bits: self.bits,
        }
    }

    pub(super) fn divided(&self, divisor: usize) -> Self {
        Self {
            middle: &self.middle / divisor,
            radius: &self.radius / divisor + 2,
            bits: self.bits,
        }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        Self {
            middle: &self.middle + &other.middle,
            radius: &self.radius + &other.radius,
            bits: self.bits,
        }
    }

    pub(super) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(-1))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let radius = self.size() * &other.radius + (&other.middle).abs() * &self.radius;
        Self {
            middle: &self.middle * &other.middle,
            radius,
            bits: self.bits,
        }
        .halved(self.bits)
    }

    /// `None` if it holds zero.
    pub(super) fn inverse(&self) -> Option<Self> {
        let one = IBig::ONE << (2 * self.bits);
        ((&self.middle).abs() > self.radius)
            .then(|| Self::between(&one / self.upper() - 1, &one / self.lower() + 1, self.bits))
    }

    /// The roots of its members that are not negative.
    pub(super) fn square_root(&self) -> Self {
        let root = |end: IBig| IBig::from((end.max(IBig::ZERO).unsigned_abs() << self.bits).sqrt());
        Self::between(root(self.lower()), root(self.upper()) + 1, self.bits)
    }
}
