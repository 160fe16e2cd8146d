//! A formula as a tree. The constructors work out whatever is rational.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::univariate::{Root, Univariate};
use crate::Rational;

/// The most bits before the point in any number, which is about 20,000 digits.
pub(crate) const MAX_BITS: usize = 66_500;
/// The most operations inside one another. A certificate's brackets must hold them.
pub(crate) const MAX_HEIGHT: usize = 48;
/// The largest numerator and denominator of an exponent that is not worked out.
pub(super) const MAX_EXPONENT: u16 = 1_000;

pub(crate) fn too_large() -> String {
    "this number is too large: the limit is 20000 digits, and 2^64 for an angle".into()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Function {
    Cos,
    Sin,
    Tan,
    Exp,
    Log,
    Abs,
    Min,
    Max,
}

impl Function {
    const NAMES: [(Self, &str); 8] = [
        (Self::Cos, "cos"),
        (Self::Sin, "sin"),
        (Self::Tan, "tan"),
        (Self::Exp, "exp"),
        (Self::Log, "log"),
        (Self::Abs, "abs"),
        (Self::Min, "min"),
        (Self::Max, "max"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMES[self as usize].1
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Some(Self::NAMES.iter().find(|pair| pair.1 == name)?.0)
    }

    pub(crate) fn takes(self, count: usize) -> bool {
        match self {
            Self::Min | Self::Max => count >= 2,
            _ => count == 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Expression {
    Number(Rational),
    Pi,
    Name(Arc<str>),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    /// A quotient has the exponent −1, and a square root 1/2.
    Power(Box<Expression>, Box<Rational>),
    Call(Function, Vec<Expression>),
    Root(Arc<Root>),
}

/// What an operation asks of its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    NonZero,
    NonNegative,
    Positive,
}

impl Need {
    pub(crate) fn admits(self, sign: Ordering) -> bool {
        match self {
            Self::NonZero => sign.is_ne(),
            Self::NonNegative => sign.is_ge(),
            Self::Positive => sign.is_gt(),
        }
    }

    pub(crate) fn complaint(self) -> &'static str {
        match self {
            Self::NonZero => "this denominator is zero",
            Self::NonNegative => "this is the root of a negative number",
            Self::Positive => {
                "this needs a positive number, as a logarithm or a root in a denominator does"
            }
        }
    }
}

impl From<Rational> for Expression {
    fn from(value: Rational) -> Self {
        Self::Number(value)
    }
}

impl From<i64> for Expression {
    fn from(value: i64) -> Self {
        Self::Number(value.into())
    }
}

impl Expression {
    pub(crate) fn as_number(&self) -> Option<&Rational> {
        match self {
            Self::Number(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn operands(&self) -> &[Self] {
        match self {
            Self::Sum(operands) | Self::Product(operands) | Self::Call(_, operands) => operands,
            Self::Power(base, _) => std::slice::from_ref(base),
            _ => &[],
        }
    }

    /// Calls `visit` on every part, operands first.
    pub(crate) fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        self.operands()
            .iter()
            .for_each(|operand| operand.walk(visit));
        visit(self);
    }

    pub(crate) fn has_name(&self) -> bool {
        matches!(self, Self::Name(_)) || self.operands().iter().any(Self::has_name)
    }

    pub(crate) fn height(&self) -> usize {
        let heights = self.operands().iter().map(Self::height);
        heights.max().map_or(0, |height| height + 1)
    }

    /// The bits of its longest rational number.
    pub(crate) fn longest_number(&self) -> usize {
        let mut longest = 0;
        self.walk(&mut |part| longest = longest.max(part.as_number().map_or(0, Rational::bits)));
        longest
    }

    /// The operand that the outermost operation restricts.
    pub(crate) fn need(&self) -> Option<(Self, Need)> {
        match self {
            Self::Power(base, exponent) => {
                let need = match (exponent.is_negative(), exponent.denominator().is_one()) {
                    (false, true) => return None,
                    (false, false) => Need::NonNegative,
                    (true, true) => Need::NonZero,
                    (true, false) => Need::Positive,
                };
                Some((Self::clone(base), need))
            }
            Self::Call(Function::Log, operands) => Some((operands[0].clone(), Need::Positive)),
            Self::Call(Function::Tan, operands) => {
                Some((Self::Call(Function::Cos, operands.clone()), Need::NonZero))
            }
            _ => None,
        }
    }

    /// The r of rπ, if it is written just so.
    pub(crate) fn as_angle(&self) -> Option<&Rational> {
        const ONE: &Rational = &Rational::ONE;
        match (self, self.operands()) {
            (Self::Pi, _) => Some(ONE),
            (Self::Product(_), [Self::Number(ratio), Self::Pi]) => Some(ratio),
            _ => None,
        }
    }

    /// A sum keeps its rational term last.
    pub(crate) fn plus(self, other: Self) -> Self {
        let parts = |expression| {
            let mut terms = match expression {
                Self::Number(value) => return (Vec::new(), value),
                Self::Sum(terms) => terms,
                term => vec![term],
            };
            match terms.pop_if(|last| last.as_number().is_some()) {
                Some(Self::Number(value)) => (terms, value),
                _ => (terms, Rational::ZERO),
            }
        };
        let ((mut terms, first), (mut more, second)) = (parts(self), parts(other));
        terms.append(&mut more);
        let constant = first + second;
        if terms.is_empty() {
            return constant.into();
        }
        terms.extend((!constant.is_zero()).then_some(constant.into()));
        <[Self; 1]>::try_from(terms).map_or_else(Self::Sum, |[only]| only)
    }

    pub(crate) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub(crate) fn negated(self) -> Self {
        self.times((-1).into())
    }

    /// The rational factor, and the others.
    pub(crate) fn into_factors(self) -> (Rational, Vec<Self>) {
        match self {
            Self::Number(value) => (value, Vec::new()),
            Self::Product(mut factors) => match factors[0].as_number().cloned() {
                Some(value) => (value, factors.split_off(1)),
                None => (Rational::ONE, factors),
            },
            factor => (Rational::ONE, vec![factor]),
        }
    }

    /// A product keeps its rational factor first.
    pub(crate) fn times(self, other: Self) -> Self {
        let ((first, mut factors), (second, more)) = (self.into_factors(), other.into_factors());
        let mut coefficient = first * second;
        for factor in more {
            match factors
                .last()
                .and_then(|last| rational_product(last, &factor))
            {
                Some(product) => {
                    factors.pop();
                    coefficient *= product;
                }
                None => factors.push(factor),
            }
        }
        if coefficient.is_zero() || factors.is_empty() {
            return coefficient.into();
        }
        if coefficient != Rational::ONE {
            factors.insert(0, coefficient.into());
        }
        <[Self; 1]>::try_from(factors).map_or_else(Self::Product, |[only]| only)
    }

    /// The error is the cause.
    pub(crate) fn power(self, exponent: Rational) -> Result<Self, String> {
        match self {
            _ if exponent.is_zero() => return Ok(1.into()),
            _ if exponent == Rational::ONE => return Ok(self),
            Self::Power(base, inner) if base.as_number().is_some() => {
                return base.power(*inner * exponent);
            }
            Self::Number(ref value) => {
                if let Some(power) = rational_power(value, &exponent)? {
                    return Ok(power.into());
                }
            }
            _ => {}
        }
        if !is_modest(&exponent) {
            return Err(format!(
                "this exponent is too large: the limit is {MAX_EXPONENT}, for its numerator and its denominator"
            ));
        }
        Ok(Self::Power(Box::new(self), Box::new(exponent)))
    }

    /// The square root of something that is not negative.
    pub(crate) fn square_root(self) -> Self {
        match self.as_number().and_then(|value| exact_root(value, 2)) {
            Some(root) => root.into(),
            None => Self::Power(Box::new(self), Box::new(Rational::ratio(1, 2))),
        }
    }

    /// The function must take this many operands.
    pub(crate) fn call(function: Function, mut operands: Vec<Self>) -> Self {
        let is_circular = matches!(function, Function::Cos | Function::Sin | Function::Tan);
        if is_circular && let Some(ratio) = operands[0].multiple_of_pi() {
            if let Some(value) = rational_circular(function, &ratio) {
                return value.into();
            }
            operands[0] = Self::Pi.times(ratio.into());
        }
        let numbers: Option<Vec<&Rational>> = operands.iter().map(Self::as_number).collect();
        let value = numbers.and_then(|numbers| match function {
            Function::Abs => Some(numbers[0].abs()),
            Function::Min => numbers.into_iter().min().cloned(),
            Function::Max => numbers.into_iter().max().cloned(),
            Function::Exp if numbers[0].is_zero() => Some(Rational::ONE),
            Function::Log if *numbers[0] == Rational::ONE => Some(Rational::ZERO),
            _ => None,
        });
        value.map_or(Self::Call(function, operands), Self::Number)
    }

    fn multiple_of_pi(&self) -> Option<Rational> {
        match (self, self.operands()) {
            (Self::Number(value), _) if value.is_zero() => Some(Rational::ZERO),
            (Self::Pi, _) => Some(Rational::ONE),
            (Self::Sum(terms), _) => terms.iter().map(Self::multiple_of_pi).sum(),
            (Self::Product(_), [Self::Number(ratio), rest]) => Some(rest.multiple_of_pi()? * ratio),
            _ => None,
        }
    }

    /// Replaces the parts for which `value` has something. The error is the cause.
    pub(crate) fn substitute(&self, value: &dyn Fn(&Self) -> Option<Self>) -> Result<Self, String> {
        if let Some(replacement) = value(self) {
            return Ok(replacement);
        }
        let mut operands = self
            .operands()
            .iter()
            .map(|operand| operand.substitute(value));
        match self {
            Self::Sum(_) => {
                operands.try_fold(0.into(), |sum: Self, term| sum.plus(term?).checked())
            }
            Self::Product(_) => operands.try_fold(1.into(), |product: Self, factor| {
                product.times(factor?).checked()
            }),
            Self::Power(base, exponent) => base.substitute(value)?.power(Rational::clone(exponent)),
            Self::Call(function, _) => {
                Ok(Self::call(*function, operands.collect::<Result<_, _>>()?))
            }
            _ => Ok(self.clone()),
        }
    }

    /// Fails if the rational part of a sum or a product has grown too long.
    pub(crate) fn checked(self) -> Result<Self, String> {
        let ends = [Some(&self), self.operands().first(), self.operands().last()];
        if ends
            .into_iter()
            .flatten()
            .filter_map(Self::as_number)
            .any(|value| value.bits() > MAX_BITS)
        {
            return Err(too_large());
        }
        Ok(self)
    }
}

impl Univariate {
    /// The polynomial at `x`, with its highest power first.
    pub(crate) fn formula(&self, x: &Expression) -> Expression {
        let terms = self.0.iter().enumerate().rev().map(|(count, coefficient)| {
            let power = match count {
                0 => 1.into(),
                1 => x.clone(),
                _ => Expression::Power(Box::new(x.clone()), Box::new((count as i64).into())),
            };
            power.times(Rational::integer(coefficient.clone()).into())
        });
        terms.fold(0.into(), Expression::plus)
    }
}

pub(super) fn is_modest(exponent: &Rational) -> bool {
    let limit = UBig::from(MAX_EXPONENT);
    exponent.numerator().unsigned_abs() <= limit && *exponent.denominator() <= limit
}

/// The root of a number that is not negative, if it is rational.
fn exact_root(value: &Rational, index: usize) -> Option<Rational> {
    let root = |whole: &UBig| Some(whole.nth_root(index)).filter(|root| root.pow(index) == *whole);
    let numerator = root(&UBig::try_from(value.numerator().clone()).ok()?)?;
    Some(Rational::ratio(numerator, root(value.denominator())?))
}

/// The product of two square roots, if it is rational.
fn rational_product(left: &Expression, right: &Expression) -> Option<Rational> {
    let radicand = |root: &Expression| match root {
        Expression::Power(base, exponent) if **exponent == Rational::ratio(1, 2) => {
            base.as_number().cloned()
        }
        _ => None,
    };
    exact_root(&(radicand(left)? * radicand(right)?), 2)
}

/// `None` if the power is irrational.
fn rational_power(base: &Rational, exponent: &Rational) -> Result<Option<Rational>, String> {
    if base.is_zero() && exponent.is_negative() {
        return Err(Need::NonZero.complaint().into());
    }
    let root = match u16::try_from(exponent.denominator()) {
        Ok(1) => Some(base.clone()),
        _ if base.is_negative() => return Err(Need::NonNegative.complaint().into()),
        Ok(index @ ..=MAX_EXPONENT) => exact_root(base, index.into()),
        _ => None,
    };
    let Some(root) = root else { return Ok(None) };
    let count = usize::try_from(exponent.numerator().unsigned_abs()).map_err(|_| too_large())?;
    if (root.bits() - 1).saturating_mul(count) > MAX_BITS {
        return Err(too_large());
    }
    let power = Rational::ratio(root.numerator().pow(count), root.denominator().pow(count));
    Ok(Some(if exponent.is_negative() {
        Rational::ONE / power
    } else {
        power
    }))
}

/// The value at the angle rπ if it is rational, which by Niven's theorem needs a multiple of π/12.
fn rational_circular(function: Function, ratio: &Rational) -> Option<Rational> {
    let twelfths = ratio * Rational::from(12);
    let reduced = twelfths.numerator() % IBig::from(24);
    let twelfths = i64::try_from(reduced)
        .ok()
        .filter(|_| twelfths.denominator().is_one())?;
    let cosine = |twelfths: i64| match twelfths.rem_euclid(24) {
        0 => Some(2),
        4 | 20 => Some(1),
        6 | 18 => Some(0),
        8 | 16 => Some(-1),
        12 => Some(-2),
        _ => None,
    };
    let halves = match (function, twelfths.rem_euclid(12)) {
        (Function::Cos, _) => cosine(twelfths)?,
        (Function::Sin, _) => cosine(6 - twelfths)?,
        (_, 0) => 0,
        (_, 3) => 2,
        (_, 9) => -2,
        _ => return None,
    };
    Some(Rational::ratio(halves, 2))
}
