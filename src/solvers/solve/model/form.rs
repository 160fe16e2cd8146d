//! Quadratic functions in floating point. Coordinate 0 of every point is 1, so a function is a form.

use nalgebra::DMatrix;

use crate::base::problem::Quadratic;

/// Σ c xᵢxⱼ over the terms (i, j, c), which are sorted, distinct and nonzero, with i ≤ j.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Form {
    pub terms: Vec<(usize, usize, f64)>,
}

/// `form` ≥ 0 or `form` = 0, up to an absolute rounding error.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub form: Form,
    pub equality: bool,
    pub error: f64,
}

impl Row {
    pub(crate) fn at_least_zero(form: Form) -> Self {
        Self {
            form,
            equality: false,
            error: 0.0,
        }
    }

    /// The row as one or two forms that must not be negative.
    pub(crate) fn sides(&self) -> impl Iterator<Item = Form> {
        [1.0, -1.0]
            .into_iter()
            .take(1 + usize::from(self.equality))
            .map(|sign| self.form.scaled(sign).plus(self.error))
    }

    pub(crate) fn violation(&self, value: f64) -> f64 {
        if self.equality {
            value.abs()
        } else {
            (-value).max(0.0)
        }
    }
}

impl From<&Quadratic> for Form {
    fn from(function: &Quadratic) -> Self {
        Self::new(
            function
                .terms
                .iter()
                .map(|(&(i, j), coefficient)| (i, j, coefficient.to_f64())),
        )
    }
}

impl Form {
    pub(crate) fn new(terms: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        let mut terms: Vec<_> = terms
            .into_iter()
            .map(|(i, j, weight)| (i.min(j), i.max(j), weight))
            .collect();
        terms.sort_by_key(|&(i, j, _)| (i, j));
        terms.dedup_by(|next, kept| {
            let repeated = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if repeated { next.2 } else { 0.0 };
            repeated
        });
        terms.retain(|term| term.2 != 0.0);
        Self { terms }
    }

    /// `constant` + `slope` xᵢ.
    pub(crate) fn line(constant: f64, slope: f64, index: usize) -> Self {
        Self::new([(0, 0, constant), (0, index, slope)])
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::new(
            self.terms
                .iter()
                .map(|&(i, j, weight)| (i, j, weight * factor)),
        )
    }

    pub(crate) fn plus(&self, constant: f64) -> Self {
        Self::new(
            [(0, 0, constant)]
                .into_iter()
                .chain(self.terms.iter().copied()),
        )
    }

    /// The product of two linear functions.
    pub(crate) fn times(&self, other: &Self) -> Self {
        Self::new(self.terms.iter().flat_map(|left| {
            other
                .terms
                .iter()
                .map(|right| (left.1, right.1, left.2 * right.2))
        }))
    }

    pub(crate) fn constant(&self) -> f64 {
        self.terms
            .first()
            .filter(|term| term.1 == 0)
            .map_or(0.0, |term| term.2)
    }

    /// The terms of degree 2.
    pub(crate) fn products(&self) -> &[(usize, usize, f64)] {
        &self.terms[self.terms.partition_point(|term| term.0 == 0)..]
    }

    pub(crate) fn is_linear(&self) -> bool {
        self.products().is_empty()
    }

    /// The indices of its variables, ascending.
    pub(crate) fn variables(&self) -> Vec<usize> {
        support(&self.terms)
    }

    /// The largest size of a coefficient other than the constant, or 1 if there is none.
    pub(crate) fn scale(&self) -> f64 {
        self.terms
            .iter()
            .filter(|term| term.1 > 0)
            .map(|term| term.2.abs())
            .reduce(f64::max)
            .unwrap_or(1.0)
    }

    pub(crate) fn value(&self, x: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|&(i, j, weight)| weight * x[i] * x[j])
            .sum()
    }

    /// Its value with the entries of `moments` in place of the products.
    pub(crate) fn lifted_value(&self, moments: &DMatrix<f64>) -> f64 {
        self.terms
            .iter()
            .map(|&(i, j, weight)| weight * moments[(i, j)])
            .sum()
    }

    /// The sum of the sizes of its terms, to which rounding errors are proportional.
    pub(crate) fn magnitude(&self, x: &[f64]) -> f64 {
        self.terms
            .iter()
            .map(|&(i, j, weight)| (weight * x[i] * x[j]).abs())
            .sum()
    }

    pub(crate) fn add_gradient(&self, x: &[f64], factor: f64, gradient: &mut [f64]) {
        for &(i, j, weight) in &self.terms {
            gradient[i] += factor * weight * x[j];
            gradient[j] += factor * weight * x[i];
        }
    }

    /// The variables in its products, and the symmetric matrix of those products.
    pub(crate) fn curvature(&self) -> (Vec<usize>, DMatrix<f64>) {
        let variables = support(self.products());
        let place = |index| variables.partition_point(|&other| other < index);
        let mut matrix = DMatrix::zeros(variables.len(), variables.len());
        for &(i, j, weight) in self.products() {
            matrix[(place(i), place(j))] += weight / 2.0;
            matrix[(place(j), place(i))] += weight / 2.0;
        }
        (variables, matrix)
    }
}

fn support(terms: &[(usize, usize, f64)]) -> Vec<usize> {
    let mut indices: Vec<_> = terms
        .iter()
        .flat_map(|term| [term.0, term.1])
        .filter(|&index| index > 0)
        .collect();
    indices.sort_unstable();
    indices.dedup();
    indices
}
