//! Formulas as polynomials of degree at most 2. A rational number is one without variables.

use super::parser::{Algebra, Fault, Operand, Parser};
use super::token::{Kind, Token};
use crate::Rational;
use crate::base::polynomial::Polynomial;
use crate::input::limits::{Budget, MAX_DIGITS, too_many_digits};
use crate::input::number::digits;

/// What a term costs in the budget, besides its digits.
const TERM_COST: usize = 40;
/// The most bits for which `digits` is within its limit.
const MAX_BITS: usize = ((MAX_DIGITS + 1) * 10_000 - 1) / 3_010;

/// Gives the numbers of the variables that a word runs together, or the reason why it is no variable.
pub(crate) type Variables<'v, 'a> = &'v mut dyn FnMut(Token<'a>) -> Result<Vec<u32>, String>;

pub(crate) struct Quadratics<'v, 'a>(pub(crate) Variables<'v, 'a>);

impl<'a> Algebra<'a> for Quadratics<'_, 'a> {
    type Value = Polynomial;

    fn as_number(value: &Polynomial) -> Option<&Rational> {
        value.as_number()
    }

    fn negate(value: Polynomial) -> Polynomial {
        value.negated()
    }

    fn add(mut left: Polynomial, right: Polynomial) -> Result<Polynomial, String> {
        if left.add(right) > MAX_BITS {
            return Err(too_many_digits());
        }
        Ok(left)
    }

    fn multiply(
        left: Polynomial,
        right: Polynomial,
        budget: &mut Budget,
    ) -> Result<Polynomial, String> {
        quadratic_product(&left, &right, budget)
    }

    fn invert(&mut self, value: Polynomial, _: &'a str) -> Result<Polynomial, String> {
        match value.as_number() {
            None => Err("division by a variable is not supported".into()),
            Some(number) if number.is_zero() => Err("this denominator is zero".into()),
            Some(number) => Ok((Rational::ONE / number).into()),
        }
    }

    fn raise(
        &mut self,
        base: Polynomial,
        exponent: Polynomial,
        place: &'a str,
        budget: &mut Budget,
    ) -> Result<Polynomial, String> {
        let exponent = exponent
            .as_number()
            .filter(|number| number.denominator().is_one());
        let exponent = exponent
            .ok_or("exponents must be whole numbers here, so that the value is rational")?;
        let exponent = isize::try_from(exponent.numerator()).map_err(|_| too_many_digits())?;
        let base = if exponent < 0 {
            self.invert(base, place)?
        } else {
            base
        };
        power(&base, exponent.unsigned_abs(), &mut |left, right| {
            quadratic_product(left, right, budget)
        })
    }

    fn operand(
        parser: &mut Parser<'_, 'a, Self>,
        token: Token<'a>,
    ) -> Result<Operand<Polynomial>, Fault<'a>> {
        if token.kind != Kind::Word {
            return Err(parser.refuse(token));
        }
        let variables = (parser.algebra.0)(token).map_err(|cause| (token.text, cause))?;
        let (&last, leading) = variables.split_last().ok_or_else(|| parser.refuse(token))?;
        Ok(Operand {
            leading: leading.iter().copied().map(Polynomial::variable).collect(),
            last: Polynomial::variable(last),
        })
    }
}

fn quadratic_product(
    left: &Polynomial,
    right: &Polynomial,
    budget: &mut Budget,
) -> Result<Polynomial, String> {
    if left.degree() + right.degree() > 2 {
        return Err("terms of degree above 2 are not supported".into());
    }
    product(left, right, budget)
}

/// The product, if it stays within the limits on input.
pub(super) fn product(
    left: &Polynomial,
    right: &Polynomial,
    budget: &mut Budget,
) -> Result<Polynomial, String> {
    let cost = |factor: &Polynomial, other: &Polynomial| {
        let term =
            |(monomial, value): (&[u32], _)| digits(value) + TERM_COST * monomial.len().min(1) / 2;
        factor
            .terms()
            .map(term)
            .sum::<usize>()
            .saturating_mul(other.length())
    };
    budget.spend(cost(left, right).saturating_add(cost(right, left)))?;
    left.times(right, MAX_BITS).ok_or_else(too_many_digits)
}

type Multiply<'m> = &'m mut dyn FnMut(&Polynomial, &Polynomial) -> Result<Polynomial, String>;

/// Squaring and multiplying checks the limits at every step.
pub(super) fn power(
    base: &Polynomial,
    exponent: usize,
    multiply: Multiply,
) -> Result<Polynomial, String> {
    let Some(highest) = exponent.checked_ilog2() else {
        return Ok(Rational::ONE.into());
    };
    let mut power = base.clone();
    for bit in (0..highest).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
    }
    Ok(power)
}
