//! Does a matrix lie in a level of a hierarchy? Exact arguments are tried first.

use super::size::too_large;
use super::spn::{self, Spn};
use super::{BoundResult, Hierarchy, Level, Squares, TOLERANCE, monomials, polya};
use crate::base::exact::semidefinite::{Definiteness, definiteness};
use crate::base::exact::triangle;
use crate::numeric::conic::{MatrixExpression, Model};
use crate::{Error, Limit, Matrix, Monitor, Rational};

pub(super) fn decide(
    matrix: &Matrix,
    hierarchy: Hierarchy,
    level: usize,
    monitor: &mut Monitor,
) -> Result<BoundResult, Error> {
    let (order, squares) = (matrix.order(), hierarchy.squares());
    if level == 0 && squares != Squares::None && order > spn::MAX_ORDER {
        return Err(too_large(
            hierarchy,
            order,
            level,
            &format!("the limit is order {}", spn::MAX_ORDER),
        ));
    }
    let result = match hierarchy {
        Hierarchy::C => {
            polya::check_size(hierarchy, order, level, false)?;
            in_polya_cone(matrix, level, monitor)
        }
        _ if !hierarchy.is_copositive()
            && (level == 0 || matches!(squares, Squares::None | Squares::Shared)) =>
        {
            polya::check_size(hierarchy, order, level, level > 0)?;
            in_tensor_cone(matrix, level, squares != Squares::None, monitor)
        }
        _ if level == 0 => spn::decide(matrix, monitor).map(|found| match found {
            Spn::Split { .. } => BoundResult::Member,
            Spn::Separated(separator) => separated(separator),
            Spn::Numerical { margin } => by_margin(margin),
            Spn::Failed(cause) => BoundResult::Failed { cause },
        }),
        _ if hierarchy.is_copositive() => {
            Level::for_either_solver(hierarchy, level, order)?.holds_copositive(matrix, monitor)
        }
        _ => Level::for_either_solver(hierarchy, level, order)?.holds_dual(matrix, monitor),
    };
    Ok(result.unwrap_or_else(BoundResult::from))
}

fn separated(separator: Matrix) -> BoundResult {
    BoundResult::NotMember {
        monomial: None,
        separator: Some(separator),
    }
}

fn by_margin(margin: f64) -> BoundResult {
    if margin >= -TOLERANCE {
        BoundResult::NumericallyMember {
            margin,
            tolerance: TOLERANCE,
        }
    } else {
        BoundResult::NumericallyNotMember {
            margin,
            tolerance: TOLERANCE,
        }
    }
}

fn inaccurate() -> BoundResult {
    BoundResult::Failed {
        cause: "the solver did not reach the accuracy that an answer needs".into(),
    }
}

fn in_polya_cone(
    matrix: &Matrix,
    level: usize,
    monitor: &mut Monitor,
) -> Result<BoundResult, Limit> {
    let (least, monomial) = polya::least_coefficient(matrix, level, monitor)?;
    let monomial = Some(monomials::exponents(&monomial, matrix.order()));
    Ok(if least.is_negative() {
        BoundResult::NotMember {
            monomial,
            separator: None,
        }
    } else {
        BoundResult::Member
    })
}

/// The place (row, column) of the least entry if that is negative, and the matrix that is 1 there and else 0.
pub(crate) fn negative_entry(matrix: &Matrix) -> Option<((usize, usize), Matrix)> {
    let negative = triangle(matrix.order()).filter(|&(i, j)| matrix.sign(i, j).is_lt());
    let (i, j) = negative.min_by_key(|&(i, j)| matrix.get(i, j))?;
    let mut separator = Matrix::zeros(matrix.order());
    separator.set(i, j, Rational::ONE);
    Some(((j, i), separator))
}

/// Tʳ, or its semidefinite part. At level 0 that is the DNN cone.
fn in_tensor_cone(
    matrix: &Matrix,
    level: usize,
    semidefinite: bool,
    monitor: &mut Monitor,
) -> Result<BoundResult, Limit> {
    if let Some((_, separator)) = negative_entry(matrix) {
        return Ok(separated(separator));
    }
    if semidefinite && let Definiteness::Negative(x) = definiteness(matrix, monitor)? {
        return Ok(separated(Matrix::outer(&x)));
    }
    let separator = if level == 0 {
        None
    } else {
        polya::separate(matrix, level, monitor)?
    };
    Ok(separator.map_or(BoundResult::Member, separated))
}

impl Level {
    fn holds_copositive(
        &self,
        matrix: &Matrix,
        monitor: &mut Monitor,
    ) -> Result<BoundResult, Limit> {
        // Cʳ and the SPN cone lie in this level, and their members can be proven on the boundary too.
        if in_polya_cone(matrix, self.degree - 2, monitor)? == BoundResult::Member {
            return Ok(BoundResult::Member);
        }
        // On a badly scaled matrix, the tolerance would hide even so plain a violation.
        if let Some(x) = spn::violation_on_an_edge(matrix, monitor)? {
            return Ok(separated(Matrix::outer(&x)));
        }
        let found = match self.relax(matrix, monitor) {
            Ok(found) => found,
            Err(BoundResult::Stopped { limit, .. }) => return Err(limit),
            Err(ended) => return Ok(ended),
        };
        let proven_margin = (&found.proven / &found.unit).to_f64();
        Ok(match found.accurate {
            _ if !found.proven.is_negative() => BoundResult::Member,
            _ if found.margin >= -TOLERANCE
                && matches!(spn::decide(matrix, monitor)?, Spn::Split { .. }) =>
            {
                BoundResult::Member
            }
            true => by_margin(found.margin),
            false if proven_margin >= -TOLERANCE => by_margin(proven_margin),
            false => inaccurate(),
        })
    }

    fn holds_dual(&self, matrix: &Matrix, monitor: &mut Monitor) -> Result<BoundResult, Limit> {
        if let outside @ BoundResult::NotMember { .. } = in_tensor_cone(matrix, 0, true, monitor)? {
            return Ok(outside);
        }
        let (floats, _) = matrix.to_unit_floats();
        let mut model = Model::new();
        let shift = model.free();
        let shifted = |i, j| shift * if i == j { -1.0 } else { -0.5 } + floats[(i, j)];
        self.require(&mut model, &MatrixExpression::from_fn(self.order, shifted));
        model.maximize(shift);
        Ok(match self.solve(&model, monitor) {
            Ok((solution, true)) => by_margin(solution.objective),
            Ok((_, false)) => monitor.poll().map(|()| inaccurate())?,
            Err(ended) => ended,
        })
    }
}
