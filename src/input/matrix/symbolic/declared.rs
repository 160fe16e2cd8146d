//! Formulas in an array of C, C++, C#, Java or Rust. They are rewritten as mathematics, unless their language would
//! give them another value than they seem to have.

use super::cells::{Cells, Grammar, may_be_formula};
use super::{Session, Triangle};
use crate::Error;
use crate::base::symbolic::Expression;
use crate::input::expression::Fault;
use crate::input::expression::token::{Dialect, Kind, Token, Tokens};
use crate::input::expression::words::{base_name, is_among, is_function};
use crate::input::matrix::declaration::{
    self, INTEGER_ARITHMETIC, OCTAL, is_suffix, is_type, may_be_octal,
};
use crate::input::quoted;

/// Rewriting a method moves tokens, so a formula may call only this many.
const MOST_METHODS: usize = 200;

impl<'a> Session<'a> {
    pub(super) fn declaration(&mut self, head: &'a str, list: &'a str) -> Result<Triangle, Error> {
        let cut =
            self.cut(|reader| declaration::read_with::<Cells>(head, list, may_be_formula, reader));
        // The reader of numbers would blame the first formula.
        self.has_formula = cut.is_err();
        let (mut cells, reader) = cut?;
        cells.grammar = Grammar::Declaration;
        self.entries((cells, reader))
    }

    pub(super) fn declared_formula(&mut self, cell: &'a str) -> Result<Expression, Error> {
        self.has_formula = true;
        let tokens = rewritten(cell).map_err(|(place, cause)| self.reader.error(place, cause))?;
        // An identifier is never a product of letters.
        for word in tokens.iter().filter(|token| token.kind == Kind::Word) {
            self.scope.names.declare(word.text);
        }
        self.formula(&tokens)
    }
}

fn rewritten(cell: &str) -> Result<Vec<Token<'_>>, Fault<'_>> {
    let (tokens, reals) = without_suffixes(&Tokens::of(cell, Dialect::Formula).listed());
    let tokens = methods_as_calls(&tokens)?;
    check_signs(&tokens)?;
    check_divisions(&tokens, &reals)?;
    Ok(tokens)
}

/// Drops the types in `2.0f`, `2_f64`, `sqrtf` and `powi`. Also returns the numbers that a suffix made real.
fn without_suffixes<'a>(mut tokens: &[Token<'a>]) -> (Vec<Token<'a>>, Vec<*const u8>) {
    let (mut plain, mut reals) = (Vec::new(), Vec::new());
    while let [first, rest @ ..] = tokens {
        let mut token = *first;
        tokens = rest;
        let suffixed = &rest[usize::from(rest.first().is_some_and(|next| next.is('_')))..];
        if let (Kind::Number, [suffix, after @ ..]) = (token.kind, suffixed)
            && !suffix.spaced
            && is_suffix(suffix.text)
        {
            tokens = after;
            reals
                .extend((!suffix.text.starts_with(['l', 'L', 'i'])).then_some(token.text.as_ptr()));
        } else if let Some(stem) = token.text.strip_suffix(['f', 'l', 'i'])
            && is_function(stem)
            && rest.first().is_some_and(|next| next.is('('))
        {
            token.text = stem;
        }
        plain.push(token);
    }
    (plain, reals)
}

/// Turns Rust's `x.powi(2)` into `pow(x, 2)`.
fn methods_as_calls<'a>(mut tokens: &[Token<'a>]) -> Result<Vec<Token<'a>>, Fault<'a>> {
    let (mut plain, mut count) = (Vec::new(), 0);
    loop {
        match tokens {
            [dot, method, open, rest @ ..]
                if dot.is('.') && is_function(method.text) && open.is('(') =>
            {
                count += 1;
                if count > MOST_METHODS {
                    return Err((
                        dot.text,
                        format!("there are too many methods: the limit is {MOST_METHODS}"),
                    ));
                }
                let start = receiver(&plain)
                    .ok_or_else(|| (dot.text, "this module or class is not known".into()))?;
                plain.splice(start..start, [*method, *open]);
                if !rest.first().is_some_and(|next| next.is(')')) {
                    plain.push(Token { text: ",", ..*dot });
                }
                tokens = rest;
            }
            [token, rest @ ..] => {
                plain.push(*token);
                tokens = rest;
            }
            [] => return Ok(plain),
        }
    }
}

/// Where the last operand starts. A capitalized word is a class, and no operand.
fn receiver(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    let start = tokens.iter().rposition(|token| {
        depth += token.nesting();
        depth == 0
    })?;
    let Token { kind, text, .. } = tokens[start];
    let is_class = text.starts_with(char::is_uppercase) && text.contains(char::is_lowercase);
    match kind {
        Kind::Open => Some(start - usize::from(start > 0 && tokens[start - 1].kind == Kind::Word)),
        Kind::Number | Kind::Word if !is_class => Some(start),
        _ => None,
    }
}

/// Refuses what mathematics would read otherwise: a cast, a product without its sign, and `^`.
fn check_signs<'a>(tokens: &[Token<'a>]) -> Result<(), Fault<'a>> {
    for (at, token) in tokens.iter().enumerate() {
        let (text, next) = (token.text, tokens.get(at + 1));
        let is_called = token.kind == Kind::Word && next.is_some_and(|next| next.is('('));
        let cause = match token.kind {
            Kind::Number if may_be_octal(text) => OCTAL.into(),
            Kind::Symbol if token.is('^') => {
                "this language has no sign for a power: write pow(x, 2)".into()
            }
            Kind::Symbol if !is_among(text, "+ - * / ,") => {
                format!("{} is out of place here", quoted(text))
            }
            Kind::Word if is_type(text) => {
                "a cast is not read: write its numbers with a decimal point".into()
            }
            Kind::Word if is_called && !is_function(text) => {
                format!("{} is not a known function", quoted(text))
            }
            // A method has been moved before its receiver.
            Kind::Word
                if is_called
                    && text == "abs"
                    && tokens
                        .get(at + 2)
                        .is_some_and(|operand| operand.text.as_ptr() > text.as_ptr()) =>
            {
                "in C, abs rounds to an integer: write fabs or std::abs".into()
            }
            _ => match next
                .filter(|next| token.ends_operand() && next.starts_operand() && !is_called)
            {
                Some(next) => return Err((next.text, "a comma or a sign is missing here".into())),
                None => continue,
            },
        };
        return Err((text, cause));
    }
    Ok(())
}

/// What is known of the types inside one pair of brackets.
#[derive(Clone, Copy)]
struct Group<'a> {
    /// Has it only had integers so far, and is it no call that gives a real number?
    is_integer: bool,
    /// The same for the factors of its current term.
    term_is_integer: bool,
    /// The sign before the operand that is awaited, if it divides.
    division: Option<&'a str>,
}

/// Refuses a quotient of two integers. A name counts as real.
fn check_divisions<'a>(tokens: &[Token<'a>], reals: &[*const u8]) -> Result<(), Fault<'a>> {
    let fresh = Group {
        is_integer: true,
        term_is_integer: true,
        division: None,
    };
    let (mut group, mut outer) = (fresh, Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| tokens[before]);
        let is_integer = match token.kind {
            Kind::Word if is_function(token.text) => continue,
            Kind::Word => false,
            Kind::Number => {
                token.text.bytes().all(|byte| byte.is_ascii_digit())
                    && reals.binary_search(&token.text.as_ptr()).is_err()
            }
            Kind::Open => {
                let keeps_type = |call: Token| {
                    call.kind != Kind::Word
                        || is_among(&base_name(call.text).to_lowercase(), "abs min max")
                };
                outer.push(group);
                group = Group {
                    is_integer: before.is_none_or(keeps_type),
                    ..fresh
                };
                continue;
            }
            Kind::Close => std::mem::replace(&mut group, outer.pop().unwrap_or(fresh)).is_integer,
            _ => {
                if token.is('/') {
                    group.division = Some(token.text);
                } else if !token.is('*') && before.is_some_and(Token::ends_operand) {
                    group.term_is_integer = true;
                }
                continue;
            }
        };
        group.is_integer &= is_integer;
        group.term_is_integer &= is_integer;
        if let Some(sign) = group.division.take().filter(|_| group.term_is_integer) {
            return Err((sign, INTEGER_ARITHMETIC.into()));
        }
    }
    Ok(())
}
