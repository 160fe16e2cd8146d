//! Polynomials in numbered variables, with rational coefficients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::exact::rounding::primitive;
use super::symbolic::Univariate;
use crate::Rational;

/// The variables of a term in ascending order, each as often as its exponent says.
pub(crate) type Monomial = Vec<u32>;

/// The constant stands apart, so that a number needs no memory of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Polynomial {
    pub(crate) constant: Rational,
    /// No monomial is empty, and no coefficient is zero.
    terms: BTreeMap<Monomial, Rational>,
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
    pub(crate) fn variable(variable: u32) -> Self {
        Self {
            constant: Rational::ZERO,
            terms: BTreeMap::from([(vec![variable], Rational::ONE)]),
        }
    }

    /// Its value, if it has no variables.
    pub(crate) fn as_number(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The terms that are not zero, the constant first.
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Rational)> + Clone {
        let constant = (!self.constant.is_zero()).then_some((&[][..], &self.constant));
        let others = self.terms.iter().map(|(key, value)| (&key[..], value));
        constant.into_iter().chain(others)
    }

    /// The number of terms.
    pub(crate) fn length(&self) -> usize {
        self.terms.len() + usize::from(!self.constant.is_zero())
    }

    pub(crate) fn degree(&self) -> usize {
        self.terms.keys().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn longest_coefficient(&self) -> usize {
        self.terms()
            .map(|(_, value)| value.bits())
            .max()
            .unwrap_or(0)
    }

    /// Returns the bits of the new coefficient.
    pub(crate) fn add_term(&mut self, monomial: Monomial, value: Rational) -> usize {
        if monomial.is_empty() {
            self.constant += value;
            return self.constant.bits();
        }
        match self.terms.entry(monomial) {
            _ if value.is_zero() => 0,
            Entry::Vacant(place) => place.insert(value).bits(),
            Entry::Occupied(mut place) => {
                *place.get_mut() += value;
                if place.get().is_zero() {
                    place.remove();
                    return 0;
                }
                place.get().bits()
            }
        }
    }

    /// Returns the bits of the longest coefficient that changed.
    pub(crate) fn add(&mut self, other: Self) -> usize {
        let mut longest = self.add_term(Vec::new(), other.constant);
        for (monomial, value) in other.terms {
            longest = longest.max(self.add_term(monomial, value));
        }
        longest
    }

    pub(crate) fn negated(mut self) -> Self {
        for coefficient in self.terms.values_mut().chain([&mut self.constant]) {
            *coefficient = -std::mem::take(coefficient);
        }
        self
    }

    /// `None` as soon as a coefficient has more than `most_bits`.
    pub(crate) fn times(&self, other: &Self, most_bits: usize) -> Option<Self> {
        let mut product = Self::default();
        for (left, first) in self.terms() {
            for (right, second) in other.terms() {
                let mut monomial = [left, right].concat();
                monomial.sort_unstable();
                if product.add_term(monomial, first * second) > most_bits {
                    return None;
                }
            }
        }
        Some(product)
    }

    /// A positive number, and the polynomial with coprime integer coefficients that it multiplies. Zero gives two zeros.
    pub(crate) fn primitive(&self) -> (Rational, Self) {
        let coefficients: Vec<_> = self.terms().map(|(_, value)| value.clone()).collect();
        let (mut content, mut part) = (Rational::ZERO, Self::default());
        for ((monomial, value), whole) in self.terms().zip(primitive(&coefficients)) {
            if content.is_zero() {
                content = value / &whole;
            }
            part.add_term(monomial.into(), whole);
        }
        (content, part)
    }

    /// Divided by those variables that are in every term and that `cancels`.
    pub(crate) fn without_factors(&self, cancels: impl Fn(u32) -> bool) -> Self {
        let first = self
            .terms()
            .next()
            .map_or(&[][..], |(monomial, _)| monomial);
        first.iter().fold(self.clone(), |rest, &variable| {
            if !rest
                .terms()
                .all(|(monomial, _)| monomial.contains(&variable))
                || !cancels(variable)
            {
                return rest;
            }
            let mut quotient = Self::default();
            for (mut monomial, value) in rest.terms {
                monomial.remove(monomial.partition_point(|&other| other < variable));
                quotient.add_term(monomial, value);
            }
            quotient
        })
    }

    /// The coefficient of each power of a variable, from the constant up.
    pub(crate) fn in_powers_of(&self, variable: u32) -> Vec<Self> {
        let mut coefficients = Vec::new();
        for (monomial, value) in self.terms() {
            let rest: Monomial = monomial
                .iter()
                .copied()
                .filter(|&other| other != variable)
                .collect();
            let power = monomial.len() - rest.len();
            coefficients.resize(coefficients.len().max(power + 1), Self::default());
            coefficients[power].add_term(rest, value.clone());
        }
        coefficients
    }

    /// The primitive multiple of a polynomial in the variable 0 alone.
    pub(crate) fn to_univariate(&self) -> Univariate {
        let coefficients: Vec<_> = self
            .in_powers_of(0)
            .into_iter()
            .map(|part| part.constant)
            .collect();
        Univariate::from_rationals(&coefficients)
    }
}
