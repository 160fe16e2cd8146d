//! Rounded digits can flip a verdict: (3I − E)/6 is copositive, and at four decimals it is not.

use std::mem::discriminant;

use serde::Serialize;

use crate::engine::attempt;
use crate::{Format, Matrix, MatrixReading, Monitor, Rational, Verdict, write_matrix};

/// With these limits, and the engine's work on each extra matrix, the warning costs milliseconds.
const LARGEST_ORDER: usize = 100;
const MOST_DECIMALS: usize = 60;
const WORK: u64 = 2_000_000;
/// The longest matrix that a note spells out.
const LONGEST_OFFER: usize = 300;

/// The matrix is within the rounding of its decimals of the boundary of the copositive cone.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct RoundedDigits {
    /// The most places after the point in any entry.
    pub decimals: usize,
    /// The matrix with simple fractions in place of the decimals that they round to, if there are any.
    /// It is only an offer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub matrix: Option<Matrix>,
    /// The verdict on that matrix, if it was quick to find.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
}

pub(super) fn examine(
    reading: &MatrixReading,
    verdict: &Verdict,
    monitor: &mut Monitor,
) -> Option<RoundedDigits> {
    let (decimals, significant) = (reading.precision.decimals, reading.precision.significant);
    if !(2..=MOST_DECIMALS).contains(&decimals)
        || significant < 2
        || reading.matrix.order() > LARGEST_ORDER
    {
        return None;
    }
    if monitor.poll().is_err() || !is_near_boundary(reading, verdict, monitor) {
        return None;
    }
    let matrix = Some(reading.nearby_fractions()?).filter(|fractions| *fractions != reading.matrix);
    let theirs = matrix
        .as_ref()
        .and_then(|fractions| attempt(fractions, WORK, monitor));
    // Two digits are usually typed and meant, so they get a warning only if the fractions disagree.
    let differs = theirs
        .as_ref()
        .is_some_and(|theirs| discriminant(theirs) != discriminant(verdict));
    (differs || significant > 2).then_some(RoundedDigits {
        decimals,
        matrix,
        verdict: theirs,
    })
}

/// Raising an entry keeps a matrix copositive, so it is enough to move all entries the same way.
fn is_near_boundary(reading: &MatrixReading, verdict: &Verdict, monitor: &mut Monitor) -> bool {
    let moved = |direction: i64| {
        let direction = Rational::from(direction);
        Matrix::from_fn(reading.matrix.order(), |i, j| {
            reading.matrix.get(i, j) + reading.uncertainty(i, j) * &direction
        })
    };
    match verdict {
        Verdict::NotCopositive { witness, value } => {
            let support = || {
                witness
                    .iter()
                    .enumerate()
                    .filter(|(_, entry)| !entry.is_zero())
            };
            let rise = support()
                .flat_map(|(i, x)| support().map(move |(j, y)| reading.uncertainty(i, j) * x * y));
            !(value + rise.sum::<Rational>()).is_negative()
                && attempt(&moved(1), WORK, monitor)
                    .is_some_and(|raised| !matches!(raised, Verdict::NotCopositive { .. }))
        }
        Verdict::StrictlyCopositive | Verdict::CopositiveBoundary { .. } | Verdict::Copositive => {
            matches!(
                attempt(&moved(-1), WORK, monitor),
                Some(Verdict::NotCopositive { .. })
            )
        }
        _ => false,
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
