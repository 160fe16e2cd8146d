//! The LP file format, as CPLEX, Gurobi, HiGHS and SCIP write it.

mod lexer;
mod names;
mod sections;
mod writer;

use super::builder::{Builder, Relation};
use super::side::{Side, is_infinity};
use crate::base::problem::Quadratic;
use crate::input::quoted;
use crate::{Error, Rational};
use lexer::{Cursor, Kind, Token};
pub(super) use sections::is_lp;
use sections::{Section, headings};
use writer::Writer;

const MINIMIZE: &[&str] = &["min", "minimize", "minimise", "minimum"];
const MAXIMIZE: &[&str] = &["max", "maximize", "maximise", "maximum"];

/// Where a sum stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Objective,
    Constraint,
}

/// Reads one section.
struct Parser<'p, 'a, 'b> {
    cursor: Cursor<'p, 'a>,
    writer: Writer,
    builder: &'p mut Builder<'b>,
}

pub(super) fn read(text: &str, builder: &mut Builder) -> Result<(), Error> {
    builder.default_lower = Some(Rational::ZERO);
    builder.note(
        "The text was read as an LP file, in which a variable is at least 0 unless Bounds says otherwise.".into(),
    );
    let writer = Writer::of(text);
    let tokens = names::tokens(text, writer, builder)?;
    let headings = headings(&tokens, writer, builder)?;
    let start_of = |number: usize| headings.get(number).map_or(tokens.len(), |at| at.start);
    let mut parser = Parser {
        cursor: Cursor::new(&tokens[..start_of(0)]),
        writer,
        builder,
    };
    parser.objective()?;
    let mut binaries = Vec::new();
    for (number, heading) in headings.iter().enumerate() {
        if heading.section == Section::End {
            if heading.start + 1 < tokens.len() {
                builder.note("The text after End was skipped.".into());
            }
            binaries.into_iter().for_each(|at| builder.make_binary(at));
            return Ok(());
        }
        parser.cursor = Cursor::new(&tokens[heading.start..start_of(number + 1)]);
        parser.cursor.skip(heading.length);
        parser.cursor.eat(':');
        while parser.cursor.peek().kind != Kind::End {
            match heading.section {
                Section::Constraints => parser.constraint()?,
                Section::Bounds => parser.bound()?,
                Section::Binaries => binaries.push(parser.declared_variable()?),
                Section::Integers => {
                    let index = parser.declared_variable()?;
                    parser.builder.variable(index).integer = true;
                }
                Section::Cuts | Section::End => break,
                Section::Unsupported(what) => {
                    let cause = format!("{what} are not supported");
                    return Err(parser.error(tokens[heading.start], cause));
                }
            }
        }
    }
    let cause =
        "this LP file has no End line, so it may have been cut off. If it is whole, add one";
    Err(builder.error(&text[text.trim_end().len()..], cause))
}

fn signed(value: Rational, negative: bool) -> Rational {
    if negative { -value } else { value }
}

impl Parser<'_, '_, '_> {
    fn error(&self, token: Token, cause: impl Into<String>) -> Error {
        self.builder.error(token.text, cause)
    }

    fn expected(&self, token: Token, what: &str) -> Error {
        self.error(token, token.expected(what))
    }

    fn objective(&mut self) -> Result<(), Error> {
        let sense = self.cursor.take();
        if !sense.is_word(MINIMIZE) && !sense.is_word(MAXIMIZE) {
            return Err(self.expected(sense, "Minimize or Maximize"));
        }
        if self.cursor.peek().is_word(&["multi-objectives"]) {
            return Err(self.error(self.cursor.peek(), "multiple objectives are not supported"));
        }
        self.cursor.eat(':');
        self.cursor.label();
        let function = self.sum(Role::Objective)?;
        if self.cursor.peek().kind != Kind::End {
            return Err(self.expected(self.cursor.peek(), "+, - or Subject To"));
        }
        self.builder.check_range(&function, sense.text)?;
        self.builder.problem.objective = function;
        self.builder.problem.maximize = sense.is_word(MAXIMIZE);
        Ok(())
    }

    fn constraint(&mut self) -> Result<(), Error> {
        let (place, name) = (self.cursor.peek().text, self.cursor.label());
        let mut sides = Vec::from_iter(self.leading_side()?);
        let function = self.sum(Role::Constraint)?;
        if sides.is_empty() || self.cursor.peek().is_relation() {
            sides.push((self.relation()?, self.side()?));
        }
        let (next, second) = (self.cursor.peek(), self.cursor.ahead(1));
        if next.is('→') || (next.text == "<" && second.is('→')) {
            return Err(self.error(next, "indicator constraints are not supported"));
        }
        if !next.starts_line() && !second.is(':') {
            let cause = "in an LP file, the right-hand side is one number: move this to the left";
            return Err(self.error(next, cause));
        }
        sides.into_iter().try_for_each(|(relation, side)| {
            side.constrain(name, &function, relation, place, self.builder)
        })
    }

    fn bound(&mut self) -> Result<(), Error> {
        let place = self.cursor.peek().text;
        let mut sides = Vec::from_iter(self.leading_side()?);
        let index = self.declared_variable()?;
        if sides.is_empty() && self.cursor.peek().is_word(&["free"]) {
            self.cursor.skip(1);
            sides.push((Relation::AtLeast, Side::MinusInfinity));
            sides.push((Relation::AtMost, Side::PlusInfinity));
        } else if sides.is_empty() || self.cursor.peek().is_relation() {
            sides.push((self.relation()?, self.side()?));
        }
        let variable = self.builder.variable(index);
        if let [(Relation::AtMost, Side::Finite(upper))] = &sides[..]
            && upper.is_negative()
            && variable.lower == Some(Rational::ZERO)
        {
            let name = quoted(&variable.name);
            self.builder.note(format!(
                "The negative upper bound of {name} does not remove its lower bound 0."
            ));
        }
        sides
            .into_iter()
            .try_for_each(|(relation, side)| side.bound(index, relation, place, self.builder))
    }

    /// The `2 <=` of `2 <= x`, turned round.
    fn leading_side(&mut self) -> Result<Option<(Relation, Side)>, Error> {
        let mut ahead = self.cursor;
        ahead.signs();
        let first = ahead.take();
        let is_infinite =
            is_infinity(first.text) && self.builder.find(self.cursor.peek().text).is_none();
        let is_side = first.kind == Kind::Number || is_infinite;
        if !is_side || !ahead.peek().is_relation() {
            return Ok(None);
        }
        let side = self.side()?;
        Ok(Some((self.relation()?.reversed(), side)))
    }

    fn side(&mut self) -> Result<Side, Error> {
        let negative = self.cursor.signs() == Some(true);
        let token = self.cursor.take();
        if token.kind != Kind::Number && !is_infinity(token.text) {
            return Err(self.expected(token, "a number"));
        }
        let side = Side::read(token.text, self.builder)?;
        Ok(if negative { side.negated() } else { side })
    }

    fn relation(&mut self) -> Result<Relation, Error> {
        let token = self.cursor.take();
        match token.kind {
            Kind::Relation(relation) => Ok(relation),
            _ => Err(self.expected(token, "<=, >= or =")),
        }
    }

    fn variable(&mut self) -> Result<usize, Error> {
        let token = self.cursor.take();
        if token.kind != Kind::Name {
            return Err(self.expected(token, "a variable"));
        }
        if self.writer == Writer::Unknown {
            names::check_name(token.text, self.builder)?;
        }
        self.builder.index(token.text, token.text)
    }

    /// A variable in `Bounds` or in a list. If it is new there, it may be misspelt.
    fn declared_variable(&mut self) -> Result<usize, Error> {
        const UNUSED: &str =
            "is declared, but stands neither in the objective nor in a constraint.";
        let name = self.cursor.peek().text;
        if self.builder.find(name).is_none() {
            let note = || format!("{} {UNUSED}", quoted(name));
            self.builder.note_once(UNUSED, note);
        }
        self.variable()
    }

    fn coefficient(&mut self) -> Result<Option<Rational>, Error> {
        if self.cursor.peek().kind != Kind::Number {
            return Ok(None);
        }
        self.builder.number(self.cursor.take().text).map(Some)
    }

    /// Linear terms, constants, and quadratic terms in brackets. It may be empty.
    fn sum(&mut self, role: Role) -> Result<Quadratic, Error> {
        let mut total = Quadratic::default();
        let mut first = !matches!(self.cursor.peek().kind, Kind::End | Kind::Relation(_));
        loop {
            // Some tools write no sign before a bracket.
            let needs_no_sign = std::mem::take(&mut first) || self.cursor.peek().is('[');
            let Some(negative) = self.cursor.signs().or(needs_no_sign.then_some(false)) else {
                return Ok(total);
            };
            if self.cursor.eat('[') {
                total.add_scaled(&signed(Rational::ONE, negative), &self.bracket(role)?);
            } else {
                let (index, coefficient) = self.linear_term(role)?;
                total.add_term(0, index, signed(coefficient, negative));
            }
        }
    }

    /// A variable's index, which is 0 for a constant, and its coefficient.
    fn linear_term(&mut self, role: Role) -> Result<(usize, Rational), Error> {
        let first = self.cursor.peek();
        let coefficient = self.coefficient()?;
        let is_constant = coefficient.is_some()
            && (self.cursor.peek().kind != Kind::Name || self.cursor.ahead(1).is(':'));
        let index = if is_constant { 0 } else { self.variable()? };
        let next = self.cursor.peek();
        if is_constant && next.is('[') {
            let cause =
                "an LP file has no factor before a bracket: multiply it in, or put + between them";
            return Err(self.error(first, cause));
        }
        if is_constant && self.writer == Writer::Gurobi {
            let doubt = "Gurobi writes a bare number only for a variable with that name";
            if role == Role::Constraint || next.kind == Kind::Number {
                return Err(self.error(first, format!("{doubt}: rename it, or write an MPS file")));
            }
            let number = first.text;
            self.builder
                .note(format!("{number} was read as a constant, though {doubt}."));
        }
        if matches!(next.kind, Kind::Symbol('^' | '*' | '²')) {
            let cause = "in an LP file, products stand in [ ], and a coefficient has no *. For everyday notation, \
                         leave out End, Bounds, obj: and the \\ comments";
            return Err(self.error(next, cause));
        }
        Ok((index, coefficient.unwrap_or(Rational::ONE)))
    }

    /// What follows an opening bracket, with the `/ 2` after the closing one.
    fn bracket(&mut self, role: Role) -> Result<Quadratic, Error> {
        let mut inside = Quadratic::default();
        let mut first = !self.cursor.peek().is(']');
        while let Some(negative) = self.cursor.signs().or(first.then_some(false)) {
            first = false;
            let coefficient = self.coefficient()?.unwrap_or(Rational::ONE);
            let (left, right) = self.product()?;
            inside.add_term(left, right, signed(coefficient, negative));
        }
        let close = self.cursor.take();
        if !close.is(']') {
            return Err(self.expected(close, "+, - or ]"));
        }
        if !self.cursor.eat('/') {
            let cause = "the quadratic part of an objective is written [ … ] / 2, with doubled coefficients";
            return match role {
                Role::Objective => Err(self.error(close, cause)),
                Role::Constraint => Ok(inside),
            };
        }
        let divisor = self.cursor.take();
        if divisor.text.parse() != Ok(2.0) {
            return Err(self.expected(divisor, "2"));
        }
        let half = Quadratic::term(0, 0, Rational::ratio(1, 2));
        self.builder.product(&inside, &half, close.text)
    }

    /// The two variables of `x * y` or `x ^ 2`.
    fn product(&mut self) -> Result<(usize, usize), Error> {
        let left = self.variable()?;
        let operator = self.cursor.take();
        let right = match operator.kind {
            Kind::Symbol('*') => self.variable()?,
            Kind::Symbol('²') => left,
            Kind::Symbol('^') if self.cursor.take().text.parse() == Ok(2.0) => left,
            Kind::Symbol('^') => {
                return Err(self.error(operator, "exponents other than 2 are not supported"));
            }
            _ => return Err(self.expected(operator, "^2 or * in a term inside [ ]")),
        };
        let next = self.cursor.peek();
        if next.is('*') || next.is('^') {
            return Err(self.error(next, "terms of degree above 2 are not supported"));
        }
        Ok((left, right))
    }
}
