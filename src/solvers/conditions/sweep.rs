//! The exact range of one parameter, for entries that are built from it by arithmetic, square roots, abs, min and max.
//!
//! The answer changes only where a principal minor has a root without vanishing all around it. For let critical sets J
//! come arbitrarily near to a copositive matrix. Their determinants are negative and their inverses not positive, and
//! the limit of those inverses would refute it. So one test between each two roots, and one at each root, settle it.

use std::collections::BTreeSet;

use super::minors::{Minors, Stop};
use super::question::{Question, is_inside};
use super::range::{Bound, Span};
use super::roots::{Point, roots};
use crate::base::polynomial::Polynomial;
use crate::base::symbolic::{Expression, Function, MAX_ROOT_DEGREE, Univariate};
use crate::{Cone, Monitor, Progress, Rational};

/// Can [`spans`] get rid of every atom of the matrix but its parameter?
pub(super) fn applies(minors: &Minors) -> bool {
    let mut applies = true;
    let operands = minors
        .matrix
        .domain
        .iter()
        .map(|requirement| &requirement.operand);
    for formula in minors.atoms.all().iter().chain(operands) {
        formula.walk(&mut |part| {
            applies &= match part {
                Expression::Pi | Expression::Root(_) => false,
                Expression::Power(_, exponent) => *exponent.denominator() <= 2u8.into(),
                Expression::Call(function, _) => {
                    matches!(function, Function::Abs | Function::Min | Function::Max)
                }
                _ => true,
            }
        });
    }
    applies
}

pub(super) fn spans(
    mut minors: Minors,
    question: Question,
    monitor: &mut Monitor,
) -> Result<Vec<Span>, Stop> {
    let matrix = minors.matrix;
    // Where every entry has a value, the set is closed, or open if it is strict.
    let is_continuous = matrix.domain.is_empty();
    let points = critical_points(&mut minors, question, monitor)?;
    let mut cells = Vec::new();
    for at in 0..=points.len() {
        monitor.report(&Progress::new("testing intervals", at as u64))?;
        let sample = match (
            at.checked_sub(1).map(|before| &points[before]),
            points.get(at),
        ) {
            (Some(lower), Some(upper)) => lower.between(upper),
            (Some(lower), None) => &lower.bracket(1)[1] + Rational::ONE,
            (None, Some(upper)) => &upper.bracket(1)[0] - Rational::ONE,
            (None, None) => Rational::ZERO,
        };
        cells.push(is_inside(matrix, sample.into(), question, monitor)?);
    }
    let (mut spans, mut start) = (Vec::new(), None);
    for (point, sides) in points.into_iter().zip(cells.windows(2)) {
        let closed = if is_continuous && sides.contains(&!question.strict) {
            !question.strict
        } else {
            is_inside(matrix, point.formula(), question, monitor)?
        };
        if sides == [closed; 2] {
            continue;
        }
        let bound = Bound::Exact {
            point: point.reduced(monitor)?,
            closed,
        };
        match sides {
            [false, false] => spans.push([Some(bound.clone()), Some(bound.clone())]),
            [true, _] => spans.push([start.take(), Some(bound.clone())]),
            _ => {}
        }
        start = Some(bound);
    }
    spans.extend((cells.last() == Some(&true)).then_some([start, None]));
    Ok(spans)
}

fn critical_points(
    minors: &mut Minors,
    question: Question,
    monitor: &mut Monitor,
) -> Result<Vec<Point>, Stop> {
    let mut open = Vec::new();
    for requirement in &minors.matrix.domain {
        open.push(
            minors
                .atoms
                .expand(&requirement.operand)
                .map_err(Stop::TooHard)?,
        );
    }
    let sets = if question.cone == Cone::Copositive {
        minors.connected_sets(
            |entry| entry.as_number().is_none_or(Rational::is_negative),
            true,
        )?
    } else {
        open.extend(minors.values.iter().cloned());
        minors.connected_sets(|entry| entry.length() > 0, false)?
    };
    for set in sets {
        open.push(Polynomial::clone(&*minors.minor(set, set, monitor)?));
    }
    let (mut seen, mut polynomials) = (BTreeSet::new(), BTreeSet::<Univariate>::new());
    while let Some(polynomial) = open.pop() {
        monitor.poll()?;
        let polynomial = polynomial.primitive().1;
        if polynomial.degree() > MAX_ROOT_DEGREE {
            return Err(Stop::TooHard(format!(
                "a minor has a degree above {MAX_ROOT_DEGREE}, which is the limit"
            )));
        }
        let atoms = polynomial
            .terms()
            .flat_map(|(monomial, _)| monomial)
            .filter(|&&atom| atom > 0);
        match atoms
            .copied()
            .max_by_key(|&atom| (minors.atoms.all()[atom as usize].height(), atom))
        {
            _ if !seen.insert(polynomial.clone()) => {}
            Some(atom) => open.extend(eliminate(&polynomial, atom, minors)?),
            None => drop(polynomials.insert(polynomial.to_univariate())),
        }
    }
    let mut points: Vec<Point> = Vec::new();
    for polynomial in &polynomials {
        for point in roots(polynomial, None, usize::MAX, monitor)? {
            match points.binary_search_by(|other| other.compare(&point)) {
                Ok(at) if point.polynomial().degree() < points[at].polynomial().degree() => {
                    points[at] = point
                }
                Ok(_) => {}
                Err(at) => points.insert(at, point),
            }
        }
    }
    Ok(points)
}

/// Polynomials without the atom s. Where each of them keeps its sign, so does this one.
fn eliminate(
    polynomial: &Polynomial,
    atom: u32,
    minors: &mut Minors,
) -> Result<Vec<Polynomial>, Stop> {
    let mut coefficients = polynomial.in_powers_of(atom);
    let formula = minors.atoms.all()[atom as usize].clone();
    let operands = formula.operands();
    let inner = minors.atoms.expand(&operands[0]).map_err(Stop::TooHard)?;
    let square = match &formula {
        Expression::Call(Function::Abs, _) => minors.multiply(&inner, &inner)?,
        Expression::Call(function, _) => {
            // The larger of a and b is (a + b + |a − b|)/2.
            let side = Rational::from(if *function == Function::Max { 1 } else { -1 });
            let choose = |left: Expression, right: Expression| {
                let distance =
                    Expression::call(Function::Abs, vec![left.clone().minus(right.clone())]);
                left.plus(right)
                    .plus(distance.times(side.clone().into()))
                    .times(Rational::ratio(1, 2).into())
            };
            let rest = if operands.len() == 2 {
                operands[1].clone()
            } else {
                Expression::call(*function, operands[1..].to_vec())
            };
            let value = minors
                .atoms
                .expand(&choose(operands[0].clone(), rest))
                .map_err(Stop::TooHard)?;
            return Ok(vec![horner(coefficients, &value, minors)?]);
        }
        Expression::Power(_, exponent) if exponent.is_negative() => {
            coefficients.reverse();
            return Ok(vec![horner(coefficients, &inner, minors)?, inner]);
        }
        _ => inner.clone(),
    };
    // It is a + bs, and its roots are among those of a² − b²s². Where that vanishes, it is 0 or 2a.
    let mut part = |start: usize| {
        horner(
            coefficients
                .iter()
                .skip(start)
                .step_by(2)
                .cloned()
                .collect(),
            &square,
            minors,
        )
    };
    let (a, b) = (part(0)?, part(1)?);
    let (mut norm, second) = (minors.multiply(&a, &a)?, minors.multiply(&b, &b)?);
    norm.add(minors.multiply(&second, &square)?.negated());
    let is_plain = norm.length() > 0
        && norm
            .terms()
            .all(|(monomial, _)| monomial.iter().all(|&atom| atom == 0));
    Ok(if is_plain {
        vec![norm, inner]
    } else {
        vec![norm, inner, a, b]
    })
}

fn horner(
    coefficients: Vec<Polynomial>,
    value: &Polynomial,
    minors: &mut Minors,
) -> Result<Polynomial, Stop> {
    coefficients
        .into_iter()
        .rev()
        .try_fold(Polynomial::default(), |sum, coefficient| {
            let mut sum = minors.multiply(&sum, value)?;
            sum.add(coefficient);
            Ok(sum)
        })
}
