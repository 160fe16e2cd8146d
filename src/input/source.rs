//! Places in a text. A reader works on slices, and a slice's address says where it stands.

use crate::base::error::Cause;
use crate::{Error, Place};

/// The whole text of an input.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    text: &'a str,
}

impl<'a> Source<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text }
    }

    /// Where `part` starts, if it is a slice of the text. Takes time linear in the text.
    pub(crate) fn place(self, part: &str) -> Option<Place> {
        let before = self.text.get(
            ..part
                .as_ptr()
                .addr()
                .checked_sub(self.text.as_ptr().addr())?,
        )?;
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        Some(Place {
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        })
    }

    /// An error at the start of `part`.
    pub(crate) fn error(self, part: &str, cause: impl Into<Cause>) -> Error {
        match self.place(part) {
            Some(place) => Error::at(place, cause),
            None => Error::new(cause),
        }
    }
}

/// The start of a user's text in quotation marks, safe to print in a message.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut characters = text.trim().chars().map(|character| {
        if character.is_control() {
            ' '
        } else {
            character
        }
    });
    let start: String = characters.by_ref().take(SHOWN).collect();
    format!(
        "\"{start}{}\"",
        if characters.next().is_some() {
            "…"
        } else {
            ""
        }
    )
}
