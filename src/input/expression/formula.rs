//! Formulas as trees, with roots, functions and names.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Cursor;
use super::atoms::Atoms;
use super::parser::{Algebra, Fault, Operand, Parsed, Parser};
use super::spelling::Names;
use super::token::{Dialect, Kind, Token, Tokens};
use super::words::{constant, is_among, is_function, plain_word};
use crate::Rational;
use crate::base::symbolic::{Expression, Function, MAX_HEIGHT, MAX_ROOT_DEGREE, Need, Root};
use crate::certificate::real::require;
use crate::input::limits::Budget;
use crate::input::{Precision, quoted};

/// Functions that people may expect. Read as a name and a product, they would give a wrong matrix.
const UNSUPPORTED: &str = "sinh cosh tanh asin acos atan arcsin arccos arctan sec csc cot sign sgn floor ceil round \
    re im real imag conj det tr trace sum prod norm inv diag lg";

/// What is gathered from all the formulas of one input.
#[derive(Default)]
pub(crate) struct Scope<'a> {
    pub(crate) names: Names<'a>,
    /// What each operation on a name needs, with its rank and its first place.
    pub(crate) domain: BTreeMap<(Expression, Need), (usize, &'a str)>,
    /// Slices of the text that are matrices. The formula has the name `#k` for the kth.
    pub(crate) matrices: Vec<&'a str>,
}

pub(crate) struct Formulas<'s, 'a>(pub(crate) &'s mut Scope<'a>);

impl<'a> Formulas<'_, 'a> {
    /// Checks the outermost operation now, or once its names have values.
    fn admit(&mut self, formula: Expression, place: &'a str) -> Result<Expression, String> {
        // A sum or a product around it adds a level each, and so does the symmetric part.
        if formula.height() + 4 > MAX_HEIGHT {
            return Err(format!(
                "operations are nested too deeply: the limit is {MAX_HEIGHT}"
            ));
        }
        match formula.need() {
            Some((operand, need)) if operand.has_name() => {
                let rank = self.0.domain.len();
                self.0
                    .domain
                    .entry((operand, need))
                    .or_insert((rank, place));
            }
            Some((operand, need)) => require(&operand, need)?,
            None => {}
        }
        Ok(formula)
    }
}

impl<'a> Algebra<'a> for Formulas<'_, 'a> {
    type Value = Expression;

    fn as_number(value: &Expression) -> Option<&Rational> {
        value.as_number()
    }

    fn negate(value: Expression) -> Expression {
        value.negated()
    }

    fn add(left: Expression, right: Expression) -> Result<Expression, String> {
        left.plus(right).checked()
    }

    fn multiply(left: Expression, right: Expression, _: &mut Budget) -> Result<Expression, String> {
        left.times(right).checked()
    }

    fn invert(&mut self, value: Expression, place: &'a str) -> Result<Expression, String> {
        self.admit(value.power(Rational::from(-1))?, place)
    }

    fn raise(
        &mut self,
        base: Expression,
        exponent: Expression,
        place: &'a str,
        budget: &mut Budget,
    ) -> Result<Expression, String> {
        let Expression::Number(exponent) = exponent else {
            return Err("an exponent must be a rational number: write exp(x) for e^x".into());
        };
        let power = base.power(exponent)?;
        budget.spend(power.longest_number() / 3)?;
        self.admit(power, place)
    }

    fn operand(
        parser: &mut Parser<'_, 'a, Self>,
        token: Token<'a>,
    ) -> Result<Operand<Expression>, Fault<'a>> {
        let place = token.text;
        let matrices = &parser.algebra.0.matrices;
        if let Ok(number) = matrices.binary_search_by_key(&place.as_ptr(), |matrix| matrix.as_ptr())
        {
            return Ok(Expression::Name(format!("#{number}").into()).into());
        }
        if token.is('|') {
            return absolute_value(parser, place).map(Operand::from);
        }
        if token.kind != Kind::Word {
            return Err(parser.refuse(token));
        }
        if let Some(formula) = constant(place) {
            return Ok(value_of(formula)
                .map_err(|(_, cause)| (place, cause))?
                .into());
        }
        let word = plain_word(place);
        let value = match word.to_lowercase().as_str() {
            "pi" | "m_pi" | "π" if word != "Π" => Expression::Pi,
            name if is_function(place) => {
                parser.nested(place, |parser| function(parser, name, place))?
            }
            name => {
                let next = parser.cursor.peek();
                let is_called = !next.spaced && (next.is('(') || next.is('['));
                if is_among(name, UNSUPPORTED) && (is_called || place.starts_with('\\'))
                    || place.contains(['.', ':'])
                {
                    return Err((place, unknown_function(place)));
                }
                let mut names = parser
                    .algebra
                    .0
                    .names
                    .read(place, is_called)
                    .map_err(|cause| (place, cause))?;
                let last = names
                    .pop()
                    .ok_or_else(|| (place, unknown_function(place)))?;
                return Ok(Operand {
                    leading: names,
                    last,
                });
            }
        };
        Ok(value.into())
    }
}

/// Reads a formula that stands alone.
pub(crate) fn value_of(text: &str) -> Result<Expression, Fault<'_>> {
    let tokens = Tokens::of(text, Dialect::Formula).listed();
    Parser::new(
        Cursor::new(&tokens),
        Dialect::Formula,
        Formulas(&mut Scope::default()),
        &mut Precision::default(),
        &mut Budget::new(text.len()),
    )
    .whole(Parser::sum)
}

fn unknown_function(word: &str) -> String {
    format!(
        "{} is not among the functions sqrt, cbrt, cos, sin, tan, exp, log, abs, min and max. For a product, write *",
        quoted(word)
    )
}

type Reading<'p, 's, 'a> = Parser<'p, 'a, Formulas<'s, 'a>>;

fn absolute_value<'s, 'a>(
    parser: &mut Reading<'_, 's, 'a>,
    open: &'a str,
) -> Parsed<'a, Formulas<'s, 'a>> {
    let was_inside = std::mem::replace(&mut parser.is_between_bars, true);
    let inner = parser.nested(open, Parser::sum)?;
    parser.is_between_bars = was_inside;
    if !parser.cursor.eat('|') {
        return Err((open, "this bar is never closed".into()));
    }
    let value = Expression::call(Function::Abs, vec![inner]);
    parser
        .algebra
        .admit(value, open)
        .map_err(|cause| (open, cause))
}

/// Reads what follows the name of a function, as in `sqrt(2)`, `\sqrt[3]{2}`, `√6` or `\cos^2 2t`.
fn function<'s, 'a>(
    parser: &mut Reading<'_, 's, 'a>,
    name: &str,
    place: &'a str,
) -> Parsed<'a, Formulas<'s, 'a>> {
    if place == "\\sqrt" {
        let mut index = 2.into();
        if parser.cursor.peek().is('[') {
            let open = parser.cursor.take().text;
            index = parser.bracketed(open, Parser::sum)?;
        }
        let exponent = parser
            .algebra
            .invert(index, place)
            .map_err(|cause| (place, cause))?;
        let radicand = parser.argument()?;
        return parser.raise(radicand, exponent, place);
    }
    let exponent = parser.exponent()?;
    if exponent
        .as_ref()
        .is_some_and(|exponent| !exponent.as_number().is_some_and(Rational::is_positive))
    {
        return Err((place, "inverse functions are not supported".into()));
    }
    let operands = if parser.cursor.peek().kind == Kind::Open {
        let open = parser.cursor.take().text;
        parser.bracketed(open, list)?
    } else if is_among(name, "√ ∛") {
        vec![parser.atom()?]
    } else {
        vec![bare_operand(parser, place)?]
    };
    let value = apply(parser, name, operands, place)?;
    match exponent {
        Some(exponent) => parser.raise(value, exponent, place),
        None => Ok(value),
    }
}

fn list<'a>(parser: &mut Reading<'_, '_, 'a>) -> Result<Vec<Expression>, Fault<'a>> {
    let mut items = vec![parser.sum()?];
    while parser.cursor.eat(',') {
        items.push(parser.sum()?);
    }
    Ok(items)
}

/// An operand without brackets is a product, up to the next function, bracket or blank.
fn bare_operand<'s, 'a>(
    parser: &mut Reading<'_, 's, 'a>,
    place: &'a str,
) -> Parsed<'a, Formulas<'s, 'a>> {
    let mut operand = parser.power()?;
    loop {
        let next = parser.cursor.peek();
        let is_name = next.kind == Kind::Word && !is_function(next.text);
        if next.is('/') || next.is('*') || is_name && next.spaced && operand.as_number().is_none() {
            return Err((
                place,
                "it is not clear where this function's argument ends: put it in brackets".into(),
            ));
        }
        if !is_name {
            return Ok(operand);
        }
        let factor = parser.power()?;
        operand = parser.multiply(operand, factor, next.text)?;
    }
}

fn apply<'s, 'a>(
    parser: &mut Reading<'_, 's, 'a>,
    name: &str,
    mut operands: Vec<Expression>,
    place: &'a str,
) -> Parsed<'a, Formulas<'s, 'a>> {
    let function = match name {
        "ln" => Some(Function::Log),
        "fabs" | "absolute" => Some(Function::Abs),
        "fmin" | "minimum" => Some(Function::Min),
        "fmax" | "maximum" => Some(Function::Max),
        _ => Function::named(name),
    };
    match (name, function, operands.len()) {
        ("sqrt" | "√", _, 1) => {
            parser.raise(operands.remove(0), Rational::ratio(1, 2).into(), place)
        }
        ("cbrt" | "∛", _, 1) => {
            parser.raise(operands.remove(0), Rational::ratio(1, 3).into(), place)
        }
        ("pow" | "power", _, 2) => parser.raise(operands.remove(0), operands.remove(0), place),
        ("rootof", _, 3) => root(&operands).map_err(|cause| (place, cause)),
        (_, Some(function), count) if function.takes(count) => {
            let value = Expression::call(function, operands);
            parser
                .algebra
                .admit(value, place)
                .map_err(|cause| (place, cause))
        }
        _ => Err((
            place,
            format!(
                "{} cannot take {} argument(s)",
                quoted(place),
                operands.len()
            ),
        )),
    }
}

/// `rootof(x^3 - x - 1, 1, 2)` is the root of that polynomial between 1 and 2.
fn root(operands: &[Expression]) -> Result<Expression, String> {
    let mut atoms = Atoms::new(MAX_ROOT_DEGREE);
    let polynomial = atoms.expand(&operands[0])?;
    let ([Expression::Name(_)], [_, Expression::Number(lower), Expression::Number(upper)]) =
        (atoms.all(), operands)
    else {
        return Err("rootof takes a polynomial in one letter with rational coefficients, and two rational numbers".into());
    };
    let root = Root::new(polynomial.to_univariate(), lower.clone(), upper.clone());
    let root = root.ok_or("these two numbers must closely enclose one simple root")?;
    Ok(Expression::Root(Arc::new(root)))
}
