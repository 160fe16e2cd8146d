//! Tells names from formulas. Gurobi and SCIP write any name as it is, so `on-peak` may be one variable. CPLEX
//! and people leave out blanks, so `x-y` may be a difference. A word that could be either is refused.

use std::collections::HashSet;

use super::lexer::{Kind, Token, words};
use super::sections::{Section, spelled_heading};
use super::writer::Writer;
use crate::Error;
use crate::input::problem::builder::Builder;
use crate::input::problem::side::is_infinity;
use crate::input::quoted;

const NAME_NOTE: &str = "was read as one name, and not as a formula.";

/// A word, or what is left of it without its label and its exponent.
#[derive(Clone, Copy)]
enum Part<'a> {
    Token(Token<'a>),
    /// A name with operators in it, or else a formula.
    Doubtful(Token<'a>),
}

/// The tokens of the text.
pub(super) fn tokens<'a>(
    text: &'a str,
    writer: Writer,
    builder: &mut Builder,
) -> Result<Vec<Token<'a>>, Error> {
    let words = words(text);
    let (mut parts, mut declared, mut section) = (Vec::new(), HashSet::new(), None);
    for (position, &word) in words.iter().enumerate() {
        if let Some((heading, _)) = spelled_heading(&words[position..]) {
            // An indented word may be a variable, which `sections` decides later.
            if word.indent <= words[0].indent {
                section = Some(heading);
            }
            parts.push(Part::Token(word));
        } else if word.is_word(&["multi-objectives"]) {
            parts.push(Part::Token(word));
        } else {
            take_apart(word, writer, &mut parts);
        }
        if section
            .is_some_and(|at| !matches!(at, Section::Constraints | Section::Cuts | Section::End))
        {
            declared.insert(word.text);
        }
    }
    let certain = parts.iter().filter_map(|part| match part {
        Part::Token(token) if token.kind == Kind::Name => Some(token.text),
        _ => None,
    });
    let certain: HashSet<_> = certain.collect();
    // Nothing can be misread where no End follows: that text is either skipped, or refused as cut off.
    let is_end = |part: &Part| matches!(part, Part::Token(token) if token.is_word(&["end"]));
    let last_end = parts.iter().rposition(is_end);
    let mut tokens = Vec::with_capacity(parts.len());
    for (position, &part) in parts.iter().enumerate() {
        let word = match part {
            Part::Token(token) => {
                tokens.push(token);
                continue;
            }
            Part::Doubtful(word) => word,
        };
        let mut names = word.pieces().filter(|piece| piece.kind == Kind::Name);
        let could_be_formula = names.all(|name| certain.contains(name.text));
        let is_formula = could_be_formula && writer == Writer::Unknown;
        let is_name =
            declared.contains(word.text) || (!could_be_formula && writer != Writer::Unknown);
        if is_formula {
            tokens.extend(word.pieces());
        } else if is_name || Some(position) > last_end {
            builder.note_once(NAME_NOTE, || format!("{} {NAME_NOTE}", quoted(word.text)));
            tokens.push(word);
        } else {
            let cause = "could be one name or a formula: put blanks around its operators and after its \
                         coefficients, or else list the name under Bounds";
            return Err(builder.error(word.text, format!("{} {cause}", quoted(word.text))));
        }
    }
    Ok(tokens)
}

fn take_apart<'a>(mut word: Token<'a>, writer: Writer, parts: &mut Vec<Part<'a>>) {
    if let Some(length) = label_length(word, writer) {
        let (label, rest) = word.cut(length, Kind::Name);
        let (colon, rest) = rest.cut(1, Kind::Symbol(':'));
        parts.extend([label, colon].map(Part::Token));
        word = rest;
    }
    let base = word.text.strip_suffix("^2");
    let base = base
        .filter(|_| writer != Writer::Gurobi)
        .unwrap_or(word.text);
    let (word, exponent) = word.cut(base.len(), Kind::Name);
    if is_doubtful(word, writer) {
        parts.push(Part::Doubtful(word));
    } else {
        parts.extend(word.pieces().map(Part::Token));
    }
    parts.extend(exponent.pieces().map(Part::Token));
}

/// Whatever stands before a colon is the name of a row, unless it holds the end of the row before.
fn label_length(word: Token, writer: Writer) -> Option<usize> {
    let length = match (word.text.strip_suffix(':'), writer) {
        (Some(label), _) => label.len(),
        (None, Writer::Unknown) => {
            let before = word.pieces().take_while(|piece| !piece.is(':'));
            before.map(|piece| piece.text.len()).sum()
        }
        (None, _) => return None,
    };
    let is_name = writer != Writer::Unknown || !word.text[..length].contains(['<', '>', '=', ':']);
    (is_name && (1..word.text.len()).contains(&length)).then_some(length)
}

fn is_doubtful(word: Token, writer: Writer) -> bool {
    let is_name = |piece: Token| piece.kind == Kind::Name && !is_infinity(piece.text);
    if word.pieces().nth(1).is_none() || !word.pieces().any(is_name) {
        return false;
    }
    // In a file from elsewhere, only a hyphen is likely to be part of a name.
    let is_hyphenated = word.pieces().next().is_some_and(is_name)
        && word
            .pieces()
            .all(|piece| matches!(piece.kind, Kind::Name | Kind::Number | Kind::Symbol('-')))
        && !word.text.ends_with('-');
    writer != Writer::Unknown || is_hyphenated
}

/// The format lets a name hold brackets and commas, but these show that a formula or a list was meant.
pub(super) fn check_name(name: &str, builder: &Builder) -> Result<(), Error> {
    let is_quotient = name.split_once('/').is_some_and(|(above, below)| {
        below.parse::<f64>().is_ok() && builder.find(above).is_some()
    });
    let cause = if name.matches('(').count() != name.matches(')').count() {
        "an LP file has no round brackets, except in names: multiply them out"
    } else if name.ends_with([',', ';']) {
        "in an LP file, only blanks separate names"
    } else if is_quotient {
        "an LP file has no division: write a decimal coefficient before the variable"
    } else {
        return Ok(());
    };
    Err(builder.error(name, cause))
}
