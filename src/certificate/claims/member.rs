//! What the claims about programs and projections share: matrices of either cone, constraints and bounds.

use std::borrow::Cow;
use std::cmp::Ordering;

use dashu_base::DivEuclid;
use serde::{Deserialize, Deserializer, Serialize};

use super::evidence::{Subject, sum};
use super::factorization;
use crate::base::exact::rounding::power_of_ten;
use crate::certificate::failure::{Failure, require};
use crate::{Cone, Constraint, Limit, Matrix, Monitor, Rational, Relation};

/// The digits of a bound that a sentence shows.
const SHOWN_DIGITS: i32 = 10;

/// A matrix of one of the two cones. A completely positive one has its factors, and a copositive one has proof steps.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ConeMember {
    /// The matrix.
    pub matrix: Matrix,
    /// The weights w ≥ 0 of a sum Σ wvvᵀ that equals it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weights: Option<Vec<Rational>>,
    /// The vectors v ≥ 0 of that sum.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub factors: Option<Vec<Vec<Rational>>>,
}

impl ConeMember {
    pub(crate) fn copositive(matrix: Matrix) -> Self {
        Self {
            matrix,
            weights: None,
            factors: None,
        }
    }

    pub(crate) fn completely_positive(
        matrix: Matrix,
        weights: Vec<Rational>,
        factors: Vec<Vec<Rational>>,
    ) -> Self {
        Self {
            matrix,
            weights: Some(weights),
            factors: Some(factors),
        }
    }

    pub(super) fn check(
        &self,
        cone: Cone,
        order: usize,
        monitor: &mut Monitor,
    ) -> Result<Option<Subject<'_>>, Failure> {
        require!(
            self.matrix.order() == order,
            "a matrix has order {}, not {order}",
            self.matrix.order()
        );
        match (cone, &self.weights, &self.factors) {
            (Cone::Copositive, None, None) => {
                Ok(Some(Subject::copositive(Cow::Borrowed(&self.matrix))))
            }
            (Cone::CompletelyPositive, Some(weights), Some(factors)) => {
                factorization::check(&self.matrix, weights, factors, &[], monitor).map(|()| None)
            }
            _ => Err(Failure::Invalid(
                "weights and factors belong to exactly the completely positive matrices".into(),
            )),
        }
    }
}

pub(super) fn dual_of(cone: Cone) -> Cone {
    match cone {
        Cone::Copositive => Cone::CompletelyPositive,
        Cone::CompletelyPositive => Cone::Copositive,
    }
}

/// Reads constraints, and unlike their own reader refuses unknown fields.
pub(super) fn read_constraints<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Constraint>, D::Error> {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Spelling {
        matrix: Matrix,
        relation: Relation,
        value: Rational,
    }
    let constraint = |Spelling {
                          matrix,
                          relation,
                          value,
                      }| Constraint {
        matrix,
        relation,
        value,
    };
    Ok(Vec::deserialize(deserializer)?
        .into_iter()
        .map(constraint)
        .collect())
}

pub(super) fn check_orders(constraints: &[Constraint], order: usize) -> Result<(), Failure> {
    for (constraint, number) in constraints.iter().zip(1..) {
        require!(
            constraint.matrix.order() == order,
            "the matrix of term {number} does not have order {order}"
        );
    }
    Ok(())
}

pub(super) fn inner(
    left: &Matrix,
    right: &Matrix,
    monitor: &mut Monitor,
) -> Result<Rational, Limit> {
    sum(left.inner_terms(right), monitor)
}

fn admits(relation: Relation, order: Ordering) -> bool {
    match relation {
        Relation::Equal => order.is_eq(),
        Relation::AtMost => order.is_le(),
        Relation::AtLeast => order.is_ge(),
    }
}

/// Each ⟨Aᵢ, X⟩ must stand in its relation to `scale` times bᵢ.
pub(super) fn check_feasible(
    constraints: &[Constraint],
    x: &Matrix,
    scale: &Rational,
    monitor: &mut Monitor,
) -> Result<(), Failure> {
    for (constraint, number) in constraints.iter().zip(1..) {
        let order = inner(&constraint.matrix, x, monitor)?.cmp(&(&constraint.value * scale));
        require!(
            admits(constraint.relation, order),
            "constraint {number} does not hold"
        );
    }
    Ok(())
}

/// Σ yᵢAᵢ and Σ yᵢbᵢ. Times `sign`, the multiplier of ≥ must be nonnegative and that of ≤ nonpositive.
pub(super) fn combine(
    constraints: &[Constraint],
    (multipliers, sign): (&[Rational], &Rational),
    order: usize,
    monitor: &mut Monitor,
) -> Result<(Matrix, Rational), Failure> {
    require!(
        multipliers.len() == constraints.len(),
        "there are {} numbers for {} terms",
        multipliers.len(),
        constraints.len()
    );
    let (mut matrix, mut value) = (Matrix::zeros(order), Rational::ZERO);
    for ((constraint, y), number) in constraints.iter().zip(multipliers).zip(1..) {
        let fits = constraint.relation == Relation::Equal
            || admits(constraint.relation, (y * sign).cmp(&Rational::ZERO));
        require!(fits, "multiplier {number} has the wrong sign");
        monitor.poll()?;
        matrix = Matrix::try_from_fn(order, monitor, |i, j| {
            matrix.get(i, j) + constraint.matrix.get(i, j) * y
        })?;
        value += &constraint.value * y;
    }
    Ok((matrix, value))
}

/// What two bounds say about a number, in words that follow "is". Long ones are rounded outwards.
pub(super) fn range(lower: Option<&Rational>, upper: Option<&Rational>) -> String {
    let above = |bound: &Rational| match below(&-bound) {
        text if bound.is_zero() => text,
        text => text
            .strip_prefix('-')
            .map_or_else(|| format!("-{text}"), Into::into),
    };
    match (lower, upper) {
        (Some(lower), Some(upper)) if lower == upper => format!("exactly {lower}"),
        (Some(lower), Some(upper)) => format!("between {} and {}", below(lower), above(upper)),
        (Some(lower), None) => format!("at least {}", below(lower)),
        (None, Some(upper)) => format!("at most {}", above(upper)),
        (None, None) => "not bounded by the file".into(),
    }
}

/// The number if it is short, and otherwise a decimal just below it.
fn below(number: &Rational) -> String {
    let exact = number.to_string();
    if exact.len() <= SHOWN_DIGITS as usize {
        return exact;
    }
    let length = |digits: String| digits.trim_start_matches('-').len() as i32;
    let decimals = SHOWN_DIGITS - length(number.numerator().to_string())
        + length(number.denominator().to_string());
    let scaled = number * power_of_ten(decimals);
    let floor = scaled
        .numerator()
        .clone()
        .div_euclid(dashu_int::IBig::from(scaled.denominator().clone()))
        .to_string();
    let (sign, digits) = floor.split_at(usize::from(number.is_negative()));
    match usize::try_from(decimals) {
        Ok(decimals @ 1..=20) => {
            let digits = format!("{digits:0>width$}", width = decimals + 1);
            let (whole, fraction) = digits.split_at(digits.len() - decimals);
            format!("{sign}{whole}.{fraction}")
                .trim_end_matches('0')
                .trim_end_matches('.')
                .into()
        }
        _ => format!("{floor}e{}", -decimals),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_bounds_are_rounded_outwards() {
        let words = |lower: &str, upper: &str| {
            range(lower.parse().ok().as_ref(), upper.parse().ok().as_ref())
        };
        assert_eq!(words("-1/3", "0"), "between -1/3 and 0");
        assert_eq!(
            words("-1000000/3000001", "1000000/3000001"),
            "between -0.3333332223 and 0.3333332223"
        );
        assert_eq!(words("1000000/3000001", ""), "at least 0.3333332222");
        assert_eq!(words("", "-1234567890123"), "at most -12345678901e2");
    }
}
