//! When a pair of bounds is good enough, and when it has stopped improving.

use serde::{Deserialize, Serialize};

use crate::numeric::stall::Stall;
use crate::{Error, Rational};

/// What the caller knows about an optimal value. Bounds are rounded to match, and then rest on that promise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// Nothing is known.
    #[default]
    None,
    /// It is an integer, such as a stability number.
    Integer,
    /// It is 1/k for a positive integer k, as in the theorem of Motzkin and Straus.
    Reciprocal,
}

impl Rounding {
    /// The least admissible value that is at least `bound`, where there is one.
    pub(crate) fn up(self, bound: &Rational) -> Rational {
        match self {
            Self::Integer => Rational::integer(bound.0.ceil()),
            Self::Reciprocal if bound.is_positive() && *bound <= Rational::ONE => {
                Rational::ratio(1, (Rational::ONE / bound).0.floor())
            }
            _ => bound.clone(),
        }
    }

    /// The greatest admissible value that is at most `bound`, where there is one.
    pub(crate) fn down(self, bound: &Rational) -> Rational {
        match self {
            Self::Integer => Rational::integer(bound.0.floor()),
            Self::Reciprocal if bound.is_positive() => {
                Rational::ratio(1, (Rational::ONE / bound).0.ceil())
            }
            _ => bound.clone(),
        }
    }

    /// Fails if two true bounds show that the promise is false.
    pub(crate) fn confirm(self, lower: &Rational, upper: &Rational) -> Result<(), Error> {
        let outside = self == Self::Reciprocal && (!upper.is_positive() || *lower > Rational::ONE);
        if outside || self.up(lower) > self.down(upper) {
            let kind = if self == Self::Integer {
                "an integer"
            } else {
                "the reciprocal of a positive integer"
            };
            let (lower, upper) = (lower.to_f64(), upper.to_f64());
            return Err(Error::new(format!(
                "the optimal value lies between {lower} and {upper}, so it is not {kind}: leave out the rounding"
            )));
        }
        Ok(())
    }
}

/// The gap in step 4 of Bundfuss and Dür's Algorithm 1.
pub(crate) fn relative_gap(lower: &Rational, upper: &Rational) -> f64 {
    ((upper - lower) / (Rational::ONE + upper.abs() + lower.abs())).to_f64()
}

/// The stopping rule of a method that closes in from both sides.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub(crate) tolerance: f64,
    pub(crate) rounding: Rounding,
}

impl Goal {
    pub(crate) fn new(tolerance: f64, rounding: Rounding) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&tolerance) {
            return Err(Error::new(format!(
                "the tolerance must be at least 0 and below 1, and it is {tolerance}"
            )));
        }
        Ok(Self {
            tolerance,
            rounding,
        })
    }

    pub(crate) fn is_met(&self, lower: &Rational, upper: &Rational) -> bool {
        let (lower, upper) = (self.rounding.up(lower), self.rounding.down(upper));
        lower >= upper || relative_gap(&lower, &upper) < self.tolerance
    }
}

/// Bisecting only active edges need not converge. So the safeguards of Bundfuss and Dür's §5.1 are due on every
/// tenth step since the gap last fell by a tenth. `None` is an infinite gap.
pub(crate) fn needs_safeguard(stall: &mut Stall<1>, gap: Option<f64>) -> bool {
    stall.observe([gap.unwrap_or(f64::INFINITY)]);
    stall.is_due(10)
}
