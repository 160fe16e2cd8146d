//! The grammar of formulas: sums, products with or without their sign, powers, brackets and fractions.

use super::Cursor;
use super::token::{Dialect, Kind, Token, closer, is_among, lowered};
use super::words::{
    FRACTIONS, INTEGERS, QUOTIENTS, VULGAR, base_name, is_conversion, not_a_number,
};
use crate::Rational;
use crate::input::limits::{Budget, MAX_DEPTH, too_deep};
use crate::input::number::{digits, read_literal};
use crate::input::{Precision, quoted};

/// A slice of the formula, and what is wrong there.
pub(crate) type Fault<'a> = (&'a str, String);
pub(crate) type Parsed<'a, A> = Result<<A as Algebra<'a>>::Value, Fault<'a>>;

/// What a formula is computed in. An error is its cause, and the parser adds the place.
pub(crate) trait Algebra<'a>: Sized {
    type Value: From<Rational>;

    fn as_number(value: &Self::Value) -> Option<&Rational>;
    fn negate(value: Self::Value) -> Self::Value;
    fn add(left: Self::Value, right: Self::Value) -> Result<Self::Value, String>;
    fn multiply(
        left: Self::Value,
        right: Self::Value,
        budget: &mut Budget,
    ) -> Result<Self::Value, String>;
    fn invert(&mut self, value: Self::Value, place: &'a str) -> Result<Self::Value, String>;
    fn raise(
        &mut self,
        base: Self::Value,
        exponent: Self::Value,
        place: &'a str,
        budget: &mut Budget,
    ) -> Result<Self::Value, String>;

    /// Reads what starts with `token`, which is no number, bracket or fraction.
    fn operand(
        parser: &mut Parser<'_, 'a, Self>,
        token: Token<'a>,
    ) -> Result<Operand<Self::Value>, Fault<'a>>;
}

/// The exponent in `xy^2` belongs to the last letter, so that stands apart.
pub(crate) struct Operand<Value> {
    pub(crate) leading: Vec<Value>,
    pub(crate) last: Value,
}

impl<Value> From<Value> for Operand<Value> {
    fn from(last: Value) -> Self {
        Self {
            leading: Vec::new(),
            last,
        }
    }
}

pub(crate) struct Parser<'p, 'a, A> {
    pub(crate) cursor: Cursor<'p, 'a>,
    pub(super) algebra: A,
    /// Then the next bar closes an absolute value, and opens none.
    pub(super) is_between_bars: bool,
    dialect: Dialect,
    precision: &'p mut Precision,
    budget: &'p mut Budget,
    depth: usize,
}

impl<'p, 'a, A: Algebra<'a>> Parser<'p, 'a, A> {
    pub(crate) fn new(
        cursor: Cursor<'p, 'a>,
        dialect: Dialect,
        algebra: A,
        precision: &'p mut Precision,
        budget: &'p mut Budget,
    ) -> Self {
        Self {
            cursor,
            algebra,
            dialect,
            precision,
            budget,
            depth: 0,
            is_between_bars: false,
        }
    }

    /// Reads by `rule`, which must use up the tokens.
    pub(crate) fn whole(&mut self, rule: fn(&mut Self) -> Parsed<'a, A>) -> Parsed<'a, A> {
        let value = rule(self)?;
        let Token { kind, text, .. } = self.cursor.peek();
        match kind {
            Kind::End => Ok(value),
            Kind::Word if self.dialect == Dialect::Code => Err((text, not_a_number(text))),
            _ => Err((text, format!("{} is out of place here", quoted(text)))),
        }
    }

    pub(crate) fn sum(&mut self) -> Parsed<'a, A> {
        let mut sum = self.product()?;
        while self.cursor.peek().is('+') || self.cursor.peek().is('-') {
            let sign = self.cursor.take();
            let term = self.product()?;
            let term = if sign.is('-') { A::negate(term) } else { term };
            sum = A::add(sum, term).map_err(|cause| (sign.text, cause))?;
        }
        Ok(sum)
    }

    pub(crate) fn product(&mut self) -> Parsed<'a, A> {
        let mut previous = self.cursor;
        let mut product = self.signed(Self::power)?;
        loop {
            let is_division = self.cursor.eat('/');
            let is_written = is_division || self.cursor.eat('*');
            if !is_written && !self.implies_product() {
                return Ok(product);
            }
            let start = self.cursor;
            let place = start.peek().text;
            let mut factor = self.signed(Self::power)?;
            if is_division {
                factor = self
                    .algebra
                    .invert(factor, place)
                    .map_err(|cause| (place, cause))?;
            } else if !is_written
                && is_mixed_number(previous, start)
                && A::as_number(&factor).is_some()
            {
                let cause = "this has two readings, as a product and as a mixed number: put * or + before the fraction";
                return Err((place, cause.into()));
            }
            product = self.multiply(product, factor, place)?;
            previous = start;
        }
    }

    /// Does a factor come next that needs no sign before it?
    pub(super) fn implies_product(&self) -> bool {
        let next = self.cursor.peek();
        let opens_bars = self.dialect == Dialect::Formula && next.is('|') && !self.is_between_bars;
        opens_bars
            || self.dialect != Dialect::Code
                && (matches!(next.kind, Kind::Word | Kind::Open)
                    || next.kind == Kind::Command && is_among(next.text, FRACTIONS))
    }

    pub(super) fn multiply(
        &mut self,
        left: A::Value,
        right: A::Value,
        place: &'a str,
    ) -> Parsed<'a, A> {
        A::multiply(left, right, self.budget).map_err(|cause| (place, cause))
    }

    /// In an entry, a second sign is more likely a slip than meant.
    fn signed(&mut self, rule: fn(&mut Self) -> Parsed<'a, A>) -> Parsed<'a, A> {
        let is_negative = match self.dialect {
            Dialect::Problem => self.cursor.signs() == Some(true),
            _ => !self.cursor.eat('+') && self.cursor.eat('-'),
        };
        let value = rule(self)?;
        Ok(if is_negative { A::negate(value) } else { value })
    }

    pub(super) fn power(&mut self) -> Parsed<'a, A> {
        let first = self.cursor.take();
        let Operand { leading, mut last } = self.operand(first)?;
        let place = self.cursor.peek().text;
        if let Some(exponent) = self.exponent()? {
            last = self.raise(last, exponent, place)?;
        }
        self.join(leading, last, first.text)
    }

    pub(super) fn raise(
        &mut self,
        base: A::Value,
        exponent: A::Value,
        place: &'a str,
    ) -> Parsed<'a, A> {
        let power = self.algebra.raise(base, exponent, place, self.budget);
        power.map_err(|cause| (place, cause))
    }

    fn join(&mut self, leading: Vec<A::Value>, last: A::Value, place: &'a str) -> Parsed<'a, A> {
        let mut factors = leading.into_iter().rev();
        factors.try_fold(last, |product, factor| {
            self.multiply(factor, product, place)
        })
    }

    /// Languages disagree on `2^3^2`, so only a problem may have it, and there it is 2⁹.
    pub(super) fn exponent(&mut self) -> Result<Option<A::Value>, Fault<'a>> {
        let next = self.cursor.peek();
        if self.cursor.eat('^') {
            let rule = if self.dialect == Dialect::Problem {
                Self::power
            } else {
                Self::atom
            };
            return self
                .nested(next.text, |parser| parser.signed(rule))
                .map(Some);
        }
        if next.kind != Kind::Symbol
            || next.text.is_ascii()
            || !next.text.starts_with(|first| lowered(first).is_some())
        {
            return Ok(None);
        }
        self.cursor.skip(1);
        let digits: String = next.text.chars().filter_map(lowered).collect();
        self.literal(next.text, &digits).map(Some)
    }

    pub(super) fn atom(&mut self) -> Parsed<'a, A> {
        let token = self.cursor.take();
        self.atom_from(token)
    }

    fn atom_from(&mut self, token: Token<'a>) -> Parsed<'a, A> {
        let Operand { leading, last } = self.operand(token)?;
        self.join(leading, last, token.text)
    }

    fn operand(&mut self, token: Token<'a>) -> Result<Operand<A::Value>, Fault<'a>> {
        let Token { kind, text, .. } = token;
        let value = match kind {
            Kind::Number if text.contains(['`', '*', 'f', 'L']) => {
                let (mantissa, exponent) = text
                    .split_once("*^")
                    .or(text.split_once('f'))
                    .unwrap_or((text, "0"));
                let mantissa = mantissa.split(['`', 'L']).next().unwrap_or(mantissa);
                self.literal(text, &format!("{mantissa}e{exponent}"))
            }
            Kind::Number if self.dialect == Dialect::Formula && self.cursor.eat('!') => {
                factorial(text).map(Into::into)
            }
            Kind::Number => self.literal(text, text),
            Kind::Quoted => self.literal(text, text[1..text.len() - 1].trim()),
            Kind::Open => self.bracketed(text, Self::sum),
            Kind::Word if self.is_conversion(text) => self.conversion(text),
            Kind::Command if is_among(text, FRACTIONS) => self.nested(text, |parser| {
                let (numerator, denominator) = (parser.argument()?, parser.argument()?);
                parser.divide(numerator, denominator, text)
            }),
            Kind::Word => return A::operand(self, token),
            _ => match VULGAR.iter().find(|fraction| fraction.0 == text) {
                Some(&(_, numerator, denominator)) => {
                    Ok(Rational::ratio(numerator, denominator).into())
                }
                None => return A::operand(self, token),
            },
        };
        value.map(Operand::from)
    }

    /// Why `token` cannot start an operand.
    pub(super) fn refuse(&self, token: Token<'a>) -> Fault<'a> {
        let cause = match (self.dialect, token.kind) {
            (Dialect::Problem, _) if token.is('|') => "absolute values are not supported".into(),
            (Dialect::Problem, _) => token.expected("a number or a variable"),
            (_, Kind::End) => "a number is missing here".into(),
            _ => not_a_number(token.text),
        };
        (token.text, cause)
    }

    fn literal(&mut self, place: &'a str, text: &str) -> Parsed<'a, A> {
        let value = read_literal(text, self.precision)
            .map_err(|cause| (place, cause))?
            .into_rational();
        self.budget
            .spend(digits(&value))
            .map_err(|cause| (place, cause))?;
        Ok(value.into())
    }

    /// Runs `rule` one level further in.
    pub(super) fn nested<T>(
        &mut self,
        place: &'a str,
        rule: impl FnOnce(&mut Self) -> Result<T, Fault<'a>>,
    ) -> Result<T, Fault<'a>> {
        if self.depth == MAX_DEPTH {
            return Err((place, too_deep()));
        }
        self.depth += 1;
        let value = rule(self)?;
        self.depth -= 1;
        Ok(value)
    }

    pub(super) fn bracketed<T>(
        &mut self,
        open: &'a str,
        rule: fn(&mut Self) -> Result<T, Fault<'a>>,
    ) -> Result<T, Fault<'a>> {
        let value = self.nested(open, rule)?;
        let (close, wanted) = (self.cursor.take(), closer(open));
        match self.dialect {
            _ if open != "<" && close.text == wanted => Ok(value),
            Dialect::Code => Err((
                open,
                format!("this bracket must hold one number, and end with {wanted}"),
            )),
            _ => Err((
                close.text,
                close.expected(&format!("the bracket that closes {open}")),
            )),
        }
    }

    fn is_conversion(&self, name: &str) -> bool {
        let next = self.cursor.peek();
        let is_called = self.dialect == Dialect::Formula && next.is('(') && !next.spaced;
        (self.dialect == Dialect::Code || is_called) && is_conversion(name)
    }

    fn conversion(&mut self, name: &'a str) -> Parsed<'a, A> {
        let open = self.cursor.take();
        if !open.is('(') && !open.is('[') {
            return Err((name, not_a_number(name)));
        }
        let is_quotient = is_among(base_name(name), QUOTIENTS);
        let value = self.bracketed(
            open.text,
            if is_quotient {
                Self::quotient
            } else {
                Self::sum
            },
        )?;
        let is_whole = A::as_number(&value).is_some_and(|number| number.denominator().is_one());
        if is_among(base_name(name), INTEGERS) && !is_whole {
            return Err((
                name,
                "this would round its argument: write the value itself".into(),
            ));
        }
        Ok(value)
    }

    fn quotient(&mut self) -> Parsed<'a, A> {
        let numerator = self.sum()?;
        let comma = self.cursor.peek().text;
        if !self.cursor.eat(',') {
            return Ok(numerator);
        }
        let denominator = self.sum()?;
        self.divide(numerator, denominator, comma)
    }

    fn divide(
        &mut self,
        numerator: A::Value,
        denominator: A::Value,
        place: &'a str,
    ) -> Parsed<'a, A> {
        let inverse = self
            .algebra
            .invert(denominator, place)
            .map_err(|cause| (place, cause))?;
        self.multiply(numerator, inverse, place)
    }

    /// An argument of a command of LaTeX: a group, or one character.
    pub(super) fn argument(&mut self) -> Parsed<'a, A> {
        match self.cursor.take_character() {
            token if token.kind == Kind::End => {
                Err((token.text, "an argument is missing here".into()))
            }
            // The brace belongs to the command, and is no level of its own.
            token if token.text == "{" && self.depth > 0 => {
                self.depth -= 1;
                let value = self.bracketed(token.text, Self::sum);
                self.depth += 1;
                value
            }
            token if token.kind == Kind::Open => {
                Err((token.text, "an argument needs braces".into()))
            }
            token => self.atom_from(token),
        }
    }
}

/// As in the term λφ⁴/4! of a potential.
fn factorial(text: &str) -> Result<Rational, Fault<'_>> {
    let product = |count| (1..=count).try_fold(1_i64, i64::checked_mul);
    let value = text.parse().ok().and_then(product).map(Rational::from);
    value.ok_or_else(|| {
        (
            text,
            "a factorial needs a whole number, and the limit is 20".into(),
        )
    })
}

/// Is it a lone number and then a fraction, as in `1\frac12`?
fn is_mixed_number(mut first: Cursor, second: Cursor) -> bool {
    first.signs();
    first.take().kind == Kind::Number
        && first.rest.len() == second.rest.len()
        && second.peek().kind == Kind::Command
}
