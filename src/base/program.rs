//! Linear programs over the copositive or the completely positive cone.

use serde::{Deserialize, Serialize};

use crate::{Error, Matrix, Rational};

/// The largest order of a program's matrices.
const MAX_PROGRAM_ORDER: usize = 200;

/// The most constraints of a primal form, or variables of a dual form.
const MAX_PROGRAM_TERMS: usize = 500;

/// One of the two cones, which are dual to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Cone {
    /// The matrices with xᵀAx ≥ 0 for every x ≥ 0.
    Copositive,
    /// The sums of matrices vvᵀ with v ≥ 0.
    CompletelyPositive,
}

/// The direction of an objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Sense {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

/// How the left side of a constraint compares with the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub enum Relation {
    /// =
    #[serde(rename = "=")]
    Equal,
    /// ≤
    #[serde(rename = "<=")]
    AtMost,
    /// ≥
    #[serde(rename = ">=")]
    AtLeast,
}

/// ⟨`matrix`, X⟩ compared with `value`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Constraint {
    /// The coefficients.
    pub matrix: Matrix,
    /// The comparison.
    pub relation: Relation,
    /// The right side.
    pub value: Rational,
}

/// Which of the two textbook forms a program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// Optimize ⟨C, X⟩ over the X in the cone with ⟨Aᵢ, X⟩ = bᵢ, or ≤ or ≥.
    Primal,
    /// Optimize bᵀy over the y for which C − Σ yᵢAᵢ is in the cone.
    Dual,
}

/// A linear program over a cone. Both forms have a matrix C, and pairs of a matrix Aᵢ and a number bᵢ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub(crate) form: Form,
    pub(crate) cone: Cone,
    pub(crate) sense: Sense,
    pub(crate) matrix: Matrix,
    /// In the dual form every relation is `Equal`, as it is in the dual program.
    pub(crate) terms: Vec<Constraint>,
}

impl Program {
    /// Optimize ⟨`objective`, X⟩ over the X in the cone that meet the constraints.
    pub fn primal(
        cone: Cone,
        sense: Sense,
        objective: Matrix,
        constraints: Vec<Constraint>,
    ) -> Result<Self, Error> {
        Self {
            form: Form::Primal,
            cone,
            sense,
            matrix: objective,
            terms: constraints,
        }
        .checked()
    }

    /// Optimize Σ bᵢyᵢ over the y for which `constant` − Σ yᵢAᵢ is in the cone. Each variable is a pair (bᵢ, Aᵢ).
    pub fn dual(
        cone: Cone,
        sense: Sense,
        constant: Matrix,
        variables: Vec<(Rational, Matrix)>,
    ) -> Result<Self, Error> {
        let term = |(value, matrix)| Constraint {
            matrix,
            relation: Relation::Equal,
            value,
        };
        Self {
            form: Form::Dual,
            cone,
            sense,
            matrix: constant,
            terms: variables.into_iter().map(term).collect(),
        }
        .checked()
    }

    /// The order of its matrices.
    pub fn order(&self) -> usize {
        self.matrix.order()
    }

    /// Refuses a size, so that a reader can do so before it allocates.
    pub(crate) fn check_size(order: usize, terms: usize) -> Result<(), String> {
        if !(1..=MAX_PROGRAM_ORDER).contains(&order) {
            return Err(format!(
                "a program's matrices must have an order from 1 to {MAX_PROGRAM_ORDER}, not {order}; \
                 the jobs stqp and check take larger ones"
            ));
        }
        if terms > MAX_PROGRAM_TERMS {
            return Err(format!(
                "a program may have {MAX_PROGRAM_TERMS} constraints or variables, not {terms}"
            ));
        }
        Ok(())
    }

    fn checked(self) -> Result<Self, Error> {
        let order = self.order();
        Self::check_size(order, self.terms.len()).map_err(Error::new)?;
        if let Some(index) = self
            .terms
            .iter()
            .position(|term| term.matrix.order() != order)
        {
            let kind = if self.form == Form::Primal {
                "constraint"
            } else {
                "variable"
            };
            let (number, found) = (index + 1, self.terms[index].matrix.order());
            return Err(Error::new(format!(
                "the matrix of {kind} {number} has order {found}, not {order}"
            )));
        }
        Ok(self)
    }
}
