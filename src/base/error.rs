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

/// Input or options that cannot be used, with the cause and, for text, the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    cause: String,
    place: Option<Place>,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            place: None,
        }
    }

    pub(crate) fn at(place: Place, cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            place: Some(place),
        }
    }

    pub(crate) fn placed(place: Option<Place>, cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            place,
        }
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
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
        f.write_str(&self.cause)
    }
}
