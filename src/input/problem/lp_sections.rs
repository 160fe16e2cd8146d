//! The words and the headings of the LP file format.

use super::token::{Kind, Token, line_length, tokenize};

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
const HEADINGS: [(&str, Section); 27] = [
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
        "semi - continuous",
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
    ("end", Section::End),
];

/// An LP file has an `End` line. One that has lost it still shows in a comment or a `Bounds` heading.
pub(super) fn is_lp(text: &str) -> bool {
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

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    tokenize(text, comment_length, name_length)
}

/// The heading at the start of `tokens`, and how many tokens it takes.
pub(super) fn heading(tokens: &[Token]) -> Option<(Section, usize)> {
    tokens
        .first()
        .filter(|first| first.starts_line && first.kind == Kind::Name)?;
    HEADINGS.iter().find_map(|&(words, section)| {
        let length = words.split(' ').count();
        let spelled = words
            .split(' ')
            .zip(tokens.get(..length)?)
            .all(|(word, at)| word.eq_ignore_ascii_case(at.text));
        // More may follow on the line of a heading, unless it shows that the word is a name.
        let is_name = tokens.get(length).is_some_and(|next| {
            let follows_name =
                !matches!(next.kind, Kind::Name | Kind::Number) || next.is_word(&["free"]);
            length == 1
                && !next.starts_line
                && (follows_name || section == Section::End)
                && !words.contains('.')
        });
        (spelled && !is_name).then_some((section, length))
    })
}

fn comment_length(text: &str) -> usize {
    if !text.starts_with('\\') {
        return 0;
    }
    // A block comment ends at the next backslash, if a star stands before that.
    let block = text
        .strip_prefix("\\*")
        .and_then(|rest| rest.find('\\').filter(|&end| rest[..end].ends_with('*')));
    block.map_or_else(|| line_length(text), |end| end + 3)
}

/// Gurobi writes names such as `x[1,2]`, so a bracket that touches a name belongs to it.
fn name_length(text: &str) -> usize {
    let mut depth = 0;
    let mut belongs = |(position, character): (usize, char)| match character {
        '[' if position > 0 => {
            depth += 1;
            true
        }
        ']' if depth > 0 => {
            depth -= 1;
            true
        }
        '/' => position > 0,
        '[' | ']' | '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '\\' | '≤' | '≥' | '²' => {
            depth > 0
        }
        _ => !character.is_whitespace() && !character.is_control(),
    };
    text.char_indices()
        .find(|&place| !belongs(place))
        .map_or(text.len(), |(position, _)| position)
}
