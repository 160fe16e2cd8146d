//! What stands around the brackets of a matrix. A common factor is applied, and nothing else that has a meaning passes.

use super::reader::offset;
use super::token::{Kind, Tokens, is_among};
use super::words::TIMES;
use super::{Reader, expression};
use crate::input::quoted;
use crate::{Error, Rational};

/// A transpose has the same symmetric part.
const TRANSPOSES: [&str; 8] = ["'", ".'", ".T", "^T", "^{T}", "^\\top", "^{\\top}", "ᵀ"];

/// Takes the text before the matrix, such as `1/4 *` or a minus sign.
pub(super) fn before(text: &str, reader: &mut Reader) -> Result<(), Error> {
    let tokens = || Tokens::new(text).filter(|token| token.kind != Kind::Newline);
    let (Some(first), Some(last)) = (tokens().next(), tokens().last()) else {
        return Ok(());
    };
    let factor = match first.text {
        "+" if tokens().count() == 1 => return Ok(()),
        "-" if tokens().count() == 1 => Rational::from(-1),
        _ => {
            let end = if is_among(last.text, TIMES) {
                offset(text, last.text)
            } else {
                text.len()
            };
            value(&text[..end], reader)
                .ok_or_else(|| refuse(&text[offset(text, first.text)..], "before", reader))?
        }
    };
    multiply(factor, reader);
    Ok(())
}

/// Takes the text after the matrix, such as `/ 4` or a semicolon.
pub(super) fn after(text: &str, reader: &mut Reader) -> Result<(), Error> {
    let text = text.trim_start();
    let after_transpose = TRANSPOSES.iter().find_map(|mark| text.strip_prefix(mark));
    reader.is_transposed ^= after_transpose.is_some();
    let text = after_transpose.unwrap_or(text);
    let text = text.strip_prefix("//MatrixForm").unwrap_or(text);
    let text = text.strip_suffix("// MatrixForm").unwrap_or(text);
    let mut tokens = Tokens::new(text)
        .filter(|token| token.kind != Kind::Newline && !is_among(token.text, "; . , :"));
    let Some(first) = tokens.next() else {
        return Ok(());
    };
    let last = tokens.last().unwrap_or(first);
    let written = &text[offset(text, first.text)..offset(text, last.text) + last.text.len()];
    let is_scaling = is_among(first.text, TIMES) || is_among(first.text, "/ ./");
    let factor = is_scaling
        .then(|| value(&format!("1 {written}"), reader))
        .flatten();
    multiply(
        factor.ok_or_else(|| refuse(written, "after", reader))?,
        reader,
    );
    Ok(())
}

/// The digits of a factor say nothing about how finely the entries were rounded.
fn value(text: &str, reader: &mut Reader) -> Option<Rational> {
    let precision = reader.precision;
    let value = expression::product(text, reader).ok();
    reader.precision = precision;
    value
}

fn multiply(factor: Rational, reader: &mut Reader) {
    reader.notes.push(format!(
        "Every entry was multiplied by the common factor {}.",
        quoted(&factor.to_string()).replace('"', "")
    ));
    reader.factor = Some(factor * reader.factor.take().unwrap_or(Rational::ONE));
}

fn refuse(text: &str, side: &str, reader: &Reader) -> Error {
    let cause = format!(
        "{} {side} the matrix is not a rational factor: give one matrix, with its entries worked out",
        quoted(text)
    );
    reader.error(text, cause)
}
