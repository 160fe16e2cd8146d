//! From a numerical factorization to an exact one. Each function proposes terms, and the block checks them.

mod conjugate;
mod interior;
mod peel;
mod remainder;
mod weights;

pub(super) use conjugate::conjugate;
pub(super) use interior::interior;
pub(super) use peel::peel;
pub(super) use remainder::with_dominant_remainder;
pub(super) use weights::{round_and_weigh, spread, weigh};

use crate::base::exact::echelon::Echelon;
use crate::base::exact::rounding::simplest_near;
use crate::base::exact::semidefinite::{Definiteness, Square, definiteness};
use crate::{Limit, Matrix, Monitor, Rational};

/// An entry below this share of its column's largest counts as zero.
const NEGLIGIBLE: f64 = 1e-6;

/// The range of a semidefinite matrix, in which all its factors lie.
struct Range {
    squares: Vec<Square>,
    /// The indices of a largest definite principal submatrix.
    pivots: Vec<usize>,
    kernel: Vec<Vec<Rational>>,
}

impl Range {
    /// `None` unless the matrix is semidefinite.
    fn of(matrix: &Matrix, monitor: &mut Monitor) -> Result<Option<Self>, Limit> {
        let Definiteness::Semidefinite(squares) = definiteness(matrix, monitor)? else {
            return Ok(None);
        };
        let pivots = squares
            .iter()
            .filter_map(|square| square.vector.iter().position(|entry| !entry.is_zero()))
            .collect();
        let mut system = Echelon::new(matrix.order());
        for square in squares.iter().rev() {
            monitor.poll()?;
            system.add_homogeneous(square.vector.clone());
        }
        Ok(Some(Self {
            kernel: system.kernel(),
            squares,
            pivots,
        }))
    }

    /// The equations for a vector of the range that is zero wherever `may_be_positive` fails.
    fn equations(&self, order: usize, may_be_positive: impl Fn(usize) -> bool) -> Echelon {
        let unit = |index: usize| {
            (0..order)
                .map(|i| Rational::from(i64::from(i == index)))
                .collect()
        };
        let mut system = Echelon::new(order);
        for row in (0..order)
            .filter(|&i| !may_be_positive(i))
            .map(unit)
            .chain(self.kernel.iter().cloned())
        {
            system.add_homogeneous(row);
        }
        system
    }

    /// The largest w that keeps A − wvvᵀ semidefinite, for a nonzero v in the range. It is 1/(vᵀA⁺v).
    fn capacity(&self, vector: &[Rational]) -> Rational {
        let (mut rest, mut total) = (vector.to_vec(), Rational::ZERO);
        for (square, &pivot) in self.squares.iter().zip(&self.pivots) {
            let share = rest[pivot].clone();
            rest.iter_mut()
                .zip(&square.vector)
                .for_each(|(entry, basis)| *entry -= &share * basis);
            total += &share * &share / &square.weight;
        }
        Rational::ONE / total
    }
}

/// A column divided by its largest entry, in the simplest fractions within `tolerance`, and that entry.
fn simple_direction(column: &[f64], tolerance: f64) -> (Vec<Rational>, f64) {
    let top = column.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    (
        column
            .iter()
            .map(|entry| simplest_near(entry / top, tolerance).unwrap_or_default())
            .collect(),
        top,
    )
}

fn is_factor(vector: &[Rational]) -> bool {
    vector.iter().any(Rational::is_positive) && !vector.iter().any(Rational::is_negative)
}
