//! The real roots of polynomials with integer coefficients, isolated by Descartes' rule of signs, and their order.

use std::cmp::Ordering;
use std::sync::Arc;

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::base::exact::rounding::{common_denominator, decade, power_of_ten};
use crate::base::symbolic::{Expression, Root, Univariate};
use crate::{Limit, Monitor, Rational};

/// The prime 2⁶¹ − 1. Polynomials that are coprime modulo it are coprime.
const PRIME: u64 = (1 << 61) - 1;
/// Squares of larger numbers are left under a root.
const LARGEST_TRIAL: u32 = 2_000;
/// Two roots that agree to this many bits are tested for equality.
const SUSPICIOUS_BITS: usize = 64;

/// A real algebraic number.
#[derive(Clone, Debug)]
pub(super) enum Point {
    Rational(Rational),
    /// Its polynomial has no multiple root.
    Irrational(Root),
}

impl Point {
    /// Two numbers around it, at most 2^−`bits` apart.
    fn within(&mut self, bits: usize) -> [Rational; 2] {
        match self {
            Self::Rational(value) => [value.clone(), value.clone()],
            Self::Irrational(root) => {
                root.narrow(bits);
                [root.lower.clone(), root.upper.clone()]
            }
        }
    }

    /// Two decimals around it with this many significant digits. A rational number is both of them.
    pub(super) fn bracket(&self, digits: i32) -> [Rational; 2] {
        let (mut point, mut bits) = (self.clone(), 4 * digits as usize);
        loop {
            let [lower, upper] = point.within(bits);
            if lower == upper {
                return [lower, upper];
            }
            if (&upper - &lower) * power_of_ten(digits + 1) < lower.abs() {
                let unit = power_of_ten(decade(&lower) + 1 - digits);
                return [(lower / &unit).0.floor(), (upper / &unit).0.ceil()]
                    .map(|count| Rational::integer(count) * &unit);
            }
            bits *= 2;
        }
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let (mut left, mut right, mut bits) = (self.clone(), other.clone(), 0);
        loop {
            let ([left_lower, left_upper], [right_lower, right_upper]) =
                (left.within(bits), right.within(bits));
            match (&left, &right) {
                (Self::Rational(left), Self::Rational(right)) => return left.cmp(right),
                _ if left_upper <= right_lower => return Ordering::Less,
                _ if right_upper <= left_lower => return Ordering::Greater,
                (Self::Irrational(left), Self::Irrational(right)) if bits == SUSPICIOUS_BITS => {
                    let common = gcd(&left.polynomial, &right.polynomial);
                    if common.sign_at(&left_lower.max(right_lower))
                        != common.sign_at(&left_upper.min(right_upper))
                    {
                        return Ordering::Equal;
                    }
                }
                _ => {}
            }
            bits = SUSPICIOUS_BITS.max(2 * bits);
        }
    }

    /// A simple rational number strictly between it and a larger one.
    pub(super) fn between(&self, larger: &Self) -> Rational {
        let (mut left, mut right, mut bits) = (self.clone(), larger.clone(), 1);
        loop {
            let ([_, lower], [upper, _]) = (left.within(bits), right.within(bits));
            if lower < upper {
                // The library's answer can be an end, if that is 0.
                let simplest = Rational(RBig::simplest_in(lower.0.clone(), upper.0.clone()));
                return if lower < simplest && simplest < upper {
                    simplest
                } else {
                    (lower + upper) / Rational::from(2)
                };
            }
            bits *= 2;
        }
    }

    pub(super) fn negated(self) -> Self {
        match self {
            Self::Rational(value) => Self::Rational(-value),
            Self::Irrational(Root {
                polynomial,
                lower,
                upper,
            }) => {
                let flipped = polynomial
                    .0
                    .into_iter()
                    .enumerate()
                    .map(|(power, value)| if power % 2 == 0 { value } else { -value });
                Self::Irrational(Root {
                    polynomial: Univariate::primitive(flipped.collect()),
                    lower: -upper,
                    upper: -lower,
                })
            }
        }
    }

    pub(super) fn polynomial(&self) -> Univariate {
        match self {
            Self::Rational(value) => Univariate::from_rationals(&[-value, Rational::ONE]),
            Self::Irrational(root) => root.polynomial.clone(),
        }
    }

    /// The same number. Its polynomial is quadratic if it can be, and has no rational root.
    pub(super) fn reduced(self, monitor: &mut Monitor) -> Result<Self, Limit> {
        let Self::Irrational(mut root) = self else {
            return Ok(self);
        };
        if root.polynomial.degree() == 2 {
            return Ok(Self::Irrational(root));
        }
        // The sum and the product of two conjugates are multiples of the inverse of the leading coefficient.
        let leading = leading(&root.polynomial);
        let bits = leading.numerator().bit_len() + size_bits(&root.polynomial) + 4;
        root.narrow(bits);
        for mut other in roots(&root.polynomial, None, usize::MAX, monitor)? {
            let [near, _] = other.within(bits);
            if let Self::Rational(_) = other {
                root.polynomial =
                    quotient(&root.polynomial, &other.polynomial()).unwrap_or(root.polynomial);
                continue;
            }
            let whole = |value: Rational| (value * &leading).0.round();
            let factor = Univariate::primitive(vec![
                whole(&near * &root.lower),
                -whole(near + &root.lower),
                whole(Rational::ONE),
            ]);
            if factor.sign_at(&root.lower) != factor.sign_at(&root.upper)
                && quotient(&root.polynomial, &factor).is_some()
            {
                root.polynomial = factor;
                break;
            }
        }
        Ok(Self::Irrational(root))
    }

    /// The number as a formula: with a square root if its polynomial is quadratic.
    pub(super) fn formula(&self) -> Expression {
        let root = match self {
            Self::Rational(value) => return value.clone().into(),
            Self::Irrational(root) => root,
        };
        if let [c, b, a] = &root.polynomial.0[..] {
            let (outside, inside) = square_part((b * b - a * c * 4u8).unsigned_abs());
            let side = if root.polynomial.sign_at(&root.upper).is_gt() {
                1
            } else {
                -1
            };
            let whole = Rational::integer(a * 2u8);
            let (shift, factor) = (
                Rational::integer(-b) / &whole,
                Rational::integer(IBig::from(outside) * side) / whole,
            );
            let common = Rational::integer(common_denominator([&shift, &factor]));
            let radical = Expression::from(Rational::integer(inside))
                .square_root()
                .times((factor * &common).into());
            return radical
                .plus((shift * &common).into())
                .times((Rational::ONE / common).into());
        }
        let shortened = (2..).find_map(|digits| {
            let [lower, upper] = self.bracket(digits);
            Root::new(root.polynomial.clone(), lower, upper)
        });
        Expression::Root(Arc::new(shortened.unwrap_or_else(|| root.clone())))
    }
}

/// Writes a number as m²r, with the small squares in m.
pub(super) fn square_part(mut rest: UBig) -> (UBig, UBig) {
    let mut outside = UBig::ONE;
    for trial in 2..LARGEST_TRIAL {
        if rest < UBig::from(trial * trial) {
            break;
        }
        while (&rest % (trial * trial)) == 0 {
            rest /= trial * trial;
            outside *= trial;
        }
    }
    (outside, rest)
}

fn leading(polynomial: &Univariate) -> Rational {
    Rational::integer(polynomial.0[polynomial.degree()].clone())
}

/// Every root is below 2 to this power in size (Fujiwara).
fn size_bits(polynomial: &Univariate) -> usize {
    let mut lengths = polynomial
        .0
        .iter()
        .rev()
        .map(|value| value.unsigned_abs().bit_len());
    let top = lengths.next().unwrap_or(0);
    let sizes = lengths
        .zip(1..)
        .map(|(length, gap): (usize, usize)| (length + 1).saturating_sub(top).div_ceil(gap));
    sizes.max().unwrap_or(0) + 2
}

/// The first `most` real roots, or of those above `start`, in ascending order. The zero polynomial has none.
pub(super) fn roots(
    polynomial: &Univariate,
    start: Option<&Rational>,
    most: usize,
    monitor: &mut Monitor,
) -> Result<Vec<Point>, Limit> {
    let mut found = Vec::new();
    if polynomial.degree() == 0 {
        return Ok(found);
    }
    let polynomial = without_multiple_roots(polynomial);
    let size = Rational::integer(UBig::ONE << size_bits(&polynomial));
    let is_late = |point: &Point| {
        start.is_none_or(|start| point.compare(&Point::Rational(start.clone())).is_gt())
    };
    let mut open = vec![(-&size, size)];
    while let Some((lower, upper)) = open.pop().filter(|_| found.len() < most) {
        monitor.poll()?;
        if lower == upper {
            found.extend(Some(Point::Rational(lower)).filter(is_late));
        } else if start.is_some_and(|start| upper <= *start) {
            continue;
        } else {
            match polynomial.variations(&lower, &upper) {
                0 => {}
                1 if polynomial.sign_at(&lower).is_ne() && polynomial.sign_at(&upper).is_ne() => {
                    found.extend(
                        Some(recognized(Root {
                            polynomial: polynomial.clone(),
                            lower,
                            upper,
                        }))
                        .filter(is_late),
                    );
                }
                _ => {
                    let middle = (&lower + &upper) / Rational::from(2);
                    open.push((middle.clone(), upper));
                    open.extend(
                        polynomial
                            .sign_at(&middle)
                            .is_eq()
                            .then(|| (middle.clone(), middle.clone())),
                    );
                    open.push((lower, middle));
                }
            }
        }
    }
    Ok(found)
}

/// A rational root is a multiple of the inverse of the leading coefficient.
fn recognized(mut root: Root) -> Point {
    let leading = leading(&root.polynomial);
    root.narrow(leading.numerator().bit_len() + 2);
    let candidate = Rational::integer((&root.lower * &leading).0.ceil()) / leading;
    if candidate <= root.upper && root.polynomial.sign_at(&candidate).is_eq() {
        Point::Rational(candidate)
    } else {
        Point::Irrational(root)
    }
}

fn without_multiple_roots(polynomial: &Univariate) -> Univariate {
    let derivative = polynomial
        .0
        .iter()
        .enumerate()
        .skip(1)
        .map(|(power, value)| value * power);
    let common = gcd(polynomial, &Univariate::primitive(derivative.collect()));
    quotient(polynomial, &common).unwrap_or_else(|| polynomial.clone())
}

/// The quotient by a primitive polynomial, if nothing remains.
fn quotient(dividend: &Univariate, divisor: &Univariate) -> Option<Univariate> {
    let (mut rest, degree) = (dividend.0.clone(), divisor.degree());
    let mut quotient = vec![IBig::ZERO; rest.len().checked_sub(degree)?];
    for at in (0..quotient.len()).rev() {
        quotient[at] = &rest[at + degree] / &divisor.0[degree];
        rest[at..]
            .iter_mut()
            .zip(&divisor.0)
            .for_each(|(value, part)| *value -= part * &quotient[at]);
    }
    rest.iter()
        .all(IBig::is_zero)
        .then(|| Univariate::primitive(quotient))
}

/// Euclid's algorithm on primitive parts.
fn gcd(left: &Univariate, right: &Univariate) -> Univariate {
    if are_coprime_modulo_prime(left, right) {
        return Univariate(vec![IBig::ONE]);
    }
    let (mut left, mut right) = (left.clone(), right.clone());
    while let Some(top) = right.0.last() {
        let mut rest = left.0;
        while rest.len() >= right.0.len()
            && let Some(last) = rest.pop()
        {
            rest.iter_mut().for_each(|value| *value *= top);
            rest.iter_mut()
                .rev()
                .zip(right.0.iter().rev().skip(1))
                .for_each(|(value, part)| *value -= part * &last);
        }
        (left, right) = (right, Univariate::primitive(rest));
    }
    left
}

fn are_coprime_modulo_prime(left: &Univariate, right: &Univariate) -> bool {
    let prime = u128::from(PRIME);
    let reduce = |polynomial: &Univariate| -> Vec<u128> {
        let residue = |value: &IBig| {
            u128::try_from((value % IBig::from(PRIME) + PRIME) % IBig::from(PRIME)).unwrap_or(0)
        };
        polynomial.0.iter().map(residue).collect()
    };
    let (mut left, mut right) = (reduce(left), reduce(right));
    if left.last() == Some(&0) || right.last() == Some(&0) {
        return false;
    }
    while let Some(&top) = right.last() {
        while left.len() >= right.len()
            && let Some(last) = left.pop()
        {
            left.iter_mut()
                .for_each(|value| *value = *value * top % prime);
            left.iter_mut()
                .rev()
                .zip(right.iter().rev().skip(1))
                .for_each(|(value, part)| *value = (*value + (prime - last) * part) % prime);
        }
        while left.pop_if(|last| *last == 0).is_some() {}
        std::mem::swap(&mut left, &mut right);
    }
    left.len() == 1
}
