//! Evaluates arithmetic exactly: an entry such as `-\frac12` or `Fraction(1, 3)`, or a factor.

use super::Reader;
pub(super) use super::token::closer;
use super::token::{Dialect, Token, Tokens};
use super::words::not_a_number;
use crate::Rational;
use crate::input::expression::{Cursor, Fault, Parser, Quadratics};

/// The value of an expression without variables.
pub(super) fn number<'a>(text: &'a str, reader: &mut Reader) -> Result<Rational, Fault<'a>> {
    evaluate(text, Extent::Sum, reader)
}

/// Like [`number`], but a sum must stand in brackets. In a table, `1-2` may be a date or two entries.
pub(super) fn product<'a>(text: &'a str, reader: &mut Reader) -> Result<Rational, Fault<'a>> {
    evaluate(text, Extent::Product, reader)
}

enum Extent {
    Sum,
    Product,
}

fn evaluate<'a>(text: &'a str, extent: Extent, reader: &mut Reader) -> Result<Rational, Fault<'a>> {
    let tokens = Tokens::new(text).listed();
    let mut refuse = |word: Token| Err(not_a_number(word.text));
    let mut parser = Parser::new(
        Cursor::new(&tokens),
        Dialect::Code,
        Quadratics(&mut refuse),
        &mut reader.precision,
        &mut reader.budget,
    );
    let value = match extent {
        Extent::Sum => parser.whole(Parser::sum),
        Extent::Product => parser.whole(Parser::product),
    };
    value.map(|value| value.constant)
}
