//! The cone that is asked about, and its test at one value of a parameter.

use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::certificate::real::sign;
use crate::solvers::real;
use crate::{Cone, Limit, Monitor};

#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) cone: Cone,
    pub(super) strict: bool,
}

impl Question {
    pub(super) const COPOSITIVE: Self = Self {
        cone: Cone::Copositive,
        strict: false,
    };
}

/// Does the matrix have a value at this value of its one parameter, and lie in the cone there?
pub(super) fn is_inside(
    matrix: &SymbolicMatrix,
    value: Expression,
    question: Question,
    monitor: &mut Monitor,
) -> Result<bool, Limit> {
    let values = [Some(value)];
    let put = |formula| matrix.put(formula, &values).map_err(|_| Limit::Memory);
    for requirement in &matrix.domain {
        if !requirement
            .need
            .admits(sign(&put(&requirement.operand)?).ok_or(Limit::Steps)?)
        {
            return Ok(false);
        }
    }
    let matrix = matrix.replaced(
        &matrix
            .values
            .iter()
            .map(put)
            .collect::<Result<Vec<_>, _>>()?,
    );
    if question.cone == Cone::Copositive {
        return real::holds(&matrix, question.strict, monitor);
    }
    for entry in &matrix.values {
        if sign(entry).ok_or(Limit::Steps)?.is_lt() {
            return Ok(false);
        }
    }
    real::is_semidefinite(&matrix, monitor)
}
