//! A note for the jobs other than `check`, where the rounding of the entries may have decided the answer.

use super::Context;
use super::rounded_digits::{LARGEST_ORDER, WORK};
use crate::base::exact::congruence::congruence;
use crate::engine::attempt;
use crate::input::Uncertainty;
use crate::solvers::classify::is_semidefinite;
use crate::{Matrix, MatrixReading, Monitor, Rational, Verdict};

/// The cone whose boundary matters to an answer.
#[derive(Clone, Copy)]
pub(super) enum Boundary<'a> {
    Semidefinite,
    Copositive,
    /// The forms that are nonnegative on the cone of these generators.
    CopositiveOver(&'a [Vec<Rational>]),
}

impl Context<'_, '_> {
    /// Adds the note if, before it was rounded, the matrix may lie on either side of one of the `boundaries`.
    pub(super) fn warn_near(&mut self, boundaries: &[Boundary], reading: &MatrixReading) {
        let questions: Vec<_> = (boundaries.iter())
            .filter(|boundary| boundary.is_near(reading, self.monitor))
            .map(|boundary| boundary.question())
            .collect();
        if !questions.is_empty() {
            self.notes.push(format!(
                "The digits were taken as written, but rounding the last of them can decide {}. \
                 If they were rounded, give exact entries.",
                questions.join(". It can also decide ")
            ));
        }
    }
}

impl Boundary<'_> {
    fn is_near(self, reading: &MatrixReading, monitor: &mut Monitor) -> bool {
        let size = match self {
            Self::CopositiveOver(generators) => generators.len(),
            _ => 1,
        };
        if reading.matrix.order().max(size) > LARGEST_ORDER || size == 0 {
            return false;
        }
        let Some(uncertainty) = Uncertainty::of(reading).filter(|found| !found.is_typed()) else {
            return false;
        };
        let spread = self.spread(&uncertainty, reading.matrix.order());
        let mut holds_after = |direction: i64| {
            let direction = Rational::from(direction);
            let moved = |i, j| reading.matrix.get(i, j) + spread.get(i, j) * &direction;
            self.holds(&Matrix::from_fn(spread.order(), moved), monitor)
        };
        holds_after(-1) == Some(false) && holds_after(1) == Some(true)
    }

    /// Adding this matrix raises the form by at least what any rounding can have changed. On the orthant the radii do
    /// that. For vectors of any signs, their row sums on the diagonal do.
    fn spread(self, uncertainty: &Uncertainty, order: usize) -> Matrix {
        let radii = Matrix::from_fn(order, |i, j| uncertainty.radius_at(i, j));
        match self {
            Self::Copositive => radii,
            _ => Matrix::from_fn(order, |i, j| match i == j {
                true => radii.row(i).iter().sum(),
                false => Rational::ZERO,
            }),
        }
    }

    /// Does the cone hold the matrix? `None` if that is not quick to tell.
    fn holds(self, matrix: &Matrix, monitor: &mut Monitor) -> Option<bool> {
        match self {
            Self::Semidefinite => is_semidefinite(matrix, monitor).ok(),
            Self::Copositive => attempt(matrix, WORK, monitor)
                .map(|verdict| !matches!(verdict, Verdict::NotCopositive { .. })),
            Self::CopositiveOver(generators) => {
                Self::Copositive.holds(&congruence(matrix, generators, monitor).ok()?, monitor)
            }
        }
    }

    fn question(self) -> &'static str {
        match self {
            Self::Semidefinite => "the rank, and whether the matrix is positive semidefinite",
            Self::Copositive => "whether the matrix is copositive",
            Self::CopositiveOver(_) => "whether the form is nonnegative on the cone",
        }
    }
}
