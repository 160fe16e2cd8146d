//! Formulas in the two formats that list entries and no rows: Matrix Market, and the compact one.

use std::collections::BTreeSet;

use super::cells::{Cells, Grammar, may_be_formula};
use super::table::split;
use super::{Session, Triangle};
use crate::Error;
use crate::input::matrix::cell::is_comment;
use crate::input::matrix::compact;
use crate::input::matrix::entry::Style;
use crate::input::matrix::market::{self, ADDED, MIRRORED, Stored, Symmetry};
use crate::input::matrix::preamble::is_balanced;

impl<'a> Session<'a> {
    pub(super) fn compact(&mut self, size: &'a str, entries: &'a str) -> Result<Triangle, Error> {
        let entries: Vec<_> = split(entries, ',').map(str::trim).collect();
        self.has_formula = entries.iter().any(|entry| may_be_formula(entry));
        let order = compact::order(size, entries.len(), &self.reader)?;
        if let Some((_, rest)) = entries.iter().find_map(|entry| entry.split_once('\n')) {
            return Err(self.reader.error(
                rest,
                "an entry must end with its line, and no comma stands before this",
            ));
        }
        let cells = compact::places(order)
            .zip(entries)
            .map(|((row, column), entry)| (row, column, entry));
        let mut cells = Cells::new(order, Style::Plain, cells, self.reader.text);
        cells.grammar = Grammar::Table;
        self.entries((cells, self.reader.clone()))
    }

    pub(super) fn market(&mut self, text: &'a str) -> Result<Triangle, Error> {
        self.is_bare = true;
        self.refuse_blanks(text)?;
        let (order, symmetry, entries) = market::cut(text, &self.reader)?;
        let Some(&(_, formula)) = entries.iter().find(|(_, entry)| may_be_formula(entry)) else {
            return Err(Error::new("there is no formula here"));
        };
        self.has_formula = true;
        if text
            .lines()
            .next()
            .is_some_and(|banner| banner.to_lowercase().contains("integer"))
        {
            return Err(self.reader.error(
                formula,
                "a file of integers has no place for a formula: call its entries real",
            ));
        }
        if symmetry == Symmetry::Skew {
            return Err(self.reader.error(
                formula,
                "a skew-symmetric file has no place for a formula: its quadratic form is zero",
            ));
        }
        self.check_repeats(&entries, symmetry)?;
        let cells = entries
            .into_iter()
            .map(|([row, column], entry)| (row, column, entry));
        let mut cells = Cells::new(order, Style::Plain, cells, self.reader.text);
        cells.mirrors = symmetry == Symmetry::Symmetric;
        self.entries((cells, self.reader.clone()))
    }

    /// Blanks separate the entries of the file, so they would cut a formula into pieces.
    fn refuse_blanks(&mut self, text: &'a str) -> Result<(), Error> {
        let is_piece =
            |word: &&str| !is_balanced(word) || word.ends_with(['+', '-', '*', '/', '^']);
        let lines = text
            .lines()
            .filter(|line| !is_comment(line) && may_be_formula(line));
        let Some(piece) = lines.flat_map(str::split_ascii_whitespace).find(is_piece) else {
            return Ok(());
        };
        self.has_formula = true;
        Err(self.reader.error(
            piece,
            "blanks separate the entries of this format: write each formula without them",
        ))
    }

    fn check_repeats(&mut self, entries: &[Stored<'a>], symmetry: Symmetry) -> Result<(), Error> {
        let mut met = BTreeSet::new();
        for &([row, column], entry) in entries {
            if symmetry == Symmetry::Symmetric && row != column && met.contains(&[column, row]) {
                return Err(self.reader.error(entry, MIRRORED));
            }
            if !met.insert([row, column]) {
                self.reader.note(ADDED);
            }
        }
        Ok(())
    }
}
