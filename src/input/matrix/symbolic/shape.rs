//! Finds out what a text with formulas is: one matrix, a sum of matrices, a polynomial, or a table.

use super::cells::Cells;
use super::{Session, Triangle, combination};
use crate::Error;
use crate::input::matrix::grid::Shapes;
use crate::input::matrix::target::Target;
use crate::input::matrix::token::{Dialect, Kind, Tokens};
use crate::input::matrix::words::is_function;
use crate::input::matrix::{Reader, cell, entry::Style, latex, literal, table};

/// In order of precedence. Otherwise blanks separate the cells of a table.
const SEPARATORS: [char; 4] = ['\t', '&', ';', ','];

impl<'a> Session<'a> {
    pub(super) fn shape(&mut self, text: &'a str) -> Result<Triangle, Error> {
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
        let is_polynomial = may_be_polynomial(text);
        let polynomial = is_polynomial.then(|| self.polynomial(text)).transpose();
        let refusal = match polynomial {
            Ok(Some(triangle)) => return Ok(triangle),
            Ok(None) => whole,
            Err(error) => Some(error),
        };
        self.is_bare = refusal.is_none();
        let labelled = self.cut(|reader| table::read(text, reader));
        let table = match labelled {
            Ok(cut) if cut.0.order > 1 => Ok(cut),
            // One entry under a title is more likely a table that was cut wrongly.
            single => self
                .cut(|reader| unlabelled(text, reader))
                .or_else(|error| single.map_err(|_| error)),
        };
        match (table, refusal) {
            (Ok(cut), _) if cut.0.order > 1 => {
                self.scope.names.splits_words = false;
                self.entries(cut)
            }
            (_, Some(error)) | (Err(error), None) => Err(error),
            (Ok(cut), None) => self.entries(cut),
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
    fn cut(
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

/// A table in which every word is an entry.
fn unlabelled<'a>(text: &'a str, reader: &mut Reader<'a>) -> Result<Cells, Error> {
    let lines = || {
        text.lines().filter(|line| {
            !line.trim().is_empty()
                && !cell::is_comment(line)
                && !line.chars().all(|mark| "|-: ".contains(mark))
        })
    };
    let semicolons_end_rows = lines().nth(1).is_none()
        || lines().all(|line| !line.trim_end().trim_end_matches(';').contains(';'));
    let lines: Vec<_> = lines()
        .flat_map(|line| line.split(move |mark| mark == ';' && semicolons_end_rows))
        .map(|line| {
            line.trim()
                .trim_matches(|mark| matches!(mark, '⎛'..='⎭' | '│'))
        })
        .filter(|line| !line.trim().is_empty())
        .collect();
    let is_markdown = lines
        .iter()
        .all(|line| line.starts_with("| ") && line.ends_with(" |"));
    let separator = SEPARATORS
        .into_iter()
        .find(|&mark| lines.iter().any(|line| split(line, mark).len() > 1));
    let separator = if is_markdown {
        '|'
    } else {
        separator.unwrap_or(' ')
    };
    let rows: Vec<_> = lines
        .into_iter()
        .map(|line| split(line, separator))
        .filter(|row| !row.is_empty())
        .collect();
    if rows.len() < 2 {
        return Err(Error::new("there is no matrix here"));
    }
    Cells::assemble(&rows, Shapes::SquareOrTriangle, Style::Code, reader)
}

/// The cells of a line. A separator inside brackets belongs to its formula.
fn split(line: &str, separator: char) -> Vec<&str> {
    let mut depth = 0;
    let is_separator = |mark| {
        depth +=
            i32::from(matches!(mark, '(' | '[' | '{')) - i32::from(matches!(mark, ')' | ']' | '}'));
        depth == 0 && mark == separator
    };
    let mut cells: Vec<_> = line.split(is_separator).map(cell::bare).collect();
    if matches!(separator, ' ' | '|') {
        cells.retain(|cell| !cell.is_empty());
    }
    while cells.pop_if(|last| last.is_empty()).is_some() {}
    cells
}
