//! Polynomials of degree at most 2, the values of expressions. A number is one without variables.

use std::collections::BTreeMap;

use crate::Rational;
use crate::input::limits::{Budget, MAX_DIGITS, too_many_digits};
use crate::input::number::digits;

/// A letter, and its index if it has one.
pub(super) type Variable = (char, Option<u32>);

/// What a term costs in the budget, besides its digits.
const TERM_COST: usize = 40;
const DEGREE: &str =
    "this makes a term of degree above 2. A variable is one letter, with or without an index";

#[derive(Clone, Default)]
pub(super) struct Polynomial {
    pub(super) constant: Rational,
    /// A linear term has no second variable. A term that cancels stays, so that its variables count.
    pub(super) terms: BTreeMap<(Variable, Option<Variable>), Rational>,
}

impl From<Rational> for Polynomial {
    fn from(constant: Rational) -> Self {
        Self {
            constant,
            terms: BTreeMap::new(),
        }
    }
}

impl Polynomial {
    pub(super) fn variable(variable: Variable) -> Self {
        Self {
            constant: Rational::ZERO,
            terms: BTreeMap::from([((variable, None), Rational::ONE)]),
        }
    }

    pub(super) fn negate(&mut self) {
        for coefficient in self.terms.values_mut().chain([&mut self.constant]) {
            *coefficient = -&*coefficient;
        }
    }

    pub(super) fn add(&mut self, other: Self) -> Result<(), String> {
        accumulate(&mut self.constant, other.constant)?;
        other
            .terms
            .into_iter()
            .try_for_each(|(key, value)| accumulate(self.terms.entry(key).or_default(), value))
    }

    pub(super) fn times(&self, other: &Self, budget: &mut Budget) -> Result<Self, String> {
        let count = (self.terms.len() + 1).saturating_mul(other.terms.len() + 1) - 1;
        budget.spend(count.saturating_mul(TERM_COST))?;
        let mut product = Self::default();
        let mut add = |sum: &mut Rational, value: Rational| {
            budget
                .spend(digits(&value))
                .and_then(|()| accumulate(sum, value))
        };
        add(&mut product.constant, &self.constant * &other.constant)?;
        for (scaled, scale) in [(self, other), (other, self)] {
            if scale.terms.is_empty() || !scale.constant.is_zero() {
                for (&key, value) in &scaled.terms {
                    add(
                        product.terms.entry(key).or_default(),
                        value * &scale.constant,
                    )?;
                }
            }
        }
        for (left_key, left) in &self.terms {
            for (right_key, right) in &other.terms {
                let (&(x, None), &(y, None)) = (left_key, right_key) else {
                    return Err(DEGREE.into());
                };
                add(
                    product.terms.entry((x.min(y), Some(x.max(y)))).or_default(),
                    left * right,
                )?;
            }
        }
        Ok(product)
    }

    pub(super) fn inverse(&self) -> Result<Self, String> {
        if !self.terms.is_empty() {
            return Err("a quadratic form cannot be divided by a variable".into());
        }
        if self.constant.is_zero() {
            return Err("this denominator is zero".into());
        }
        Ok((Rational::ONE / &self.constant).into())
    }

    pub(super) fn power(self, exponent: &Self, budget: &mut Budget) -> Result<Self, String> {
        if !exponent.terms.is_empty() || !exponent.constant.denominator().is_one() {
            return Err("an exponent must be an integer, so that the value is rational".into());
        }
        let exponent =
            isize::try_from(exponent.constant.numerator()).map_err(|_| too_many_digits())?;
        let base = if exponent < 0 { self.inverse()? } else { self };
        let mut power = Self::from(Rational::ONE);
        // Squaring and multiplying checks the limits at every step.
        for bit in (0..usize::BITS - exponent.unsigned_abs().leading_zeros()).rev() {
            power = power.times(&power, budget)?;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = power.times(&base, budget)?;
            }
        }
        Ok(power)
    }
}

fn accumulate(sum: &mut Rational, value: Rational) -> Result<(), String> {
    *sum += value;
    if digits(sum) > MAX_DIGITS {
        Err(too_many_digits())
    } else {
        Ok(())
    }
}
