//! A position in a list of tokens.

use super::token::{Kind, Token};

/// Past the end of its list stands a token of the kind `End`.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'t, 'a> {
    pub(crate) rest: &'t [Token<'a>],
    /// The bytes of the first token that are used up, as in `\frac12`.
    used: usize,
    /// The empty slice of the text at which the list ends.
    end: &'a str,
}

impl<'t, 'a> Cursor<'t, 'a> {
    pub(crate) fn new(tokens: &'t [Token<'a>]) -> Self {
        Self {
            rest: tokens,
            used: 0,
            end: tokens
                .last()
                .map_or("", |last| &last.text[last.text.len()..]),
        }
    }

    pub(crate) fn ahead(&self, count: usize) -> Token<'a> {
        self.rest.get(count).copied().unwrap_or(Token {
            kind: Kind::End,
            text: self.end,
            spaced: false,
            starts_line: true,
        })
    }

    pub(crate) fn peek(&self) -> Token<'a> {
        let token = self.ahead(0);
        Token {
            text: &token.text[self.used..],
            ..token
        }
    }

    pub(crate) fn skip(&mut self, count: usize) {
        self.rest = self.rest.get(count..).unwrap_or_default();
        self.used = 0;
    }

    pub(crate) fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.skip(1);
        token
    }

    /// Takes one digit of a number or one letter of a word, as LaTeX does for an argument without braces.
    pub(crate) fn take_character(&mut self) -> Token<'a> {
        let token = self.peek();
        let length = token.text.chars().next().map_or(0, char::len_utf8);
        let is_run =
            matches!(token.kind, Kind::Number | Kind::Word) && !token.text.starts_with('\\');
        if !is_run || length == token.text.len() {
            return self.take();
        }
        self.used += length;
        Token {
            text: &token.text[..length],
            ..token
        }
    }

    pub(crate) fn eat(&mut self, symbol: char) -> bool {
        self.peek().is(symbol) && self.take().is(symbol)
    }

    /// Takes any signs, and tells whether they make a minus. `None` if there is none.
    pub(crate) fn signs(&mut self) -> Option<bool> {
        let mut negative = None;
        while self.peek().is('+') || self.peek().is('-') {
            negative = Some(negative.unwrap_or(false) ^ self.take().is('-'));
        }
        negative
    }

    /// Takes `name:`, if it is next.
    pub(crate) fn label(&mut self) -> Option<&'a str> {
        let name = self.peek();
        (matches!(name.kind, Kind::Word | Kind::Number) && self.ahead(1).is(':')).then(|| {
            self.skip(2);
            name.text
        })
    }
}
