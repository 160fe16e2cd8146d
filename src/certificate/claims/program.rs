//! The claim that a linear program over a cone has certain bounds, or no optimum.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::evidence::Subject;
use super::member::{
    ConeMember, check_feasible, check_orders, combine, dual_of, inner, range, read_constraints,
};
use crate::base::exact::triangle;
use crate::certificate::failure::{Failure, require};
use crate::{Cone, Constraint, Form, Matrix, Monitor, Rational, Relation, Sense};

/// A program whose matrix C is the certificate's, with points of it and of its dual.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ProgramClaim {
    /// Its form.
    pub form: Form,
    /// Its cone.
    pub cone: Cone,
    /// The direction of its objective.
    pub sense: Sense,
    /// The pairs of Aᵢ and bᵢ. In the dual form each relation is an equation.
    #[serde(deserialize_with = "read_constraints")]
    pub terms: Vec<Constraint>,
    /// A feasible point. The optimum is at least as good as its value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solution: Option<ProgramPoint>,
    /// A feasible point of the dual program. The optimum is no better than its value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dual_solution: Option<ProgramPoint>,
    /// A direction in which `solution` stays feasible and improves. The program is unbounded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ray: Option<ProgramPoint>,
    /// Such a direction for the dual program. No point is feasible.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dual_ray: Option<ProgramPoint>,
}

/// A point or a ray in a [`ProgramClaim`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ProgramPoint {
    /// Its objective value, or the change of that along a ray.
    pub value: Rational,
    /// The yᵢ, if it is a vector.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variables: Option<Vec<Rational>>,
    /// The matrix that lies in a cone.
    pub member: ConeMember,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Own,
    Dual,
}

impl ProgramClaim {
    /// The points that it has, in the order of their proofs.
    pub(crate) fn points(&self) -> impl Iterator<Item = &ProgramPoint> {
        [
            &self.solution,
            &self.dual_solution,
            &self.ray,
            &self.dual_ray,
        ]
        .into_iter()
        .flatten()
    }

    /// 1 for a minimum, and −1 for a maximum.
    fn sign(&self) -> Rational {
        Rational::from(if self.sense == Sense::Minimize { 1 } else { -1 })
    }

    pub(super) fn check(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<Vec<Subject<'_>>, Failure> {
        check_orders(&self.terms, matrix.order())?;
        let is_equation = |term: &Constraint| term.relation == Relation::Equal;
        require!(
            self.form == Form::Primal || self.terms.iter().all(is_equation),
            "the dual form has no inequalities"
        );
        require!(
            self.points().next().is_some(),
            "the claim has no point and no ray"
        );
        require!(
            self.ray.is_none() || self.solution.is_some(),
            "a ray needs a solution to start from"
        );
        let slope = |ray: &ProgramPoint| &ray.value * self.sign();
        require!(
            self.ray.iter().all(|ray| slope(ray).is_negative()),
            "the ray does not improve the objective"
        );
        require!(
            self.dual_ray.iter().all(|ray| slope(ray).is_positive()),
            "the dual ray does not improve the bound"
        );

        let mut subjects = Vec::new();
        for (name, point, side, constants) in [
            ("solution", &self.solution, Side::Own, Rational::ONE),
            (
                "dual_solution",
                &self.dual_solution,
                Side::Dual,
                Rational::ONE,
            ),
            ("ray", &self.ray, Side::Own, Rational::ZERO),
            ("dual_ray", &self.dual_ray, Side::Dual, Rational::ZERO),
        ] {
            let Some(point) = point else { continue };
            match self.check_point(matrix, point, (side, &constants), monitor) {
                Err(Failure::Invalid(reason)) => {
                    return Err(Failure::Invalid(format!("in `{name}`, {reason}")));
                }
                outcome => subjects.extend(outcome?),
            }
        }
        Ok(subjects)
    }

    /// `constants` is 1 for a point. It is 0 for a ray, whose constraints have no constant terms.
    fn check_point<'a>(
        &self,
        matrix: &Matrix,
        point: &'a ProgramPoint,
        (side, constants): (Side, &Rational),
        monitor: &mut Monitor,
    ) -> Result<Option<Subject<'a>>, Failure> {
        let (order, member) = (matrix.order(), &point.member.matrix);
        let cone = if side == Side::Own {
            self.cone
        } else {
            dual_of(self.cone)
        };
        let subject = point.member.check(cone, order, monitor)?;
        let value = match (self.form, side, &point.variables) {
            (Form::Primal, Side::Own, None) | (Form::Dual, Side::Dual, None) => {
                let sign = if side == Side::Own {
                    Rational::ONE
                } else {
                    -self.sign()
                };
                check_feasible(&self.terms, member, &(&sign * constants), monitor)?;
                sign * inner(matrix, member, monitor)?
            }
            (Form::Dual, Side::Own, Some(y)) | (Form::Primal, Side::Dual, Some(y)) => {
                let sign = if side == Side::Own {
                    Rational::ONE
                } else {
                    self.sign()
                };
                let (sum, value) = combine(&self.terms, (y, &sign), order, monitor)?;
                let fits = |(i, j)| {
                    member.get(i, j) == (matrix.get(i, j) * constants - sum.get(i, j)) * &sign
                };
                require!(
                    triangle(order).all(fits),
                    "the variables do not give the matrix"
                );
                value
            }
            _ => {
                return Err(Failure::Invalid(
                    "variables belong to exactly the points that are vectors".into(),
                ));
            }
        };
        require!(value == point.value, "the value is wrong");
        Ok(subject)
    }
}

impl fmt::Display for ProgramClaim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [own, dual] = [&self.solution, &self.dual_solution]
            .map(|point| point.as_ref().map(|point| &point.value));
        match self.sense {
            _ if self.dual_ray.is_some() => {
                f.write_str("the program in the file has no feasible point")
            }
            _ if self.ray.is_some() => f.write_str("the program in the file is unbounded"),
            Sense::Minimize => write!(
                f,
                "the minimum of the program in the file is {}",
                range(dual, own)
            ),
            Sense::Maximize => write!(
                f,
                "the maximum of the program in the file is {}",
                range(own, dual)
            ),
        }
    }
}
