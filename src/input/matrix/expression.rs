//! Evaluates arithmetic exactly: an entry such as `-\frac12` or `Fraction(1, 3)`, a factor, or a quadratic form.

use super::Reader;
use super::polynomial::{Polynomial, Variable};
use super::token::{Kind, Token, Tokens, is_among, lowered};
use super::words::{
    FRACTIONS, INTEGERS, QUOTIENTS, TIMES, VULGAR, base_name, is_conversion, not_a_number,
};
use crate::Rational;
use crate::input::limits::{MAX_DEPTH, too_deep};
use crate::input::number::{digits, read_literal};
use crate::input::quoted;

/// A slice of the expression, and what is wrong there.
pub(super) type Fault<'a> = (&'a str, String);
type Value<'a> = Result<Polynomial, Fault<'a>>;

/// The value of an expression without variables.
pub(super) fn number<'a>(text: &'a str, reader: &mut Reader) -> Result<Rational, Fault<'a>> {
    Parser::new(text, false, reader)
        .whole(Parser::sum)
        .map(|value| value.constant)
}

/// Like [`number`], but a sum must stand in brackets. In a table, `1-2` may be a date or two entries.
pub(super) fn product<'a>(text: &'a str, reader: &mut Reader) -> Result<Rational, Fault<'a>> {
    Parser::new(text, false, reader)
        .whole(Parser::product)
        .map(|value| value.constant)
}

pub(super) fn polynomial<'a>(text: &'a str, reader: &mut Reader) -> Value<'a> {
    Parser::new(text, true, reader).whole(Parser::sum)
}

struct Parser<'a, 'r, 's> {
    tokens: Tokens<'a>,
    is_form: bool,
    depth: usize,
    reader: &'r mut Reader<'s>,
}

impl<'a, 'r, 's> Parser<'a, 'r, 's> {
    fn new(text: &'a str, is_form: bool, reader: &'r mut Reader<'s>) -> Self {
        Self {
            tokens: if is_form {
                Tokens::of_form(text)
            } else {
                Tokens::new(text)
            },
            is_form,
            depth: 0,
            reader,
        }
    }

    fn take(&mut self, wanted: impl FnOnce(Token) -> bool) -> Option<Token<'a>> {
        self.tokens.skip_newlines();
        self.tokens.next_if(wanted)
    }

    fn take_one_of(&mut self, list: &str) -> Option<Token<'a>> {
        self.take(|token| is_among(token.text, list))
    }

    fn whole(&mut self, rule: fn(&mut Self) -> Value<'a>) -> Value<'a> {
        let value = rule(self)?;
        match self.take(|_| true) {
            None => Ok(value),
            Some(token) if token.kind == Kind::Word => Err((token.text, not_a_number(token.text))),
            Some(token) => Err((
                token.text,
                format!("{} is out of place here", quoted(token.text)),
            )),
        }
    }

    fn sum(&mut self) -> Value<'a> {
        let mut sum = self.product()?;
        while let Some(sign) = self.take_one_of("+ -") {
            let mut term = self.product()?;
            if sign.text == "-" {
                term.negate();
            }
            sum.add(term).map_err(|cause| (sign.text, cause))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Value<'a> {
        let mut product = self.signed(Self::power)?;
        loop {
            let is_division = self.take_one_of("/ // ./").is_some();
            let is_written = is_division || self.take_one_of(TIMES).is_some();
            let is_implied =
                |token: Token| self.is_form && matches!(token.kind, Kind::Word | Kind::Open);
            if !is_written && !self.tokens.peek().is_some_and(is_implied) {
                return Ok(product);
            }
            let place = self.tokens.rest.trim_start();
            let mut factor = self.signed(Self::power)?;
            if is_division {
                factor = factor.inverse().map_err(|cause| (place, cause))?;
            }
            product = product
                .times(&factor, &mut self.reader.budget)
                .map_err(|cause| (place, cause))?;
        }
    }

    fn signed(&mut self, rule: fn(&mut Self) -> Value<'a>) -> Value<'a> {
        let sign = self.take_one_of("+ -");
        let mut value = rule(self)?;
        if sign.is_some_and(|sign| sign.text == "-") {
            value.negate();
        }
        Ok(value)
    }

    fn power(&mut self) -> Value<'a> {
        let base = self.atom()?;
        let (place, exponent) = if let Some(caret) = self.take_one_of("^ **") {
            (caret.text, self.signed(Self::atom)?)
        } else if let Some(raised) =
            self.take(|token| token.text.starts_with(|first| lowered(first).is_some()))
        {
            (
                raised.text,
                self.literal(
                    raised.text,
                    &raised.text.chars().filter_map(lowered).collect::<String>(),
                )?,
            )
        } else {
            return Ok(base);
        };
        base.power(&exponent, &mut self.reader.budget)
            .map_err(|cause| (place, cause))
    }

    fn atom(&mut self) -> Value<'a> {
        let Some(Token { kind, text, .. }) = self.take(|_| true) else {
            return Err((self.tokens.rest, "a number is missing here".into()));
        };
        match kind {
            Kind::Number if text.contains(['`', '*', 'f', 'L']) => {
                let (mantissa, exponent) = text
                    .split_once("*^")
                    .or(text.split_once('f'))
                    .unwrap_or((text, "0"));
                self.literal(
                    text,
                    &format!(
                        "{}e{exponent}",
                        mantissa.split(['`', 'L']).next().unwrap_or(mantissa)
                    ),
                )
            }
            Kind::Number => self.literal(text, text),
            Kind::Quoted => self.literal(text, text[1..text.len() - 1].trim()),
            Kind::Open => self.bracketed(text, Self::sum),
            Kind::Word if self.is_form => variable(text).map(Polynomial::variable),
            Kind::Word if is_conversion(text) => self.conversion(text),
            Kind::Command if is_among(text, FRACTIONS) => {
                let (numerator, denominator) = (self.argument()?, self.argument()?);
                self.divide(&numerator, &denominator, text)
            }
            _ => match VULGAR.iter().find(|fraction| fraction.0 == text) {
                Some(&(_, numerator, denominator)) => {
                    Ok(Rational::ratio(numerator, denominator).into())
                }
                None => Err((text, not_a_number(text))),
            },
        }
    }

    fn literal(&mut self, place: &'a str, text: &str) -> Value<'a> {
        let value = read_literal(text, &mut self.reader.precision)
            .map_err(|cause| (place, cause))?
            .into_rational();
        self.reader
            .budget
            .spend(digits(&value))
            .map_err(|cause| (place, cause))?;
        Ok(value.into())
    }

    fn bracketed(&mut self, open: &'a str, rule: fn(&mut Self) -> Value<'a>) -> Value<'a> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err((open, too_deep()));
        }
        let value = rule(self)?;
        self.depth -= 1;
        match self.take(|token| open != "<" && token.text == closer(open)) {
            Some(_) => Ok(value),
            None => Err((
                open,
                format!(
                    "this bracket must hold one number, and end with {}",
                    closer(open)
                ),
            )),
        }
    }

    fn conversion(&mut self, name: &'a str) -> Value<'a> {
        let open = self
            .take_one_of("( [")
            .ok_or_else(|| (name, not_a_number(name)))?;
        let value = self.bracketed(
            open.text,
            if is_among(base_name(name), QUOTIENTS) {
                Self::quotient
            } else {
                Self::sum
            },
        )?;
        if is_among(base_name(name), INTEGERS) && !value.constant.denominator().is_one() {
            return Err((
                name,
                "this would round its argument: write the value itself".into(),
            ));
        }
        Ok(value)
    }

    fn quotient(&mut self) -> Value<'a> {
        let numerator = self.sum()?;
        let Some(comma) = self.take_one_of(",") else {
            return Ok(numerator);
        };
        let denominator = self.sum()?;
        self.divide(&numerator, &denominator, comma.text)
    }

    fn divide(
        &mut self,
        numerator: &Polynomial,
        denominator: &Polynomial,
        place: &'a str,
    ) -> Value<'a> {
        let quotient = denominator
            .inverse()
            .and_then(|inverse| numerator.times(&inverse, &mut self.reader.budget));
        quotient.map_err(|cause| (place, cause))
    }

    /// An argument of `\frac`: a group, or one digit.
    fn argument(&mut self) -> Value<'a> {
        if let Some(open) = self.take_one_of("{") {
            return self.bracketed(open.text, Self::sum);
        }
        let rest = self.tokens.rest.trim_start();
        let (digit, rest) = rest
            .split_at_checked(1)
            .ok_or((rest, "this fraction lacks a part".into()))?;
        self.tokens.rest = rest;
        self.literal(digit, digit)
    }
}

/// The bracket that closes `open`.
pub(super) fn closer(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        _ => ">",
    }
}

fn variable(text: &str) -> Result<Variable, Fault<'_>> {
    let digit = |character: char| {
        character.to_digit(10).or(('₀'..='₉')
            .position(|low| low == character)
            .map(|at| at as u32))
    };
    let mut digits = text.chars().filter_map(digit).peekable();
    let has_index = digits.peek().is_some();
    let index = digits.try_fold(0u32, |index, digit| {
        index.checked_mul(10)?.checked_add(digit)
    });
    let letter = text
        .chars()
        .next()
        .zip(index)
        .ok_or((text, "this index is too large".into()))?;
    Ok((letter.0, has_index.then_some(letter.1)))
}
