//! The range of a matrix that is linear in its one parameter, in either cone, and with irrational coefficients too.

use std::time::Duration;

use dashu_ratio::RBig;

use super::linear;
use super::minors::{Minors, Stop};
use super::pencil::Pencil;
use super::question::{Question, is_inside};
use super::range::{BRACKET_DIGITS, Bound, Span};
use super::roots::Point;
use crate::base::exact::rounding::power_of_ten;
use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::solvers::real;
use crate::{
    Cone, Limit, Monitor, Program, ProgramOptions, ProgramStatus, Progress, Rational, Sense,
    program,
};

/// Irrational coefficients are rounded to this many bits, to find where to test.
const GUESS_BITS: usize = 100;
/// The gap at which a program over the completely positive cone ends.
const PROGRAM_TOLERANCE: f64 = 1e-13;
/// Such a program may never converge, so it gets this long for each end.
const PROGRAM_TIME: Duration = Duration::from_secs(20);

/// A + tB.
pub(super) struct Family<'m> {
    matrix: &'m SymbolicMatrix,
    constant: SymbolicMatrix,
    slope: SymbolicMatrix,
}

impl<'m> Family<'m> {
    pub(super) fn of(minors: &Minors<'m>) -> Option<Self> {
        let matrix = minors.matrix;
        if !matrix.domain.is_empty() || minors.atoms.all()[1..].iter().any(Expression::has_name) {
            return None;
        }
        let parts: Vec<_> = minors
            .values
            .iter()
            .map(|value| value.in_powers_of(0))
            .collect();
        let part = |power: usize| {
            let formula = |parts: &Vec<_>| {
                parts
                    .get(power)
                    .map_or(0.into(), |part| minors.atoms.formula(part))
            };
            matrix.replaced(&parts.iter().map(formula).collect::<Vec<_>>())
        };
        parts.iter().all(|parts| parts.len() <= 2).then(|| Self {
            matrix,
            constant: part(0),
            slope: part(1),
        })
    }

    pub(super) fn pencil(&self) -> Option<Pencil> {
        Some(Pencil {
            constant: self.constant.to_rational()?,
            slope: self.slope.to_rational()?,
        })
    }

    /// `None` if the coefficients are irrational, and tests near the ends of a rounded family do not settle it.
    pub(super) fn copositive(
        &self,
        strict: bool,
        monitor: &mut Monitor,
    ) -> Result<Option<Vec<Span>>, Limit> {
        let found = match self.pencil() {
            Some(pencil) => linear::span(&pencil, monitor)?,
            None => match self.confirmed_guess(monitor)? {
                None => return Ok(None),
                found => found,
            },
        };
        // The minimum on the simplex is concave in t. So it is positive all through the interior, or nowhere.
        let question = Question {
            cone: Cone::Copositive,
            strict,
        };
        Ok(Some(match found {
            Some((span, _)) if !strict => vec![span],
            Some((span, Some(member)))
                if is_inside(self.matrix, member.clone().into(), question, monitor)? =>
            {
                vec![span.map(|end| end.map(Bound::opened))]
            }
            _ => Vec::new(),
        }))
    }

    fn confirmed_guess(
        &self,
        monitor: &mut Monitor,
    ) -> Result<Option<(Span, Option<Rational>)>, Limit> {
        let ([_, constant], [_, slope]) = (
            real::bounds(&self.constant, GUESS_BITS, monitor)?,
            real::bounds(&self.slope, GUESS_BITS, monitor)?,
        );
        let Some((guess, Some(member))) = linear::span(&Pencil { constant, slope }, monitor)?
        else {
            return Ok(None);
        };
        let mut span = [None, None];
        for ((end, guess), inwards) in span.iter_mut().zip(guess).zip([1, -1]) {
            match self.confirmed_end(guess, inwards, &member, monitor) {
                Ok(Some(confirmed)) => *end = confirmed,
                Ok(None) | Err(Limit::Steps) => return Ok(None),
                Err(limit) => return Err(limit),
            }
        }
        let is_member = is_inside(
            self.matrix,
            member.clone().into(),
            Question::COPOSITIVE,
            monitor,
        )?;
        Ok(is_member.then_some((span, Some(member))))
    }

    fn confirmed_end(
        &self,
        guess: Option<Bound>,
        inwards: i64,
        member: &Rational,
        monitor: &mut Monitor,
    ) -> Result<Option<Option<Bound>>, Limit> {
        let near = match guess {
            Some(Bound::Exact { point, .. }) => point.bracket(BRACKET_DIGITS)[0].clone(),
            Some(Bound::Bracketed { inner, .. }) => inner,
            None => {
                let outwards: Vec<_> = self
                    .slope
                    .values
                    .iter()
                    .map(|value| value.clone().times((-inwards).into()))
                    .collect();
                return Ok(
                    real::holds(&self.slope.replaced(&outwards), false, monitor)?.then_some(None),
                );
            }
        };
        let step =
            (near.abs() * power_of_ten(2 - BRACKET_DIGITS)).max(power_of_ten(-BRACKET_DIGITS - 6));
        let simplest = |centre: Rational, radius: Rational| {
            Rational(RBig::simplest_in(
                (&centre - &radius).0,
                (centre + radius).0,
            ))
        };
        let [inner, outer] = [inwards, -inwards]
            .map(|side| simplest(&near + &step * Rational::from(3 * side), step.clone()));
        let simple = simplest(near, step);
        let mut holds = |t: &Rational, strict| {
            is_inside(
                self.matrix,
                t.clone().into(),
                Question {
                    strict,
                    ..Question::COPOSITIVE
                },
                monitor,
            )
        };
        if !holds(&inner, false)? || holds(&outer, false)? {
            return Ok(None);
        }
        // A zero of the minimum beside a positive value is the end.
        let is_exact = holds(&simple, false) == Ok(true)
            && holds(&simple, true) == Ok(false)
            && holds(member, true) == Ok(true);
        Ok(Some(Some(match is_exact {
            true => Bound::Exact {
                point: Point::Rational(simple),
                closed: true,
            },
            false => Bound::Bracketed {
                inner,
                outer,
                closed: true,
            },
        })))
    }
}

/// The least and the greatest t are two programs.
pub(super) fn completely_positive(
    pencil: &Pencil,
    monitor: &mut Monitor,
) -> Result<Vec<Span>, Stop> {
    let too_hard = |error: crate::Error| Stop::TooHard(error.cause().into());
    let options = ProgramOptions {
        tolerance: PROGRAM_TOLERANCE,
        ..ProgramOptions::default()
    };
    let mut span = [None, None];
    // The variable of the program is −t.
    for (end, sense) in span.iter_mut().zip([Sense::Maximize, Sense::Minimize]) {
        let variables = vec![(Rational::ONE, pencil.slope.clone())];
        let question = Program::dual(
            Cone::CompletelyPositive,
            sense,
            pencil.constant.clone(),
            variables,
        )
        .map_err(too_hard)?;
        let time = monitor
            .remaining()
            .map_or(PROGRAM_TIME, |remaining| remaining.min(PROGRAM_TIME));
        let report = program(
            &question,
            &options,
            &mut monitor
                .inner(Progress::new("solving a program", 0))
                .with_time_limit(time),
        )
        .map_err(too_hard)?;
        let (inner, outer) = match sense {
            Sense::Maximize => (report.lower_bound, report.upper_bound),
            Sense::Minimize => (report.upper_bound, report.lower_bound),
        };
        *end = match (report.status, inner.zip(outer)) {
            (ProgramStatus::Infeasible, _) => return Ok(Vec::new()),
            (ProgramStatus::Unbounded, _) => None,
            (_, Some((inner, outer))) if inner == outer => Some(Bound::Exact {
                point: Point::Rational(-inner),
                closed: true,
            }),
            (_, Some((inner, outer))) => Some(Bound::Bracketed {
                inner: -inner,
                outer: -outer,
                closed: true,
            }),
            (_, None) => {
                monitor.poll()?;
                return Err(Stop::TooHard(format!(
                    "the program for an end found no bounds in {} seconds, which is the limit",
                    PROGRAM_TIME.as_secs()
                )));
            }
        };
    }
    Ok(vec![span])
}
