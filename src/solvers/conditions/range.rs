//! The values of one parameter for which a matrix lies in a cone.

use serde::Serialize;

use super::formula::{Comparison, Formula};
use super::roots::Point;
use crate::Rational;
use crate::base::symbolic::Expression;
use crate::input::expression::Language;

/// The digits of the two numbers around an end. They fix its first 15.
pub(super) const BRACKET_DIGITS: i32 = 18;

/// One connected piece of the answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Interval {
    /// `None` if it has no lower end.
    pub lower: Option<End>,
    /// `None` if it has no upper end.
    pub upper: Option<End>,
}

/// An end of an [`Interval`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct End {
    /// Its value as a float.
    pub approximately: f64,
    /// It is proved to lie between these two.
    pub between: [Rational; 2],
    /// Does it belong to the interval?
    pub closed: bool,
    /// A polynomial in the parameter of which it is the root there, if that was proved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polynomial: Option<String>,
    /// The number, such as `sqrt(5) - 1`, if it is rational or quadratic.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<String>,
    /// A value to set the parameter to: the end itself if it has a polynomial, and else the inner one of `between`.
    pub value: String,
    /// That value in LaTeX, with a long one rounded.
    pub latex: String,
}

/// What is known of an end.
#[derive(Clone, Debug)]
pub(super) enum Bound {
    Exact {
        point: Point,
        closed: bool,
    },
    /// `inner` belongs to the interval, and nothing beyond `outer` does.
    Bracketed {
        inner: Rational,
        outer: Rational,
        closed: bool,
    },
}

/// The lower and the upper end of an interval.
pub(super) type Span = [Option<Bound>; 2];

impl Bound {
    pub(super) fn negated(self) -> Self {
        match self {
            Self::Exact { point, closed } => Self::Exact {
                point: point.negated(),
                closed,
            },
            Self::Bracketed {
                inner,
                outer,
                closed,
            } => Self::Bracketed {
                inner: -inner,
                outer: -outer,
                closed,
            },
        }
    }

    pub(super) fn opened(mut self) -> Self {
        let (Self::Exact { closed, .. } | Self::Bracketed { closed, .. }) = &mut self;
        *closed = false;
        self
    }

    fn value(&self) -> Expression {
        match self {
            Self::Exact { point, .. } => point.formula(),
            Self::Bracketed { inner, .. } => inner.clone().into(),
        }
    }

    fn is_closed(&self) -> bool {
        matches!(
            self,
            Self::Exact { closed: true, .. } | Self::Bracketed { closed: true, .. }
        )
    }

    fn end(&self, parameter: &Expression) -> End {
        let (mut between, polynomial) = match self {
            Self::Exact { point, .. } => (point.bracket(BRACKET_DIGITS), Some(point.polynomial())),
            Self::Bracketed { inner, outer, .. } => ([inner.clone(), outer.clone()], None),
        };
        between.sort();
        let (value, write) = (self.value(), |formula: &Expression| {
            Language::Python.write(formula)
        });
        End {
            approximately: ((&between[0] + &between[1]) / Rational::from(2)).to_f64(),
            between,
            closed: self.is_closed(),
            exact: polynomial
                .as_ref()
                .filter(|polynomial| polynomial.degree() <= 2)
                .map(|_| write(&value)),
            polynomial: polynomial.map(|polynomial| write(&polynomial.formula(parameter))),
            latex: super::formula::side(&value, Language::Latex),
            value: write(&value),
        }
    }
}

pub(super) fn interval([lower, upper]: &Span, parameter: &Expression) -> Interval {
    let end = |bound: &Option<Bound>| bound.as_ref().map(|bound| bound.end(parameter));
    Interval {
        lower: end(lower),
        upper: end(upper),
    }
}

/// Says that `subject` lies in one of the intervals.
pub(super) fn formula(spans: &[Span], subject: &Expression) -> Formula {
    let compare =
        |comparison, bound: &Bound| Formula::Compare(subject.clone(), comparison, bound.value());
    let is_same = |left: &Bound, right: &Bound| match (left, right) {
        (Bound::Exact { point: left, .. }, Bound::Exact { point: right, .. }) => {
            left.compare(right).is_eq()
        }
        _ => false,
    };
    if let [[None, Some(hole)], [Some(again), None]] = spans
        && is_same(hole, again)
    {
        return compare(Comparison::NotEqual, hole);
    }
    Formula::any(spans.iter().map(|span| match span {
        [Some(lower), Some(upper)] if is_same(lower, upper) => compare(Comparison::Equal, lower),
        [lower, upper] => {
            let above = lower.iter().map(|bound| {
                compare(
                    if bound.is_closed() {
                        Comparison::AtLeast
                    } else {
                        Comparison::Greater
                    },
                    bound,
                )
            });
            let below = upper.iter().map(|bound| {
                compare(
                    if bound.is_closed() {
                        Comparison::AtMost
                    } else {
                        Comparison::Less
                    },
                    bound,
                )
            });
            Formula::all(above.chain(below))
        }
    }))
}
