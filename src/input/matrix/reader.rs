//! What is gathered while one matrix is read.

use super::MatrixReading;
use crate::base::error::{Cause, ErrorKind};
use crate::input::limits::Budget;
use crate::input::{Precision, Source};
use crate::{Error, Matrix, Rational};

#[derive(Clone)]
pub(super) struct Reader<'a> {
    pub(super) text: &'a str,
    pub(super) notes: Vec<String>,
    pub(super) precision: Precision,
    pub(super) budget: Budget,
    /// Multiplies every entry.
    pub(super) factor: Option<Rational>,
    /// Does a transpose follow the brackets? That matters only to a list of vectors.
    pub(super) is_transposed: bool,
    /// Each number of rows or columns that the text states, and where.
    pub(super) stated_sizes: Vec<(usize, &'a str)>,
    /// R prints the zeros of a sparse matrix as full stops. Elsewhere a full stop is a missing value.
    pub(super) full_stop_is_zero: bool,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, notes: Vec<String>) -> Self {
        Self {
            text,
            notes,
            precision: Precision::default(),
            budget: Budget::new(text.len()),
            factor: None,
            is_transposed: false,
            stated_sizes: Vec::new(),
            full_stop_is_zero: false,
        }
    }

    /// An error at the start of `part`.
    pub(super) fn error(&self, part: &str, cause: impl Into<Cause>) -> Error {
        Source::new(self.text).error(part, cause)
    }

    /// An error at `part`, which has no rational value. The reader of formulas may know one.
    pub(super) fn no_number(&self, part: &str, cause: String) -> Error {
        let kind = match part.contains(|mark: char| mark.is_alphabetic() || "√∛".contains(mark))
        {
            true => ErrorKind::Word,
            false => ErrorKind::Other,
        };
        self.error(part, kind.because(cause))
    }

    pub(super) fn truncated(&self, mark: &str) -> Error {
        let cause = "the matrix was truncated here, and entries are omitted: print it in full, or save it to a file";
        self.error(mark, cause)
    }

    /// Adds a note, unless it is there already.
    pub(super) fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|old| old == note) {
            self.notes.push(note.into());
        }
    }

    pub(super) fn finish(self, matrix: Matrix) -> Result<MatrixReading, Error> {
        let order = matrix.order();
        if let Some((size, place)) = self.stated_sizes.iter().find(|(size, _)| *size != order) {
            let cause = format!(
                "this states a size of {size}, but the matrix has order {order}: was it cut off?"
            );
            return Err(self.error(place, cause));
        }
        Ok(MatrixReading {
            matrix,
            notes: self.notes,
            precision: self.precision,
            factor: self.factor,
        })
    }
}

/// The slice of `text` from the start of `first` to the end of `last`, which are slices of it.
pub(super) fn span<'a>(text: &'a str, first: &str, last: &str) -> &'a str {
    &text[offset(text, first)..offset(text, last) + last.len()]
}

/// Where the slice `part` starts in `text`.
pub(super) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}
