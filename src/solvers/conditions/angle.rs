//! A matrix in the cosines of the multiples of one angle is a matrix of polynomials in the cosine of that angle.

use std::collections::BTreeMap;

use super::minors::Minors;
use crate::Rational;
use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, Function, Need, Requirement, SymbolicMatrix};
use crate::input::expression::{Atoms, MAX_DEGREE};

/// The cosine, and the matrix in which the parameter stands for that cosine.
pub(super) fn in_cosine(minors: &Minors) -> Option<(Expression, SymbolicMatrix)> {
    let (matrix, (parameter, cosines)) = (minors.matrix, minors.atoms.all().split_first()?);
    let is_bare = |value: &Polynomial| value.in_powers_of(0).len() > 1;
    if !matrix.domain.is_empty() || minors.values.iter().any(is_bare) {
        return None;
    }
    let mut atoms = Atoms::new(MAX_DEGREE);
    let mut angles = Vec::new();
    for cosine in cosines {
        let Expression::Call(Function::Cos, operands) = cosine else {
            return None;
        };
        angles.push(atoms.expand(&operands[0]).ok()?.primitive());
    }
    let (unit, angle) = angles.iter().min()?.clone();
    let mut polynomials = BTreeMap::new();
    for (cosine, (size, other)) in cosines.iter().zip(angles) {
        let multiple = size / &unit;
        let count = usize::try_from(multiple.numerator())
            .ok()
            .filter(|&count| {
                count <= MAX_DEGREE && multiple.denominator().is_one() && other == angle
            })?;
        polynomials.insert(cosine, chebyshev(count, parameter)?);
    }
    let values: Result<Vec<_>, _> = minors
        .values
        .iter()
        .map(|value| {
            minors
                .atoms
                .formula(value)
                .substitute(&|part| polynomials.get(part).cloned())
        })
        .collect();
    let mut rewritten = matrix.replaced(&values.ok()?);
    rewritten.parameters.clone_from(&matrix.parameters);
    let operand = Expression::from(1).minus(parameter.clone().power(Rational::from(2)).ok()?);
    rewritten.domain.push(Requirement {
        operand,
        need: Need::NonNegative,
        place: None,
    });
    let cosine = Expression::call(
        Function::Cos,
        vec![atoms.formula(&angle).times(unit.into())],
    );
    Some((cosine, rewritten))
}

/// cos kθ as a polynomial in c = cos θ.
fn chebyshev(count: usize, c: &Expression) -> Option<Expression> {
    let mut atoms = Atoms::new(MAX_DEGREE);
    let (mut before, mut current) = (Expression::from(1), c.clone());
    for _ in 1..count {
        let next = atoms
            .expand(
                &current
                    .clone()
                    .times(c.clone())
                    .times(2.into())
                    .minus(before),
            )
            .ok()?;
        (before, current) = (current, atoms.formula(&next));
    }
    Some(current)
}
