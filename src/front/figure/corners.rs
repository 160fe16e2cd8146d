//! The choice of the triangle, inside the standard simplex, on which the form is drawn.

use serde::{Deserialize, Serialize};

use crate::{Error, Matrix, Rational};

/// Which triangle to draw. Up to order 3 the whole simplex is drawn, whatever is asked.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Face {
    /// Three coordinates around the most negative entry.
    Automatic,
    /// Three different coordinates.
    Coordinates { indices: [usize; 3] },
    /// A triangle that contains a multiple of this nonnegative vector.
    Through { vector: Vec<Rational> },
}

/// A point of the standard simplex, by its nonzero entries.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub(crate) struct Corner {
    pub(super) indices: Vec<usize>,
    pub(super) weights: Vec<Rational>,
}

impl Corner {
    /// The unit vector for an index that counts from 0.
    fn unit(index: usize) -> Self {
        Self {
            indices: vec![index + 1],
            weights: vec![Rational::ONE],
        }
    }

    fn entries(&self) -> impl Iterator<Item = (usize, &Rational)> {
        self.indices
            .iter()
            .map(|index| index - 1)
            .zip(&self.weights)
    }

    /// The part of the sum of a nonnegative, nonzero vector that lies on this corner's coordinates.
    pub(super) fn share_of(&self, vector: &[Rational]) -> Rational {
        self.entries().map(|(i, _)| &vector[i]).sum::<Rational>() / vector.iter().sum::<Rational>()
    }

    /// uᵀAv, where u is this corner and v the other.
    pub(super) fn product(&self, matrix: &Matrix, other: &Self) -> Rational {
        let row = |i| {
            other
                .entries()
                .map(|(j, weight)| matrix.get(i, j) * weight)
                .sum::<Rational>()
        };
        self.entries().map(|(i, weight)| row(i) * weight).sum()
    }
}

/// Refuses a vector of which no multiple lies on the standard simplex.
pub(super) fn validate_vector(order: usize, vector: &[Rational]) -> Result<(), Error> {
    if vector.len() != order
        || vector.iter().any(Rational::is_negative)
        || vector.iter().all(Rational::is_zero)
    {
        return Err(Error::new(format!(
            "the vector must have {order} nonnegative entries, not all zero"
        )));
    }
    Ok(())
}

pub(super) fn corners(matrix: &Matrix, face: &Face) -> Result<Vec<Corner>, Error> {
    let order = matrix.order();
    if let Face::Through { vector } = face {
        validate_vector(order, vector)?;
    }
    if order <= 3 {
        return Ok((0..order).map(Corner::unit).collect());
    }
    match face {
        Face::Automatic => Ok(completed(matrix, most_negative_pair(matrix))),
        Face::Coordinates {
            indices: indices @ [i, j, k],
        } => {
            if i == j
                || j == k
                || i == k
                || indices.iter().any(|index| !(1..=order).contains(index))
            {
                return Err(Error::new(format!(
                    "a triangle needs three different coordinates from 1 to {order}"
                )));
            }
            Ok(indices
                .iter()
                .map(|index| Corner::unit(index - 1))
                .collect())
        }
        Face::Through { vector } => {
            let support: Vec<usize> = (0..order).filter(|&i| !vector[i].is_zero()).collect();
            Ok(if support.len() <= 3 {
                completed(matrix, support)
            } else {
                thirds(vector, &support)
            })
        }
    }
}

/// Splits the vector into three parts with disjoint supports. It is their sum, so their triangle holds it.
fn thirds(vector: &[Rational], support: &[usize]) -> Vec<Corner> {
    let part = |k: usize| {
        let indices = &support[k * support.len() / 3..(k + 1) * support.len() / 3];
        let total: Rational = indices.iter().map(|&i| &vector[i]).sum();
        Corner {
            indices: indices.iter().map(|i| i + 1).collect(),
            weights: indices.iter().map(|&i| &vector[i] / &total).collect(),
        }
    };
    (0..3).map(part).collect()
}

fn most_negative_pair(matrix: &Matrix) -> Vec<usize> {
    let pairs = (0..matrix.order()).flat_map(|i| (0..i).map(move |j| (i, j)));
    let least = pairs.min_by(|&(i, j), &(k, l)| {
        matrix
            .approximate(i, j)
            .total_cmp(&matrix.approximate(k, l))
    });
    least.map_or_else(Vec::new, |(i, j)| vec![j, i])
}

/// Fills `chosen` up to three coordinates, each time with the one whose entries pull the form down most.
fn completed(matrix: &Matrix, mut chosen: Vec<usize>) -> Vec<Corner> {
    for _ in chosen.len()..3 {
        let pull = |i: usize| {
            chosen
                .iter()
                .map(|&j| matrix.approximate(i, j))
                .sum::<f64>()
        };
        let next = (0..matrix.order())
            .filter(|i| !chosen.contains(i))
            .min_by(|&i, &j| pull(i).total_cmp(&pull(j)));
        chosen.extend(next);
    }
    chosen.sort_unstable();
    chosen.into_iter().map(Corner::unit).collect()
}
