//! An identity that shows copositivity: the form, or (Σxᵢ) times the form, as squares plus nonnegative terms.
//!
//! P. A. Parrilo, "Structured semidefinite programs and semialgebraic geometry methods in robustness and optimization"
//! (dissertation, 2000), chapter 5.

use std::collections::BTreeMap;

use super::document::Block;
use super::notation::{indexed, linear, monomial, terms};
use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::primitive;
use crate::base::exact::triangle;
use crate::{Matrix, Rational};

/// The coefficient of each monomial, which is the ascending list of its variables.
pub(super) type Polynomial = BTreeMap<Vec<usize>, Rational>;

#[derive(Clone, PartialEq)]
pub(super) enum Level {
    /// The form itself.
    Zero,
    /// The form times a sum of the variables, with these positive coefficients.
    One(Vec<Rational>),
}

impl Level {
    /// The variables by which a square may be multiplied.
    pub(super) fn multipliers(&self) -> Vec<Option<usize>> {
        match self {
            Self::Zero => vec![None],
            Self::One(coefficients) => (0..coefficients.len()).map(Some).collect(),
        }
    }

    /// The left side of the identity.
    pub(super) fn polynomial(&self, matrix: &Matrix) -> Polynomial {
        let mut polynomial = Polynomial::new();
        for multiplier in self.multipliers() {
            let weight = match (self, multiplier) {
                (Self::One(coefficients), Some(k)) => &coefficients[k],
                _ => &Rational::ONE,
            };
            for (i, j) in triangle(matrix.order()) {
                *polynomial.entry(product(multiplier, i, j)).or_default() +=
                    matrix.get(i, j) * times_listed(i, j) * weight;
            }
        }
        polynomial
    }

    /// The sum by which the form is multiplied.
    pub(super) fn factor(&self) -> Option<String> {
        match self {
            Self::Zero => None,
            Self::One(coefficients) if coefficients.iter().all(|entry| *entry == Rational::ONE) => {
                Some("Σxᵢ".into())
            }
            Self::One(coefficients) => Some(linear(coefficients)),
        }
    }
}

pub(super) fn product(multiplier: Option<usize>, i: usize, j: usize) -> Vec<usize> {
    let mut variables: Vec<usize> = [i, j].into_iter().chain(multiplier).collect();
    variables.sort_unstable();
    variables
}

/// How often a place of the lower triangle stands in a symmetric matrix.
pub(super) fn times_listed(i: usize, j: usize) -> Rational {
    Rational::from(if i == j { 1 } else { 2 })
}

/// A weight, perhaps times a variable, times the square of a linear form with coprime integer coefficients.
#[derive(Clone)]
pub(super) struct Term {
    multiplier: Option<usize>,
    weight: Rational,
    vector: Vec<Rational>,
}

impl Term {
    /// `None` unless the weight is positive and the vector is not zero.
    pub(super) fn new(
        multiplier: Option<usize>,
        weight: &Rational,
        given: &[Rational],
    ) -> Option<Self> {
        let first = given
            .iter()
            .position(|entry| !entry.is_zero())
            .filter(|_| weight.is_positive())?;
        let vector = primitive(
            &given
                .iter()
                .map(|entry| entry / &given[first])
                .collect::<Vec<_>>(),
        );
        let scale = &given[first] / &vector[first];
        Some(Self {
            multiplier,
            weight: weight * &scale * &scale,
            vector,
        })
    }

    fn monomials(&self) -> impl Iterator<Item = (Vec<usize>, Rational)> {
        let places = triangle(self.vector.len())
            .filter(|&(i, j)| !self.vector[i].is_zero() && !self.vector[j].is_zero());
        places.map(|(i, j)| {
            (
                product(self.multiplier, i, j),
                &self.weight * &self.vector[i] * &self.vector[j] * times_listed(i, j),
            )
        })
    }

    pub(super) fn written(&self) -> (Rational, String) {
        let factor = self.multiplier.map_or(String::new(), |i| indexed('x', i));
        match self.monomials().collect::<Vec<_>>().as_slice() {
            [(variables, weight)] => (weight.clone(), monomial(variables)),
            _ => (
                self.weight.clone(),
                format!("{factor}({})²", linear(&self.vector)),
            ),
        }
    }
}

pub(super) enum Strictness {
    /// The rest holds a power of each variable alone.
    OwnTerms,
    /// Once the variables with such a power are 0, the squares vanish together only if all the others are.
    IndependentSquares,
}

pub(super) struct Identity {
    pub(super) level: Level,
    order: usize,
    squares: Vec<Term>,
    /// No coefficient is negative.
    rest: Polynomial,
}

impl Identity {
    /// The identity with these squares, if they leave no negative coefficient. Every identity is made here, exactly.
    pub(super) fn new(matrix: &Matrix, level: &Level, mut squares: Vec<Term>) -> Option<Self> {
        let mut rest = level.polynomial(matrix);
        for (variables, coefficient) in squares.iter().flat_map(Term::monomials) {
            *rest.entry(variables).or_default() -= coefficient;
        }
        if rest.values().any(Rational::is_negative) {
            return None;
        }
        // A square that the rest can absorb goes, the last first.
        for place in (0..squares.len()).rev() {
            if squares[place]
                .monomials()
                .all(|(variables, coefficient)| !(coefficient + &rest[&variables]).is_negative())
            {
                for (variables, coefficient) in squares.remove(place).monomials() {
                    *rest.entry(variables).or_default() += coefficient;
                }
            }
        }
        Some(Self {
            level: level.clone(),
            order: matrix.order(),
            squares,
            rest,
        })
    }

    /// Why the right side is positive for each nonzero x ≥ 0, if the identity shows that.
    pub(super) fn strictness(&self) -> Option<Strictness> {
        let power = |i: usize| product((self.level != Level::Zero).then_some(i), i, i);
        let others: Vec<usize> = (0..self.order)
            .filter(|&i| !self.rest[&power(i)].is_positive())
            .collect();
        if others.is_empty() {
            return Some(Strictness::OwnTerms);
        }
        let mut vanishing = Echelon::new(others.len());
        for square in self.squares.iter().filter(|term| term.multiplier.is_none()) {
            vanishing.add_homogeneous(others.iter().map(|&i| square.vector[i].clone()).collect());
        }
        let is_determined = vanishing.free().next().is_none();
        is_determined.then_some(Strictness::IndependentSquares)
    }

    fn terms(&self) -> Vec<String> {
        let rest = self
            .rest
            .iter()
            .map(|(variables, coefficient)| (coefficient.clone(), monomial(variables)));
        terms(self.squares.iter().map(Term::written).chain(rest))
    }

    /// The characters of its right side.
    pub(super) fn length(&self) -> usize {
        self.terms().iter().map(|term| term.chars().count()).sum()
    }

    pub(super) fn equation(&self, name: char) -> Block {
        let factor = self
            .level
            .factor()
            .map_or(String::new(), |sum| format!("({sum}) "));
        Block::equation(format!("{factor}xᵀ{name}x"), &[self.terms()])
    }
}
