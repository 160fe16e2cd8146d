//! Finds out what a text with formulas is: one matrix, a sum of matrices, a polynomial, or a table.

use super::cells::Cells;
use super::table::is_drawn;
use super::{Session, Triangle, combination};
use crate::Error;
use crate::input::matrix::line::is_rule;
use crate::input::matrix::token::{Dialect, Kind, Tokens};
use crate::input::matrix::words::is_function;
use crate::input::matrix::{Reader, compact, declaration, latex, literal, market, preamble};

impl<'a> Session<'a> {
    pub(super) fn shape(&mut self, text: &'a str) -> Result<Triangle, Error> {
        if market::has_banner(text) {
            return self.market(text.trim_start());
        }
        let text = preamble::strip(text, &mut self.reader)?;
        if let Some((size, entries)) = compact::split(text) {
            return self.compact(size, entries);
        }
        if let Some((head, list)) = declaration::split(text) {
            return self.declaration(head, list);
        }
        self.scope.names.splits_words = latex::is_matrix(text);
        let whole = match self.cut_matrix(text) {
            Some(Ok(cut)) => return self.entries(cut),
            Some(Err(error)) => Some(error),
            None => None,
        };
        let matrices = combination::matrices(text);
        if !matrices.is_empty() {
            return match whole {
                Some(error) if matrices == [text.trim()] => Err(error),
                _ => self.combination(text, matrices),
            };
        }
        let is_polynomial = may_be_polynomial(text)
            && !is_drawn(text)
            && !text.lines().any(|line| is_rule(line) && line.contains('|'));
        let polynomial = is_polynomial.then(|| self.polynomial(text)).transpose();
        let refusal = match polynomial {
            Ok(Some(triangle)) => return Ok(triangle),
            Ok(None) => whole,
            Err(error) => Some(error),
        };
        match (self.cut_table(text), refusal) {
            (Ok(cut), _) if cut.0.order > 1 => self.table(cut),
            (_, Some(error)) => {
                (self.is_bare, self.advice) = (false, None);
                Err(error)
            }
            (cut, None) => self.table(cut?),
        }
    }

    /// The cells of a text that is one matrix in LaTeX or in brackets. `None` if it does not look like one.
    pub(super) fn cut_matrix(&self, text: &'a str) -> Option<Result<(Cells, Reader<'a>), Error>> {
        if latex::is_matrix(text) {
            return Some(self.cut(|reader| latex::read(text, reader)));
        }
        let start = literal::start(text)?;
        Some(self.cut(|reader| literal::read(text, start, reader)))
    }

    /// Lets the reader of a shape cut the text into cells. What it notes counts only if it succeeds.
    pub(super) fn cut(
        &self,
        read: impl FnOnce(&mut Reader<'a>) -> Result<Cells, Error>,
    ) -> Result<(Cells, Reader<'a>), Error> {
        let mut reader = self.reader.clone();
        Ok((read(&mut reader)?, reader))
    }
}

/// Is it one formula with a name, and nothing like a row of entries?
fn may_be_polynomial(text: &str) -> bool {
    let tokens = Tokens::of(text.trim_end_matches(['.', ';', ',']), Dialect::Formula).listed();
    let mut depth = 0;
    let is_row = tokens.windows(2).any(|pair| {
        depth += pair[0].nesting();
        let [this, next] = [pair[0], pair[1]];
        let is_next_entry =
            next.kind == Kind::Number && next.spaced || next.starts_line && next.starts_operand();
        depth == 0
            && (this.is(',')
                || this.is(';')
                || this.ends_operand() && !is_function(this.text) && is_next_entry)
    });
    let has_operation = tokens
        .iter()
        .any(|token| matches!(token.kind, Kind::Symbol | Kind::Relation(_) | Kind::Command));
    !is_row && has_operation && tokens.iter().any(|token| token.kind == Kind::Word)
}
