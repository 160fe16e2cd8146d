//! Formulas as polynomials in their atoms: the names, and whatever else is no sum, product or whole power.

use std::collections::BTreeMap;

use dashu_base::UnsignedAbs;

use super::quadratic::{power, product};
use crate::Rational;
use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, Function};
use crate::input::limits::Budget;

/// The highest degree of an entry that is multiplied out.
pub(crate) const MAX_DEGREE: usize = 64;

/// The atoms met so far. A polynomial's variables are their positions.
pub(crate) struct Atoms {
    list: Vec<Expression>,
    numbers: BTreeMap<Expression, u32>,
    most_degree: usize,
    budget: Budget,
}

impl Atoms {
    pub(crate) fn new(most_degree: usize) -> Self {
        Self {
            list: Vec::new(),
            numbers: BTreeMap::new(),
            most_degree,
            budget: Budget::new(0),
        }
    }

    pub(crate) fn all(&self) -> &[Expression] {
        &self.list
    }

    pub(crate) fn atom(&mut self, atom: Expression) -> Polynomial {
        Polynomial::variable(*self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.list.push(atom.clone());
            self.list.len() as u32 - 1
        }))
    }

    /// Multiplies out. A power that is an atom has the exponent −1 or 1/k. The error is the limit that was passed.
    pub(crate) fn expand(&mut self, formula: &Expression) -> Result<Polynomial, String> {
        match formula {
            Expression::Number(value) => Ok(value.clone().into()),
            Expression::Sum(terms) => {
                terms
                    .iter()
                    .try_fold(Polynomial::default(), |mut sum, term| {
                        sum.add(self.expand(term)?);
                        Ok(sum)
                    })
            }
            Expression::Product(factors) => {
                factors
                    .iter()
                    .try_fold(Rational::ONE.into(), |left, factor| {
                        let right = self.expand(factor)?;
                        self.multiply(&left, &right)
                    })
            }
            Expression::Power(base, exponent) => {
                let count =
                    usize::try_from(exponent.numerator().unsigned_abs()).unwrap_or(usize::MAX);
                let mut base = match &**base {
                    Expression::Call(Function::Abs, inner)
                        if count % 2 == 0 && exponent.denominator().is_one() =>
                    {
                        inner[0].clone()
                    }
                    other => other.clone(),
                };
                if !exponent.denominator().is_one() {
                    base = Expression::Power(
                        Box::new(base),
                        Box::new(Rational::ratio(1, exponent.denominator().clone())),
                    );
                }
                let base = match (exponent.is_negative(), exponent.denominator().is_one()) {
                    (true, _) => self.atom(Expression::Power(
                        Box::new(base),
                        Box::new(Rational::from(-1)),
                    )),
                    (false, false) => self.atom(base),
                    (false, true) => self.expand(&base)?,
                };
                power(&base, count, &mut |left, right| self.multiply(left, right))
            }
            atom => Ok(self.atom(atom.clone())),
        }
    }

    fn multiply(&mut self, left: &Polynomial, right: &Polynomial) -> Result<Polynomial, String> {
        if left.degree() + right.degree() > self.most_degree {
            return Err(format!(
                "the degree is too high: the limit is {}",
                self.most_degree
            ));
        }
        product(left, right, &mut self.budget)
    }

    /// The terms stand in order of falling degree.
    pub(crate) fn formula(&self, polynomial: &Polynomial) -> Expression {
        let mut terms: Vec<_> = polynomial.terms().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.len()));
        let term = |(monomial, coefficient): (&[u32], &Rational)| {
            let factors = monomial.chunk_by(|left, right| left == right).map(|run| {
                let (atom, count) = (
                    &self.list[run[0] as usize],
                    Rational::from(run.len() as i64),
                );
                let plain = || Expression::Power(Box::new(atom.clone()), Box::new(count.clone()));
                atom.clone()
                    .power(count.clone())
                    .unwrap_or_else(|_| plain())
            });
            factors.fold(coefficient.clone().into(), Expression::times)
        };
        terms.into_iter().map(term).fold(0.into(), Expression::plus)
    }
}
