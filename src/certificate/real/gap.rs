//! An algebraic number that is not zero keeps a distance from zero, and so does the minimum of a form with algebraic
//! coefficients on the simplex. docs/certificates.md has the rules and the proof.
//!
//! The bounds follow C. Burnikel, S. Funke, K. Mehlhorn, S. Schirra and S. Schmitt, "A separation bound for real
//! algebraic expressions", Algorithmica 55 (2009), with the integer part of the denominator kept apart.

use std::collections::BTreeSet;

use dashu_base::{BitTest, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::UBig;

use crate::Rational;
use crate::base::symbolic::{Expression, Function, Root, SymbolicMatrix};

/// The finest gap that is used is 2 to the minus this.
pub(crate) const MAX_GAP_BITS: usize = 1 << 16;
/// A larger denominator of the angles gives a degree that passes that limit.
const LARGEST_DENOMINATOR: u32 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoGap {
    /// The formula has π, exp or log, or an angle that is no rational multiple of π.
    Transcendental,
    TooFine,
}

/// Some algebraic integer β ≠ 0 makes `whole`·β times the number an algebraic integer α. The conjugates of α are at
/// most `above` in size, and those of β at most `below`.
#[derive(Clone)]
struct Measure {
    whole: UBig,
    above: UBig,
    below: UBig,
}

impl Measure {
    fn new(
        whole: impl Into<UBig>,
        above: impl Into<UBig>,
        below: impl Into<UBig>,
    ) -> Result<Self, NoGap> {
        let (whole, above, below) = (whole.into(), above.into().max(UBig::ONE), below.into());
        if whole.bit_len().max(above.bit_len()).max(below.bit_len()) > MAX_GAP_BITS {
            return Err(NoGap::TooFine);
        }
        Ok(Self {
            whole,
            above,
            below,
        })
    }

    /// Over a common denominator, with `join` for the two numerators.
    fn common(self, other: Self, join: fn(UBig, UBig) -> UBig) -> Result<Self, NoGap> {
        let whole = &self.whole / (&self.whole).gcd(&other.whole) * &other.whole;
        let above =
            |first: &Self, second: &Self| &whole / &first.whole * &first.above * &second.below;
        Self::new(
            whole.clone(),
            join(above(&self, &other), above(&other, &self)),
            &self.below * &other.below,
        )
    }

    fn times(self, other: Self) -> Result<Self, NoGap> {
        Self::new(
            self.whole * other.whole,
            self.above * other.above,
            self.below * other.below,
        )
    }

    fn power(mut self, exponent: &Rational) -> Result<Self, NoGap> {
        let denominator = &self.whole * &self.below;
        self.above = match u8::try_from(exponent.denominator()) {
            Ok(1) => self.above,
            Ok(2) => (self.above * &denominator).sqrt() + 1u8,
            _ => self.above.max(denominator.clone()),
        };
        if exponent.is_negative() {
            self = Self::new(1u8, denominator, self.above)?;
        }
        let count =
            usize::try_from(exponent.numerator().unsigned_abs()).map_err(|_| NoGap::TooFine)?;
        (1..count).try_fold(self.clone(), |power, _| power.times(self.clone()))
    }
}

/// What generates a field that holds the numbers.
struct Field<'e> {
    /// One number from each class, up to squares, of the products of the rational numbers under a square root.
    classes: Vec<Rational>,
    radicals: BTreeSet<(&'e Expression, &'e UBig)>,
    roots: BTreeSet<&'e Root>,
    /// The least common denominator of the angles, in units of π.
    angles: UBig,
}

impl<'e> Field<'e> {
    fn new() -> Self {
        Self {
            classes: vec![Rational::ONE],
            radicals: BTreeSet::new(),
            roots: BTreeSet::new(),
            angles: UBig::ONE,
        }
    }

    fn measure(&mut self, formula: &'e Expression) -> Result<Measure, NoGap> {
        match formula {
            Expression::Number(value) => Measure::new(
                value.denominator().clone(),
                value.numerator().unsigned_abs(),
                1u8,
            ),
            Expression::Sum(terms) => self.fold(terms, |sum, term| {
                sum.common(term, |left, right| left + right)
            }),
            Expression::Product(factors) => self.fold(factors, Measure::times),
            Expression::Call(Function::Abs | Function::Min | Function::Max, operands) => {
                self.fold(operands, either)
            }
            Expression::Call(
                function @ (Function::Cos | Function::Sin | Function::Tan),
                operands,
            ) => {
                let angle = operands[0].as_angle().ok_or(NoGap::Transcendental)?;
                if *function != Function::Sin {
                    self.adjoin_cosine(angle);
                }
                if *function != Function::Cos {
                    self.adjoin_cosine(&(Rational::ratio(1, 2) - angle));
                }
                if *function == Function::Tan {
                    Measure::new(1u8, 2u8, 2u8)
                } else {
                    Measure::new(2u8, 2u8, 1u8)
                }
            }
            Expression::Power(base, exponent) => {
                let measure = self.measure(base)?;
                match (base.as_number(), u8::try_from(exponent.denominator())) {
                    (_, Ok(1)) => {}
                    (Some(radicand), Ok(2)) => self.adjoin_square_root(radicand)?,
                    _ => drop(self.radicals.insert((base, exponent.denominator()))),
                }
                measure.power(exponent)
            }
            Expression::Root(root) => {
                self.roots.insert(root);
                let mut sizes: Vec<UBig> = root
                    .polynomial
                    .0
                    .iter()
                    .map(UnsignedAbs::unsigned_abs)
                    .collect();
                let leading = sizes.pop().unwrap_or(UBig::ONE);
                Measure::new(
                    leading.clone(),
                    leading + sizes.into_iter().max().unwrap_or_default(),
                    1u8,
                )
            }
            _ => Err(NoGap::Transcendental),
        }
    }

    fn fold(
        &mut self,
        formulas: &'e [Expression],
        join: fn(Measure, Measure) -> Result<Measure, NoGap>,
    ) -> Result<Measure, NoGap> {
        let Some((first, others)) = formulas.split_first() else {
            return Measure::new(1u8, 1u8, 1u8);
        };
        others
            .iter()
            .try_fold(self.measure(first)?, |joined, next| {
                join(joined, self.measure(next)?)
            })
    }

    fn adjoin_cosine(&mut self, angle: &Rational) {
        self.angles = &self.angles / (&self.angles).gcd(angle.denominator()) * angle.denominator();
    }

    fn adjoin_square_root(&mut self, radicand: &Rational) -> Result<(), NoGap> {
        let is_square = |whole: UBig| whole.sqrt().sqr() == whole;
        let is_rational =
            |value: Rational| is_square(value.numerator().unsigned_abs() * value.denominator());
        if self
            .classes
            .iter()
            .any(|class| is_rational(class * radicand))
        {
            return Ok(());
        }
        // The gap has at least the degree times the bits of this number, and the list would be as long.
        let bits = radicand.numerator().bit_len() + radicand.denominator().bit_len();
        if self.classes.len() * bits > 4 * MAX_GAP_BITS {
            return Err(NoGap::TooFine);
        }
        let products: Vec<_> = self.classes.iter().map(|class| class * radicand).collect();
        self.classes.extend(products);
        Ok(())
    }

    /// A bound on the degree.
    fn degree(&self) -> Result<usize, NoGap> {
        let denominator = u32::try_from(&self.angles)
            .ok()
            .filter(|&angles| angles <= LARGEST_DENOMINATOR);
        let cosines = (totient(2 * denominator.ok_or(NoGap::TooFine)? as usize) / 2).max(1);
        let radicals = self
            .radicals
            .iter()
            .map(|(_, index)| usize::try_from(*index).unwrap_or(usize::MAX));
        let roots = self.roots.iter().map(|root| root.polynomial.degree());
        Ok(radicals.chain(roots).fold(
            cosines.saturating_mul(self.classes.len()),
            usize::saturating_mul,
        ))
    }
}

/// The measure of a number that equals one of two.
fn either(first: Measure, second: Measure) -> Result<Measure, NoGap> {
    let below = (&first.below).max(&second.below).clone();
    let plain = |measure| Measure {
        below: UBig::ONE,
        ..measure
    };
    Ok(Measure {
        below,
        ..plain(first).common(plain(second), Ord::max)?
    })
}

/// Euler's function.
fn totient(mut rest: usize) -> usize {
    let (mut count, mut prime) = (rest, 2);
    while rest > 1 {
        if prime * prime > rest {
            prime = rest;
        }
        if rest.is_multiple_of(prime) {
            count = count / prime * (prime - 1);
        }
        while rest.is_multiple_of(prime) {
            rest /= prime;
        }
        prime += 1;
    }
    count
}

fn within_limit(denominator: UBig, count: usize, factor: &UBig) -> Result<usize, NoGap> {
    let bits = count
        .saturating_mul(factor.bit_len())
        .saturating_add(denominator.bit_len());
    (bits <= MAX_GAP_BITS).then_some(bits).ok_or(NoGap::TooFine)
}

/// A number g such that the value is 0, or at least 2^−g in size.
pub(super) fn number_gap(formula: &Expression) -> Result<usize, NoGap> {
    let mut field = Field::new();
    let Measure {
        whole,
        above,
        below,
    } = field.measure(formula)?;
    within_limit(whole * below, field.degree()? - 1, &above)
}

/// A number g such that the minimum of the form on the simplex is 0, or at least 2^−g in size.
pub(crate) fn matrix_gap(matrix: &SymbolicMatrix) -> Result<usize, NoGap> {
    let mut field = Field::new();
    let Measure {
        whole,
        above,
        below,
    } = field.fold(&matrix.values, |left, right| left.common(right, Ord::max))?;
    let count = matrix.order().saturating_mul(field.degree()?) / 2 + 1;
    within_limit(whole * below, count, &(above.sqr() * (matrix.order() + 1)))
}
