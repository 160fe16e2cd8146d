//! Polynomials in everyday notation: `4y^2`, `2xy`, `(x - 1)²/3`.

use std::collections::HashSet;

use super::builder::Builder;
use super::token::{Cursor, INFINITY, Kind, Token};
use crate::base::problem::Quadratic;
use crate::input::limits::{MAX_DEPTH, too_deep, too_many_digits};
use crate::input::quoted;
use crate::{Error, Rational};

const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "exp", "log", "ln", "sqrt", "abs", "norm", "sum", "min", "max",
];

pub(super) struct Parser<'b, 'a> {
    pub builder: &'b mut Builder<'a>,
    /// The one-letter names that stand alone somewhere. They tell `xy` from `price`.
    letters: HashSet<String>,
}

impl<'b, 'a> Parser<'b, 'a> {
    pub(super) fn new(tokens: &[Token], builder: &'b mut Builder<'a>) -> Self {
        let names = tokens
            .iter()
            .filter(|token| token.kind == Kind::Name)
            .map(|token| pieces(token.text));
        Self {
            builder,
            letters: names.filter(|pieces| pieces.len() == 1).flatten().collect(),
        }
    }

    pub(super) fn sum(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Quadratic, Error> {
        if depth > MAX_DEPTH {
            return Err(self.builder.error(cursor.peek().text, too_deep()));
        }
        let (mut total, mut sign) = (Quadratic::default(), cursor.signs().or(Some(false)));
        while let Some(negative) = sign {
            total.add_scaled(
                &Rational::integer(if negative { -1 } else { 1 }),
                &self.product(cursor, depth)?,
            );
            sign = cursor.signs();
        }
        Ok(total)
    }

    fn product(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Quadratic, Error> {
        let mut product = self.power(cursor, depth)?;
        loop {
            let next = cursor.peek();
            let explicit = cursor.eat('*') || cursor.eat('/');
            if !explicit && !matches!(next.kind, Kind::Name | Kind::Symbol('(' | '[')) {
                return Ok(product);
            }
            let negative = cursor.signs() == Some(true);
            let mut factor = self.power(cursor, depth)?;
            if next.is('/') {
                factor = self.inverse(&factor, next.text)?;
            }
            product = self.builder.product(
                &product,
                &if negative { factor.negated() } else { factor },
                next.text,
            )?;
        }
    }

    fn power(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Quadratic, Error> {
        let token = cursor.take();
        let mut factors = match token.kind {
            Kind::Number => vec![Quadratic::term(0, 0, self.builder.number(token.text)?)],
            Kind::Name => self.variables(token)?,
            Kind::Symbol(open @ ('(' | '[' | '{')) => vec![self.group(open, cursor, depth)?],
            Kind::Symbol('|') => {
                return Err(self
                    .builder
                    .error(token.text, "absolute values are not supported"));
            }
            _ => {
                return Err(self
                    .builder
                    .error(token.text, token.expected("a number or a variable")));
            }
        };
        // The exponent in `xy^2` belongs to the last letter.
        let mut value = factors.pop().unwrap_or_default();
        let place = cursor.peek().text;
        if let Some(exponent) = self.exponent(cursor, depth)? {
            let base = if exponent < 0 {
                self.inverse(&value, place)?
            } else {
                value
            };
            value = Quadratic::term(0, 0, Rational::ONE);
            for _ in 0..exponent.unsigned_abs() {
                value = self.builder.product(&value, &base, place)?;
            }
        }
        factors.iter().try_fold(value, |product, factor| {
            self.builder.product(factor, &product, token.text)
        })
    }

    fn group(&mut self, open: char, cursor: &mut Cursor, depth: usize) -> Result<Quadratic, Error> {
        let inside = self.sum(cursor, depth + 1)?;
        let close = cursor.take();
        match (open, close.text) {
            ('(', ")") | ('[', "]") | ('{', "}") => Ok(inside),
            _ => Err(self.builder.error(
                close.text,
                close.expected(&format!("the bracket that closes {open}")),
            )),
        }
    }

    fn exponent(&mut self, cursor: &mut Cursor, depth: usize) -> Result<Option<i8>, Error> {
        if let Some(exponent) = [('²', 2), ('³', 3), ('⁴', 4)]
            .iter()
            .find(|(symbol, _)| cursor.eat(*symbol))
        {
            return Ok(Some(exponent.1));
        }
        let place = cursor.peek().text;
        if !cursor.eat('^') {
            return Ok(None);
        }
        if depth > MAX_DEPTH {
            return Err(self.builder.error(place, too_deep()));
        }
        let sign = if cursor.signs() == Some(true) { -1 } else { 1 };
        let exponent = self.power(cursor, depth + 1)?;
        let value = exponent.coefficient(0, 0);
        if exponent.degree() > 0 || !value.denominator().is_one() {
            return Err(self.builder.error(
                place,
                "exponents that are not whole numbers are not supported",
            ));
        }
        let small = i8::try_from(value.numerator())
            .ok()
            .and_then(|exponent| exponent.checked_mul(sign));
        small
            .map(Some)
            .ok_or_else(|| self.builder.error(place, too_many_digits()))
    }

    fn inverse(&self, divisor: &Quadratic, place: &str) -> Result<Quadratic, Error> {
        match divisor.coefficient(0, 0) {
            _ if divisor.degree() > 0 => Err(self
                .builder
                .error(place, "division by a variable is not supported")),
            value if value.is_zero() => Err(self.builder.error(place, "this divides by zero")),
            value => Ok(Quadratic::term(0, 0, Rational::ONE / value)),
        }
    }

    /// The variable with this name, or those that it runs together.
    pub(super) fn variables(&mut self, token: Token) -> Result<Vec<Quadratic>, Error> {
        if token.is_word(FUNCTIONS) {
            return Err(self.builder.error(
                token.text,
                format!("the function {} is not supported", token.text),
            ));
        }
        if token.is_word(INFINITY) {
            return Err(self.builder.error(
                token.text,
                "infinity can only stand alone on one side of a bound",
            ));
        }
        let mut names = pieces(token.text);
        let known = names
            .iter()
            .filter(|name| self.letters.contains(*name))
            .count();
        let indexed = names
            .iter()
            .all(|name| name.ends_with(|last: char| last.is_ascii_digit()));
        if let ([first, second], false) = (&names[..], indexed || known == 2) {
            let (word, product) = (quoted(token.text), format!("{first} times {second}"));
            self.builder.note(match known {
                0 => format!("{word} was read as one variable, and not as {product}."),
                _ => format!("{word} was read as {product}."),
            });
        }
        if names.is_empty() || !(indexed || known == names.len() || (names.len(), known) == (2, 1))
        {
            names = vec![token.text.into()];
        }
        names
            .iter()
            .map(|name| {
                Ok(Quadratic::term(
                    0,
                    self.builder.index(name, token.text)?,
                    Rational::ONE,
                ))
            })
            .collect()
    }
}

/// A word as letters with their indices, where `x_1`, `x₁` and `x[1]` are all `x1`. Empty if it is no such run.
fn pieces(word: &str) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let mut wants_digit = false;
    for character in word.chars() {
        let subscript = ('₀'..='₉')
            .position(|digit| digit == character)
            .map(|digit| char::from(b'0' + digit as u8));
        match (subscript.unwrap_or(character), pieces.last_mut()) {
            (digit @ '0'..='9', Some(last)) => last.push(digit),
            (',', Some(last)) => last.push(','),
            ('_' | '[' | ']' | '{' | '}', Some(_)) => {}
            (letter, _) if letter.is_alphabetic() && !wants_digit => pieces.push(letter.into()),
            _ => return Vec::new(),
        }
        wants_digit = matches!(character, '_' | '[' | '{');
    }
    pieces
}

pub(super) fn name_length(text: &str) -> usize {
    if let Some(short) = ["s.t.", "s.t"].iter().find(|short| {
        text.get(..short.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(short))
    }) {
        return short.len();
    }
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let inside = rest.len() < text.len();
        let index = |open: &str, close: char| {
            let after = rest
                .strip_prefix(open)?
                .trim_start_matches(|digit: char| digit.is_ascii_digit() || digit == ',');
            after
                .strip_prefix(close)
                .filter(|_| inside && after.len() + open.len() < rest.len())
        };
        rest = match index("[", ']').or_else(|| index("_{", '}')) {
            Some(after) => after,
            None if next.is_alphabetic()
                || (inside && matches!(next, '0'..='9' | '₀'..='₉' | '_')) =>
            {
                &rest[next.len_utf8()..]
            }
            None => break,
        };
    }
    text.len() - rest.len()
}
