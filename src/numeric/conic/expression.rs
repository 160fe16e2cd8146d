//! Affine expressions in the variables of a model, and symmetric matrices of them.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub, SubAssign};

use nalgebra::DMatrix;

use crate::base::exact::{position, triangle};

/// A real variable of one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Variable(pub(super) usize);

/// A constant plus a weighted sum of variables. A variable may occur more than once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expression {
    pub(super) constant: f64,
    pub(super) terms: Vec<(Variable, f64)>,
}

impl Expression {
    pub(crate) fn weighted(terms: impl IntoIterator<Item = (Variable, f64)>) -> Self {
        Self {
            constant: 0.0,
            terms: terms.into_iter().collect(),
        }
    }

    /// Adds `weight` times `other`.
    pub(crate) fn add_scaled(&mut self, weight: f64, other: &Self) {
        if weight != 0.0 {
            self.constant += weight * other.constant;
            self.terms.extend(
                other
                    .terms
                    .iter()
                    .map(|&(variable, own)| (variable, weight * own)),
            );
        }
    }

    /// The same expression with each variable at most once, in order, and no zero weight.
    pub(super) fn merged(mut self) -> Self {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let repeated = next.0 == kept.0;
            if repeated {
                kept.1 += next.1;
            }
            repeated
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }

    pub(super) fn is_finite(&self) -> bool {
        self.constant.is_finite() && self.terms.iter().all(|term| term.1.is_finite())
    }

    pub(super) fn at(&self, value: impl Fn(Variable) -> f64) -> f64 {
        self.constant
            + self
                .terms
                .iter()
                .map(|&(variable, weight)| weight * value(variable))
                .sum::<f64>()
    }
}

impl From<f64> for Expression {
    fn from(constant: f64) -> Self {
        Self {
            constant,
            terms: Vec::new(),
        }
    }
}

impl From<Variable> for Expression {
    fn from(variable: Variable) -> Self {
        Self::weighted([(variable, 1.0)])
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

impl<T: Into<Expression>> AddAssign<T> for Expression {
    fn add_assign(&mut self, other: T) {
        self.add_scaled(1.0, &other.into());
    }
}

impl<T: Into<Expression>> SubAssign<T> for Expression {
    fn sub_assign(&mut self, other: T) {
        self.add_scaled(-1.0, &other.into());
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

macro_rules! operators {
    ($($Left:ty),*) => {$(
        impl<T: Into<Expression>> Add<T> for $Left {
            type Output = Expression;
            fn add(self, other: T) -> Expression {
                let mut sum = Expression::from(self);
                sum.add_assign(other);
                sum
            }
        }
        impl<T: Into<Expression>> Sub<T> for $Left {
            type Output = Expression;
            fn sub(self, other: T) -> Expression {
                let mut difference = Expression::from(self);
                difference.sub_assign(other);
                difference
            }
        }
        impl Mul<f64> for $Left {
            type Output = Expression;
            fn mul(self, weight: f64) -> Expression {
                let mut product = Expression::default();
                product.add_scaled(weight, &self.into());
                product
            }
        }
        impl Mul<$Left> for f64 {
            type Output = Expression;
            fn mul(self, other: $Left) -> Expression { other * self }
        }
        impl Neg for $Left {
            type Output = Expression;
            fn neg(self) -> Expression { self * -1.0 }
        }
    )*};
}

operators!(Variable, Expression, &Expression);

/// A symmetric matrix of expressions. `matrix[(i, j)]` and `matrix[(j, i)]` are the same entry.
#[derive(Clone, Debug)]
pub(crate) struct MatrixExpression {
    order: usize,
    /// In the order of [`triangle`], which is also how Clarabel packs a matrix.
    pub(super) entries: Vec<Expression>,
}

impl MatrixExpression {
    /// Calls `entry(row, column)` once for each `column <= row`.
    pub(crate) fn from_fn<T: Into<Expression>>(
        order: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        Self {
            order,
            entries: triangle(order)
                .map(|(row, column)| entry(row, column).into())
                .collect(),
        }
    }

    #[cfg(test)]
    pub(crate) fn constant(matrix: &DMatrix<f64>) -> Self {
        Self::from_fn(matrix.nrows(), |row, column| matrix[(row, column)])
    }

    pub(crate) fn order(&self) -> usize {
        self.order
    }

    /// The inner product Σ wᵢⱼ Mᵢⱼ over all entries.
    pub(crate) fn inner(&self, weights: &DMatrix<f64>) -> Expression {
        let mut sum = Expression::default();
        for (i, j) in triangle(self.order) {
            sum.add_scaled(
                if i == j {
                    weights[(i, i)]
                } else {
                    weights[(i, j)] + weights[(j, i)]
                },
                &self[(i, j)],
            );
        }
        sum
    }

    pub(crate) fn trace(&self) -> Expression {
        (0..self.order).map(|i| &self[(i, i)]).sum()
    }

    /// The sum of all entries.
    pub(crate) fn total(&self) -> Expression {
        self.inner(&DMatrix::from_element(self.order, self.order, 1.0))
    }

    pub(super) fn at(&self, value: impl Fn(Variable) -> f64) -> DMatrix<f64> {
        DMatrix::from_fn(self.order, self.order, |row, column| {
            self[(row, column)].at(&value)
        })
    }
}

impl Index<(usize, usize)> for MatrixExpression {
    type Output = Expression;
    fn index(&self, (row, column): (usize, usize)) -> &Expression {
        &self.entries[position(row, column)]
    }
}

impl IndexMut<(usize, usize)> for MatrixExpression {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut Expression {
        &mut self.entries[position(row, column)]
    }
}
