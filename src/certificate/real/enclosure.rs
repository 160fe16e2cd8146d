//! Encloses the value of a formula without names, and finds its sign.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use dashu_base::{Abs, BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::ball::Ball;
use super::gap::{MAX_GAP_BITS, number_gap};
use super::series;
use crate::base::symbolic::{Expression, Function, MAX_BITS, Need, Root, too_large};
use crate::{Limit, Monitor, Rational};

/// Rounding errors usually stay within this many bits.
const GUARD_BITS: usize = 32;
/// No computation is done in finer units.
const FINEST_BITS: usize = 4 * MAX_GAP_BITS;
/// Without a gap, a number is followed at least this far towards zero.
const LEAST_REACH: usize = 1_024;
/// The exponential of anything larger has more than `MAX_BITS`.
const LARGEST_EXPONENT: u32 = 46_000;
/// An angle is halved until it is small, so its size is limited.
const ANGLE_BITS: usize = 64;

enum Trouble {
    /// Finer units may help.
    Coarse,
    TooLarge,
}

/// Computes in one unit, and remembers what was dear. The formulas must pass [`check_defined`].
struct Evaluator<'e> {
    bits: usize,
    known: BTreeMap<&'e Expression, Ball>,
}

impl<'e> Evaluator<'e> {
    fn new(bits: usize) -> Self {
        Self {
            bits,
            known: BTreeMap::new(),
        }
    }

    fn value(&mut self, expression: &'e Expression) -> Result<Ball, Trouble> {
        let bits = self.bits;
        if let Some(known) = self.known.get(expression) {
            return Ok(known.clone());
        }
        let ball = match expression {
            Expression::Number(value) => return Ok(Ball::of(value, bits)),
            Expression::Name(_) => return Err(Trouble::TooLarge),
            Expression::Sum(terms) => {
                let zero = Ball::point(IBig::ZERO, bits);
                return terms
                    .iter()
                    .try_fold(zero, |sum, term| Ok(sum.plus(&self.value(term)?)));
            }
            Expression::Product(factors) => {
                return factors.iter().try_fold(Ball::one(bits), |product, factor| {
                    bounded(product.times(&self.value(factor)?))
                });
            }
            Expression::Pi => series::pi(bits),
            Expression::Power(base, exponent) => power(self.value(base)?, exponent)?,
            Expression::Call(function, operands) => self.call(*function, operands)?,
            Expression::Root(root) => {
                let mut root = Root::clone(root);
                root.narrow(bits);
                Ball::between(
                    Ball::of(&root.lower, bits).lower(),
                    Ball::of(&root.upper, bits).upper(),
                    bits,
                )
            }
        };
        self.known.insert(expression, ball.clone());
        Ok(ball)
    }

    fn call(&mut self, function: Function, operands: &'e [Expression]) -> Result<Ball, Trouble> {
        let balls: Vec<Ball> = operands
            .iter()
            .map(|operand| self.value(operand))
            .collect::<Result<_, _>>()?;
        let (x, bits) = (&balls[0], self.bits);
        let ends = |choose: fn(IBig, IBig) -> IBig| {
            let end = |end: fn(&Ball) -> IBig| balls.iter().map(end).fold(end(x), choose);
            Ball::between(end(Ball::lower), end(Ball::upper), bits)
        };
        let mut sine = || cosine(&self.value(&Expression::Pi)?.halved(1).minus(x));
        Ok(match function {
            Function::Cos => cosine(x)?,
            Function::Sin => sine()?,
            Function::Tan => bounded(sine()?.times(&cosine(x)?.inverse().ok_or(Trouble::Coarse)?))?,
            Function::Exp => exponential(x)?,
            Function::Log => logarithm(x)?,
            Function::Abs => Ball {
                middle: (&x.middle).abs(),
                ..x.clone()
            },
            Function::Min => ends(Ord::min),
            Function::Max => ends(Ord::max),
        })
    }
}

fn bounded(ball: Ball) -> Result<Ball, Trouble> {
    if ball.size().bit_len() > ball.bits + MAX_BITS {
        return Err(Trouble::TooLarge);
    }
    Ok(ball)
}

/// The slope of the cosine is at most 1.
fn cosine(x: &Ball) -> Result<Ball, Trouble> {
    if x.radius.bit_len() > x.bits {
        return Err(Trouble::Coarse);
    }
    if x.size().bit_len() > x.bits + ANGLE_BITS {
        return Err(Trouble::TooLarge);
    }
    Ok(series::cos(&x.middle, x.bits).widened(&x.radius))
}

fn increasing(function: fn(&IBig, usize) -> Ball, x: &Ball) -> Ball {
    Ball::between(
        function(&x.lower(), x.bits).lower(),
        function(&x.upper(), x.bits).upper(),
        x.bits,
    )
}

fn exponential(x: &Ball) -> Result<Ball, Trouble> {
    let largest = IBig::from(LARGEST_EXPONENT) << x.bits;
    match (x.lower() > largest, x.upper() > largest) {
        (true, _) => Err(Trouble::TooLarge),
        (false, true) => Err(Trouble::Coarse),
        (false, false) => Ok(increasing(series::exp, x)),
    }
}

fn logarithm(x: &Ball) -> Result<Ball, Trouble> {
    if x.lower() <= IBig::ZERO {
        return Err(Trouble::Coarse);
    }
    Ok(increasing(series::log, x))
}

fn power(mut base: Ball, exponent: &Rational) -> Result<Ball, Trouble> {
    if exponent.is_negative() {
        base = base.inverse().ok_or(Trouble::Coarse)?;
    }
    let small = |whole: &UBig| usize::try_from(whole).map_err(|_| Trouble::TooLarge);
    let root = match small(exponent.denominator())? {
        1 => base,
        2 => base.square_root(),
        index if base.lower() > IBig::ZERO => exponential(&logarithm(&base)?.divided(index))?,
        index => {
            let top = Ball::point(base.upper().max(IBig::ONE), base.bits);
            Ball::between(
                IBig::ZERO,
                exponential(&logarithm(&top)?.divided(index))?.upper(),
                base.bits,
            )
        }
    };
    let count = small(&exponent.numerator().unsigned_abs())?;
    let mut power = root.clone();
    for bit in (0..count.checked_ilog2().unwrap_or(0)).rev() {
        power = bounded(power.times(&power))?;
        if count >> bit & 1 == 1 {
            power = bounded(power.times(&root))?;
        }
    }
    Ok(power)
}

/// For each formula, two numbers around its value that are at most 2^(3 − `bits`) apart. They equal a rational entry,
/// and keep a distance of 2^−`bits` from any other.
pub(crate) fn enclose(
    formulas: &[Expression],
    bits: usize,
    monitor: &mut Monitor,
) -> Result<Vec<[Rational; 2]>, Limit> {
    let mut evaluator = Evaluator::new(bits + GUARD_BITS);
    let mut ends = |formula| loop {
        monitor.poll()?;
        match evaluator.value(formula) {
            Ok(ball) if ball.radius.bit_len() + bits < ball.bits => {
                let middle = ball.middle >> (ball.bits - bits);
                return Ok([-2, 3].map(|step| Rational::ratio(&middle + step, UBig::ONE << bits)));
            }
            Err(Trouble::TooLarge) => return Err(Limit::Memory),
            _ if evaluator.bits >= FINEST_BITS => return Err(Limit::Memory),
            _ => evaluator = Evaluator::new(2 * evaluator.bits),
        }
    };
    let mut enclosures = Vec::new();
    for formula in formulas {
        enclosures.push(match formula.as_number() {
            Some(value) => [value.clone(), value.clone()],
            None => ends(formula)?,
        });
    }
    Ok(enclosures)
}

/// A number within a relative 2^−`bits` of the value, or 0 if the value cannot be told from it.
pub(crate) fn approximate(formula: &Expression, bits: usize) -> Result<Rational, Limit> {
    if sign(formula).is_none_or(Ordering::is_eq) {
        return Ok(Rational::ZERO);
    }
    let mut fine = bits + GUARD_BITS;
    loop {
        let [lower, upper] =
            enclose(std::slice::from_ref(formula), fine, &mut Monitor::default())?.remove(0);
        if (upper - &lower) * Rational::integer(UBig::ONE << bits) <= lower.abs() {
            return Ok(lower);
        }
        fine *= 2;
    }
}

/// The bits to which a number without a gap is followed. Long numbers in it can hide a small difference.
pub(crate) fn reach(formula: &Expression) -> usize {
    (LEAST_REACH + 2 * formula.longest_number()).min(FINEST_BITS / 2)
}

/// How the value compares with 0. `None` if it is too near to tell, or too large to compute.
pub(crate) fn sign(formula: &Expression) -> Option<Ordering> {
    if let Some(value) = formula.as_number() {
        return Some(value.cmp(&Rational::ZERO));
    }
    let mut gap = None;
    let mut bits = formula.longest_number() + 2 * GUARD_BITS;
    loop {
        let ball = match Evaluator::new(bits).value(formula) {
            Ok(ball) if (&ball.middle).abs() > ball.radius => {
                return Some(ball.middle.cmp(&IBig::ZERO));
            }
            Err(Trouble::TooLarge) => return None,
            other => other.ok(),
        };
        let gap = *gap.get_or_insert_with(|| number_gap(formula).ok());
        let depth = ball.map_or(0, |ball| bits.saturating_sub(ball.size().bit_len()));
        match gap {
            Some(gap) if depth > gap => return Some(Ordering::Equal),
            None if depth >= reach(formula) || bits >= MAX_BITS + reach(formula) => return None,
            _ if bits >= FINEST_BITS => return None,
            _ => bits *= 2,
        }
    }
}

/// Checks that an operand meets its need. The error is the cause.
pub(crate) fn require(operand: &Expression, need: Need) -> Result<(), String> {
    match sign(operand) {
        Some(sign) if need.admits(sign) => Ok(()),
        Some(_) => Err(need.complaint().into()),
        None if matches!(Evaluator::new(2 * GUARD_BITS).value(operand), Err(Trouble::TooLarge)) => Err(too_large()),
        None => Err("this is zero, or too near to zero to tell, so the operation on it may have no value: simplify it".into()),
    }
}

/// Checks that every operation has a value, and one of a size that can be computed. The error is the cause.
pub(crate) fn check_defined(formula: &Expression) -> Result<(), String> {
    let mut outcome = Ok(());
    formula.walk(&mut |part| {
        if let (Ok(()), Some((operand, need))) = (&outcome, part.need()) {
            outcome = require(&operand, need);
        }
    });
    outcome?;
    let enclosure = enclose(std::slice::from_ref(formula), 0, &mut Monitor::default());
    enclosure.map(drop).map_err(|_| too_large())
}
