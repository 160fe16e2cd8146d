//! Bad input, the only kind of error. Reaching a limit is a result.

use std::fmt;

use serde::Serialize;

/// A place in the input. Both numbers count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// The refusals that a caller treats differently from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorKind {
    Other,
    OrderTooLarge,
    SecondMatrix,
    /// A word or a root stands where a rational number should.
    Word,
}

/// What is wrong, before its place is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cause {
    text: String,
    kind: ErrorKind,
}

impl ErrorKind {
    pub(crate) fn because(self, text: impl Into<String>) -> Cause {
        Cause {
            text: text.into(),
            kind: self,
        }
    }
}

impl<Text: Into<String>> From<Text> for Cause {
    fn from(text: Text) -> Self {
        ErrorKind::Other.because(text)
    }
}

/// Input or options that cannot be used, with the cause and, for text, the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    cause: Cause,
    place: Option<Place>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<Cause>) -> Self {
        Self::placed(None, cause)
    }

    pub(crate) fn at(place: Place, cause: impl Into<Cause>) -> Self {
        Self::placed(Some(place), cause)
    }

    pub(crate) fn placed(place: Option<Place>, cause: impl Into<Cause>) -> Self {
        Self {
            cause: cause.into(),
            place,
        }
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.cause.kind
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause.text
    }

    /// Where it is wrong, if the input was text.
    pub fn place(&self) -> Option<Place> {
        self.place
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { line, column }) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(self.cause())
    }
}
