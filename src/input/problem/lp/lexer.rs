//! The words and the tokens of an LP file. A word is what stands between blanks.

use crate::input::problem::builder::Relation;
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
    /// The blanks before it, if it is the first of its line.
    pub indent: Option<usize>,
}

const OPERATORS: [(&str, Kind); 12] = [
    ("<=", Kind::Relation(Relation::AtMost)),
    ("=<", Kind::Relation(Relation::AtMost)),
    (">=", Kind::Relation(Relation::AtLeast)),
    ("=>", Kind::Relation(Relation::AtLeast)),
    ("==", Kind::Relation(Relation::Equal)),
    ("->", Kind::Symbol('→')),
    ("**", Kind::Symbol('^')),
    ("<", Kind::Relation(Relation::AtMost)),
    ("≤", Kind::Relation(Relation::AtMost)),
    (">", Kind::Relation(Relation::AtLeast)),
    ("≥", Kind::Relation(Relation::AtLeast)),
    ("=", Kind::Relation(Relation::Equal)),
];

impl<'a> Token<'a> {
    /// Is it one of these words, in any letter case?
    pub(super) fn is_word(&self, words: &[&str]) -> bool {
        let spells = |word: &&str| word.eq_ignore_ascii_case(self.text);
        self.kind == Kind::Name && words.iter().any(spells)
    }

    pub(super) fn is(&self, symbol: char) -> bool {
        self.kind == Kind::Symbol(symbol)
    }

    pub(super) fn is_relation(&self) -> bool {
        matches!(self.kind, Kind::Relation(_))
    }

    pub(super) fn starts_line(&self) -> bool {
        self.indent.is_some()
    }

    pub(super) fn expected(&self, what: &str) -> String {
        match self.kind {
            Kind::End => format!("expected {what}, but nothing follows"),
            _ => format!("expected {what}, but found {}", quoted(self.text)),
        }
    }

    /// Its first `length` bytes as a token of this kind, and the rest.
    pub(super) fn cut(self, length: usize, kind: Kind) -> (Self, Self) {
        let (text, rest) = self.text.split_at(length);
        let rest = Self {
            text: rest,
            indent: None,
            ..self
        };
        (Self { kind, text, ..self }, rest)
    }

    /// The tokens of a word, if every operator in it is meant as one.
    pub(super) fn pieces(mut self) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let (length, kind) = first_token(self.text)?;
            let (piece, rest) = self.cut(length, kind);
            self = rest;
            Some(piece)
        })
    }
}

/// The words outside the comments, each as one name.
pub(super) fn words(text: &str) -> Vec<Token<'_>> {
    let (mut words, mut rest, mut indent) = (Vec::new(), text, Some(0));
    while let Some(first) = rest.chars().next() {
        let length = if first == '\\' {
            comment_length(rest)
        } else if first.is_whitespace() {
            first.len_utf8()
        } else {
            let ends_word = |next: char| next.is_whitespace() || next == '\\';
            let length = rest.find(ends_word).unwrap_or(rest.len());
            words.push(Token {
                kind: Kind::Name,
                text: &rest[..length],
                indent: indent.take(),
            });
            length
        };
        indent = if rest[..length].contains('\n') {
            Some(0)
        } else {
            indent.map(|blanks| blanks + 1)
        };
        rest = &rest[length..];
    }
    words
}

fn comment_length(text: &str) -> usize {
    // A block comment ends at the next backslash, if a star stands before that.
    let block = text
        .strip_prefix("\\*")
        .and_then(|rest| rest.find('\\').filter(|&end| rest[..end].ends_with('*')));
    block.map_or_else(|| text.find('\n').unwrap_or(text.len()), |end| end + 3)
}

fn first_token(text: &str) -> Option<(usize, Kind)> {
    let first = text.chars().next()?;
    let mut operators = OPERATORS.iter();
    Some(if let length @ 1.. = number_length(text.as_bytes()) {
        (length, Kind::Number)
    } else if let Some(&(spelling, kind)) = operators.find(|entry| text.starts_with(entry.0)) {
        (spelling.len(), kind)
    } else if let length @ 1.. = name_length(text) {
        (length, Kind::Name)
    } else {
        (first.len_utf8(), Kind::Symbol(first))
    })
}

/// A second decimal point stays in the token, so that `1.2.3` is refused as a whole.
fn number_length(bytes: &[u8]) -> usize {
    let is_mantissa = |byte: &&u8| byte.is_ascii_digit() || **byte == b'.';
    let mantissa = bytes.iter().take_while(is_mantissa).count();
    if !bytes[..mantissa].iter().take(2).any(u8::is_ascii_digit) {
        return 0;
    }
    let digits_start = match bytes[mantissa..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
        [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
        _ => return mantissa,
    };
    let digits = bytes[digits_start..].iter();
    digits_start + digits.take_while(|byte| byte.is_ascii_digit()).count()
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
        '[' | ']' | '+' | '-' | '*' | '^' | '<' | '>' | '=' | ':' | '≤' | '≥' | '²' => {
            depth > 0
        }
        _ => !character.is_control(),
    };
    text.char_indices()
        .find(|&place| !belongs(place))
        .map_or(text.len(), |(position, _)| position)
}

/// A position in a list of tokens. Past its end stands a token of the kind `End`.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t, 'a> {
    rest: &'t [Token<'a>],
    /// The empty slice of the text at which the list ends.
    end: &'a str,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub(super) fn new(tokens: &'t [Token<'a>]) -> Self {
        let end = tokens
            .last()
            .map_or("", |last| &last.text[last.text.len()..]);
        Self { rest: tokens, end }
    }

    pub(super) fn ahead(&self, count: usize) -> Token<'a> {
        self.rest.get(count).copied().unwrap_or(Token {
            kind: Kind::End,
            text: self.end,
            indent: Some(0),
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
