//! Exact sparse vectors of the nonnegative orthant.

use std::collections::BTreeMap;

use crate::{Error, Matrix, Rational};

/// A nonnegative vector, as its positive coordinates in the order of their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Point(Vec<(usize, Rational)>);

impl Point {
    pub(crate) fn unit(index: usize) -> Self {
        Self(vec![(index, Rational::ONE)])
    }

    /// The multiple of a vector that lies on the standard simplex, unless it is zero or has a negative entry.
    pub(crate) fn on_simplex(vector: &[Rational]) -> Option<Self> {
        let sum: Rational = vector.iter().sum();
        let positive = vector
            .iter()
            .enumerate()
            .filter(|(_, entry)| entry.is_positive());
        (sum.is_positive() && !vector.iter().any(Rational::is_negative)).then(|| {
            Self(
                positive
                    .map(|(index, entry)| (index, entry / &sum))
                    .collect(),
            )
        })
    }

    /// The vectors of a known solution, as a user gave them, scaled to the standard simplex.
    pub(crate) fn starting(vectors: &[Vec<Rational>], order: usize) -> Result<Vec<Self>, Error> {
        let point = |(index, vector): (usize, &Vec<Rational>)| {
            Self::on_simplex(vector).filter(|_| vector.len() == order).ok_or_else(|| {
                let number = index + 1;
                Error::new(format!("starting vector {number} must have {order} nonnegative entries, not all zero"))
            })
        };
        vectors.iter().enumerate().map(point).collect()
    }

    pub(crate) fn coordinates(&self) -> &[(usize, Rational)] {
        &self.0
    }

    /// `own` times this vector plus `theirs` times the other. Both weights are nonnegative.
    pub(crate) fn combine(&self, own: &Rational, other: &Self, theirs: &Rational) -> Self {
        let mut sum = BTreeMap::<usize, Rational>::new();
        for (point, weight) in [(self, own), (other, theirs)] {
            for (index, entry) in &point.0 {
                *sum.entry(*index).or_default() += entry * weight;
            }
        }
        Self(
            sum.into_iter()
                .filter(|(_, entry)| !entry.is_zero())
                .collect(),
        )
    }

    pub(crate) fn midpoint(&self, other: &Self) -> Self {
        let half = Rational::ratio(1, 2);
        self.combine(&half, other, &half)
    }

    pub(crate) fn dense(&self, order: usize) -> Vec<Rational> {
        let mut vector = vec![Rational::ZERO; order];
        for (index, entry) in &self.0 {
            vector[*index] = entry.clone();
        }
        vector
    }

    /// The value uᵀAv, where u is this vector.
    pub(crate) fn product(&self, matrix: &Matrix, other: &Self) -> Rational {
        let row = |i: usize| {
            other
                .0
                .iter()
                .map(|(j, entry)| matrix.get(i, *j) * entry)
                .sum::<Rational>()
        };
        self.0.iter().map(|(i, entry)| row(*i) * entry).sum()
    }

    /// Numerical, because a length only ever chooses between edges.
    pub(crate) fn squared_distance(&self, other: &Self) -> f64 {
        let find =
            |point: &Self, index: usize| point.0.binary_search_by_key(&index, |entry| entry.0).ok();
        let own = self.0.iter().map(|(index, entry)| {
            entry.to_f64()
                - find(other, *index).map_or(0.0, |position| other.0[position].1.to_f64())
        });
        let rest = other
            .0
            .iter()
            .filter(|(index, _)| find(self, *index).is_none())
            .map(|(_, entry)| entry.to_f64());
        own.chain(rest)
            .map(|difference| difference * difference)
            .sum()
    }
}
