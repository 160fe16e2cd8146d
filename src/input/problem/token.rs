//! The tokens of both notations. They differ in what a name may contain, and in how a comment starts.

use super::builder::Relation;
use crate::input::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    Relation(Relation),
    Symbol(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
}

impl Token<'_> {
    /// Is it one of these lower-case words, in any letter case?
    pub(super) fn is_word(&self, words: &[&str]) -> bool {
        self.kind == Kind::Name
            && words
                .iter()
                .any(|word| word.eq_ignore_ascii_case(self.text))
    }

    pub(super) fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    pub(super) fn expected(&self, what: &str) -> String {
        match self.kind {
            Kind::End => format!("expected {what}, but nothing follows"),
            _ => format!("expected {what}, but found {}", quoted(self.text)),
        }
    }
}

pub(super) const MINIMIZE: &[&str] = &["min", "minimize", "minimise", "minimum"];
pub(super) const MAXIMIZE: &[&str] = &["max", "maximize", "maximise", "maximum"];
pub(super) const INFINITY: &[&str] = &["inf", "infinity", "∞"];

const OPERATORS: [(&str, Kind); 19] = [
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    ("!=", Kind::Symbol('≠')),
    ("<>", Kind::Symbol('≠')),
    ("->", Kind::Symbol('→')),
    ("**", Kind::Symbol('^')),
    ("<", Kind::Relation(Relation::AtMost)),
    ("≤", Kind::Relation(Relation::AtMost)),
    ("⩽", Kind::Relation(Relation::AtMost)),
    (">", Kind::Relation(Relation::AtLeast)),
    ("≥", Kind::Relation(Relation::AtLeast)),
    ("⩾", Kind::Relation(Relation::AtLeast)),
    ("=", Kind::Relation(Relation::Equal)),
    ("·", Kind::Symbol('*')),
    ("⋅", Kind::Symbol('*')),
    ("×", Kind::Symbol('*')),
];

/// A position in a list of tokens. Past its end stands a token of the kind `End`.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t, 'a> {
    pub rest: &'t [Token<'a>],
    /// The empty slice of the text at which the list ends.
    end: &'a str,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub(super) fn new(tokens: &'t [Token<'a>]) -> Self {
        Self {
            rest: tokens,
            end: tokens
                .last()
                .map_or("", |last| &last.text[last.text.len()..]),
        }
    }

    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.rest.get(count).copied().unwrap_or(Token {
            kind: Kind::End,
            text: self.end,
            starts_line: true,
        })
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.ahead(0)
    }

    pub(super) fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.skip(1);
        token
    }

    pub(super) fn eat(&mut self, symbol: char) -> bool {
        self.peek().is(symbol) && self.take().is(symbol)
    }

    /// Takes any signs, and tells whether they make a minus. `None` if there is none.
    pub(super) fn signs(&mut self) -> Option<bool> {
        let mut negative = None;
        while self.peek().is('+') || self.peek().is('-') {
            negative = Some(negative.unwrap_or(false) ^ self.take().is('-'));
        }
        negative
    }

    /// Takes `name:`, if it is next.
    pub(super) fn label(&mut self) -> Option<&'a str> {
        let name = self.peek();
        (matches!(name.kind, Kind::Name | Kind::Number) && self.ahead(1).is(':')).then(|| {
            self.skip(2);
            name.text
        })
    }
}

/// `comment` and `name` give the length of the comment or the name that a text starts with, or 0.
pub(super) fn tokenize(
    text: &str,
    comment: fn(&str) -> usize,
    name: fn(&str) -> usize,
) -> Vec<Token<'_>> {
    let (mut tokens, mut rest, mut starts_line) = (Vec::new(), text, true);
    while let Some(first) = rest.chars().next() {
        let blank = if first.is_whitespace() {
            first.len_utf8()
        } else {
            comment(rest)
        };
        if blank > 0 {
            starts_line |= rest[..blank].contains('\n');
            rest = &rest[blank..];
            continue;
        }
        let operator = || {
            OPERATORS
                .iter()
                .find(|(spelling, _)| rest.starts_with(spelling))
        };
        let (kind, length) = if let length @ 1.. = number_length(rest.as_bytes()) {
            (Kind::Number, length)
        } else if let Some(&(spelling, kind)) = operator() {
            (kind, spelling.len())
        } else if let length @ 1.. = name(rest) {
            (Kind::Name, length)
        } else {
            (
                if first == '∞' {
                    Kind::Name
                } else {
                    Kind::Symbol(first)
                },
                first.len_utf8(),
            )
        };
        tokens.push(Token {
            kind,
            text: &rest[..length],
            starts_line,
        });
        (rest, starts_line) = (&rest[length..], false);
    }
    tokens
}

pub(super) fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// A second decimal point stays in the token, so that `1.2.3` is refused as a whole.
fn number_length(bytes: &[u8]) -> usize {
    let mantissa = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_digit() || **byte == b'.')
        .count();
    if !bytes[..mantissa].iter().take(2).any(u8::is_ascii_digit) {
        return 0;
    }
    let marker = match bytes[mantissa..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        _ => return mantissa,
    };
    mantissa
        + marker
        + bytes[mantissa + marker..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
}
