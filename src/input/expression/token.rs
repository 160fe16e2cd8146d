//! The tokens of code, formulas and LaTeX. Comments and mere typesetting count as space.

use std::cmp::Ordering;

pub(crate) use super::names::braced;
use super::names::{
    command_length, index_length, name_length, named_letter_length, qualified_length, word_length,
};
pub(crate) use super::words::is_among;
use super::words::{FRACTIONS, TIMES};
use crate::input::quoted;

/// The notations differ in what a word may hold, and in what needs no sign between its factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// An entry or a list in a programming language. Every product has its sign.
    Code,
    /// A quadratic form. A word is one letter with its index, as in `x1x2`.
    Form,
    /// An optimization problem, with relations, names of any length and comments after `//`.
    Problem,
    /// An entry or a polynomial with roots, functions and names of any length.
    Formula,
}

impl Dialect {
    /// Are `<` and `>` relations, and `\alpha` a name? Then no letter marks the type of a number.
    fn is_mathematics(self) -> bool {
        matches!(self, Self::Problem | Self::Formula)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    Word,
    /// A backslash with its name or character.
    Command,
    Quoted,
    Open,
    Close,
    Newline,
    /// A mark that stands for omitted entries.
    Ellipsis,
    /// `Less` stands for both `<` and `<=`.
    Relation(Ordering),
    Symbol,
    /// What a cursor finds after the last token.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    /// Does space come before it?
    pub(crate) spaced: bool,
    pub(crate) starts_line: bool,
}

impl Token<'_> {
    /// Is it this sign or bracket, in any spelling?
    pub(crate) fn is(self, symbol: char) -> bool {
        let plain = match self.text {
            "\\{" | "\\lbrace" => "{",
            "\\}" | "\\rbrace" => "}",
            "\\vert" | "\\lvert" | "\\rvert" => "|",
            "\\ne" | "\\neq" | "!=" | "<>" => "≠",
            "**" | ".^" => "^",
            "//" | "./" | "÷" | "\\div" => "/",
            ".*" | "×" | "·" | "⋅" | "\\cdot" | "\\times" => "*",
            other => other,
        };
        plain.len() == symbol.len_utf8() && plain.starts_with(symbol)
    }

    /// Is it one of these lower-case words, in any letter case, or the command of that name?
    pub(crate) fn is_word(self, words: &[&str]) -> bool {
        let plain = self.text.trim_start_matches('\\');
        self.kind == Kind::Word && words.iter().any(|word| word.eq_ignore_ascii_case(plain))
    }

    /// Is it a relation that excludes equality?
    pub(crate) fn is_strict(self) -> bool {
        is_among(self.text, "< > \\lt \\gt")
    }

    /// 1 for an opening bracket, and −1 for a closing one.
    pub(crate) fn nesting(self) -> isize {
        isize::from(self.kind == Kind::Open) - isize::from(self.kind == Kind::Close)
    }

    pub(crate) fn expected(self, what: &str) -> String {
        match self.kind {
            Kind::End => format!("expected {what}, but nothing follows"),
            _ => format!("expected {what}, but found {}", quoted(self.text)),
        }
    }

    pub(crate) fn starts_operand(self) -> bool {
        matches!(
            self.kind,
            Kind::Number | Kind::Word | Kind::Quoted | Kind::Open
        ) || matches!(self.text, "√" | "∛")
    }

    pub(crate) fn ends_operand(self) -> bool {
        matches!(
            self.kind,
            Kind::Number | Kind::Word | Kind::Quoted | Kind::Close
        )
    }
}

const ELLIPSES: [&str; 11] = [
    "...", "..", "…", "⋯", "⋮", "⋱", "\\dots", "\\cdots", "\\ldots", "\\vdots", "\\ddots",
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const TYPESETTING: &str = ", ; : ! [ ] ( ) quad qquad left right big Big bigg Bigg bigl bigr Bigl Bigr displaystyle \
    textstyle hline toprule midrule bottomrule mathbf mathrm bm boldsymbol text textbf nonumber notag";
/// Typesetting whose argument goes with it.
const WITH_ARGUMENT: &str = "phantom hphantom vphantom hspace color textcolor label tag noalign";
const DISPLAYS: &str = "equation equation* displaymath align align* gather gather*";

/// Environments that only align the lines of a problem.
const ALIGNMENTS: &str = "aligned alignat alignat* alignedat array eqnarray eqnarray* split gathered subequations \
    cases flalign flalign* multline multline*";
/// Commands that only set the words in their argument in another type.
const FONTS: &str = "text textrm textbf textit textup textsf textnormal mbox mathrm mathbf mathit mathsf mathop \
    operatorname operatorname* bm boldsymbol";
const RELATIONS: [(&str, Ordering); 3] = [
    (
        "<= =< < ≤ ⩽ ≦ \\le \\leq \\leqslant \\leqq \\lt",
        Ordering::Less,
    ),
    (
        ">= => > ≥ ⩾ ≧ \\ge \\geq \\geqslant \\geqq \\gt",
        Ordering::Greater,
    ),
    ("== =", Ordering::Equal),
];

pub(crate) fn is_ellipsis(text: &str) -> bool {
    ELLIPSES.contains(&text)
}

/// The ASCII twin of a raised digit or minus sign.
pub(crate) fn lowered(character: char) -> Option<char> {
    SUPERSCRIPTS
        .chars()
        .zip("0123456789-".chars())
        .find(|pair| pair.0 == character)
        .map(|pair| pair.1)
}

#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    pub(crate) rest: &'a str,
    dialect: Dialect,
    at_line_start: bool,
    /// The length of the rest at the brace that closes a change of font.
    font_end: Option<usize>,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self::of(text, Dialect::Code)
    }

    pub(crate) fn of(text: &'a str, dialect: Dialect) -> Self {
        Self {
            rest: text,
            dialect,
            at_line_start: true,
            font_end: None,
        }
    }

    /// All tokens but the line ends, for a cursor.
    pub(crate) fn listed(self) -> Vec<Token<'a>> {
        self.filter(|token| token.kind != Kind::Newline).collect()
    }

    pub(crate) fn peek(&self) -> Option<Token<'a>> {
        self.clone().next()
    }

    pub(crate) fn next_if(&mut self, wanted: impl FnOnce(Token) -> bool) -> Option<Token<'a>> {
        let mut ahead = self.clone();
        let token = ahead.next().filter(|&token| wanted(token))?;
        *self = ahead;
        Some(token)
    }

    pub(crate) fn skip_newlines(&mut self) {
        while self.next_if(|token| token.kind == Kind::Newline).is_some() {}
    }

    /// The length of the space, comment or typesetting that comes next.
    fn space(&self, is_glued: bool) -> Option<usize> {
        let rest = self.rest;
        let line = || rest.find('\n').unwrap_or(rest.len());
        match rest.as_bytes() {
            [b' ' | b'\t' | b'$', ..] => Some(1),
            // In 5% the sign is no comment.
            [b'%', after @ ..]
                if is_glued && !after.first().is_some_and(u8::is_ascii_alphabetic) =>
            {
                None
            }
            [b'%' | b'#', ..] => Some(line()),
            [b'(', b'*', ..] => Some(rest.find("*)").map_or(rest.len(), |end| end + 2)),
            // MATLAB continues a line with three dots, and takes the rest of the line for a comment.
            [b'.', b'.', b'.', ..] if !self.at_line_start => {
                let next = rest[3..].trim_start_matches([' ', '\t']).chars().next()?;
                (next.is_alphabetic() || matches!(next, '%' | '\n'))
                    .then(|| rest.len().min(line() + 1))
            }
            [b'\\', b' ' | b'\n', ..] => Some(2),
            [b'\\', b'[', ..] if named_letter_length(rest).is_some() => None,
            [b'\\', ..] => {
                let length = command_length(rest);
                let (name, argument) = (&rest[1..length], braced(&rest[length..]));
                let is_display = is_among(name, "begin end")
                    && argument.is_some_and(|name| is_among(name, DISPLAYS));
                match argument {
                    Some(argument) if is_display || is_among(name, WITH_ARGUMENT) => {
                        Some(length + argument.len() + 2)
                    }
                    _ => is_among(name, TYPESETTING).then_some(length),
                }
            }
            _ => None,
        }
    }

    /// The length of what only lays out mathematics. That takes the braces off `\text{subject to}`.
    fn layout(&mut self) -> Option<usize> {
        let rest = self.rest;
        let is_problem = self.dialect == Dialect::Problem;
        match rest.as_bytes() {
            _ if self.font_end.take_if(|end| *end == rest.len()).is_some() => Some(1),
            [b'&' | b'~', ..] => Some(1),
            [b'%', ..] | [b'/', b'/', ..] if is_problem => {
                Some(rest.find('\n').unwrap_or(rest.len()))
            }
            [b'\\', ..] => {
                let mut length = command_length(rest);
                length += usize::from(rest.starts_with("\\operatorname*"));
                let (name, argument) = (&rest[1..length], braced(&rest[length..]));
                let end = length + argument.map_or(0, |argument| argument.len() + 2);
                let is_words = |text: &str| !text.contains(['+', '-', '/', '{']);
                match argument {
                    Some(words)
                        if is_among(name, FONTS) && is_words(words) && self.font_end.is_none() =>
                    {
                        self.font_end = Some(rest.len() - end + 1);
                        Some(length + 1)
                    }
                    Some(kind) if is_among(name, "begin end") && is_among(kind, ALIGNMENTS) => {
                        let has_columns =
                            name == "begin" && (kind == "array" || kind.contains("at"));
                        let columns = braced(&rest[end..]).filter(|_| has_columns);
                        Some(end + columns.map_or(0, |columns| columns.len() + 2))
                    }
                    _ => is_among(name, "limits nolimits rm enspace thinspace").then_some(length),
                }
            }
            _ => None,
        }
    }

    /// The tokens that mathematics has, or reads otherwise than code does.
    fn classify_mathematics(&self, first: char) -> Option<(Kind, usize)> {
        let rest = self.rest;
        if let Some(short) = ["s.t.", "s.t"].iter().find(|short| {
            let start = rest.get(..short.len());
            start.is_some_and(|start| start.eq_ignore_ascii_case(short))
        }) {
            return Some((Kind::Word, short.len()));
        }
        let length = match first {
            '√' | '∛' | 'π' if self.dialect == Dialect::Formula => {
                return Some((Kind::Word, first.len_utf8()));
            }
            '.' if rest.starts_with(".^") => return Some((Kind::Symbol, 2)),
            '∞' => return Some((Kind::Word, first.len_utf8())),
            '"' | '\'' => return Some((Kind::Symbol, 1)),
            '!' | '<' if matches!(rest.get(..2), Some("!=" | "<>")) => {
                return Some((Kind::Symbol, 2));
            }
            '<' | '>' | '=' if matches!(rest.get(..2), Some("<=" | ">=" | "==" | "=<" | "=>")) => 2,
            '<' | '>' | '=' | '≤' | '⩽' | '≦' | '≥' | '⩾' | '≧' => first.len_utf8(),
            '\\' => command_length(rest),
            _ if first.is_alphabetic() && self.dialect == Dialect::Formula => {
                return Some((Kind::Word, qualified_length(rest)));
            }
            _ if first.is_alphabetic() => return Some((Kind::Word, name_length(rest))),
            _ => return None,
        };
        let text = &rest[..length];
        if let Some(&(_, order)) = RELATIONS.iter().find(|(list, _)| is_among(text, list)) {
            return Some((Kind::Relation(order), length));
        }
        let is_sign =
            is_among(text, TIMES) || is_among(text, "\\div \\ne \\neq \\vert \\lvert \\rvert");
        match text {
            "\\{" | "\\lbrace" => Some((Kind::Open, length)),
            "\\}" | "\\rbrace" => Some((Kind::Close, length)),
            "\\\\" => Some((Kind::Newline, length + spacing_length(&rest[length..]))),
            "\\mathbb" => {
                let letter = braced(&rest[length..]).map_or(0, |letter| letter.len() + 2);
                Some((Kind::Word, length + letter))
            }
            "\\min" | "\\max" | "\\log" => Some((Kind::Word, length)),
            _ if is_sign || is_among(text, FRACTIONS) || is_ellipsis(text) => None,
            _ => Some((Kind::Word, name_length(rest))),
        }
    }

    fn classify(&self, first: char) -> (Kind, usize) {
        let rest = self.rest;
        let run = |belongs: fn(char) -> bool| {
            rest.find(|character| !belongs(character))
                .unwrap_or(rest.len())
        };
        if first == '\\'
            && let Some(length) = named_letter_length(rest)
        {
            return (Kind::Word, length);
        }
        let is_mathematics = self.dialect.is_mathematics();
        if is_mathematics && let Some(found) = self.classify_mathematics(first) {
            return found;
        }
        let number = || {
            (
                Kind::Number,
                number_length(rest.as_bytes(), !is_mathematics),
            )
        };
        match first {
            '0'..='9' => number(),
            '.' if rest.as_bytes().get(1).is_some_and(u8::is_ascii_digit) => number(),
            '.' if rest.starts_with("..") => (Kind::Ellipsis, run(|character| character == '.')),
            '…' | '⋯' | '⋮' | '⋱' => (Kind::Ellipsis, first.len_utf8()),
            '\n' => (Kind::Newline, 1),
            '(' | '[' | '{' | '<' => (Kind::Open, 1),
            ')' | ']' | '}' | '>' => (Kind::Close, 1),
            '"' | '\'' => match rest[1..].find([first, '\n']) {
                Some(end) if rest[1 + end..].starts_with(first) => (Kind::Quoted, end + 2),
                _ => (Kind::Symbol, 1),
            },
            '\\' => {
                let length = command_length(rest);
                (
                    if is_ellipsis(&rest[..length]) {
                        Kind::Ellipsis
                    } else {
                        Kind::Command
                    },
                    length,
                )
            }
            '*' | '/' | '.' if matches!(rest.get(..2), Some("**" | "//" | ".*" | "./")) => {
                (Kind::Symbol, 2)
            }
            _ if first.is_alphabetic() && self.dialect == Dialect::Form => (
                Kind::Word,
                first.len_utf8() + index_length(&rest[first.len_utf8()..]),
            ),
            _ if first.is_alphabetic() => (Kind::Word, word_length(rest)),
            _ if !first.is_ascii() && lowered(first).is_some() => {
                (Kind::Symbol, run(|next| lowered(next).is_some()))
            }
            _ => (Kind::Symbol, first.len_utf8()),
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let mut spaced = false;
        loop {
            let layout = self.dialect.is_mathematics().then(|| self.layout());
            let is_glued = !spaced && !self.at_line_start;
            let Some(length) = layout.flatten().or_else(|| self.space(is_glued)) else {
                break;
            };
            self.rest = &self.rest[length..];
            spaced = true;
        }
        let (kind, length) = self.classify(self.rest.chars().next()?);
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        // Only a token can be followed by a percent sign, or be continued on the next line.
        let starts_line = std::mem::replace(&mut self.at_line_start, kind == Kind::Newline);
        Some(Token {
            kind,
            text,
            spaced,
            starts_line,
        })
    }
}

/// The `[2pt]` after the end of a line.
fn spacing_length(text: &str) -> usize {
    let inner = text.strip_prefix('[').unwrap_or_default();
    let unit = inner.trim_start_matches(|mark: char| mark.is_ascii_digit() || ".-".contains(mark));
    match unit.get(..3) {
        Some("pt]" | "ex]" | "em]" | "mm]" | "cm]") => text.len() - unit.len() + 3,
        _ => 0,
    }
}

/// The bracket that closes `open`.
pub(crate) fn closer(open: &str) -> &'static str {
    match open {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "\\{" => "\\}",
        "\\lbrace" => "\\rbrace",
        _ => ">",
    }
}

/// A decimal with the marks of any language: ``2.5`16*^-1``, `2.5D-01`, `2.5f-1`, `2L`.
/// Without `has_types`, the letters d, f and L are left to be names.
fn number_length(bytes: &[u8], has_types: bool) -> usize {
    let skip = |at: usize, belongs: fn(&u8) -> bool| {
        at + bytes[at..].iter().take_while(|byte| belongs(byte)).count()
    };
    let mut at = skip(0, u8::is_ascii_digit);
    if bytes[at..].starts_with(b".") && !bytes[at..].starts_with(b"..") {
        at = skip(at + 1, u8::is_ascii_digit);
    }
    if bytes[at..].starts_with(b"`") {
        at = skip(at, |byte| matches!(byte, b'`' | b'.' | b'0'..=b'9'));
    }
    let mark = match bytes[at..] {
        [b'L', ..] if has_types => return at + 1,
        [b'*', b'^', ..] => 2,
        [b'e' | b'E', ..] => 1,
        [b'd' | b'D' | b'f', ..] if has_types => 1,
        _ => return at,
    };
    let digits = at + mark + usize::from(matches!(bytes.get(at + mark), Some(b'-' | b'+')));
    let end = skip(digits, u8::is_ascii_digit);
    if end > digits { end } else { at }
}
