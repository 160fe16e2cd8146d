//! Decides positive semidefiniteness by fraction-free (Bareiss) elimination, with evidence either way.

use dashu_int::IBig;
use serde::Serialize;

use super::integers::{bytes, check_bytes};
use super::rounding::primitive;
use super::{Matrix, Rational, dot};
use crate::{Limit, Monitor};

/// The term w (vᵀx)² of a quadratic form, with w > 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Square {
    /// The weight w.
    pub weight: Rational,
    /// The vector v. Its first nonzero entry is 1.
    pub vector: Vec<Rational>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Definiteness {
    /// A = Σ w vvᵀ. There are as many squares as the rank.
    Semidefinite(Vec<Square>),
    /// An integer vector, of any signs, with xᵀAx < 0.
    Negative(Vec<Rational>),
}

pub(crate) fn is_semidefinite(matrix: &Matrix, monitor: &mut Monitor) -> Result<bool, Limit> {
    Ok(Elimination::run(matrix, monitor)?.obstacle.is_none())
}

pub(crate) fn definiteness(matrix: &Matrix, monitor: &mut Monitor) -> Result<Definiteness, Limit> {
    let elimination = Elimination::run(matrix, monitor)?;
    let squares = elimination.squares(monitor)?;
    let Some(mut direction) = elimination.obstacle else {
        return Ok(Definiteness::Semidefinite(squares));
    };
    // Choose the eliminated coordinates so that every square vanishes. The Schur complement's value remains.
    for (square, &pivot) in squares.iter().zip(&elimination.pivots).rev() {
        monitor.poll()?;
        direction[pivot] = -dot(&square.vector, &direction);
    }
    Ok(Definiteness::Negative(primitive(&direction)))
}

struct Elimination {
    /// The lower triangle. A pivot's column stays as it was when the pivot was taken.
    rows: Vec<Vec<IBig>>,
    denominator: IBig,
    pivots: Vec<usize>,
    /// A negative direction of the Schur complement that was left.
    obstacle: Option<Vec<Rational>>,
}

impl Elimination {
    fn run(matrix: &Matrix, monitor: &mut Monitor) -> Result<Self, Limit> {
        let order = matrix.order();
        let (entries, denominator) = matrix.to_integers(monitor)?;
        let mut entries = entries.into_iter();
        let rows = (0..order)
            .map(|row| entries.by_ref().take(row + 1).collect())
            .collect();
        let mut this = Self {
            rows,
            denominator,
            pivots: Vec::new(),
            obstacle: None,
        };
        let mut previous = IBig::ONE;
        for k in 0..order {
            this.obstacle = this.obstacle_at(k);
            if this.obstacle.is_some() {
                break;
            }
            if this.rows[k][k].is_zero() {
                continue;
            }
            let column: Vec<IBig> = this.rows[k..].iter().map(|row| row[k].clone()).collect();
            let mut held = 0;
            for (row, own) in this.rows[k..].iter_mut().zip(&column).skip(1) {
                monitor.poll()?;
                for (entry, other) in row[k..].iter_mut().zip(&column).skip(1) {
                    *entry = (&*entry * &column[0] - own * other) / &previous;
                }
                held += bytes(&*row);
                check_bytes(held)?;
            }
            previous = column[0].clone();
            this.pivots.push(k);
        }
        Ok(this)
    }

    /// A negative diagonal entry from `k` on, or a zero one at `k` whose column does not vanish.
    fn obstacle_at(&self, k: usize) -> Option<Vec<Rational>> {
        let order = self.rows.len();
        let mut direction = vec![Rational::ZERO; order];
        if let Some(i) = (k..order).find(|&i| self.rows[i][i] < IBig::ZERO) {
            direction[i] = Rational::ONE;
            return Some(direction);
        }
        let i = (k..order).find(|&i| self.rows[k][k].is_zero() && !self.rows[i][k].is_zero())?;
        // On [0 b; b c] with c ≥ 0, the vector (−(c + 1)/b, 1) has the value −c − 2.
        direction[k] = Rational::ratio(-(&self.rows[i][i] + IBig::ONE), self.rows[i][k].clone());
        direction[i] = Rational::ONE;
        Some(direction)
    }

    fn squares(&self, monitor: &mut Monitor) -> Result<Vec<Square>, Limit> {
        let mut previous = &IBig::ONE;
        let mut squares = Vec::new();
        for &k in &self.pivots {
            monitor.poll()?;
            let pivot = &self.rows[k][k];
            let entry = |row: &Vec<IBig>| {
                row.get(k).map_or(Rational::ZERO, |x| {
                    Rational::ratio(x.clone(), pivot.clone())
                })
            };
            let weight = Rational::ratio(pivot.clone(), previous * &self.denominator);
            squares.push(Square {
                weight,
                vector: self.rows.iter().map(entry).collect(),
            });
            previous = pivot;
        }
        Ok(squares)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_evidence_holds_on_singular_and_indefinite_matrices() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut counts = [0, 0];
        for _ in 0..600 {
            let (order, terms) = (random.usize(1..7), random.usize(0..7));
            let vectors: Vec<Vec<i64>> = (0..terms)
                .map(|_| (0..order).map(|_| random.i64(-1..2)).collect())
                .collect();
            let mut matrix = Matrix::from_fn(order, |i, j| {
                Rational::ratio(vectors.iter().map(|v| v[i] * v[j]).sum::<i64>(), 6)
            });
            let spoiled = random.bool();
            if spoiled {
                matrix.set(
                    random.usize(..order),
                    random.usize(..order),
                    Rational::ratio(random.i64(-2..3), 5),
                );
            }
            let found = definiteness(&matrix, &mut Monitor::default()).unwrap();
            let quick = is_semidefinite(&matrix, &mut Monitor::default()).unwrap();
            counts[usize::from(quick)] += 1;
            match found {
                Definiteness::Negative(x) => {
                    assert!(spoiled && !quick && matrix.form(&x).is_negative())
                }
                Definiteness::Semidefinite(squares) => {
                    let entry = |i: usize, j: usize| {
                        squares
                            .iter()
                            .map(|s| &s.weight * &s.vector[i] * &s.vector[j])
                            .sum()
                    };
                    assert_eq!(Matrix::from_fn(order, entry), matrix);
                    assert!(quick && squares.iter().all(|square| square.weight.is_positive()));
                }
            }
        }
        assert!(counts[0] > 100 && counts[1] > 100);
    }
}
