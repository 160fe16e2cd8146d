//! For which values of its parameters does a matrix lie in a cone?

mod angle;
mod clauses;
mod contact;
mod export;
mod family;
mod formula;
mod linear;
mod minors;
mod pencil;
mod question;
mod range;
mod roots;
mod sweep;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use export::ConditionFormat;
use family::Family;
use formula::Formula;
use minors::{Minors, Stop};
use question::Question;
use range::{Bound, Span};
pub use range::{End, Interval};
use roots::Point;

use crate::base::symbolic::{Expression, SymbolicMatrix};
use crate::input::expression::Language;
use crate::solvers::factor::DIANANDA_ORDER;
use crate::{Cone, Error, Limit, Monitor, Rational};

/// Up to this order, a range whose ends are only bracketed gets the exact clauses as its formula.
const MAX_CLAUSE_ORDER: usize = 5;
/// Each square root doubles the degrees in a sweep, so a linear family with more atoms than this is rounded instead.
const MOST_SWEPT_ATOMS: usize = 4;

/// The options of [`conditions`].
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ConditionsOptions {
    /// Ask for strict copositivity.
    pub strict: bool,
    /// The cone. Above order 4, the completely positive one needs a rational matrix that is linear in one parameter.
    pub cone: Cone,
    /// Also write the conditions in this notation.
    pub to: Option<ConditionFormat>,
    /// Values of all parameters, at which each condition is marked as holding or failing.
    #[cfg_attr(feature = "wasm", tsify(type = "Record<string, string>"))]
    pub at: BTreeMap<String, String>,
}

impl Default for ConditionsOptions {
    fn default() -> Self {
        Self {
            strict: false,
            cone: Cone::Copositive,
            to: None,
            at: BTreeMap::new(),
        }
    }
}

/// One of the conditions that must all hold.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Condition {
    /// In plain mathematics.
    pub text: String,
    /// In LaTeX.
    pub latex: String,
    /// Whether it holds at the values of the option `at`. `None` also where a root in it has no value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holds: Option<bool>,
}

/// The result of [`conditions`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct ConditionsReport {
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// What the conditions are for, such as `strictly copositive`.
    pub property: String,
    /// The conditions as an expression in Python. Read from left to right, it never divides by zero or takes the
    /// root of a negative number. `None` if a limit was reached.
    pub formula: Option<String>,
    /// Is the formula necessary as well as sufficient? If not, it has the inner bound of an end without a polynomial.
    pub exact: bool,
    /// The parts of the formula that must all hold.
    pub conditions: Vec<Condition>,
    /// For one parameter, its values in ascending order. `None` if it stands inside cos, sin, tan, exp or log.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub intervals: Option<Vec<Interval>>,
    /// The conditions in the notation that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The limit that was reached.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<Limit>,
    /// Which of this job's own limits that is, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
}

/// Finds necessary and sufficient conditions on the parameters. They also say that every entry has a value.
///
/// ```
/// use orthant::{ConditionsOptions, Monitor, Symbols, conditions, read_symbolic};
///
/// let matrix = read_symbolic("a^2 + b^2 + c^2 + d^2 >= k(ab + bc + cd)", &Symbols::default())?.matrix;
/// let report = conditions(&matrix, &ConditionsOptions::default(), &mut Monitor::default())?;
/// assert_eq!(report.formula.as_deref(), Some("k <= sqrt(5) - 1"));
/// # Ok::<(), orthant::Error>(())
/// ```
///
/// # Errors
/// If the matrix has no parameter, or if the options do not suit it.
pub fn conditions(
    matrix: &SymbolicMatrix,
    options: &ConditionsOptions,
    monitor: &mut Monitor<'_>,
) -> Result<ConditionsReport, Error> {
    if matrix.parameters.is_empty() {
        return Err(Error::new(
            "the matrix has no parameter, so ask `check`. In a table without brackets, words are labels where they can be",
        ));
    }
    let property = match (options.cone, options.strict) {
        (Cone::Copositive, false) => "copositive",
        (Cone::Copositive, true) => "strictly copositive",
        (Cone::CompletelyPositive, false) => "completely positive",
        (Cone::CompletelyPositive, true) => {
            return Err(Error::new("only copositivity can be strict"));
        }
    };
    let values = matrix.read_values(
        &options
            .at
            .iter()
            .map(|(name, value)| (&**name, &**value))
            .collect::<Vec<_>>(),
    )?;
    let mut report = ConditionsReport {
        parameters: matrix.parameters().map(String::from).collect(),
        property: property.into(),
        formula: None,
        exact: false,
        conditions: Vec::new(),
        intervals: None,
        text: None,
        limit: None,
        cause: None,
    };
    match solve(
        matrix,
        Question {
            cone: options.cone,
            strict: options.strict,
        },
        monitor,
    ) {
        Ok(Some(found)) => report.fill(found, matrix, &values, options.to),
        Ok(None) => {
            return Err(Error::new(format!(
                "above order {DIANANDA_ORDER}, conditions for complete positivity need a rational matrix that is linear in one parameter"
            )));
        }
        Err(Stop::Limit(limit)) => report.limit = Some(limit),
        Err(Stop::TooHard(cause)) => {
            (report.limit, report.cause) = (Some(Limit::Steps), Some(cause))
        }
    }
    Ok(report)
}

struct Found {
    formula: Formula,
    exact: bool,
    spans: Option<Vec<Span>>,
}

impl ConditionsReport {
    fn fill(
        &mut self,
        found: Found,
        matrix: &SymbolicMatrix,
        values: &[Option<Expression>],
        to: Option<ConditionFormat>,
    ) {
        let Found {
            formula,
            exact,
            spans,
        } = found;
        let parameter = Expression::Name(matrix.parameters[0].name.clone());
        let condition = |part: &Formula| Condition {
            text: part.write(Language::Text),
            latex: part.write(Language::Latex),
            holds: values
                .iter()
                .all(Option::is_some)
                .then(|| part.holds(&|side| matrix.put(side, values).ok()))
                .flatten(),
        };
        self.conditions = formula.conditions().iter().map(condition).collect();
        self.intervals = spans.map(|spans| {
            spans
                .iter()
                .map(|span| range::interval(span, &parameter))
                .collect()
        });
        self.text =
            to.map(|format| export::write(&formula, &self.parameters, &self.property, format));
        (self.formula, self.exact) = (Some(formula.write(Language::Python)), exact);
    }
}

/// `None` if no method applies.
fn solve(
    matrix: &SymbolicMatrix,
    question: Question,
    monitor: &mut Monitor,
) -> Result<Option<Found>, Stop> {
    let clauses = |monitor: &mut Monitor| match question.cone {
        Cone::Copositive => {
            clauses::copositive(Minors::new(matrix)?, question.strict, monitor).map(Some)
        }
        Cone::CompletelyPositive if matrix.order() > DIANANDA_ORDER => Ok(None),
        Cone::CompletelyPositive => {
            clauses::doubly_nonnegative(Minors::new(matrix)?, monitor).map(Some)
        }
    };
    if let [parameter] = &matrix.parameters[..] {
        if let Some(spans) = spans(matrix, question, monitor)? {
            let mut exact = spans
                .iter()
                .flatten()
                .flatten()
                .all(|end| matches!(end, Bound::Exact { .. }));
            let mut formula = range::formula(&spans, &Expression::Name(parameter.name.clone()));
            if !exact
                && matrix.order() <= MAX_CLAUSE_ORDER
                && let Some(clauses) = clauses(monitor)?
            {
                (formula, exact) = (clauses, true);
            }
            return Ok(Some(Found {
                formula,
                exact,
                spans: Some(spans),
            }));
        }
        if let Some((cosine, rewritten)) = angle::in_cosine(&Minors::new(matrix)?)
            && let Some(mut spans) = spans(&rewritten, question, monitor)?
        {
            for span in &mut spans {
                for (end, extreme) in span.iter_mut().zip([-1, 1].map(Rational::from)) {
                    end.take_if(|end| matches!(end, Bound::Exact { point: Point::Rational(value), closed: true } if *value == extreme));
                }
            }
            return Ok(Some(Found {
                formula: range::formula(&spans, &cosine),
                exact: true,
                spans: None,
            }));
        }
    }
    Ok(clauses(monitor)?.map(|formula| Found {
        formula,
        exact: true,
        spans: None,
    }))
}

/// The range of the one parameter. `None` if no method applies.
fn spans(
    matrix: &SymbolicMatrix,
    question: Question,
    monitor: &mut Monitor,
) -> Result<Option<Vec<Span>>, Stop> {
    let minors = Minors::new(matrix)?;
    let family = Family::of(&minors);
    let pencil = family.as_ref().and_then(Family::pencil);
    if question.cone == Cone::CompletelyPositive && matrix.order() > DIANANDA_ORDER {
        return pencil
            .map(|pencil| family::completely_positive(&pencil, monitor))
            .transpose();
    }
    let family = family.filter(|_| question.cone == Cone::Copositive);
    let prefers_sweep = family.is_none()
        || pencil.is_none()
            && matrix.order() <= MAX_CLAUSE_ORDER
            && minors.atoms.all().len() <= MOST_SWEPT_ATOMS;
    if prefers_sweep && sweep::applies(&minors) {
        return sweep::spans(minors, question, monitor).map(Some);
    }
    Ok(family
        .map(|family| family.copositive(question.strict, monitor))
        .transpose()?
        .flatten())
}
