//! The claim that the distance from a matrix to a cone has certain bounds.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::evidence::Subject;
use super::member::{
    ConeMember, check_feasible, check_orders, combine, dual_of, inner, range, read_constraints,
};
use crate::certificate::failure::{Failure, require};
use crate::{Cone, Constraint, Matrix, Monitor, Rational};

/// Bounds on the least ‖X − A‖, in the Frobenius norm, over the X of a cone that meet some constraints.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ProjectionClaim {
    /// The cone.
    pub cone: Cone,
    /// The constraints.
    #[serde(deserialize_with = "read_constraints")]
    pub constraints: Vec<Constraint>,
    /// The upper bound.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub upper: Option<Rational>,
    /// An X that is no further away than that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub nearest: Option<ConeMember>,
    /// The lower bound. Without one, the claim is that there is no X at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lower: Option<Rational>,
    /// A matrix of the dual cone. With the multipliers it gives a half-space that holds every X.
    pub complement: ConeMember,
    /// One for each constraint.
    pub multipliers: Vec<Rational>,
}

impl ProjectionClaim {
    pub(super) fn check(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<Vec<Subject<'_>>, Failure> {
        let (order, mut subjects) = (matrix.order(), Vec::new());
        check_orders(&self.constraints, order)?;
        require!(
            !self
                .upper
                .iter()
                .chain(&self.lower)
                .any(Rational::is_negative),
            "a bound is negative"
        );
        require!(
            self.nearest.is_some() == self.upper.is_some(),
            "`nearest` and `upper` come together"
        );
        if let Some((nearest, upper)) = self.nearest.as_ref().zip(self.upper.as_ref()) {
            subjects.extend(nearest.check(self.cone, order, monitor)?);
            check_feasible(&self.constraints, &nearest.matrix, &Rational::ONE, monitor)?;
            let difference = Matrix::try_from_fn(order, monitor, |i, j| {
                nearest.matrix.get(i, j) - matrix.get(i, j)
            })?;
            require!(
                inner(&difference, &difference, monitor)? <= upper * upper,
                "the nearest matrix is further away than the upper bound"
            );
        }

        // Every X has ⟨normal, X⟩ ≥ level.
        subjects.extend(self.complement.check(dual_of(self.cone), order, monitor)?);
        let (sum, level) = combine(
            &self.constraints,
            (&self.multipliers, &Rational::ONE),
            order,
            monitor,
        )?;
        let normal = Matrix::try_from_fn(order, monitor, |i, j| {
            self.complement.matrix.get(i, j) + sum.get(i, j)
        })?;
        let (excess, length) = (
            level - inner(&normal, matrix, monitor)?,
            inner(&normal, &normal, monitor)?,
        );
        match &self.lower {
            Some(lower) => {
                let holds = lower.is_zero()
                    || excess.is_positive() && lower * lower * length <= &excess * &excess;
                require!(holds, "the half-space is nearer than the lower bound");
            }
            None => require!(
                length.is_zero() && excess.is_positive(),
                "the half-space is not empty"
            ),
        }
        Ok(subjects)
    }
}

impl fmt::Display for ProjectionClaim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cone = if self.cone == Cone::Copositive {
            "copositive"
        } else {
            "completely positive"
        };
        if self.lower.is_none() {
            return write!(f, "no {cone} matrix meets the constraints in the file");
        }
        let which = if self.constraints.is_empty() {
            ""
        } else {
            " that meet the constraints in the file"
        };
        let range = range(self.lower.as_ref(), self.upper.as_ref());
        write!(
            f,
            "the distance from the matrix to the {cone} matrices{which} is {range}"
        )
    }
}
