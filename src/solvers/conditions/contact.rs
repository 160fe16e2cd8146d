//! Proves A + tB copositive at the very root where it touches the boundary, in rational arithmetic.
//!
//! Next to the boundary the engine's search is long, and its squares need a rational zero. Here the zero stays implicit.
//! Let M = A + tB be singular on the indices I. Choose p in I, and let K be the rest of I. Let N ≥ 0 vanish on I × I and
//! in row p, and let Q be M − N without row and column p. Suppose that Q is definite. Let x have the support I, with
//! xₚ = 1 and (Mx)ₖ = 0 on K. The matrix P that extends Q and has Px = 0 is semidefinite. M − P is N, but for its
//! row p, which holds (Mx)ₚ = det M_I / det M_K and, for j outside I, ((M − N)x)ⱼ. If none of these is negative, then M
//! is copositive. Floats propose N and a vector near x, and exact bounds cover a whole bracket around the root.

use nalgebra::{DMatrix, DVector};

use super::pencil::Pencil;
use crate::base::exact::dot;
use crate::base::exact::rounding::{decimal, significant};
use crate::base::exact::semidefinite::is_semidefinite;
use crate::engine::semidefinite::basis;
use crate::engine::splitting::Splitting;
use crate::{Limit, Matrix, Monitor, Rational};

/// The least entries of N that are tried in turn, beside a unit diagonal. They must cover the error of x.
const SLACKS: [f64; 2] = [1e-5, 1e-8];
/// The most steps of the splitting at one slack.
const MOST_STEPS: usize = 4_000;
/// The decimals that floats give of N and of x.
const DECIMALS: i32 = 15;
/// The scales need only bring the diagonal near to 1.
const SCALE_DIGITS: i32 = 3;

/// Is the matrix surely copositive at the upper end of `bracket`, and wherever in it it is singular on `set`?
pub(super) fn is_proved(
    pencil: &Pencil,
    set: &[usize],
    bracket: &[Rational; 2],
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let Some(ends) = scaled(bracket.each_ref().map(|t| pencil.at(t))) else {
        return Ok(false);
    };
    let floats = ends[1].to_floats();
    let Some(zero) = near_zero(&floats, set) else {
        return Ok(false);
    };
    if !is_semidefinite(&ends[1].principal(set), monitor)? {
        return Ok(false);
    }
    for slack in SLACKS {
        if let Some(semidefinite) = split(&floats, &zero, slack, monitor)?
            && Proposal::new(&(&floats - semidefinite), &zero, set).holds(&ends, monitor)?
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Both matrices under one positive scaling, with about a unit diagonal.
fn scaled(ends: [Matrix; 2]) -> Option<[Matrix; 2]> {
    let scale = |i| {
        let diagonal = ends[1].get(i, i).to_f64();
        (diagonal.is_normal() && diagonal > 0.0)
            .then(|| significant(diagonal.sqrt().recip(), SCALE_DIGITS))
    };
    let scales: Vec<_> = (0..ends[1].order()).map(scale).collect::<Option<_>>()?;
    Some(
        ends.map(|end| {
            Matrix::from_fn(end.order(), |i, j| end.get(i, j) * &scales[i] * &scales[j])
        }),
    )
}

/// The lowest eigenvector on `set`, with a largest entry of 1, if it is positive there.
fn near_zero(matrix: &DMatrix<f64>, set: &[usize]) -> Option<DVector<f64>> {
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return None;
    }
    let eigen = matrix
        .select_rows(set)
        .select_columns(set)
        .symmetric_eigen();
    let lowest = eigen.eigenvectors.column(eigen.eigenvalues.imin());
    let mut zero = DVector::zeros(matrix.nrows());
    for (&at, entry) in set.iter().zip(&lowest) {
        zero[at] = entry / lowest[lowest.iamax()];
    }
    set.iter().all(|&at| zero[at] > 0.0).then_some(zero)
}

/// A semidefinite matrix that vanishes at `zero`, and lies `slack` below `matrix` outside its support.
fn split(
    matrix: &DMatrix<f64>,
    zero: &DVector<f64>,
    slack: f64,
    monitor: &mut Monitor,
) -> Result<Option<DMatrix<f64>>, Limit> {
    let mut splitting = Splitting::new(matrix.clone(), vec![zero.clone()], slack);
    for _ in 0..MOST_STEPS {
        monitor.poll()?;
        match splitting.step(monitor)? {
            Some(split) => return Ok(Some(split.semidefinite)),
            None if splitting.is_hopeless() => break,
            None => {}
        }
    }
    Ok(None)
}

/// The rational data of the proof.
struct Proposal<'s> {
    set: &'s [usize],
    pivot: usize,
    nonnegative: Matrix,
    /// Near x. It is 1 at the pivot, and 0 outside the set.
    zero: Vec<Rational>,
}

impl<'s> Proposal<'s> {
    fn new(remainder: &DMatrix<f64>, zero: &DVector<f64>, set: &'s [usize]) -> Self {
        let (order, pivot) = (zero.len(), zero.imax());
        let entry = |i, j| match i == pivot || j == pivot || set.contains(&i) && set.contains(&j) {
            true => Rational::ZERO,
            false => decimal(remainder[(i, j)].max(0.0), DECIMALS),
        };
        Self {
            set,
            pivot,
            nonnegative: Matrix::from_fn(order, entry),
            zero: zero.iter().map(|&entry| decimal(entry, DECIMALS)).collect(),
        }
    }

    /// Each condition is convex in t, so it is enough to test the two ends.
    fn holds(&self, ends: &[Matrix; 2], monitor: &mut Monitor) -> Result<bool, Limit> {
        let order = self.zero.len();
        let rest: Vec<usize> = (0..order).filter(|&i| i != self.pivot).collect();
        let ends = ends
            .each_ref()
            .map(|end| Matrix::from_fn(order, |i, j| end.get(i, j) - self.nonnegative.get(i, j)));
        let least = ends[1]
            .principal(&rest)
            .to_floats()
            .symmetric_eigen()
            .eigenvalues
            .min();
        let floor = decimal(least / 2.0, DECIMALS);
        if !floor.is_positive() {
            return Ok(false);
        }
        // With Q ⪰ floor·I, the distance to x is at most the residual on K over the floor.
        let mut error = Rational::ZERO;
        for end in &ends {
            let mut lowered = end.principal(&rest);
            (0..rest.len()).for_each(|i| lowered.set(i, i, lowered.get(i, i) - &floor));
            if basis(&lowered, monitor)?.is_none() {
                return Ok(false);
            }
            let others = self.set.iter().filter(|&&k| k != self.pivot);
            let residual: Rational = others.map(|&k| dot(&end.row(k), &self.zero).abs()).sum();
            error = error.max(residual / &floor);
        }
        let rises = |row: Vec<Rational>| {
            let size: Rational = self.set.iter().map(|&k| row[k].abs()).sum();
            dot(&row, &self.zero) >= size * &error
        };
        let mut outside = (0..order).filter(|j| !self.set.contains(j));
        Ok(outside.all(|j| ends.iter().all(|end| rises(end.row(j)))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first two indices touch the boundary at t = 1, with the zero (1, 1, 0).
    fn family(third_row: [i64; 3]) -> Pencil {
        let [a, b, c] = third_row;
        Pencil {
            constant: Matrix::from_rows(&[[0, -1, a], [-1, 0, b], [a, b, c]]).unwrap(),
            slope: Matrix::from_rows(&[[1, 0, 0], [0, 1, 0], [0, 0, 0]]).unwrap(),
        }
    }

    fn bracket() -> [Rational; 2] {
        [-1, 1].map(|side| Rational::ONE + Rational::ratio(side, 1_i64 << 60))
    }

    #[test]
    fn a_contact_is_proved_only_if_the_rest_is_copositive() {
        let proved =
            |row| is_proved(&family(row), &[0, 1], &bracket(), &mut Monitor::default()).unwrap();
        assert!(proved([2, -1, 2]));
        // These are negative at (0, 3, 1) and at (100, 100, 1).
        assert!(!proved([9, -3, 8]) && !proved([1, -2, 9]));
    }

    /// Whatever floats propose, the exact test refuses a matrix that is not copositive.
    #[test]
    fn a_false_proposal_is_refused() {
        let mut random = fastrand::Rng::with_seed(1);
        for row in [[9, -3, 8], [1, -2, 9]] {
            let ends = bracket().map(|t| family(row).at(&t));
            for _ in 0..500 {
                let remainder = DMatrix::from_element(3, 3, 12.0 * random.f64() - 2.0);
                let zero = DVector::from_vec(vec![1.0, random.f64().sqrt(), 0.0]);
                let proposal = Proposal::new(&remainder, &zero, &[0, 1]);
                assert!(!proposal.holds(&ends, &mut Monitor::default()).unwrap());
            }
        }
    }
}
