//! The headings of an LP file, and how they are told from variables with the same names.

use std::collections::HashSet;

use super::lexer::{Cursor, Kind, Token};
use super::writer::Writer;
use crate::Error;
use crate::input::problem::builder::Builder;
use crate::input::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Constraints,
    Bounds,
    Binaries,
    Integers,
    /// Cuts only repeat what the constraints imply.
    Cuts,
    /// Harmless while it is empty, which is how some tools write it.
    Unsupported(&'static str),
    End,
}

/// A heading comes before the headings that are its prefixes.
const HEADINGS: &[(&str, Section)] = &[
    ("subject to", Section::Constraints),
    ("such that", Section::Constraints),
    ("s.t.", Section::Constraints),
    ("st.", Section::Constraints),
    ("st", Section::Constraints),
    ("lazy constraints", Section::Constraints),
    ("user cuts", Section::Cuts),
    ("bounds", Section::Bounds),
    ("bound", Section::Bounds),
    ("binaries", Section::Binaries),
    ("binary", Section::Binaries),
    ("bin", Section::Binaries),
    (
        "general constraints",
        Section::Unsupported("general constraints"),
    ),
    (
        "general constraint",
        Section::Unsupported("general constraints"),
    ),
    ("gencons", Section::Unsupported("general constraints")),
    ("generals", Section::Integers),
    ("general", Section::Integers),
    ("gen", Section::Integers),
    ("integers", Section::Integers),
    ("integer", Section::Integers),
    (
        "semi-continuous",
        Section::Unsupported("semi-continuous variables"),
    ),
    ("semis", Section::Unsupported("semi-continuous variables")),
    ("semi", Section::Unsupported("semi-continuous variables")),
    ("sos", Section::Unsupported("special ordered sets (SOS)")),
    (
        "pwlobj",
        Section::Unsupported("piecewise-linear objectives"),
    ),
    ("pwl", Section::Unsupported("piecewise-linear constraints")),
    ("scenario", Section::Unsupported("scenarios")),
    ("end", Section::End),
];

/// An LP file has an `End` line. One that has lost it still shows in a comment or a `Bounds` heading.
pub(in crate::input::problem) fn is_lp(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| {
        let content = line.split('\\').next().unwrap_or_default().trim_end();
        let is = |word: &str| content.eq_ignore_ascii_case(word);
        let is_comment =
            line.starts_with("\\ ") || line.starts_with("\\*") || line.starts_with("\\Problem");
        is("end")
            || is("bounds")
            || is_comment
            || line.starts_with("obj:")
            || line.starts_with("Obj:")
    })
}

/// A heading, and where it stands among the tokens.
#[derive(Clone, Copy)]
pub(super) struct Heading {
    pub section: Section,
    pub start: usize,
    pub length: usize,
}

/// The heading that the first tokens spell at the start of a line, and how many of them it takes.
pub(super) fn spelled_heading(tokens: &[Token]) -> Option<(Section, usize)> {
    tokens.first().filter(|first| first.starts_line())?;
    HEADINGS.iter().find_map(|&(words, section)| {
        let length = words.split(' ').count();
        let mut pairs = words.split(' ').zip(tokens.get(..length)?);
        pairs
            .all(|(word, token)| token.is_word(&[word]))
            .then_some((section, length))
    })
}

/// More may follow on the line of a heading, unless it shows that the word is a name.
fn candidate(tokens: &[Token], start: usize) -> Option<Heading> {
    let (section, mut length) = spelled_heading(&tokens[start..])?;
    let after = Cursor::new(&tokens[start + length..]);
    let next = after.peek();
    let follows_name = !matches!(next.kind, Kind::Name | Kind::Number) || next.is_word(&["free"]);
    if length == 1
        && !next.starts_line()
        && (follows_name || section == Section::End)
        && !tokens[start].text.contains('.')
    {
        return None;
    }
    // Gurobi says how lazy the constraints are.
    let has_level =
        next.kind == Kind::Number && !next.starts_line() && after.ahead(1).starts_line();
    length += usize::from(has_level && tokens[start].is_word(&["lazy"]));
    Some(Heading {
        section,
        start,
        length,
    })
}

/// The headings up to `End`. Where a variable has the name of one, as `gen` or `bin`, the indentation decides.
pub(super) fn headings(
    tokens: &[Token],
    writer: Writer,
    builder: &Builder,
) -> Result<Vec<Heading>, Error> {
    let margin = tokens.first().and_then(|first| first.indent);
    let (mut candidates, mut variables, mut is_indented) = (Vec::new(), HashSet::new(), true);
    let mut position = 1;
    while let Some(token) = tokens.get(position) {
        let found = candidate(tokens, position);
        position += found.map_or(1, |heading| heading.length);
        candidates.extend(found);
        if found.is_none() && token.kind == Kind::Name {
            is_indented &= !token.starts_line() || token.indent > margin;
            if !Cursor::new(&tokens[position..]).peek().is(':') {
                variables.insert(token.text);
            }
        }
        if found.is_some_and(|heading| heading.section == Section::End)
            && !variables.contains(token.text)
            && token.indent <= margin
        {
            break;
        }
    }
    let mut headings = Vec::new();
    for heading in candidates {
        let word = tokens[heading.start];
        let is_variable = heading.length == 1 && variables.contains(word.text);
        if is_variable && !is_indented && heading.start + 1 < tokens.len() {
            let cause = "is both a heading and a variable: rename the variable, or indent every line but the headings";
            return Err(builder.error(word.text, format!("{} {cause}", quoted(word.text))));
        }
        if word.indent <= margin || !(is_variable || writer != Writer::Unknown) {
            headings.push(heading);
        }
    }
    Ok(headings)
}
