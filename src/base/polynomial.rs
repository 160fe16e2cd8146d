//! Polynomials in numbered variables, with rational coefficients.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use dashu_base::BitTest;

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

fn bits(value: &Rational) -> usize {
    value
        .numerator()
        .bit_len()
        .max(value.denominator().bit_len())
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

    /// Returns the bits of the new coefficient.
    pub(crate) fn add_term(&mut self, monomial: Monomial, value: Rational) -> usize {
        if monomial.is_empty() {
            self.constant += value;
            return bits(&self.constant);
        }
        match self.terms.entry(monomial) {
            _ if value.is_zero() => 0,
            Entry::Vacant(place) => bits(place.insert(value)),
            Entry::Occupied(mut place) => {
                *place.get_mut() += value;
                if place.get().is_zero() {
                    place.remove();
                    return 0;
                }
                bits(place.get())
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
}
