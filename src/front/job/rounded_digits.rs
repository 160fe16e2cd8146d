//! Rounded digits can flip a verdict: (3I − E)/6 is copositive, and at four decimals it is not.

use std::mem::discriminant;

use serde::Serialize;

use crate::engine::attempt;
use crate::input::Uncertainty;
use crate::{Format, Matrix, MatrixReading, Monitor, Rational, Verdict, write_matrix};

/// With this limit, and the engine's work on each extra matrix, the warning costs milliseconds.
pub(super) const LARGEST_ORDER: usize = 100;
pub(super) const WORK: u64 = 2_000_000;
/// The longest matrix that a note spells out.
const LONGEST_OFFER: usize = 300;

/// The matrix is within the rounding of its entries of the boundary of the copositive cone.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RoundedDigits {
    /// The most places after the point in any entry.
    pub decimals: usize,
    /// The matrix with simple fractions in place of the decimals that they round to, if that is evident
    /// for all of them. It is only an offer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matrix: Option<Matrix>,
    /// The verdict on that matrix, if it was quick to find.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
}

/// The warning, if one is due, and the value of the form at a point of the simplex where it is nearly zero.
pub(super) fn examine(
    reading: &MatrixReading,
    verdict: &Verdict,
    monitor: &mut Monitor,
) -> Option<(RoundedDigits, Rational)> {
    if reading.matrix.order() > LARGEST_ORDER || monitor.poll().is_err() {
        return None;
    }
    let uncertainty = Uncertainty::of(reading)?;
    let point = doubtful_point(&reading.matrix, &uncertainty, verdict, monitor)?;
    let matrix = uncertainty
        .nearby_fractions()
        .filter(|fractions| *fractions != reading.matrix);
    let theirs = matrix
        .as_ref()
        .and_then(|fractions| attempt(fractions, WORK, monitor));
    let differs = theirs
        .as_ref()
        .is_some_and(|theirs| discriminant(theirs) != discriminant(verdict));
    let warning = RoundedDigits {
        decimals: reading.precision.decimals,
        matrix,
        verdict: theirs,
    };
    (differs || !uncertainty.is_typed())
        .then(|| (warning, on_simplex(&reading.matrix.form(&point), &point)))
}

/// The `value` of a form at `point`, once that is scaled to sum to 1.
pub(super) fn on_simplex(value: &Rational, point: &[Rational]) -> Rational {
    let sum: Rational = point.iter().sum();
    value / (&sum * &sum)
}

/// An x ≥ 0 at which the sign of the form depends on the rounding, if the verdict may depend on it too.
/// Raising an entry keeps a matrix copositive, so it is enough to move all entries the same way.
fn doubtful_point(
    matrix: &Matrix,
    uncertainty: &Uncertainty,
    verdict: &Verdict,
    monitor: &mut Monitor,
) -> Option<Vec<Rational>> {
    let mut witness_after = |direction: i64| {
        let direction = Rational::from(direction);
        let moved = Matrix::from_fn(matrix.order(), |i, j| {
            matrix.get(i, j) + uncertainty.radius_at(i, j) * &direction
        });
        match attempt(&moved, WORK, monitor)? {
            Verdict::NotCopositive { witness, .. } => Some(witness),
            _ => None,
        }
    };
    match verdict {
        Verdict::NotCopositive { witness, value } => {
            let support = || witness.iter().enumerate().filter(|(_, x)| !x.is_zero());
            let rise = support().flat_map(|(i, x)| {
                support().map(move |(j, y)| uncertainty.radius_at(i, j) * x * y)
            });
            let is_certain =
                (value + rise.sum::<Rational>()).is_negative() || witness_after(1).is_some();
            (!is_certain).then(|| witness.clone())
        }
        Verdict::CopositiveBoundary { witness } => witness_after(-1).map(|_| witness.clone()),
        Verdict::StrictlyCopositive | Verdict::Copositive => witness_after(-1),
        _ => None,
    }
}

impl RoundedDigits {
    pub(super) fn note(&self) -> String {
        let warning = "The verdict is exact for the digits as written, but the matrix is so close to the boundary \
                       that rounding its last digits can decide it.";
        let Some(matrix) = &self.matrix else {
            return format!("{warning} If they were rounded, give exact entries.");
        };
        let verdict = match self.verdict {
            Some(Verdict::StrictlyCopositive) => ", which is strictly copositive",
            Some(Verdict::CopositiveBoundary { .. }) => ", which is copositive, on the boundary",
            Some(Verdict::NotCopositive { .. }) => ", which is not copositive",
            _ => "",
        };
        let text = write_matrix(matrix, Format::Matlab).replace('\n', "");
        let offer = if text.len() <= LONGEST_OFFER {
            &text
        } else {
            "the matrix in the JSON report's field `rounding`"
        };
        format!("{warning} With the nearby fractions it would be {offer}{verdict}.")
    }
}
