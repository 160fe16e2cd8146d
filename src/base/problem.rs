//! A quadratic problem, exactly as it was written.

use std::collections::BTreeMap;

use crate::{Matrix, Rational};

/// A quadratic objective under quadratic constraints, over bounded or integer variables.
/// [`read_problem`](crate::read_problem) makes one from text, and [`ProblemBuilder`](crate::ProblemBuilder)
/// from numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    pub(crate) maximize: bool,
    pub(crate) objective: Quadratic,
    /// The polynomials number them from 1.
    pub(crate) variables: Vec<Unknown>,
    pub(crate) constraints: Vec<Condition>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unknown {
    pub name: String,
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    pub integer: bool,
}

/// `function` ≥ 0, or `function` = 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Condition {
    pub name: String,
    pub function: Quadratic,
    pub equality: bool,
}

/// Σ c xᵢxⱼ over i ≤ j, where x₀ = 1. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Quadratic {
    pub terms: BTreeMap<(usize, usize), Rational>,
}

impl Problem {
    /// The names of the variables, in the order in which they first appear.
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|variable| variable.name.as_str())
    }

    /// The objective, or its negative if it is maximized.
    pub(crate) fn cost(&self) -> Quadratic {
        if self.maximize {
            self.objective.negated()
        } else {
            self.objective.clone()
        }
    }

    /// The bounds on the variables, as constraints.
    pub(crate) fn bounds(&self) -> impl Iterator<Item = Condition> {
        self.variables
            .iter()
            .zip(1..)
            .flat_map(|(variable, index)| {
                let side = |side: &str, function| Condition {
                    name: format!("the {side} bound of {}", variable.name),
                    function,
                    equality: false,
                };
                let lower = variable
                    .lower
                    .as_ref()
                    .map(|lower| side("lower", Quadratic::above(index, lower)));
                let upper = variable
                    .upper
                    .as_ref()
                    .map(|upper| side("upper", Quadratic::above(index, upper).negated()));
                lower.into_iter().chain(upper)
            })
    }
}

impl Quadratic {
    pub(crate) fn term(i: usize, j: usize, coefficient: Rational) -> Self {
        let mut term = Self::default();
        term.add_term(i, j, coefficient);
        term
    }

    /// xᵢ − `value`.
    pub(crate) fn above(index: usize, value: &Rational) -> Self {
        let mut difference = Self::term(0, index, Rational::ONE);
        difference.add_term(0, 0, -value);
        difference
    }

    pub(crate) fn add_term(&mut self, i: usize, j: usize, coefficient: Rational) {
        let key = (i.min(j), i.max(j));
        let sum = self.terms.remove(&key).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.terms.insert(key, sum);
        }
    }

    pub(crate) fn add_scaled(&mut self, factor: &Rational, other: &Self) {
        other
            .terms
            .iter()
            .for_each(|(&(i, j), coefficient)| self.add_term(i, j, factor * coefficient));
    }

    pub(crate) fn minus(mut self, other: &Self) -> Self {
        self.add_scaled(&-Rational::ONE, other);
        self
    }

    pub(crate) fn negated(&self) -> Self {
        Self::default().minus(self)
    }

    pub(crate) fn coefficient(&self, i: usize, j: usize) -> Rational {
        self.terms
            .get(&(i.min(j), i.max(j)))
            .cloned()
            .unwrap_or_default()
    }

    pub(crate) fn degree(&self) -> usize {
        self.terms
            .last_key_value()
            .map_or(0, |(&(i, j), _)| usize::from(i > 0) + usize::from(j > 0))
    }

    /// `None` if the degree would pass 2.
    pub(crate) fn times(&self, other: &Self) -> Option<Self> {
        if self.degree() + other.degree() > 2 {
            return None;
        }
        let mut product = Self::default();
        for (&(i, j), left) in &self.terms {
            for (&(k, l), right) in &other.terms {
                // Two of the four indices are 0, and they include i or k.
                let (first, second) = match (i, k) {
                    (0, 0) => (j, l),
                    (0, _) => (k, l),
                    _ => (i, j),
                };
                product.add_term(first, second, left * right);
            }
        }
        Some(product)
    }

    /// The symmetric bilinear form of which this is the square. Both vectors start with their x₀.
    pub(crate) fn pair(&self, x: &[Rational], y: &[Rational]) -> Rational {
        let terms = self
            .terms
            .iter()
            .map(|(&(i, j), coefficient)| coefficient * (&x[i] * &y[j] + &x[j] * &y[i]));
        terms.sum::<Rational>() / Rational::integer(2)
    }

    /// The linear function y ↦ `pair(x, y)`.
    pub(crate) fn polar(&self, x: &[Rational]) -> Self {
        let mut polar = Self::default();
        for (&(i, j), coefficient) in &self.terms {
            for (from, to) in [(i, j), (j, i)]
                .into_iter()
                .filter(|&(from, _)| !x[from].is_zero())
            {
                polar.add_term(0, to, coefficient * &x[from] / Rational::integer(2));
            }
        }
        polar
    }

    /// The value of a linear function at a point, or its slope along a direction, whose x₀ is 0.
    pub(crate) fn linear_value(&self, x: &[Rational]) -> Rational {
        self.terms
            .iter()
            .filter(|(key, _)| !x[key.1].is_zero())
            .map(|(key, coefficient)| coefficient * &x[key.1])
            .sum()
    }

    /// The symmetric matrix of the terms of degree 2, in `count` variables.
    pub(crate) fn matrix(&self, count: usize) -> Matrix {
        let mut matrix = Matrix::zeros(count);
        for (&(i, j), coefficient) in self.terms.range((1, 0)..) {
            matrix.set(
                i - 1,
                j - 1,
                coefficient / Rational::integer(if i == j { 1 } else { 2 }),
            );
        }
        matrix
    }
}
